"""What a user's build costs."""

import shutil
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from measuring import ROOT, Command, Row, output, seconds

MANIFEST = """\
[package]
name = "machine"
edition = "2024"

[dependencies]
canopen-runtime = {{ path = "{root}/canopen-runtime" }}

[build-dependencies]
canopen-codegen = {{ path = "{root}/canopen-codegen", default-features = {every_format} }}

[workspace]
"""
BUILD_SCRIPT = """\
fn main() -> Result<(), canopen_codegen::Error> {
    canopen_codegen::Builder::new().device("drive.eds").generate()
}
"""


def write_crate(crate: Path, eds: Path, every_format: bool) -> None:
    (crate / "src").mkdir(parents=True)
    manifest = MANIFEST.format(root=ROOT, every_format=str(every_format).lower())
    (crate / "Cargo.toml").write_text(manifest)
    (crate / "build.rs").write_text(BUILD_SCRIPT)
    (crate / "src/lib.rs").write_text("canopen_runtime::include_device!(drive);\n")
    shutil.copy(ROOT / "Cargo.lock", crate)
    shutil.copyfile(eds, crate / "drive.eds")
    output(["cargo", "fetch"], crate)


def cargo(*arguments: str) -> Command:
    return ["cargo", *arguments, "--target-dir=target", "--config=build.incremental=false"]


def measure(eds: Path, scratch: Path) -> Iterator[Row]:
    for name, every_format in [("default features", True), ("EDS only", False)]:
        crate = scratch / name.replace(" ", "-")
        write_crate(crate, eds, every_format)
        time = seconds(cargo("build"), crate)
        tree = output(["cargo", "tree", "--edges=normal,build", "--prefix=none"], crate)
        crates = {tuple(line.split()[:2]) for line in tree.splitlines()}
        yield Row(
            f"Cold debug build of a user's crate, {name}", f"{time:.0f} s, {len(crates) - 1} crates"
        )

    output(cargo("check"), crate)
    again = output(cargo("check", "--verbose"), crate)
    times = []
    for _ in range(5):
        (crate / "src/lib.rs").touch()
        times.append(seconds(cargo("check"), crate))
    yield Row(
        "`cargo check` of the generated module, not incremental",
        f"{median(times):.2f} s",
        reach="under 2 s",
        met=median(times) < 2,
    )
    ran = again.count("Running")
    yield Row("A rebuild with no change", f"{ran} commands run", reach="none", met=ran == 0)
