"""Prints the table of all benchmarks. `benchmarks/run` builds what it needs."""

import os
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from tempfile import TemporaryDirectory

import builds
import descriptions
import paths
import runtime
from measuring import Row


def main(files: list[Path], scratch: Path) -> None:
    parts: dict[str, Callable[[], Iterable[Row]]] = {
        "descriptions": lambda: (row for f in files for row in descriptions.measure(f, scratch)),
        "builds": lambda: builds.cold(files[0], scratch),
        "generator": lambda: builds.generator(files, scratch),
        "pdo": runtime.pdo,
        "sdo": runtime.sdo,
        "sync": runtime.sync,
        "load": runtime.load,
        "machine": runtime.machine,
        "paths": paths.measure,
    }
    chosen = os.environ.get("ONLY", ",".join(parts)).split(",")
    if not files or not parts.keys() >= set(chosen):
        raise SystemExit(f"usage: [ONLY={','.join(parts)}] benchmarks/run LARGE.eds [MORE.eds...]")
    print("| Work | Measured | Baseline |\n|---|---|---|")
    for name in chosen:
        for row in parts[name]():
            print(row, flush=True)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        main([Path(file).resolve() for file in sys.argv[1:]], Path(folder))
