"""Holds the workspace against what the last release promised. See docs/compatibility.md."""

import argparse
import sys
from pathlib import Path

import api
import baseline
import command_line
import generated_code
import json_fields
from programs import CannotCheck
from workspace import Workspace

HERE = Path(__file__).resolve().parent
PARTS = {
    "api": (api.record, api.check),
    "cli": (command_line.record, command_line.check),
    "json": (json_fields.record, json_fields.check),
    "names": (generated_code.record_samples, generated_code.check_samples),
    "corpus-names": (generated_code.record_corpus_names, generated_code.check_corpus_names),
    "corpus-bytes": (generated_code.record_corpus_bytes, generated_code.check_corpus_bytes),
}
WITHOUT_CORPUS = ["api", "cli", "json", "names"]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 tools/compat", description=__doc__)
    parser.add_argument("action", choices=["check", "record"])
    parser.add_argument(
        "parts",
        nargs="*",
        metavar="PART",
        help=f"any of {', '.join(PARTS)} (default: {', '.join(WITHOUT_CORPUS)})",
    )
    parser.add_argument("--workspace", type=Path, default=HERE.parent.parent, metavar="FOLDER")
    parser.add_argument("--baseline", type=Path, default=HERE / "released", metavar="FOLDER")
    parser.add_argument("--only", default="", metavar="TEXT", help="check sections with this text")
    options = parser.parse_args()
    if unknown := [part for part in options.parts if part not in PARTS]:
        parser.error(f"there is no part {unknown[0]}: choose from {', '.join(PARTS)}")
    return options


def main() -> int:
    options = arguments()
    workspace = Workspace(options.workspace.resolve())
    failed = False
    for part in options.parts or WITHOUT_CORPUS:
        record, check = PARTS[part]
        path = options.baseline / f"{part}.txt.xz"
        if options.action == "record":
            baseline.write(path, record(workspace))
            print(f"{part}: wrote {path}")
            continue
        released = {name: of for name, of in baseline.read(path).items() if options.only in name}
        if not released:
            raise CannotCheck(f"no section of {path} has `{options.only}` in its heading")
        breaks = list(dict.fromkeys(check(workspace, released)))
        for message in breaks:
            print(f"error: {message}")
        count = sum(map(len, released.values()))
        print(f"{part}: {count} promises in {len(released)} sections, {len(breaks)} broken")
        failed |= bool(breaks)
    return int(failed)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except CannotCheck as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
