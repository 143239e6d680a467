"""durand_node.py NODE_ID BIT_RATE DEPTH (silent | answers): the gauge on durand's device stack.

The node is behind a modelled adapter. Prints the adapter's port, then answers each command on
standard input with one line.
"""

import socket
import sys
import threading
from collections.abc import Callable

from durand import DatatypeEnum, Node, Variable
from durand.network import NetworkABC
from durand.node import NodeCapabilities
from durand.scheduler import SyncScheduler, set_scheduler
from usb_adapter import Adapter

Callback = Callable[[int, bytes], None]


class Lines(NetworkABC):
    """Carries durand's frames as slcan lines."""

    def __init__(self, end: socket.socket) -> None:
        self.end = end
        self.subscriptions: dict[int, Callback] = {}

    def add_subscription(self, cob_id: int, callback: Callback) -> None:
        self.subscriptions[cob_id] = callback

    def remove_subscription(self, cob_id: int, callback: Callback | None = None) -> None:
        self.subscriptions.pop(cob_id, None)

    def send(self, cob_id: int, msg: bytes) -> None:
        self.end.sendall(f"t{cob_id:03X}{len(msg)}{msg.hex()}\r".encode())

    def receive(self) -> None:
        for line in self.end.makefile(newline="\r"):
            cob_id = int(line[1:4], 16)
            if line[0] == "t" and cob_id in self.subscriptions:
                self.subscriptions[cob_id](cob_id, bytes.fromhex(line[5:]))


def gauge(network: Lines, node_id: int) -> Node:
    node = Node(network, node_id, capabilities=NodeCapabilities(sdo_servers=2, rpdos=1, tpdos=1))
    entries = node.object_dictionary
    for sub, value in enumerate([0x100, 1, 0x10000, 0x80000002], 1):
        entries.write(0x1018, sub, value)
    entries[0x2000] = Variable(DatatypeEnum.UNSIGNED16, "rw", 400)
    entries[0x2001] = Variable(DatatypeEnum.INTEGER32, "rw", -5)
    entries[0x2002] = Variable(DatatypeEnum.INTEGER8, "rw", -1)
    entries[0x2007] = Variable(DatatypeEnum.DOMAIN, "rw", b"")
    node.lss.set_store_configuration_callback(lambda *_: None)
    return node


def download_times(adapter: Adapter, first: int) -> str:
    """The seconds since frame number `first` came, and those that a download's own frames took."""
    took = adapter.sent[-1][2] - adapter.sent[first][1]
    lines = [line for line, _, _ in adapter.sent[first:] if line.startswith(b"t605")]
    transfer = [line for line in lines if not line.startswith(b"t605840001000")]
    return f"{took} {sum(map(adapter.wire_time, transfer))}"


def answer(node: Node, adapter: Adapter, command: list[str]) -> str:
    match command:
        case ["get", *indices]:
            return ", ".join(str(node.object_dictionary.read(int(at, 16), 0)) for at in indices)
        case ["table"]:
            return bytes(node.object_dictionary.read(0x2007, 0)).hex()
        case ["id"]:
            return str(node.node_id)
        case ["turned-away"]:
            return str(adapter.turned_away)
        case ["count"]:
            return str(len(adapter.sent))
        case ["times", first]:
            return download_times(adapter, int(first))
        case ["emergency"]:
            node.emcy.set(0x4210, 0x09)
        case _:
            raise ValueError(f"unknown command {command}")
    return "done"


def main(node_id: str, bit_rate: str, depth: str, kind: str) -> None:
    scheduler = SyncScheduler()
    set_scheduler(scheduler)
    threading.Thread(target=scheduler.run, daemon=True).start()
    near, far = socket.socketpair()
    network = Lines(far)
    node = gauge(network, int(node_id))
    # The node booted before the host was there.
    near.recv(4096)
    threading.Thread(target=network.receive, daemon=True).start()
    adapter = Adapter(float(bit_rate), int(depth), kind == "answers")
    print(adapter.serve(near), flush=True)
    for line in sys.stdin:
        print(answer(node, adapter, line.split()), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
