"""exported_eds.py CANOPENCTL: python-canopen loads each bundled drive's EDS unchanged."""

import subprocess
import sys
import tempfile
from pathlib import Path

import canopen
from inspection import NODE_ID, Address, Facts, differences, entries, type_name

DRIVES = ["zimmer-acs40", "zimmer-acs60", "tmcm-1240", "isv2-can", "esimot"]


def peer_entries(eds: Path) -> dict[Address, Facts]:
    found: dict[Address, Facts] = {}
    for item in canopen.import_od(str(eds), NODE_ID).values():
        if item.index < 0x1000:
            continue
        is_variable = isinstance(item, canopen.objectdictionary.ODVariable)
        for entry in [item] if is_variable else item.values():
            default = entry.default
            found[entry.index, entry.subindex] = {
                "name": entry.name,
                "type": type_name(entry.data_type),
                "access": entry.access_type,
                "default": default.hex().upper() if isinstance(default, bytes) else default,
                "low": entry.min,
                "high": entry.max,
                "mappable": entry.pdo_mappable,
            }
    return found


def main(tool: str) -> int:
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        for drive in DRIVES:
            eds = Path(folder, f"{drive}.eds")
            subprocess.run([tool, "export", drive, "--format", "eds", "-o", eds], check=True)
            ours = entries(tool, drive)
            wrong = differences(ours, peer_entries(eds))
            print(f"{drive}: {len(ours)} entries, {len(wrong)} differences", *wrong, sep="\n  ")
            failed |= bool(wrong) or not ours
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
