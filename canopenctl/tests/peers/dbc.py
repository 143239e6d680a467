"""cantools loads each exported DBC strictly, and decodes frames to the values of `monitor`.

dbc.py CANOPENCTL          recordings of the example machine and of the bundled drives
dbc.py CANOPENCTL FOLDER   random frames for each description in FOLDER
"""

import json
import math
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import can
import cantools

TOOL = sys.argv[1]
CELL = "examples/cell/cell.yaml"
DRIVES = ["zimmer-acs40", "zimmer-acs60", "tmcm-1240", "isv2-can", "esimot"]
ODD = "canopenctl/tests/descriptions/odd-pdos.yaml"


def tool(*arguments):
    ran = subprocess.run([TOOL, *map(str, arguments)], capture_output=True, text=True, check=False)
    assert ran.returncode == 0, (arguments, ran.stderr)
    return ran.stdout


def export(*arguments):
    text = tool("export", *arguments, "--format", "dbc")
    database = cantools.database.load_string(text, "dbc", strict=True)
    assert text.isascii()
    for message in database.messages:
        names = [signal.name for signal in message.signals]
        assert len(set(names)) == len(names), names
        for name in [message.name, *names]:
            assert re.fullmatch(r"[A-Za-z]\w{0,31}", name), name
    return database


def noise(database):
    """Lines of a log with each message: all zeros, all ones, small numbers and random bytes."""
    dice = random.Random(1)
    for message in database.messages:
        size, digits = message.length, 8 if message.is_extended_frame else 3
        plain = [bytes([byte] * size) for byte in [0, 0xFF, 1, 3]]
        for data in plain + [dice.randbytes(size) for _ in range(8)]:
            yield f"(1.0) can0 {message.frame_id:0{digits}X}#{data.hex()}\n"


def same(theirs, ours):
    return theirs == ours if math.isfinite(theirs) else isinstance(ours, str)


def compare_frame(message, data, line):
    raw = message.decode(data, decode_choices=False, scaling=False)
    scaled = message.decode(data, decode_choices=False)
    # Each signal's comment begins with its entry, and for a part of one ends with its bits.
    entries = []
    for signal in sorted(message.signals, key=lambda signal: signal.start):
        part = re.search(r", bits? (\d+)( to \d+)?$", signal.comment)
        if part and int(part[1]) > 0:
            entries[-1][1] |= raw[signal.name] << int(part[1])
        else:
            entries.append([signal, raw[signal.name]])
    assert len(entries) == len(line["fields"]), (message.name, line)
    for (signal, value), field in zip(entries, line["fields"], strict=True):
        assert signal.comment.startswith(f"{field['index']:04X}h:{field['sub']:02X}"), field
        assert same(value, field["value"]), (message.name, signal.name, value, field)
        if signal.choices and value in signal.choices:
            assert str(signal.choices[value]) in field["text"], (signal.choices, field)
        elif signal.scale != 1 and math.isfinite(value):
            shown = float(re.search(r"\((-?[\d.]+)", field["text"])[1])
            assert math.isclose(scaled[signal.name], shown, abs_tol=abs(signal.scale) / 2), field
    for name, value in line.get("signals", {}).items():
        assert same(raw[name], value), (name, raw, line)


def compare(databases, log, *options):
    """Counts the frames that both decode alike, and those that only one of them decodes."""
    known = {(m.frame_id, m.is_extended_frame): m for it in databases for m in it.messages}
    counts = Counter()
    for line in map(json.loads, tool("monitor", "--log", log, "--json", *options).splitlines()):
        identifier, data = line["frame"].split("#")
        message = known.get((int(identifier, 16), len(identifier) == 8))
        if message and "mapping" in line:
            compare_frame(message, bytes.fromhex(data), line)
            counts[message.name] += 1
        elif message or "mapping" in line:
            counts["only in one"] += 1
    return counts


@contextmanager
def started(*arguments):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([TOOL, *map(str, arguments)], text=True, **pipes) as process:
        try:
            yield process
        finally:
            process.terminate()


def record(log, nodes, start, commands):
    """Records a simulation that gets `commands`, each followed by a SYNC."""
    with started("sim", *nodes, "--listen", "127.0.0.1:0") as sim:
        address = sim.stdout.readline().split()[-1]
        bus = ["--bus", f"slcan-tcp:{address}", "--timeout", 20000]
        # The log lacks the boot, so nothing in it tells the mappings.
        tool(*start, *bus)
        with (
            started("monitor", *bus, "--record", log, "--node", 1) as monitor,
            can.Bus(f"socket://{address}", interface="slcan", sleep_after_open=0) as host,
        ):
            assert any("listening to" in line for line in monitor.stderr)
            for command in commands:
                print(command, file=sim.stdin, flush=True)
                assert " = " in sim.stdout.readline()
                host.send(can.Message(arbitration_id=0x80, is_extended_id=False))
                # The monitor has caught up once it shows a later transfer.
                tool("read", *bus, "--node", 1, "--type", "u32", "0x1000")
                assert any("1000h:00" in line for line in monitor.stdout)


def check(title, databases, log, *options):
    recorded = compare(databases, log, *options) if log.exists() else Counter()
    with log.open("a") as file:
        file.writelines(line for database in databases for line in noise(database))
    counts = compare(databases, log, *options)
    assert set(counts) == {m.name for it in databases for m in it.messages}, counts
    print(f"{title}: {counts.total()} frames agree, {recorded.total()} of them recorded")
    return recorded


def examples(folder):
    log, cell = folder / "cell.log", export(CELL)
    commands = ["set door_closed on", "set position 123456", "set x 0x6064 -5", "set z 0x606C -70"]
    record(log, ["--machine", CELL], ["boot", "--machine", CELL], commands)
    recorded = check("the cell", [cell], log, "--machine", CELL)
    assert set(recorded) == {m.name for m in cell.messages if m.senders != ["host"]}, recorded

    log, numbered = folder / "drives.log", list(enumerate(DRIVES, 1))
    nodes = [f"{drive}@{node}" for node, drive in numbered]
    commands = [f"set {node} 0x6041 {0x8000 + node}" for node, _ in numbered]
    record(log, nodes, ["nmt", "--all", "start"], commands)
    databases = [export(drive, "--node-id", node) for node, drive in numbered]
    assert check("the bundled drives", databases, log, *[f"--device={it}" for it in nodes])

    check("odd PDOs", [export(ODD, "--node-id", 5)], folder / "odd.log", f"--device={ODD}@5")


def corpus(folder, files):
    def one(file):
        log, database = folder / f"{file.name}.log", export(file, "--node-id", own_id(file))
        log.write_text("".join(noise(database)))
        if not database.messages:
            return {}
        return compare([database], log, f"--device={file}@{own_id(file)}")

    with ThreadPoolExecutor(2) as pool:
        results = dict(zip(files, pool.map(one, files), strict=True))
    alone = {file.name: counts for file, counts in results.items() if "only in one" in counts}
    assert files and not alone, alone
    agreeing = sum(len(counts) for counts in results.values())
    print(f"{len(files)} DBC files load, and their {agreeing} messages agree")


def own_id(file):
    """A DCF is for one node."""
    stated = re.search(rb"(?im)^NodeID *= *(0x[0-9a-f]+|[1-9]\d*)", file.read_bytes())
    node = int(stated[1], 0) if stated else 0
    return node if 1 <= node <= 127 else 5


with tempfile.TemporaryDirectory() as name:
    if len(sys.argv) > 2:
        corpus(Path(name), sorted(Path(sys.argv[2]).iterdir()))
    else:
        examples(Path(name))
