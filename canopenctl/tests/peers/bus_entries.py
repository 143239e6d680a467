"""How often `set-node-id` and `set-bit-rate` suggest the right entry of a vendor's file.

bus_entries.py CANOPENCTL FOLDER

bus-entries.tsv has the right entries, model-labelled from the names in each file. A file that is
not listed has none. The YAML that is printed must make the command work.
"""

import csv
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

TOOL, FILES = sys.argv[1], sorted(Path(sys.argv[2]).iterdir())
COMMANDS = {"set-node-id": "9", "set-bit-rate": "250k"}
MOST_MISSED = {"set-node-id": 1, "set-bit-rate": 0}

with Path(__file__).with_name("bus-entries.tsv").open() as table:
    LABELS = {row["file"]: row for row in csv.DictReader(table, delimiter="\t")}


def run(command, file, *options):
    line = [TOOL, command, COMMANDS[command], "--bus", f"sim:{file}@5", "--node", "5", *options]
    return subprocess.run(line, capture_output=True, text=True, check=False)


def judge(source):
    with tempfile.TemporaryDirectory() as folder:
        # With LSS the command would need no entry.
        file = Path(folder, source.name)
        lss = rb'(?i)(LSS_Supported *= *|layerSettingServiceSlave=")(0x)?(0*1|true)'
        file.write_bytes(re.sub(lss, rb"\g<1>0", source.read_bytes()))
        return [(command, judge_command(command, file)) for command in COMMANDS]


def judge_command(command, file):
    ran = run(command, file)
    assert ran.returncode == 1 and "nothing was written" in ran.stderr, (file.name, ran.stderr)
    label = LABELS.get(file.name, {}).get(command, "-")
    named = re.search(r"entry: 0x(\w+:\d+)", ran.stderr)
    if (named[1] if named else "-") != label:
        print(f"{file.name}: {command} names {named and named[1]}, and {label} is right")
        return "wrong" if named else "missed"
    if not named:
        return "has none"
    if "CODE" in ran.stderr or "also state how it stores" in ran.stderr:
        return "right, and asks for more"
    path, text = re.search(r"(?s)save this as (.*?), and .*?\n\n(.*)", ran.stderr).groups()
    Path(path).write_text(text)
    pasted = run(command, file, "--device", path)
    assert pasted.returncode == 0, (file.name, pasted.stderr)
    return "right, and works as shown"


with ThreadPoolExecutor(2) as pool:
    counts = Counter(verdict for verdicts in pool.map(judge, FILES) for verdict in verdicts)
for (command, verdict), count in sorted(counts.items()):
    print(f"{command}: {count} {verdict}")
assert set(LABELS) <= {file.name for file in FILES}
for command, most in MOST_MISSED.items():
    assert not counts[command, "wrong"] and counts[command, "missed"] <= most
