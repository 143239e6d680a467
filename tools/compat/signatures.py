"""Types and signatures as text that does not depend on how the source spells them."""

from __future__ import annotations

from copy import copy

from programs import CannotCheck
from public_paths import TypeNames, definition_of, tagged
from workspace import Json

PRIVATE = "{private}"
"""Stands for a type or a trait that a user cannot name."""


class Scope:
    """The generic parameters in force, numbered so that their names do not count."""

    def __init__(self, document: Json, names: TypeNames) -> None:
        self._document = document
        self._names = names
        self._parameters: dict[str, str] = {}

    def within(self, generics: Json, self_type: Json = None) -> Scope:
        inner = copy(self)
        inner._parameters = dict(self._parameters)
        for parameter in _written(generics["params"]):
            letter = "'l" if "lifetime" in parameter["kind"] else "T"
            taken = sum(n != "Self" and s[0] == letter[0] for n, s in inner._parameters.items())
            inner._parameters[parameter["name"]] = f"{letter}{taken}"
        if self_type:
            inner._parameters["Self"] = inner.type(self_type)
        return inner

    def parameters(self, generics: Json) -> str:
        return _angled([self._parameter(found) for found in _written(generics["params"])])

    def constraints(self, generics: Json) -> set[str]:
        """Each bound by itself, whether written beside its parameter or after `where`."""
        found: set[str] = set()
        for parameter in _written(generics["params"]):
            kind, inner = tagged(parameter["kind"])
            name = self._name(parameter["name"])
            found.update(f"{name}: {self._name(other)}" for other in inner.get("outlives", ()))
            found.update(f"{name}: {self.bound(bound)}" for bound in inner.get("bounds", ()))
            if kind == "type":
                found.add(f"{name}: Sized")
        for predicate in generics["where_predicates"]:
            kind, inner = tagged(predicate)
            if kind == "bound_predicate":
                name = self.type(inner["type"])
                found.update(f"{name}: {self.bound(bound)}" for bound in inner["bounds"])
            elif kind == "lifetime_predicate":
                name = self._name(inner["lifetime"])
                found.update(f"{name}: {self._name(other)}" for other in inner["outlives"])
            else:
                found.add(f"{self.type(inner['lhs'])} = {self._term(inner['rhs'])}")
        relaxed = {bound for bound in found if bound.endswith(": ?Sized")}
        return found - relaxed - {bound.replace("?", "") for bound in relaxed}

    def function(self, signature: Json, header: Json, parameters: str = "") -> str:
        inputs = [
            ("self: " if name == "self" else "") + self.type(of) for name, of in signature["inputs"]
        ]
        result = f" -> {self.type(signature['output'])}" if signature["output"] else ""
        words = [word for word in ("async", "unsafe") if header[f"is_{word}"]]
        return " ".join([*words, f"fn{parameters}({', '.join(inputs)}){result}"])

    def type(self, of: Json) -> str:
        kind, inner = tagged(of)
        match kind:
            case "resolved_path":
                return self.path(inner)
            case "generic" | "primitive":
                return self._name(inner)
            case "tuple":
                return f"({', '.join(map(self.type, inner))}{',' * (len(inner) == 1)})"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {self._name(inner['len'])}]"
            case "borrowed_ref":
                named = inner["lifetime"] not in (None, "'_")
                lifetime = f"{self._name(inner['lifetime'])} " if named else ""
                return f"&{lifetime}{'mut ' * inner['is_mutable']}{self.type(inner['type'])}"
            case "raw_pointer":
                return f"*{'mut' if inner['is_mutable'] else 'const'} {self.type(inner['type'])}"
            case "impl_trait":
                return f"impl {' + '.join(sorted(map(self.bound, inner)))}"
            case "dyn_trait":
                bounds = sorted(self.path(bound["trait"]) for bound in inner["traits"])
                outlives = [self._name(inner["lifetime"])] if inner["lifetime"] else []
                return f"dyn {' + '.join(bounds + outlives)}"
            case "function_pointer":
                return self.function(inner["sig"], inner["header"])
            case "qualified_path":
                owner = self.type(inner["self_type"])
                return f"<{owner}>::{inner['name']}{self._arguments(inner['args'])}"
        raise CannotCheck(f"rustdoc has a kind of type that this tool does not know: {kind}")

    def path(self, path: Json) -> str:
        name = self._names.of(definition_of(self._document, path["id"]))
        return (name or PRIVATE) + self._arguments(path["args"])

    def bound(self, bound: Json) -> str:
        kind, inner = tagged(bound)
        if kind == "outlives":
            return self._name(inner)
        if kind == "use":
            return f"use<{', '.join(self._name(tagged(captured)[1]) for captured in inner)}>"
        name = self.path(inner["trait"]).replace("std::marker::Sized", "Sized")
        return f"?{name}" if inner["modifier"] == "maybe" else name

    def _name(self, name: str) -> str:
        return self._parameters.get(name, name)

    def _parameter(self, parameter: Json) -> str:
        kind, inner = tagged(parameter["kind"])
        text, default = self._name(parameter["name"]), inner.get("default")
        if kind == "const":
            return f"const {text}: {self.type(inner['type'])}" + f" = {default}" * bool(default)
        return f"{text} = {self.type(default)}" if default else text

    def _arguments(self, arguments: Json) -> str:
        if arguments is None:
            return ""
        kind, inner = tagged(arguments)
        if kind == "parenthesized":
            result = f" -> {self.type(inner['output'])}" if inner["output"] else ""
            return f"({', '.join(map(self.type, inner['inputs']))}){result}"
        texts = [self._term(argument) for argument in inner["args"]]
        for constraint in inner["constraints"]:
            kind, binding = tagged(constraint["binding"])
            if kind == "equality":
                texts.append(f"{constraint['name']} = {self._term(binding)}")
            else:
                texts.append(f"{constraint['name']}: {' + '.join(map(self.bound, binding))}")
        return _angled([text for text in texts if text != "'_"])

    def _term(self, term: Json) -> str:
        kind, inner = tagged(term)
        if kind == "type":
            return self.type(inner)
        return self._name(inner if kind == "lifetime" else inner["expr"])


def _written(parameters: Json) -> list[Json]:
    """Without those that stand for an `impl Trait` argument."""
    return [found for found in parameters if not tagged(found["kind"])[1].get("is_synthetic")]


def _angled(texts: list[str]) -> str:
    return f"<{', '.join(texts)}>" if texts else ""
