"""XLSX, written a row at a time."""

import tempfile
from collections.abc import Callable
from typing import Any, BinaryIO

from zncat.errors import InputError, ZncatError
from zncat.extras import require
from zncat.output.provenance import statements
from zncat.result import Result, view

XLSX_ROWS = 1_048_575  # a sheet's rows, less the heading
XLSX_CHARACTERS = 32_767


def write_xlsx(result: Result, stream: BinaryIO) -> None:
    if len(result) > XLSX_ROWS:
        raise InputError(f"{len(result):,} rows are past XLSX's limit of {XLSX_ROWS:,}. Use Parquet or CSV, or filter")
    require("files")
    import xlsxwriter

    with tempfile.TemporaryDirectory() as folder:
        book = xlsxwriter.Workbook(
            stream, {"constant_memory": True, "tmpdir": folder, "use_zip64": len(result) > 200_000}
        )
        _fill(book, result)
        try:
            book.close()
        except xlsxwriter.exceptions.XlsxFileError as error:
            raise ZncatError(f"the workbook could not be written: {error}") from None


def _fill(book: Any, result: Result) -> None:
    table, sheet, about = view(result), book.add_worksheet("rows"), book.add_worksheet("provenance")
    bold, as_text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})

    def write_text(row: int, column: int, text: str) -> None:
        """Typed as text, so that 9/14 is no date and =1+1 no formula, even once the cell is edited."""
        if len(text) > XLSX_CHARACTERS:
            raise InputError(f"a text is past XLSX's limit of {XLSX_CHARACTERS:,} characters. Use Parquet or CSV")
        sheet.write_string(row, column, text, as_text)

    by_type: dict[type, Callable[..., None]] = {str: write_text, bool: sheet.write_boolean}
    writers = [by_type.get(column.type, sheet.write_number) for column in table.columns]
    sheet.freeze_panes(1, 1)
    for j, key in enumerate(result.keys):
        sheet.set_column(j, j, 42 if key in ("label", "class") else max(12, len(key) + 2))
        sheet.write_string(0, j, key, bold)
    for i, row in enumerate(table.fetch(result.keys), 1):
        for j, value in enumerate(row):
            if value is not None:
                writers[j](i, j, value)
    about.set_column(0, 0, 16)
    for i, pair in enumerate([("item", "value"), *statements(result)]):
        for j, text in enumerate(pair):
            about.write_string(i, j, text, as_text if i else bold)
