"""`canopenctl monitor --log` finds in each log the frames that other programs find.

logs.py CANOPENCTL FOLDER_OF_REAL_LOGS
"""

import csv
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import can

CANOPENCTL, REAL = sys.argv[1], Path(sys.argv[2])


def ours(path):
    command = [CANOPENCTL, "monitor", "--log", path, "--frames", "--json"]
    ran = subprocess.run(command, capture_output=True, text=True, check=False)
    assert ran.returncode == 0, ran.stderr
    lines = map(json.loads, ran.stdout.splitlines())
    # The last frame of an SDO transfer that never ends is told a second time.
    return [(line["time"], line["frame"]) for line in lines if not is_repeat(line)]


def is_repeat(line):
    return line["text"].endswith((": no reply", ": not finished"))


def text(message):
    digits = 8 if message.is_extended_id else 3
    data = f"R{message.dlc or ''}" if message.is_remote_frame else message.data.hex().upper()
    return f"{message.arbitration_id:0{digits}X}#{data}"


def classic(messages):
    # python-can calls each frame of a CANFD line FD, but FD has no remote frames.
    return [
        (message.timestamp, text(message))
        for message in messages
        if not message.is_error_frame and (message.is_remote_frame or not message.is_fd)
    ]


def check(path, expected):
    found = ours(path)
    assert expected and len(found) == len(expected), (path, len(found), len(expected))
    for (time, frame), (their_time, their_frame) in zip(found, expected, strict=True):
        assert frame == their_frame, (path, frame, their_frame)
        assert their_time is None or abs(time - their_time) < 1e-5, (path, time, their_time)
    print(f"{path.name}: {len(found)} frames agree")


def minimon(path):
    """python-can has no reader for these."""
    rows = list(csv.reader(path.read_text().splitlines(), delimiter=";"))
    for time, identifier, _, flags, data in [row for row in rows if len(row) == 5][1:]:
        hours, minutes, seconds = map(float, time.split(":"))
        data = "R" + data.split()[-1] if "Rtr" in flags else data.replace(" ", "")
        yield hours * 3600 + minutes * 60 + seconds, f"{identifier:0>3}#{data}"


def traffic(with_fd_and_errors):
    dice = random.Random(1)
    for number in range(1000):
        kind = dice.choice(["data"] * 6 + ["remote"] + ["fd", "error"] * with_fd_and_errors)
        is_extended, length = dice.random() < 0.2, dice.randrange(kind == "fd", 9)
        yield can.Message(
            timestamp=1_700_000_000 + number * 0.0123,
            arbitration_id=dice.randrange(1 << dice.choice([8, 29] if is_extended else [11])),
            is_extended_id=is_extended,
            is_remote_frame=kind == "remote",
            is_fd=kind == "fd",
            is_error_frame=kind == "error",
            dlc=length,
            data=None if kind == "remote" else dice.randbytes(length),
            channel=dice.randrange(2),
        )


def write(writer, messages):
    with writer:
        for message in messages:
            writer.on_message_received(message)


for name in ["hardbyte+python-can__logfile.asc", "hilch+canopen-message-interpreter__pcan2.trc"]:
    check(REAL / name, classic(can.LogReader(REAL / name)))
ixxat = REAL / "hilch+canopen-message-interpreter__ixxat1.trc"
check(ixxat, list(minimon(ixxat)))

with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    for path in [folder / "written.log", folder / "written.asc"]:
        write(can.Logger(path), traffic(True))
        check(path, classic(can.LogReader(path)))
    for version in [can.TRCFileVersion.V1_0, can.TRCFileVersion.V2_1]:
        path = folder / f"written-{version.name}.trc"
        writer = can.TRCWriter(path)
        writer.file_version = version
        write(writer, (message for message in traffic(False) if not message.is_remote_frame))
        check(path, classic(can.LogReader(path)))

    log = folder / "written.log"
    frames = [(None, frame) for _, frame in classic(can.LogReader(log))]
    buses = ["can0", "can1"]
    for command in [["log2long"], ["log2asc", *buses], ["log2asc", "-f", *buses]]:
        path = folder / "".join(command)
        lines = log.read_text().splitlines(keepends=True)
        # With -f, log2asc writes an error frame as if it were a data frame.
        kept = "".join(line for line in lines if "-f" not in command or " 20000080#" not in line)
        path.write_text(subprocess.check_output(command, input=kept, text=True))
        check(path, frames)
