"""The public items and the features of the libraries, under each feature set."""

import re
from collections import defaultdict
from collections.abc import Iterator

from baseline import Sections
from items import Items
from promise import Promise, broken
from public_paths import TYPES, Exports, TypeNames
from workspace import Library, Workspace

Build = tuple[str, str]
"""A package, and its features with commas between them."""


def record(workspace: Workspace) -> Sections:
    builds = [
        (library.package, features)
        for library in workspace.libraries.values()
        for features in library.feature_sets()
    ]
    names = _type_names(workspace, builds)
    return {
        f"{package} [{features}]": list(_promises(workspace, (package, features), names, own=True))
        for package, features in builds
    }


def check(workspace: Workspace, released: Sections) -> Iterator[str]:
    builds: dict[Build, list[Promise]] = {}
    for heading, promises in released.items():
        package, features = heading.removesuffix("]").split(" [")
        library = workspace.libraries.get(package)
        if library is None:
            yield f"the library {package} is gone"
        elif lost := sorted(set(features.split(",")) - {"", *library.features}):
            yield from (f"{package}: the feature {feature} is gone" for feature in lost)
        else:
            builds[package, features] = promises

    names = _type_names(workspace, list(builds))
    affected: dict[str, list[str]] = defaultdict(list)
    for build, promises in builds.items():
        expected = [_respelled(promise, names) for promise in promises]
        expected = [promise for promise in expected if not _is_reflexive(promise)]
        for message in dict.fromkeys(broken(expected, _promises(workspace, build, names))):
            affected[message].append(f"[{build[1]}]")
    for message, feature_sets in affected.items():
        yield f"{message}\n    with the features {' '.join(feature_sets)}"


def _type_names(workspace: Workspace, builds: list[Build]) -> TypeNames:
    exports = []
    for build in builds:
        documents = workspace.documents(*build)
        walker = Exports(documents)
        exports += [export for crate in documents for export in walker.of(crate)]
    return TypeNames((library.name for library in workspace.libraries.values()), exports)


def _promises(
    workspace: Workspace, build: Build, names: TypeNames, own: bool = False
) -> Iterator[Promise]:
    """With `own`, without what the entries for another path or another crate already say."""
    library = workspace.libraries[build[0]]
    documents = workspace.documents(*build)
    yield from _features(library)
    for export in Exports(documents).of(library.name):
        name = names.of(export.definition) or ""
        is_alias = export.definition[0] in TYPES and name != export.path
        if own and is_alias and name.startswith(f"{library.name}::"):
            yield Promise(export.path, f"is {name}")
        else:
            yield from Items(export.document, names).of_export(export)
    for crate, document in documents.items():
        if crate == library.name or not own:
            yield from Items(document, names).trait_impls()


def _features(library: Library) -> Iterator[Promise]:
    for feature in library.features:
        reached = [feature]
        for name in reached:
            reached += [n for n in library.features[name] if n in library.features.keys() - reached]
        for name in reached:
            yield Promise(f"the feature {feature} of {library.package}", f"turns on {name}")


def _respelled(promise: Promise, names: TypeNames) -> Promise:
    demands = frozenset(map(names.respell, promise.demands))
    return Promise(promise.subject, names.respell(promise.fact), demands)


def _is_reflexive(promise: Promise) -> bool:
    """A conversion between two types that have become one, which `std` provides."""
    return re.fullmatch(r"std::convert::From<(.+)> for \1", promise.fact) is not None
