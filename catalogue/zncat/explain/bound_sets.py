"""`zncat bounds`: listing, showing and comparing sets, and making one from an experiment's data."""

from collections.abc import Callable

from zncat.bounds.bound import DESCRIPTIVE
from zncat.bounds.library import Library, Source, looks_like_file
from zncat.bounds.sets import BoundSet, differences
from zncat.physics.observables import ASSUMPTIONS
from zncat.quantities.quantity import Quantity
from zncat.query.statements import changed_files
from zncat.result import Result, counted, tabulate, text_columns
from zncat.shipped import DEFAULT_BOUNDS, shipped
from zncat.store import sets
from zncat.store.database import Database
from zncat.store.sets import library_of


def resolve(database: Database, reference: str, warn: Callable[[str], None], *, stored_first: bool = False) -> BoundSet:
    """A shipped set, a file, or a set that the catalogue holds. The catalogue is opened only if need be."""
    if (reference in shipped("bounds") and not stored_first) or database.revision() is None:
        if not (reference in shipped("bounds") or looks_like_file(reference) or database.location.is_default):
            with database.reading():  # says that the named catalogue does not exist
                pass
        return Library().load(reference)
    with database.reading() as connection:
        if reference.partition("@")[0] in (heads := sets.heads(connection)):
            for warning in changed_files(heads, reference, []):
                warn(warning)
            return sets.read_set(connection, sets.find_set(connection, reference))
        return library_of(connection).load(reference)


def list_sets(database: Database, *, with_files: bool = True) -> Result:
    found: list[tuple[BoundSet, Source | None, str]] = []
    if database.revision() is not None:
        with database.reading() as connection:
            present = {head.set_id: head.source for head in sets.heads(connection).values()}
            for version in sets.versions(connection):
                state = "present" if version.id in present else "earlier"
                found.append((sets.read_set(connection, version.id), present.get(version.id), state))
    library = Library()
    for name in shipped("bounds").keys() - {bounds.name for bounds, _, _ in found}:
        found.append((library.load(name), library.loaded[name][0], "shipped"))
    rows = [
        {"name": b.name, "digest": b.digest, "version": state, "bounds": len(b.tables), "description": b.description}
        | {"extends": source and source.parent, "file": source.path if source and with_files else None}
        for b, source, state in sorted(found, key=lambda entry: (entry[0].name, entry[2] == "earlier"))
    ]
    quantities = [
        *text_columns("name", "digest", "version", "extends"),
        Quantity("bounds", "integer"),
        *text_columns("description", "file"),
    ]
    notes = [f"The default is {DEFAULT_BOUNDS}. An earlier version is searched as NAME@DIGEST."]
    return tabulate(quantities, rows, shown=[q.name for q in quantities[:-1]], optional=["description"], notes=notes)


def show_set(bounds: BoundSet) -> Result:
    rows = []
    for bound in bounds.bounds:
        remarks = bound.remarks
        about = [
            remarks["source"] and f"{remarks['source']}{' (second-hand)' * remarks['second_hand']}.",
            remarks["cl"] and f"CL {remarks['cl']}.",
            remarks["assumes"] and f"Assumes: {remarks['assumes']}",
            remarks["note"],
        ]
        written = {key: bound.written.get(key) for key in ("require", "exclude", "when")}
        rows.append(
            {"id": bound.id, **written, **remarks, "statement": bound.statement, "about": " ".join(filter(None, about))}
        )
    quantities = [
        *text_columns("id", "statement", "require", "exclude", "when", *DESCRIPTIVE),
        Quantity("second_hand", "flag"),
        *text_columns("about"),
    ]
    assumed = [
        {"name": name, "value": text, "meaning": ASSUMPTIONS[name].meaning} for name, text in bounds.assumptions.items()
    ]
    return tabulate(
        quantities,
        rows,
        shown=("id", "statement", "about"),
        origin=bounds.provenance,
        summary={"description": bounds.description},
        details={"Assumptions": tabulate(text_columns("name", "value", "meaning"), assumed)},
        notes=[f"{bounds.reference}: {counted(len(rows), 'bound')}. {bounds.description}".strip()],
    )


def diff_sets(old: BoundSet, new: BoundSet) -> Result:
    changes = differences(old, new)
    note = f"{counted(len(changes), 'difference')} from {old.reference} to {new.reference}."
    return tabulate(
        text_columns("id", "change", "old", "new"),
        changes,
        summary={"old": old.reference, "new": new.reference},
        notes=[note],
    )
