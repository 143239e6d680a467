"""local_node.py EDS: python-canopen's LocalNode as node 5 behind a serial port.

Prints the port's name, then answers each command on standard input with one line.
"""

import logging
import os
import select
import sys
import threading
import tty
from collections.abc import Iterable
from typing import Any

import canopen
from canopen.pdo import PdoMap
from canopen.sdo.base import SdoVariable

PATIENCE = 30


def null_modem() -> tuple[str, str]:
    """Two pseudo-terminals, each of which receives what the other sends."""
    (left, left_port), (right, right_port) = os.openpty(), os.openpty()
    tty.setraw(left_port)
    tty.setraw(right_port)

    def carry() -> None:
        while True:
            for end in select.select([left, right], [], [])[0]:
                os.write(right if end == left else left, os.read(end, 4096))

    threading.Thread(target=carry, daemon=True).start()
    return os.ttyname(left_port), os.ttyname(right_port)


def value(node: canopen.LocalNode, entry: int | str) -> Any:
    variable = node.sdo[entry]
    assert isinstance(variable, SdoVariable)
    return variable.raw


def listed(values: Iterable[object]) -> str:
    return ", ".join(item.hex() if isinstance(item, bytes) else str(item) for item in values)


def serve_pdos(node: canopen.LocalNode) -> str:
    """Takes up the mappings in the dictionary: answers each SYNC, and prints each RPDO."""
    transmitted, received = node.tpdo[1], node.rpdo[1]

    def on_sync(*_: object) -> None:
        for variable in transmitted:
            variable.raw = value(node, variable.index)
        transmitted.transmit()

    def layout(pdo: PdoMap) -> str:
        return f"{pdo.cob_id:X} type {pdo.trans_type}: {' '.join(field.name for field in pdo)}"

    transmitted.read()
    received.read()
    received.add_callback(lambda pdo: print(listed(field.raw for field in pdo), flush=True))
    node.network.subscribe(0x80, on_sync)
    return "; ".join(layout(pdo) for pdo in (transmitted, received) if pdo.enabled)


def answer(node: canopen.LocalNode, command: list[str]) -> str:
    match command:
        case ["get", *names]:
            return listed(value(node, name) for name in names)
        case ["map"]:
            return serve_pdos(node)
        case ["state"]:
            return str(node.nmt.state)
        case ["watch", producer]:
            remote = node.network.add_node(int(producer), canopen.ObjectDictionary())
            return str(remote.nmt.wait_for_heartbeat(PATIENCE))
        case ["emergency"]:
            node.emcy.send(0x4210, 0x09, bytes([1, 2, 3, 4, 5]))
        case ["boot"]:
            node.nmt.state = "RESET"
        case _:
            raise ValueError(f"unknown command {command}")
    return "done"


def main(eds: str) -> None:
    # It logs an error for each block transfer that it turns down.
    logging.getLogger("canopen.sdo.server").setLevel(logging.CRITICAL)
    ours, theirs = null_modem()
    with canopen.Network() as network:
        network.connect(interface="slcan", channel=ours, bitrate=500_000, sleep_after_open=0)
        node = network.create_node(5, eds)
        node.nmt.state = "PRE-OPERATIONAL"
        print(theirs, flush=True)
        for line in sys.stdin:
            print(answer(node, line.split()), flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
