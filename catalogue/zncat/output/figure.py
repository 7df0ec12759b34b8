"""What all figures share: their look, their shading, their legend and their file formats."""

import json
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from io import BytesIO
from itertools import cycle
from typing import TYPE_CHECKING, Any

from zncat.errors import InputError
from zncat.evaluate.arrays import Array
from zncat.extras import require
from zncat.output.axes import Axis
from zncat.output.cells import one_line
from zncat.result import Result, bounds_reference

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PROVENANCE_FIELD = {"png": "Description", "svg": "Description", "pdf": "Subject"}
_STYLE: dict[Any, Any] = {"font.size": 13, "mathtext.fontset": "dejavusans", "hatch.linewidth": 0.6, "pdf.fonttype": 42}
_STYLE |= {"svg.hashsalt": "zncat", "text.usetex": False}
# Okabe and Ito's colours, which colour-blind readers tell apart. The hatching does the same in greyscale.
_SHADES = (
    ("#D55E00", "//"),
    ("#009E73", "\\\\"),
    ("#CC79A7", "||"),
    ("#E69F00", "--"),
    ("#56B4E9", ".."),
    ("#777777", "xx"),
)
_DRAWING = threading.Lock()  # matplotlib's settings and its parser of formulas are global


def check_format(name: str) -> str:
    if name.lower() not in _PROVENANCE_FIELD:
        raise InputError("a plot's file name must end in .png, .pdf or .svg")
    return name.lower()


@contextmanager
def canvas(axes: Mapping[Axis, tuple[float, float]]) -> Iterator["Axes"]:
    require("plot")
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with _DRAWING, rc_context(_STYLE):
        drawing = Figure(figsize=(9, 5.4), layout="constrained").add_subplot()
        for (axis, limits), name in zip(axes.items(), "xy", strict=False):
            axis.decorate(getattr(drawing, f"{name}axis"), limits)
            drawing.set(**{f"{name}lim": limits})
        yield drawing


def shade(drawing: "Axes", x: Array, y: Array, regions: Mapping[str, Array]) -> list[Any]:
    """Fill where each region's values are positive, and return the legend's entries."""
    from matplotlib.patches import Patch

    entries = []
    for (name, inside), (colour, hatch) in zip(regions.items(), cycle(_SHADES), strict=False):
        look: dict[str, Any] = {"edgecolor": colour + "99", "hatch": hatch, "linewidth": 1}
        drawing.contourf(x, y, inside, levels=[0, inside.max() + 1], colors=[colour + "22"], zorder=0).set(**look)
        entries.append(Patch(label=one_line(name).replace("$", r"\$"), facecolor=colour + "22", **look))
    return entries


def finish(drawing: "Axes", entries: Sequence[Any], result: Result, remarks: Sequence[str], file_format: str) -> bytes:
    """The file's bytes. The bound set and the remarks stand in the picture, so that a slide keeps them."""
    origin, file = result.provenance, BytesIO()
    reference = bounds_reference(result)
    caption = f"zncat {origin['version']}, bounds {reference}" + "".join(
        f", without {name}" for name in origin.get("without", ())
    )
    drawing.set_title(
        "\n".join([one_line(caption), *remarks]), loc="left", fontsize=9, color="#444444", parse_math=False
    )
    if entries:
        labels = [entry.get_label() for entry in entries]
        drawing.legend(
            entries, labels, loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize=11, handleheight=1.4
        )
    figure: Any = drawing.figure
    figure.savefig(file, format=file_format, dpi=150, metadata={_PROVENANCE_FIELD[file_format]: json.dumps(origin)})
    return file.getvalue()
