"""What the benchmarks share: where the programs are, and the rows of the report."""

import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
CANOPENCTL = TARGET / "release" / "canopenctl"

Command = list[str | Path]


@dataclass
class Row:
    work: str
    ours: str
    baseline: str = ""

    def __str__(self) -> str:
        return f"| {self.work} | {self.ours} | {self.baseline} |"


def output(command: Command, folder: Path = ROOT) -> str:
    """Both streams of a command that must succeed."""
    done = subprocess.run(
        command, cwd=folder, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    )
    if done.returncode != 0:
        raise SystemExit(f"{command[0]} failed:\n{done.stdout}")
    return done.stdout


def seconds(command: Command, folder: Path = ROOT) -> float:
    start = time.perf_counter()
    output(command, folder)
    return time.perf_counter() - start
