"""The fields of the JSON that canopenctl prints, found by running it on simulated nodes."""

import json
import shutil
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from baseline import Sections
from programs import CannotCheck, output
from promise import Promise, broken
from workspace import Json, Workspace

INPUTS = Path(__file__).with_name("inputs")
"""The folder that the calls run in, as a copy."""

VOCABULARIES = {"access", "direction", "kind", "mapping", "service", "status", "type", "unit"}
"""Fields whose text is a word for programs, and not a message."""

DRIVE = "--bus sim:tmcm-1240@1 --node 1"
OLD_AS_NEW = "--bus sim:old.yaml@1 --node 1 --device new.yaml --ignore-identity"
MOVE = "--to 0.1rev --velocity 300rpm --acceleration 3000rpm/s"
CALLS = [
    "check old.yaml sloppy.eds faulty.yaml",
    "inspect old.yaml",
    "inspect sloppy.eds",
    "diff old.yaml new.yaml",
    "scan --bus sim:tmcm-1240@1,isv2-can@2",
    f"read {DRIVE} modes_of_operation",
    f"verify {OLD_AS_NEW}",
    f"backup {OLD_AS_NEW} --allow-incomplete -o partial.dcf",
    "backup --bus sim:old.yaml@1 --node 1 --device old.yaml -o old.dcf",
    "restore --bus sim:new.yaml@1 --node 1 --device new.yaml old.dcf --skip 0x2001 --dry-run",
    "restore --bus sim:new.yaml@1 --node 1 --device new.yaml old.dcf --skip 0x2001",
    f"home {DRIVE} --here --ignore-limit-switches",
    f"move {DRIVE} {MOVE} --ignore-limit-switches",
    f"move {DRIVE} {MOVE}",
    "monitor --log traffic.log --device old.yaml@1",
    "lss show --bus sim:old.yaml@1 --node 1",
    "lss set --bus sim:old.yaml@1 --node 1 --node-id 2 --bit-rate 250k",
]


def record(workspace: Workspace) -> Sections:
    program = workspace.canopenctl()
    sections: Sections = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(INPUTS, folder, dirs_exist_ok=True)
        for call in CALLS:
            command = call.split()[0]
            text = output(program, *call.split(), "--json", cwd=Path(folder), allowed=(0, 1))
            if not text:
                raise CannotCheck(f"`canopenctl {call} --json` printed nothing, in {INPUTS}")
            for document in text.splitlines() if command == "monitor" else [text]:
                sections[command] += _fields(f"{command} --json: ", json.loads(document))
    return sections


def check(workspace: Workspace, released: Sections) -> Iterator[str]:
    current = record(workspace)
    for command, promises in released.items():
        yield from broken(promises, current[command])


def _fields(path: str, value: Json) -> Iterator[Promise]:
    yield Promise(path, "present")
    if value is not None:
        kinds = {bool: "a boolean", str: "a text", list: "a list", dict: "an object"}
        yield Promise(path, kinds.get(type(value), "a number"))
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _fields(f"{path}.{key}", inner)
    elif isinstance(value, list):
        for inner in value:
            yield from _fields(f"{path}[]", inner)
    elif isinstance(value, str) and path.rpartition(".")[2] in VOCABULARIES:
        yield Promise(path, f"the word {value}")
