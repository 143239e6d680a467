"""The code generated from the project's own descriptions, and from the corpus."""

import os
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256
from pathlib import Path

from baseline import Sections
from generated_names import names
from programs import CannotCheck, output
from promise import Promise, broken
from workspace import Workspace

SAMPLES = [
    *("zimmer-acs40", "zimmer-acs60", "tmcm-1240", "isv2-can", "esimot"),
    "canopen-codegen/tests/reading/pump.eds",
    "canopen-codegen/tests/reading/pump.xdd",
    "canopen-codegen/tests/yaml/every-key.yaml",
    "examples/corrected-eds/pump.yaml",
    "examples/firmware-upgrade/devices/pump.yaml",
    "examples/quickstart/servo.eds",
    "tests/generated/descriptions/every-type.yaml",
    "tests/generated/descriptions/hostile-text.yaml",
    "tests/generated/descriptions/plain-drive.eds",
    "tests/generated/descriptions/pump.yaml",
    "tests/peers/gauge.eds",
]


def record_samples(workspace: Workspace) -> Sections:
    return {name: list(names(code)) for name, code in _generate(workspace, SAMPLES).items()}


def check_samples(workspace: Workspace, released: Sections) -> Iterator[str]:
    return _compare(released, record_samples(workspace))


def record_corpus_names(workspace: Workspace) -> Sections:
    """As digests, since the names are the vendors' words."""
    return {file: list(_digests(names(code))) for file, code in _corpus_code(workspace).items()}


def check_corpus_names(workspace: Workspace, released: Sections) -> Iterator[str]:
    return _compare(released, record_corpus_names(workspace))


def record_corpus_bytes(workspace: Workspace) -> Sections:
    return {
        file: [Promise("the generated code", f"SHA-256 {sha256(code.encode()).hexdigest()}")]
        for file, code in _corpus_code(workspace).items()
    }


def check_corpus_bytes(workspace: Workspace, released: Sections) -> Iterator[str]:
    return _compare(released, record_corpus_bytes(workspace))


def _digests(promises: Iterable[Promise]) -> Iterator[Promise]:
    # An entry's address comes after its name, and replaces it.
    for name, fact in {promise.subject: promise.fact for promise in promises}.items():
        owner = "an item" if fact == "generated" else fact
        yield Promise(f"the name of {owner}, digest {sha256(name.encode()).hexdigest()[:6]}", "")


def _compare(released: Sections, current: Sections) -> Iterator[str]:
    for description, promises in released.items():
        if description not in current:
            raise CannotCheck(f"the description {description} is in the baseline, and not here")
        for message in broken(promises, current[description]):
            yield f"{description}: {message}"


def _corpus_code(workspace: Workspace) -> dict[str, str]:
    shared = Path(os.environ.get("CANOPEN_SHARED") or workspace.root.parent / "shared")
    files = sorted(map(str, (shared / "corpus" / "files").resolve().glob("*")))
    if not files:
        raise CannotCheck(f"{shared} has no corpus/files: run tools/corpus/fetch.py")
    return {Path(file).name: code for file, code in _generate(workspace, files).items()}


def _generate(workspace: Workspace, descriptions: list[str]) -> dict[str, str]:
    program = workspace.canopenctl()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        codes = pool.map(lambda d: output(program, "generate", d, cwd=workspace.root), descriptions)
        return dict(zip(descriptions, codes, strict=True))
