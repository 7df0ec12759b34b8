"""Bound files: finding them by name or path, and resolving what each extends."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from zncat.bounds.bound import KEYS, Bound, parse_bound
from zncat.bounds.sets import VOCABULARY, BoundSet, assumption_value
from zncat.errors import InputError, NotFoundError, quoted, unknown
from zncat.physics.observables import DEFAULT_ASSUMPTIONS
from zncat.quantities.quantity import Quantity
from zncat.reading.text import read_text
from zncat.reading.toml import Document, literal, texts, value
from zncat.shipped import shipped

MAX_BOUNDS = 100
MAX_TOTAL_POINTS = 4000
MAX_ANCESTORS = 20


@dataclass(frozen=True)
class Source:
    """The text that defines a named set."""

    name: str
    text: str
    path: str | None = None  # None for a shipped set, and for one made by `--set`
    parent: str | None = None

    @property
    def file(self) -> Path | None:
        return Path(self.path) if self.path else shipped("bounds").get(self.name)


def looks_like_file(reference: str) -> bool:
    return reference.lower().endswith(".toml") or "/" in reference


def check_name(name: str) -> str:
    if not re.fullmatch(r"\w[\w.+-]{0,119}", name) or looks_like_file(name):
        raise InputError(f"{quoted(name)} is no set name. Use letters, digits and hyphens, as in my-limits")
    return name


def derived_source(name: str, parent: str, assumptions: Mapping[str, str]) -> Source:
    lines = [f"name = {literal(check_name(name))}", f"extends = {literal(parent)}", "[assumptions]"]
    return Source(name, "\n".join([*lines, *(f"{key} = {literal(text)}" for key, text in assumptions.items()), ""]))


def _no_versions(reference: str) -> BoundSet:
    raise NotFoundError(f"{quoted(reference)} is an earlier version of a set, which only a catalogue can hold")


@dataclass
class Library:
    """Reads sets as their files stand now. `loaded` gathers each set that it read, parents first."""

    known: Mapping[str, Source] = field(default_factory=dict)
    version: Callable[[str], BoundSet] = _no_versions
    vocabulary: Mapping[str, Quantity] = field(default_factory=dict)
    loaded: dict[str, tuple[Source, BoundSet]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    _open: list[str] = field(default_factory=list)

    def load(self, reference: str, folder: Path | None = None) -> BoundSet:
        """A set by name, NAME@DIGEST or path. A name not known yet may be a file in `folder`."""
        if looks_like_file(reference):
            return self._file((folder or Path()) / Path(reference).expanduser())
        if reference in self.loaded:
            return self.loaded[reference][1]
        if "@" in reference:
            return self.version(reference)
        if reference in shipped("bounds"):
            return self._file(shipped("bounds")[reference])
        if reference in self.known:
            return self._known(self.known[reference])
        for path in [folder / f"{reference}.toml"] if folder else [Path(reference)]:
            if len(reference) < 200 and path.is_file():
                return self._file(path)
        self._check_loop(reference)
        raise unknown("bound set", reference, {**shipped("bounds"), **self.known})

    def _known(self, source: Source) -> BoundSet:
        if source.file and source.file.is_file():
            found = self._file(source.file)
            if found.name == source.name:
                return found
            self.warnings.append(
                f"{source.file} now holds the set {found.name}, so {source.name} keeps its stored text"
            )
        elif source.file:
            self.warnings.append(f"{source.file} is gone, so {source.name} keeps its stored text")
        return self.resolve(source)

    def _file(self, path: Path) -> BoundSet:
        document = Document(text := read_text(path), str(path))
        with document.at("", "name"):
            name = check_name(value(document.data, "name", str).strip())
            original = shipped("bounds").get(name)
            if original and text != read_text(original):
                raise InputError(f'the name is taken by a shipped set. Write name = "my-limits" and extends = "{name}"')
        return self.resolve(Source(name, text, None if original else str(path.resolve())), str(path))

    def _check_loop(self, name: str) -> None:
        if name in self._open:
            raise InputError(f"the sets extend each other in a loop: {' -> '.join([*self._open, name])}")
        if len(self._open) > MAX_ANCESTORS:
            raise InputError(f"a chain of extends may be at most {MAX_ANCESTORS} sets long")

    def resolve(self, source: Source, where: str | None = None) -> BoundSet:
        self._check_loop(source.name)
        document = Document(source.text, where or source.path or f"the set {source.name}")
        document.check_keys(document.data, ("name", "description", "extends", "drop", "assumptions", "bound"))
        self._open.append(source.name)
        try:
            with document.at("extends", "extends"):
                reference = source.parent or value(document.data, "extends", str, "").strip()
                parent = self.load(reference, Path(source.path).parent if source.path else None) if reference else None
        finally:
            self._open.pop()
        found = _merged(source.name, document, parent, VOCABULARY | dict(self.vocabulary))
        pinned = "@" in reference and not looks_like_file(reference)
        extended = (parent.reference if pinned else parent.name) if parent else None
        self.loaded[source.name] = (replace(source, parent=extended), found)
        return found


def _merged(name: str, document: Document, parent: BoundSet | None, vocabulary: Mapping[str, Quantity]) -> BoundSet:
    bounds = {bound.id: bound for bound in parent.bounds} if parent else {}
    with document.at("drop", "drop"):
        for dropped in dict.fromkeys(texts(document.data, "drop")):
            if bounds.pop(dropped, None) is None:
                raise unknown("inherited bound", dropped, bounds)
    bounds |= _own_bounds(document, vocabulary)
    assumptions = dict(parent.assumptions if parent else DEFAULT_ASSUMPTIONS)
    with document.at(""):
        if len(bounds) > MAX_BOUNDS or sum(len(b.curve.xs) for b in bounds.values() if b.curve) > MAX_TOTAL_POINTS:
            raise InputError(f"a set may have at most {MAX_BOUNDS} bounds, and {MAX_TOTAL_POINTS} points in all curves")
        description = value(document.data, "description", str, "").strip()
        own = value(document.data, "assumptions", dict, {})
    for key, text in own.items():
        with document.at("[assumptions]", "assumptions", key):
            assumption_value(key, text)
            assumptions[key] = str(text).strip()
    named = sorted({name for bound in bounds.values() for name in bound.names} - VOCABULARY.keys())
    extra = {key: vocabulary[key].kind if key in vocabulary or not parent else parent.extra[key] for key in named}
    return BoundSet(name, description, assumptions, [bound.written for bound in bounds.values()], extra)


def _own_bounds(document: Document, vocabulary: Mapping[str, Quantity]) -> dict[str, Bound]:
    tables: Any = document.data.get("bound", [])
    with document.at("", "bound"):
        if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
            raise InputError("each bound starts with [[bound]], in double brackets")
        if len(tables) > MAX_BOUNDS:
            raise InputError(f"a set may have at most {MAX_BOUNDS} bounds")
    bounds: dict[str, Bound] = {}
    for number, table in enumerate(tables, 1):
        place = f"bound {quoted(table['id'])}" if "id" in table else f"bound number {number}"
        clues = ("id", str(table["id"])) if "id" in table else ()
        document.check_keys(table, KEYS, place, *clues)
        with document.at(place, *clues):
            bound = parse_bound(table, vocabulary)
            if bound.id in bounds:
                raise InputError("this id is repeated. Give each bound its own")
        bounds[bound.id] = bound
    return bounds
