"""The published crates of a Cargo workspace, and rustdoc's JSON of each."""

import json
import shutil
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from typing import Any

from programs import CannotCheck, output

Json = Any

RUSTDOC_FORMAT = 57
"""The version of rustdoc's JSON that Rust 1.95 writes."""

RUSTDOC = Path(__file__).resolve().with_name("rustdoc-json")


@dataclass(frozen=True)
class Library:
    package: str
    name: str
    features: dict[str, list[str]]
    folder: Path
    uses: list[str]
    """Every package that it or its build script can depend on."""

    def feature_sets(self) -> list[str]:
        """None, each alone, and all. Features only add, so these stand for every combination."""
        chosen = sorted(name for name in self.features if not name.startswith("_"))
        together = ",".join(name for name in chosen if name != "default")
        return list(dict.fromkeys(["", *chosen, together]))


class Workspace:
    def __init__(self, root: Path) -> None:
        self.root = root
        metadata = json.loads(self._cargo("metadata", "--no-deps", "--format-version=1"))
        self.target = Path(metadata["target_directory"])
        self.libraries = {
            package["name"]: Library(
                package["name"],
                target["name"],
                package["features"],
                Path(package["manifest_path"]).parent,
                [used["name"] for used in package["dependencies"] if used["kind"] != "dev"],
            )
            for package in metadata["packages"]
            for target in package["targets"]
            if package["publish"] != [] and {"lib", "proc-macro"} & set(target["kind"])
        }
        self._toolchain = output("rustdoc", "--version", cwd=root)
        self._trees: dict[tuple[str, str], str] = {}
        self._documents: dict[tuple[str, str], Json] = {}

    def canopenctl(self) -> Path:
        """Builds the command line."""
        self._cargo("build", "--package=canopenctl")
        return self.target / "debug" / "canopenctl"

    def documents(self, package: str, features: str) -> dict[str, Json]:
        """The JSON of `package` and of the libraries that it uses, as `features` builds them."""
        if (package, features) not in self._trees:
            self._trees[package, features] = self._cargo(
                "tree",
                *_selection(package, features),
                *("--edges=normal", "--prefix=none", "--no-dedupe", "--format={f}|{p}"),
            )
        documents = {}
        for line in self._trees[package, features].splitlines():
            enabled, _, used = line.partition("|")
            if library := self.libraries.get(used.split()[0]):
                documents[library.name] = self._document(library, enabled)
        return documents

    def _document(self, library: Library, features: str) -> Json:
        features = ",".join(name for name in features.split(",") if name != "default")
        key = (library.package, features)
        if key not in self._documents:
            # Cargo keeps one document for a crate, whatever its features, so keep each here.
            folder = self.target / "compat" / f"{library.package}[{features}]"
            kept = folder / f"{self._digest(library)}.json"
            if not kept.exists():
                written = self.target / "doc" / f"{library.name}.json"
                written.unlink(missing_ok=True)
                wrapper = f"--config=build.rustdoc={json.dumps(str(RUSTDOC))}"
                self._cargo("rustdoc", "--lib", *_selection(*key), wrapper)
                shutil.rmtree(folder, ignore_errors=True)
                folder.mkdir(parents=True)
                written.rename(kept)
            document = json.loads(kept.read_bytes())
            if document["format_version"] != RUSTDOC_FORMAT:
                raise CannotCheck(
                    f"rustdoc writes JSON of format {document['format_version']}, and this tool "
                    f"reads {RUSTDOC_FORMAT}: run it with RUSTUP_TOOLCHAIN=1.95.0"
                )
            self._documents[key] = document
        return self._documents[key]

    def _digest(self, library: Library) -> str:
        """Of everything that the library's JSON is made from."""
        used = [library.package]
        for package in used:
            used += sorted((self.libraries.keys() & self.libraries[package].uses) - set(used))
        files = [RUSTDOC, self.root / "Cargo.toml", self.root / "Cargo.lock"]
        for package in used:
            files += sorted(filter(Path.is_file, self.libraries[package].folder.rglob("*")))
        digest = sha256(self._toolchain.encode())
        for file in files:
            digest.update(bytes(file) + sha256(file.read_bytes()).digest())
        return digest.hexdigest()

    def _cargo(self, *arguments: str) -> str:
        return output("cargo", *arguments, cwd=self.root)


def _selection(package: str, features: str) -> list[str]:
    return [f"--package={package}", "--no-default-features", f"--features={features}"]
