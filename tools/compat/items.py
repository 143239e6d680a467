"""The promises that the items of a crate make."""

import re
from collections.abc import Iterator

from promise import Promise
from public_paths import TYPES, Export, TypeNames, definition_of, tagged
from signatures import PRIVATE, Scope
from workspace import Json

UNSTABLE_TRAITS = ("Freeze", "UnsafeUnpin", "StructuralPartialEq", "TrivialClone")
"""The compiler implements these, and a stable program cannot name them."""


class Items:
    """Reads one crate's JSON."""

    def __init__(self, document: Json, names: TypeNames) -> None:
        self._document = document
        self._names = names
        self._scope = Scope(document, names)

    def of_export(self, export: Export) -> Iterator[Promise]:
        if export.item is None or export.definition[0] in TYPES:
            yield Promise(export.path, f"is {self._names.of(export.definition)}")
        if export.item:
            yield from self._item(export.path, export.item, self._scope)

    def trait_impls(self) -> Iterator[Promise]:
        """Those written or derived in this crate, and the auto traits of its types."""
        for item in self._document["index"].values():
            impl = item["inner"].get("impl")
            if not impl or not impl["trait"] or item["crate_id"] != 0:
                continue
            if impl["blanket_impl"] or impl["is_negative"]:
                continue
            if definition_of(self._document, impl["trait"]["id"])[-1] in UNSTABLE_TRAITS:
                continue
            scope = self._scope.within(impl["generics"], impl["for"])
            fact = f"{scope.path(impl['trait'])} for {scope.type(impl['for'])}"
            if PRIVATE in fact:
                continue
            demands = frozenset(scope.constraints(impl["generics"]))
            yield Promise("impl", fact, demands)
            for member in self._all(impl["items"]):
                if associated := member["inner"].get("assoc_type"):
                    of = scope.within(associated["generics"]).type(associated["type"])
                    yield Promise("impl", f"{fact} with {member['name']} = {of}", demands)

    def _all(self, ids: list[int]) -> list[Json]:
        return [self._document["index"][str(item_id)] for item_id in ids]

    def _item(self, path: str, item: Json, scope: Scope) -> Iterator[Promise]:
        kind, inner = tagged(item["inner"])
        match kind:
            case "function":
                scope = scope.within(inner["generics"])
                parameters = scope.parameters(inner["generics"])
                signature = scope.function(inner["sig"], inner["header"], parameters)
                yield Promise(path, signature, frozenset(scope.constraints(inner["generics"])))
                if inner["header"]["is_const"]:
                    yield Promise(path, "usable in constants")
            case "constant" | "assoc_const":
                yield Promise(path, f"const {scope.type(inner['type'])}")
            case "static":
                yield Promise(path, f"static {scope.type(inner['type'])}")
            case "assoc_type":
                scope = scope.within(inner["generics"])
                bounds = " + ".join(sorted(map(scope.bound, inner["bounds"])))
                yield Promise(path, f"type{scope.parameters(inner['generics'])}: {bounds}")
            case "macro":
                for matcher in re.findall(r"^    ([(\[{].*?) => \{", inner, re.S | re.M):
                    yield Promise(path, "macro " + re.sub(r"\s|(?<=\$)\w+", "", matcher))
            case "proc_macro":
                yield Promise(path, f"{inner['kind']} macro")
                yield from (Promise(path, f"attribute {name}") for name in inner["helpers"])
            case _ if kind in TYPES:
                yield from self._type(path, item)
            case _:
                yield Promise(path, kind)

    def _type(self, path: str, item: Json) -> Iterator[Promise]:
        kind, inner = tagged(item["inner"])
        scope = self._scope.within(inner["generics"])
        heading = kind + scope.parameters(inner["generics"])
        yield Promise(path, heading, frozenset(scope.constraints(inner["generics"])))
        for attribute, layout in map(tagged, item["attrs"]):
            if attribute == "repr":
                yield Promise(path, f"repr({layout['kind']}, {layout['int']})")
        if kind == "type_alias":
            yield Promise(path, f"stands for {scope.type(inner['type'])}")
        elif kind == "trait":
            yield from self._trait(path, inner, scope)
        elif kind == "enum":
            yield from self._enum(path, item, scope)
        elif kind == "struct":
            yield from self._fields(path, item, scope)
        for impl in self._all(inner.get("impls", [])):
            if impl["inner"]["impl"]["trait"] is None:
                yield from self._inherent(path, impl["inner"]["impl"])

    def _inherent(self, path: str, impl: Json) -> Iterator[Promise]:
        scope = self._scope.within(impl["generics"], impl["for"])
        owner = scope.type(impl["for"])
        suffix = f" in {owner}" if "<" in owner else ""
        bounds = scope.constraints(impl["generics"])
        for member in self._all(impl["items"]):
            for subject, fact, demands in self._item(f"{path}::{member['name']}", member, scope):
                yield Promise(subject, fact + suffix, demands | bounds)

    def _fields(self, path: str, item: Json, scope: Scope) -> Iterator[Promise]:
        """Of a struct or a variant."""
        shape, content = tagged(tagged(item["inner"])[1]["kind"])
        if shape == "tuple":
            ids, has_private = content, None in content
        elif content:
            ids, has_private = content["fields"], content["has_stripped_fields"]
        else:
            shape, ids, has_private = "unit", [], False
        fields = self._all([field for field in ids if field is not None])
        for field in fields:
            of = scope.type(field["inner"]["struct_field"])
            yield Promise(f"{path}.{field['name']}", f"field {of}")
        if not has_private and "non_exhaustive" not in item["attrs"]:
            names = frozenset(f"the field {field['name']}" for field in fields)
            yield Promise(path, f"built and matched whole, as {shape}", names)

    def _enum(self, path: str, item: Json, scope: Scope) -> Iterator[Promise]:
        variants = self._all(item["inner"]["enum"]["variants"])
        if "non_exhaustive" not in item["attrs"]:
            arms = frozenset(f"an arm for {variant['name']}" for variant in variants)
            yield Promise(path, "matched without a wildcard", arms)
        can_be_cast = all(variant["inner"]["variant"]["kind"] == "plain" for variant in variants)
        number = -1
        for variant in variants:
            name = f"{path}::{variant['name']}"
            given = variant["inner"]["variant"]["discriminant"]
            number = int(given["value"]) if given else number + 1
            yield Promise(name, "variant")
            if can_be_cast or given:
                yield Promise(name, f"discriminant {number}")
            yield from self._fields(name, variant, scope)

    def _trait(self, path: str, trait: Json, scope: Scope) -> Iterator[Promise]:
        supertraits = set(map(scope.bound, trait["bounds"]))
        yield from (Promise(path, f"implies {name}") for name in supertraits if PRIVATE not in name)
        if trait["is_dyn_compatible"]:
            yield Promise(path, "dyn compatible")
        is_open = not self._is_sealed(trait)
        required = {f"the supertrait {name}" for name in supertraits}
        for member in self._all(trait["items"]):
            kind, inner = tagged(member["inner"])
            default = {"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[kind]
            if not inner[default]:
                required.add(f"the item {member['name']}")
            for promise in self._item(f"{path}::{member['name']}", member, scope):
                yield promise
                if is_open:
                    # An implementation repeats the bounds, so they may not be loosened either.
                    yield from (Promise(promise.subject, f"given {b}") for b in promise.demands)
        if is_open:
            yield Promise(path, "implemented by users", frozenset(required))

    def _is_sealed(self, trait: Json) -> bool:
        for bound in trait["bounds"]:
            if "trait_bound" in bound:
                parent_id = bound["trait_bound"]["trait"]["id"]
                parent = self._document["index"].get(str(parent_id))
                if self._names.of(definition_of(self._document, parent_id)) is None:
                    return True
                if parent and parent["crate_id"] == 0 and self._is_sealed(parent["inner"]["trait"]):
                    return True
        return False
