"""The paths by which a user reaches each item, through re-exports within and between crates."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from programs import CannotCheck
from workspace import Json

Definition = tuple[str, ...]
"""The kind of an item, and the path at which it is written. That path may be private."""

TYPES = ("struct", "enum", "union", "trait", "type_alias")


@dataclass(frozen=True)
class Export:
    path: str
    document: Json
    item: Json | None
    """None for an item from outside the workspace."""
    definition: Definition


def tagged(value: Json) -> tuple[str, Json]:
    """The variant and the content of one of rustdoc's enums."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


def definition_of(document: Json, item_id: int) -> Definition:
    item = document["index"].get(str(item_id))
    if item and "proc_macro" in item["inner"]:
        # Rustdoc lists these among its paths under another id.
        kinds = {"derive": "proc_derive", "attr": "proc_attribute", "bang": "macro"}
        crate = document["index"][str(document["root"])]["name"]
        return (kinds[item["inner"]["proc_macro"]["kind"]], crate, item["name"])
    summary = document["paths"].get(str(item_id))
    if summary is None:
        return ("unknown", "")
    return (summary["kind"], *summary["path"])


class Exports:
    """Walks the modules of crates that were built together."""

    def __init__(self, documents: dict[str, Json]) -> None:
        self._documents = documents
        self._items = {
            definition_of(document, item["id"]): (document, item)
            for document in documents.values()
            for item in document["index"].values()
            if item["crate_id"] == 0
        }

    def of(self, crate: str) -> Iterator[Export]:
        document = self._documents[crate]
        return self._within(crate, document, document["index"][str(document["root"])], ())

    def _within(
        self, path: str, document: Json, parent: Json, open_modules: tuple[Definition, ...]
    ) -> Iterator[Export]:
        definition = definition_of(document, parent["id"])
        if definition in open_modules:
            return
        open_modules += (definition,)
        content = tagged(parent["inner"])[1]
        for child_id in content.get("items", content.get("variants")):
            child = document["index"][str(child_id)]
            kind, inner = tagged(child["inner"])
            if kind == "use":
                export = self._follow(f"{path}::{inner['name']}", document, inner)
                if inner["is_glob"] and export.item:
                    yield from self._within(path, export.document, export.item, open_modules)
                    continue
            elif child["name"]:
                named = f"{path}::{child['name']}"
                export = Export(named, document, child, definition_of(document, child_id))
            else:
                continue
            yield export
            if export.item and "module" in export.item["inner"]:
                yield from self._within(export.path, export.document, export.item, open_modules)

    def _follow(self, path: str, document: Json, use: Json) -> Export:
        definition = definition_of(document, use["id"])
        item = document["index"].get(str(use["id"]))
        if item and item["crate_id"] == 0:
            return Export(path, document, item, definition)
        if definition[1] not in self._documents:
            return Export(path, document, None, definition)
        if definition not in self._items:
            raise CannotCheck(f"{path} re-exports {use['source']}, which rustdoc does not list")
        return Export(path, *self._items[definition], definition)


class TypeNames:
    """One name for each type and trait: the shortest of its public paths."""

    def __init__(self, crates: Iterable[str], exports: Iterable[Export]) -> None:
        self._crates = set(crates)
        types = {(e.path, e.definition) for e in exports if e.definition[0] in TYPES}
        self._by_definition: dict[Definition, str] = {}
        for path, definition in sorted(types, key=lambda found: (found[0].count("::"), found)):
            self._by_definition.setdefault(definition, path)
        self._by_path = {path: self._by_definition[definition] for path, definition in types}

    def of(self, definition: Definition) -> str | None:
        """None for what a user cannot name."""
        if name := self._by_definition.get(definition):
            return name
        crate, *inner = definition[1:]
        if crate in self._crates or not inner:
            return None
        # Only the first module of another project's path is likely to be public, and so to stay.
        crate = "std" if crate in ("core", "alloc") else crate
        return "::".join([crate, *inner[:-1][:1], inner[-1]])

    def respell(self, text: str) -> str:
        """`text` from a release, with each type under the name that it has here."""
        return re.sub(r"\w+(::\w+)+", lambda path: self._by_path.get(path[0], path[0]), text)
