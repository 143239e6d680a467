"""check.py CANOPENCTL [WORD]: the command line through a modelled adapter, on a simulated bus.

With WORD, only the cases whose name has it are run.
"""

import json
import socket
import subprocess
import sys
from collections.abc import Callable

from usb_adapter import Adapter

IDS = [4, 20, 40, 100, 127]

# A case returns its complaint, if it has one.
Case = Callable[[str], str | None]


def through(
    ctl: str, words: list[str], adapter: Adapter, suffix: str = ""
) -> subprocess.CompletedProcess[str]:
    """Runs a command on five simulated drives behind `adapter`."""
    command = [ctl, "sim", *(f"tmcm-1240@{node}" for node in IDS), "--listen", "127.0.0.1:0"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as sim:
        try:
            assert sim.stdout
            port = int(sim.stdout.readline().rpartition(":")[2])
            bus = socket.create_connection(("127.0.0.1", port))
            bus.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            name = f"slcan-tcp:127.0.0.1:{adapter.serve(bus)}{suffix}"
            return subprocess.run(
                [ctl, *words, "--bus", name], capture_output=True, text=True, timeout=60
            )
        finally:
            sim.kill()


def scan(adapter: Adapter, suffix: str = "") -> Case:
    def case(ctl: str) -> str | None:
        done = through(ctl, ["scan", "--json"], adapter, suffix)
        nodes = json.loads(done.stdout or "{}").get("nodes", [])
        found = {node["node"]: node["state"] for node in nodes}
        if found != dict.fromkeys(IDS, "pre-operational"):
            return f"found {found} {done.stderr}"
        return None

    return case


def refused(*words: str) -> Case:
    def case(ctl: str) -> str | None:
        done = through(ctl, list(words), Adapter(500e3, depth=0, answers=True))
        is_blamed = done.returncode == 1 and "adapter" in done.stderr
        return None if is_blamed else "did not blame the adapter"

    return case


def broadcast(adapter: Adapter) -> Case:
    def case(ctl: str) -> str | None:
        done = through(ctl, ["nmt", "--all", "stop"], adapter)
        sent = [line for line, _, _ in adapter.sent]
        return None if (done.returncode, sent) == (0, [b"t00020200"]) else f"{sent} {done.stderr}"

    return case


CASES = {
    "scan-500k": scan(Adapter(500e3)),
    "scan-125k": scan(Adapter(125e3)),
    "scan-20k": scan(Adapter(20e3)),
    "scan-canable-125k": scan(Adapter(125e3, depth=30)),
    "scan-canable-500k": scan(Adapter(500e3, depth=30)),
    "scan-lawicel-500k": scan(Adapter(500e3, depth=8, answers=True)),
    "refused-nmt": refused("nmt", "--all", "stop"),
    "refused-read": refused("read", "--node", "4", "--type", "u32", "0x1000"),
    "scan-canable-10k": scan(Adapter(10e3, depth=30)),
    "scan-canable-1M": scan(Adapter(1e6, depth=30)),
    "scan-canable-stated-20k": scan(Adapter(20e3, depth=30), "@20k"),
    "scan-canable-stated-500k": scan(Adapter(500e3, depth=30), "@500k"),
    "scan-silent-8-50k": scan(Adapter(50e3, depth=8)),
    "scan-lawicel-10k": scan(Adapter(10e3, depth=8, answers=True)),
    "scan-lawicel-1-125k": scan(Adapter(125e3, depth=1, answers=True)),
    "scan-lawicel-2-stated-250k": scan(Adapter(250e3, depth=2, answers=True), "@250k"),
    "nmt-canable": broadcast(Adapter(10e3, depth=30)),
    "nmt-lawicel": broadcast(Adapter(10e3, depth=8, answers=True)),
}


def main(ctl: str, word: str) -> int:
    complaints = {name: case(ctl) for name, case in CASES.items() if word in name}
    missed = {name: complaint for name, complaint in complaints.items() if complaint}
    for name, complaint in missed.items():
        print(f"MISS {name}: {complaint}")
    print(f"{len(complaints) - len(missed)} of {len(complaints)} cases")
    return int(bool(missed) or not complaints)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit(main(sys.argv[1], "".join(sys.argv[2:])))
