"""The runtime: PDO packing, SDO round trips, SYNC jitter and a full bus."""

import json
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import median

import canopen
from measuring import CANOPENCTL, TARGET, Row, output

PDO_BATCH = 1024


def figures(*arguments: str) -> dict[str, float]:
    printed = output([TARGET / "release" / "benchmarks", *arguments])
    return {name: float(value) for name, value in map(str.split, printed.splitlines())}


@contextmanager
def simulator(nodes: int) -> Iterator[str]:
    """Serves that many TMCM-1240s on the loopback interface, and gives the address."""
    devices = [f"tmcm-1240@{node}" for node in range(1, nodes + 1)]
    command = [str(CANOPENCTL), "sim", *devices, "--listen", "127.0.0.1:0"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        try:
            assert server.stdout
            yield server.stdout.readline().split()[-1]
        finally:
            server.kill()


def pdo_round() -> dict[str, float]:
    """The nanoseconds for one PDO, by the name of the benchmark."""
    brief = ["--warm-up-time=0.3", "--measurement-time=1"]
    output(["cargo", "bench", "-p", "benchmarks", "--bench", "pdo", "--", *brief])
    return {
        file.parts[-3]: json.loads(file.read_text())["median"]["point_estimate"] / PDO_BATCH
        for file in TARGET.glob("criterion/*/new/estimates.json")
    }


def pdo() -> Iterator[Row]:
    rounds = [pdo_round() for _ in range(11)]
    for work in ["pack", "unpack"]:
        ours = median(times[f"{work}_derived"] for times in rounds)
        by_hand = median(times[f"{work}_by_hand"] for times in rounds)
        baseline = f"by hand {by_hand:.2f} ns; {ours / by_hand:.2f}x"
        yield Row(f"Derived PDO, {work}", f"{ours:.2f} ns", baseline)


def python_round_trips(address: str) -> float:
    trips = 1000
    with canopen.Network() as network:
        network.connect(interface="slcan", channel=f"socket://{address}", sleep_after_open=0)
        node = network.add_node(1, canopen.ObjectDictionary())
        rates = []
        for _ in range(5):
            start = time.perf_counter()
            for _ in range(trips):
                node.sdo.upload(0x6064, 0)
            rates.append(trips / (time.perf_counter() - start))
    return median(rates)


def sdo() -> Iterator[Row]:
    with simulator(1) as address:
        rates = figures("sdo", f"slcan-tcp:{address}")
        python = python_round_trips(address)
    ours = rates["ours"]
    for name, other in [("bare ping-pong", rates["bare"]), ("python-canopen", python)]:
        baseline = f"{name} {other:,.0f}/s; {ours / other:.2f}x"
        yield Row("SDO reads over TCP", f"{ours:,.0f}/s", baseline)


def sync() -> Iterator[Row]:
    jitter = figures("sync")
    ours, bare = jitter["ours"], jitter["bare"]
    baseline = f"sleep loop {bare:.0f} µs; {ours / bare:.2f}x"
    yield Row("SYNC jitter at 1 kHz, p99", f"{ours:.0f} µs", baseline)


def load() -> Iterator[Row]:
    with simulator(127) as address:
        got = figures("load", f"slcan-tcp:{address}")
    lost = got["sent"] - got["received"]
    yield Row(
        f"127 nodes, {got['rate']:,.0f} frames/s",
        f"{lost:.0f} of {got['sent']:,.0f} lost, {got['cpu']:.1%} of a core",
        f"{got['early_kb']:,.0f} kB after a tenth of the run, {got['late_kb']:,.0f} kB at its end",
    )
    yield Row("The same network, idle", f"{got['idle_cpu']:.3%} of a core")


def machine() -> Iterator[Row]:
    got = figures("machine")
    for rate in [1000, 125]:
        took, wire = got[f"boot_{rate}"], got[f"wire_{rate}"]
        baseline = f"its frames on the wire {wire:,.0f} ms; {took / wire:.2f}x"
        work = f"Boot of 32 nodes at {rate} kbit/s"
        yield Row(work, f"{took:,.0f} ms", baseline)
    for nodes in [8, 80]:
        computed, measured = got[f"computed_{nodes}"], got[f"measured_{nodes}"]
        baseline = f"on the wire {measured:.1%}; {computed / measured:.2f}x"
        yield Row(f"Computed load, {nodes} nodes", f"{computed:.1%}", baseline)
    for nodes in [8, 80]:
        ours, bare = got[f"cycle_{nodes}"], got[f"bare_{nodes}"]
        baseline = f"bare PDOs {bare:,.0f} µs; {ours / bare:.1f}x"
        yield Row(f"CPU time of a cycle, {nodes} nodes", f"{ours:,.0f} µs", baseline)
