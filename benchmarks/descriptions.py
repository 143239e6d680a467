"""Reading a description and generating from it, as whole processes."""

import logging
import re
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import canopen
from measuring import CANOPENCTL, Command, Row, output, seconds

RUNS = 31
LARGE_RUNS = 7


def megabytes(command: Command) -> float:
    """The peak resident size. GNU time is small, so it adds nothing of its own as Python would."""
    return int(output(["time", "-f", "%M", *command]).split()[-1]) * 1024 / 1e6


def python_seconds(eds: Path) -> float:
    logging.disable()
    start = time.perf_counter()
    canopen.import_od(str(eds), 1)
    return time.perf_counter() - start


def tenfold(eds: Path, copy: Path) -> None:
    """Writes `eds` with nine more copies of each object, at free indices and under new names."""
    text = eds.read_text(encoding="latin-1")
    objects: dict[int, list[str]] = {}
    for section in re.split(r"^(?=\[)", text, flags=re.MULTILINE):
        if heading := re.match(r"\[([0-9A-F]{4})(sub\w+)?\]", section, re.IGNORECASE):
            objects.setdefault(int(heading[1], 16), []).append(section)
    free = (index for index in range(0x2000, 0x10000) if index not in objects)
    parts = [text]
    for number in range(9):
        for sections, index in zip(objects.values(), free, strict=False):
            for section in sections:
                renamed = section[5:].replace("ParameterName=", f"ParameterName=Copy{number} ")
                parts.append(f"\n[{index:04X}{renamed}")
    copy.write_text("".join(parts), encoding="latin-1")


def measure(eds: Path, scratch: Path) -> Iterator[Row]:
    large = scratch / "tenfold.eds"
    tenfold(eds, large)
    count, large_count = (
        output([CANOPENCTL, "inspect", "--json", file]).count('"access"') for file in (eds, large)
    )
    size = f"{count:,} entries, {eds.stat().st_size / 1000:.0f} kB"
    for work in ["check", "generate"]:
        more: Command = ["-o", scratch / "out.rs"] if work == "generate" else []
        small_run: Command = [CANOPENCTL, work, eds, *more]
        large_run: Command = [CANOPENCTL, work, large, *more]
        runs = [(seconds(small_run), python_seconds(eds)) for _ in range(RUNS)]
        ours, python = (median(times) for times in zip(*runs, strict=True))
        grown = median(seconds(large_run) for _ in range(LARGE_RUNS))
        memory, grown_memory = megabytes(small_run), megabytes(large_run)
        yield Row(
            f"`canopenctl {work}`, {size}",
            f"{ours * 1000:.1f} ms, {memory:.1f} MB",
            f"python-canopen {python * 1000:.0f} ms; ours is {python / ours:.1f}x faster",
        )
        yield Row(
            f"The same, {large_count:,} entries",
            f"{grown * 1000:.0f} ms, {grown_memory:.1f} MB",
            f"{grown / ours:.1f}x the time, {grown_memory / memory:.1f}x the memory",
        )
