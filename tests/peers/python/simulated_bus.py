"""A python-canopen network on `canopenctl sim`, which $CANOPENCTL names."""

import os
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import canopen

CANOPENCTL = os.environ["CANOPENCTL"]
PATIENCE = 20

canopen.sdo.SdoClient.RESPONSE_TIMEOUT = PATIENCE


@contextmanager
def served(*arguments: str) -> Iterator[str]:
    """The address at which `canopenctl sim` listens."""
    command = [CANOPENCTL, "sim", *arguments, "--listen", "127.0.0.1:0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as sim:
        try:
            assert sim.stdout
            yield sim.stdout.readline().removeprefix("listening on ").strip()
        finally:
            sim.kill()


@contextmanager
def connected(address: str) -> Iterator[canopen.Network]:
    with canopen.Network() as network:
        network.NOTIFIER_CYCLE = 0.05
        network.connect(
            interface="slcan",
            channel=f"socket://{address}",
            bitrate=500_000,
            sleep_after_open=0,
        )
        yield network
        network.sync.stop()


@contextmanager
def simulated(*nodes: str) -> Iterator[canopen.Network]:
    with served(*nodes) as address, connected(address) as network:
        yield network


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(0.005)
