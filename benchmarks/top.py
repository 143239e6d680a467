"""Measures `canopenctl top` on a full bus of 127 nodes. It needs Linux.

Usage: python3 benchmarks/top.py [CANOPENCTL] [SECONDS]
"""

import fcntl
import itertools
import os
import pty
import select
import socket
import statistics
import struct
import subprocess
import sys
import tempfile
import termios
import threading
import time
from collections.abc import Iterator
from pathlib import Path

from measuring import CANOPENCTL

BIT_RATE = 1_000_000
PAGES = ["1 Nodes", "2 Objects", "3 Drive", "4 Chart", "5 Events"]
# The id 127 is the machine's host, so that node has a heartbeat and no description.
MACHINE = (
    "version: 1\nmachine: full\nbus: {bit_rate: 1000, cycle: 100ms, heartbeat: 500ms}\nnodes:\n"
    + "".join(f"  n{n}: {{id: {n}, device: isv2-can, axis: {{}}}}\n" for n in range(1, 127))
)


def frames() -> Iterator[tuple[int, bytes]]:
    """Two TPDOs of each drive in each round, a heartbeat in every fourth, and one emergency."""
    for turn in itertools.count():
        yield 0x81 + turn % 126, struct.pack("<HB5x", 0x3210 + turn % 2, 1)
        for node in range(1, 128):
            if node < 127:
                yield 0x180 + node, struct.pack("<Hi", 0x0237, turn * node)
                yield 0x280 + node, struct.pack("<i", turn % 100)
            if turn % 4 == 0:
                yield 0x700 + node, b"\x05"


def serve(listener: socket.socket, sent: list[int]) -> None:
    """An slcan adapter whose bus is never idle, with frames that have no stuff bits."""
    link, _ = listener.accept()
    source, start, bits = frames(), time.monotonic(), 0
    try:
        while True:
            if select.select([link], [], [], 0.002)[0]:
                link.sendall(b"\r" * link.recv(4096).count(b"\r"))
            lines = []
            while bits < (time.monotonic() - start) * BIT_RATE:
                can_id, data = next(source)
                bits += 47 + 8 * len(data)
                lines.append(f"t{can_id:03X}{len(data)}{data.hex()}\r")
            link.sendall("".join(lines).encode())
            sent[0] += len(lines)
    except OSError:
        pass


def read_until(terminal: int, text: str, seconds: float) -> bytes:
    seen, end = b"", time.monotonic() + seconds
    while text.encode() not in seen and (left := end - time.monotonic()) > 0:
        if select.select([terminal], [], [], left)[0]:
            seen += os.read(terminal, 65536)
    return seen


def usage(pid: int) -> tuple[float, float]:
    """The CPU seconds so far, and the resident MiB."""
    fields = Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()
    seconds = (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
    return seconds, int(fields[21]) * os.sysconf("SC_PAGE_SIZE") / 2**20


def measure(terminal: int, pid: int, sent: list[int], seconds: float) -> None:
    if b"LISTENING" not in read_until(terminal, "LISTENING", 120):
        raise SystemExit("top has not started")
    os.write(terminal, b"c]c++")
    read_until(terminal, "\0", 2)
    start, (cpu, _), count = time.monotonic(), usage(pid), sent[0]
    delays: list[float] = []
    sizes: list[str] = []
    has_missed = False
    for page in itertools.cycle(PAGES):
        pressed = time.monotonic()
        if pressed - start >= seconds * len(sizes) / 10:
            sizes.append(f"{usage(pid)[1]:.1f}")
        if pressed - start >= seconds:
            break
        os.write(terminal, page[0].encode())
        seen = read_until(terminal, f"[{page}]", 10)
        delays.append(1000 * (time.monotonic() - pressed))
        has_missed |= b"missed" in seen + read_until(terminal, "\0", 0.23)
    elapsed = time.monotonic() - start
    print(f"frames/s: {(sent[0] - count) / elapsed:.0f}; some missed: {has_missed}")
    print(f"CPU: {100 * (usage(pid)[0] - cpu) / elapsed:.1f} % of a core")
    median, p99 = statistics.median(delays), sorted(delays)[len(delays) * 99 // 100]
    print(f"key to screen, ms: median {median:.1f}, 99 % {p99:.1f}, most {max(delays):.1f}")
    print(f"keys: {len(delays)}; resident MiB at each tenth: {' '.join(sizes)}")


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else str(CANOPENCTL)
    seconds = float(sys.argv[2]) if len(sys.argv) > 2 else 600
    listener, sent = socket.create_server(("127.0.0.1", 0)), [0]
    threading.Thread(target=serve, args=(listener, sent), daemon=True).start()
    terminal, other = pty.openpty()
    fcntl.ioctl(other, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    with tempfile.TemporaryDirectory() as folder:
        machine = Path(folder) / "full.yaml"
        machine.write_text(MACHINE)
        bus = f"slcan-tcp:127.0.0.1:{listener.getsockname()[1]}"
        command = [program, "top", "--machine", str(machine), "--bus", bus]
        with subprocess.Popen(command, stdin=other, stdout=other, start_new_session=True) as top:
            try:
                measure(terminal, top.pid, sent, seconds)
            finally:
                top.kill()


if __name__ == "__main__":
    main()
