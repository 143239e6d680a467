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


def run(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def valid_texts(canopenctl: str) -> Iterator[tuple[str, str]]:
    for pattern in [
        "devices/*.yaml",
        "examples/*/*.yaml",
        "canopen-codegen/tests/yaml/*.yaml",
    ]:
        paths = sorted(Path().glob(pattern))
        assert paths, f"nothing matches {pattern}"
        for path in paths:
            yield str(path), path.read_text("utf-8")
    for page in ["docs/yaml-format.md", "docs/adding-a-drive.md"]:
        text = Path(page).read_text("utf-8")
        for block in re.findall(r"```yaml\n(.*?)```", text, re.DOTALL):
            yield page, block if "version: 1" in block else "version: 1\n" + block
    for name in BUNDLED:
        yield f"{name}, exported", run(canopenctl, "export", name, "--format", "yaml")


def main(canopenctl: str) -> None:
    schema = json.loads(run(canopenctl, "schema"))
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)

    def faults(text: str) -> list[str]:
        # Through JSON, where every key is a text, as it is to an editor.
        document = json.loads(json.dumps(yaml.safe_load(text)))
        errors = validator.iter_errors(document)
        return [f"{error.json_path}: {error.message}" for error in errors]

    texts = list(valid_texts(canopenctl))
    failures = [f"{name}: {fault}" for name, text in texts for fault in faults(text)]
    failures += [f"accepted: {text}" for text in FAULTY if not faults(text)]
    if failures:
        sys.exit("\n".join(failures))
    print(f"{len(texts)} descriptions are valid, {len(FAULTY)} faulty ones are refused")


if __name__ == "__main__":
    main(sys.argv[1])
