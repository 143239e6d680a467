"""python-can on one channel: python_can.py VENDOR BIT_RATE.

It answers each line `send FRAME`, `receive` or `listen` with one line.
"""

import logging
import sys

logging.disable()

import can  # noqa: E402  It warns on import of the functions that the mock lacks.


def parse(text):
    name, data = text.split("#")
    remote = data.startswith("R")
    payload = b"" if remote else bytes.fromhex(data)
    return can.Message(
        arbitration_id=int(name, 16),
        is_extended_id=len(name) > 3,
        is_remote_frame=remote,
        dlc=int(data[1:] or 0) if remote else len(payload),
        data=payload,
    )


def spell(message):
    if message is None:
        return "nothing"
    for kind, holds in (
        ("error frame", message.is_error_frame),
        ("fd frame", message.is_fd),
        ("echo", not message.is_rx),
    ):
        if holds:
            return kind
    data = f"R{message.dlc or ''}" if message.is_remote_frame else message.data.hex().upper()
    return f"{message.arbitration_id:0{8 if message.is_extended_id else 3}X}#{data}"


def obey(bus, words):
    try:
        if words[0] != "send":
            return spell(bus.recv(0.05))
        bus.send(parse(words[1]))
        return "ok"
    except can.CanError as error:
        return "status " + str(error).split("status ")[1].split()[0]


vendor, bit_rate = sys.argv[1], int(sys.argv[2])
channel = {"pcan": "PCAN_USBBUS1", "kvaser": 0}[vendor]
bus = can.Bus(interface=vendor, channel=channel, bitrate=bit_rate)
print("open", flush=True)
for line in sys.stdin:
    print(obey(bus, line.split()), flush=True)
try:
    bus.shutdown()
except can.CanOperationError:
    pass  # CANlib cannot take an unplugged adapter off the bus.
