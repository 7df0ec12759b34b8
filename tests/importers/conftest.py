import shlex
import tomllib
from pathlib import Path
from typing import NamedTuple

import pytest

from zncat.bounds.curves import Curve, parse_curve


class Outcome(NamedTuple):
    code: int
    told: str
    points: list | None = None
    curve: Curve | None = None


@pytest.fixture
def imports(cli):
    """Runs `bounds import` on a file, or on text, with flags as they are typed."""

    def run(source, flags="--limit lower", name="limit.dat"):
        if isinstance(source, str):
            Path(name).write_text(source)
        ran = cli("bounds", "import", name if isinstance(source, str) else source, *shlex.split(flags))
        if ran.code:
            return Outcome(ran.code, ran.err)
        (bound,) = tomllib.loads(ran.out)["bound"]
        key = "require" if "require" in bound else "exclude"
        return Outcome(0, ran.err, bound["points"], parse_curve(key, bound[key], bound))

    return run
