"""Parquet, written a batch at a time."""

import json
from itertools import islice
from typing import BinaryIO

from zncat.extras import require
from zncat.output.data import envelope
from zncat.result import Result, view

_ROW_GROUP = 10_000


def write_parquet(result: Result, stream: BinaryIO) -> None:
    require("files")
    import pyarrow
    import pyarrow.parquet

    table = view(result)
    types = {float: pyarrow.float64(), int: pyarrow.int64(), bool: pyarrow.bool_(), str: pyarrow.string()}
    metadata = {"zncat": json.dumps(envelope(result)), "PANDAS_ATTRS": json.dumps({"provenance": result.provenance})}
    schema = pyarrow.schema([(column.key, types[column.type]) for column in table.columns], metadata)
    rows = table.fetch(result.keys)
    with pyarrow.parquet.ParquetWriter(stream, schema) as writer:
        while batch := list(islice(rows, _ROW_GROUP)):
            writer.write_batch(pyarrow.record_batch(list(zip(*batch, strict=True)), schema=schema))
