"""What `canopenctl inspect` reads in a description."""

import json
import subprocess
from pathlib import Path

NODE_ID = 5

Address = tuple[int, int]
Facts = dict[str, object]

# The names of CiA 301's types in order of their code, from 1.
TYPES = (
    "bool i8 i16 i32 u8 u16 u32 f32 string octets unicode time_of_day time_difference - "
    "domain i24 f64 i40 i48 i56 i64 u24 - u40 u48 u56 u64"
)


def type_name(code: int) -> str:
    return TYPES.split()[code - 1]


def entries(tool: str, device: Path | str) -> dict[Address, Facts]:
    command = [tool, "inspect", str(device), "--json", "--node-id", str(NODE_ID)]
    report = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    return {(entry["index"], entry["sub"]): entry for entry in report["entries"]}


def differences(ours: dict[Address, Facts], theirs: dict[Address, Facts]) -> list[str]:
    """Entries that only one side has, and each of their facts that ours contradicts."""
    found = [f"{i:04X}h:{sub:02X} is on one side only" for i, sub in ours.keys() ^ theirs.keys()]
    for index, sub in ours.keys() & theirs.keys():
        found += [
            f"{index:04X}h:{sub:02X} {key}: {ours[index, sub][key]!r} against {value!r}"
            for key, value in theirs[index, sub].items()
            if ours[index, sub][key] != value
        ]
    return sorted(found)
