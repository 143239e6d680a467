"""Holds the project's YAML against the schema that canopenctl prints. Run from the root."""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import jsonschema
import yaml

BUNDLED = ["zimmer-acs40", "zimmer-acs60", "tmcm-1240", "isv2-can", "esimot"]

FAULTY = [
    "name: no version",
    "version: 2",
    "{version: 1, objetcs: {}}",
    "{version: 1, objects: {0x2000: {type: u17}}}",
    "{version: 1, objects: {0x2000: {entries: {1: {acess: rw}}}}}",
    "{version: 1, objects: {0x2000: {corrected: {section: 1}}}}",
    "{version: 1, device: {node_id: 256}}",
    "{version: 1, remove: [everything]}",
    "{version: 1, drive: {quirks: [moody]}}",
]

MACHINE = "{version: 1, machine: a, bus: {bit_rate: 500}, nodes: {x: %s}}"

FAULTY_MACHINES = [
    "{version: 1, machine: a, nodes: {}}",
    MACHINE % "{idd: 1}",
    MACHINE % "{reset: hard}",
    MACHINE % "{axis: {modes: [fast]}}",
    MACHINE % "{inputs: {a: {entry: 0x6000, on_loss: keep}}}",
    MACHINE % "{settings: [5]}",
]


def run(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def is_machine(text: str) -> bool:
    return re.search(r"^machine:", text, re.MULTILINE) is not None


def valid_machines() -> Iterator[tuple[str, str]]:
    for path in [*Path("examples").glob("*/*.yaml"), *Path("canopen-codegen").rglob("*.yaml")]:
        text = path.read_text("utf-8")
        if is_machine(text):
            yield str(path), text
    page = "docs/machine-file.md"
    for block in re.findall(r"```yaml\n(.*?)```", Path(page).read_text("utf-8"), re.DOTALL):
        if is_machine(block):
            yield page, block


def valid_texts(canopenctl: str) -> Iterator[tuple[str, str]]:
    for pattern in [
        "devices/*.yaml",
        "examples/*/*.yaml",
        "canopen-codegen/tests/yaml/*.yaml",
    ]:
        paths = sorted(Path().glob(pattern))
        assert paths, f"nothing matches {pattern}"
        for path in paths:
            text = path.read_text("utf-8")
            if not is_machine(text):
                yield str(path), text
    for page in ["docs/yaml-format.md", "docs/adding-a-drive.md"]:
        text = Path(page).read_text("utf-8")
        for block in re.findall(r"```yaml\n(.*?)```", text, re.DOTALL):
            yield page, block if "version: 1" in block else "version: 1\n" + block
    for name in BUNDLED:
        yield f"{name}, exported", run(canopenctl, "export", name, "--format", "yaml")


def validate(schema_text: str, texts: list[tuple[str, str]], faulty: list[str]) -> None:
    schema = json.loads(schema_text)
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)

    def faults(text: str) -> list[str]:
        # Through JSON, where every key is a text, as it is to an editor.
        document = json.loads(json.dumps(yaml.safe_load(text)))
        errors = validator.iter_errors(document)
        return [f"{error.json_path}: {error.message}" for error in errors]

    assert texts
    failures = [f"{name}: {fault}" for name, text in texts for fault in faults(text)]
    failures += [f"accepted: {text}" for text in faulty if not faults(text)]
    if failures:
        sys.exit("\n".join(failures))
    print(f"{schema['title']}: {len(texts)} are valid, {len(faulty)} faulty ones are refused")


def main(canopenctl: str) -> None:
    validate(run(canopenctl, "schema"), list(valid_texts(canopenctl)), FAULTY)
    validate(run(canopenctl, "schema", "--machine"), list(valid_machines()), FAULTY_MACHINES)


if __name__ == "__main__":
    main(sys.argv[1])
