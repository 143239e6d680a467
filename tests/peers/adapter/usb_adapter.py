"""A model of a USB adapter that speaks slcan. It shares no code with the project.

A CANable queues 30 frames, drops the rest in silence and answers nothing. An adapter with Lawicel's
command set answers `z` or BELL. The 10,000 lines a second that USB takes are an assumption.
"""

import contextlib
import socket
import threading
import time
from dataclasses import dataclass, field

LINE_TIME = 0.0001


@dataclass
class Adapter:
    bit_rate: float
    depth: int = 1000
    answers: bool = False
    # The frames that found no room.
    turned_away: int = 0
    # Each frame that went out, with when it came from the host and when it left.
    sent: list[tuple[bytes, float, float]] = field(default_factory=list)

    def wire_time(self, line: bytes) -> float:
        """With a tenth added for stuff bits."""
        return (47 + 4 * len(line[5:])) * 1.1 / self.bit_rate

    def serve(self, bus: socket.socket) -> int:
        """Passes frames between `bus` and one host, for which it returns a loopback port."""
        server = socket.create_server(("127.0.0.1", 0))

        def run() -> None:
            with contextlib.suppress(OSError), server, server.accept()[0] as host, bus:
                host.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self.relay(host, bus)

        port: int = server.getsockname()[1]
        threading.Thread(target=run, daemon=True).start()
        return port

    def relay(self, host: socket.socket, bus: socket.socket) -> None:
        rest, heard, now, passed = b"", b"", 0.0, 0
        while True:
            while passed < len(self.sent) and self.sent[passed][2] <= time.monotonic():
                bus.sendall(self.sent[passed][0] + b"\r")
                passed += 1
            with contextlib.suppress(BlockingIOError):
                *lines, heard = (heard + bus.recv(4096, socket.MSG_DONTWAIT)).split(b"\r")
                host.sendall(b"".join(line + b"\r" for line in lines if is_frame(line)))
            try:
                data = host.recv(4096, socket.MSG_DONTWAIT)
            except BlockingIOError:
                time.sleep(0.0005)
                continue
            if not data:
                return
            *lines, rest = (rest + data).split(b"\r")
            for line in lines:
                now = max(now + LINE_TIME, time.monotonic())
                answer = self.take(line, now) if is_frame(line) else b"\r"
                host.sendall(answer if self.answers else b"")

    def take(self, line: bytes, now: float) -> bytes:
        waiting = [due for _, _, due in self.sent[-self.depth :] if due > now]
        if len(waiting) >= self.depth:
            self.turned_away += 1
            return b"\a"
        self.sent.append((line, now, max([now, *waiting]) + self.wire_time(line)))
        return b"z\r"


def is_frame(line: bytes) -> bool:
    return line[:1] in (b"t", b"r")
