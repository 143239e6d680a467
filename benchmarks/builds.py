"""What a user's build costs."""

import shutil
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import mkdtemp

from measuring import ROOT, Command, Row, output, seconds

DEFAULT = "default features"
RUNS = 11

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


def crate_count(crate: Path) -> int:
    """How many other crates a build of `crate` compiles."""
    tree = output(["cargo", "tree", "--quiet", "--edges=normal,build", "--prefix=none"], crate)
    return len({tuple(line.split()[:2]) for line in tree.splitlines()}) - 1


def cold(eds: Path, scratch: Path) -> Iterator[Row]:
    for name, every_format in [(DEFAULT, True), ("EDS only", False)]:
        crate = scratch / name.replace(" ", "-")
        write_crate(crate, eds, every_format)
        time = seconds(cargo("build"), crate)
        yield Row(
            f"Cold debug build of a user's crate, {name}",
            f"{time:.0f} s, {crate_count(crate)} crates",
        )

    output(cargo("check"), crate)
    again = output(cargo("check", "--verbose"), crate)
    times = []
    for _ in range(5):
        (crate / "src/lib.rs").touch()
        times.append(seconds(cargo("check"), crate))
    yield Row("`cargo check` of the generated module, not incremental", f"{median(times):.2f} s")
    yield Row("A rebuild with no change", f"{again.count('Running')} commands run")


def generator(files: list[Path], scratch: Path) -> Iterator[Row]:
    """Runs the build script as Cargo has compiled it, in the crate of `cold` if that has run."""
    crate = scratch / DEFAULT.replace(" ", "-")
    if not crate.exists():
        write_crate(crate, files[0], every_format=True)
        output(cargo("build"), crate)
    (script,) = crate.glob("target/debug/build/machine-*/build-script-build")
    for eds in files:
        shutil.copyfile(eds, crate / "drive.eds")
        times = [
            seconds(["env", f"OUT_DIR={mkdtemp(dir=scratch)}", script], crate) for _ in range(RUNS)
        ]
        yield Row(
            f"The generator in a debug `build.rs`, {eds.stat().st_size / 1000:.0f} kB",
            f"{median(times):.2f} s",
        )
