#!/usr/bin/env python3
"""Fetches the vendor files in sources.tsv, and checks each against its SHA-256.

The files belong to their authors, and many may not be passed on: keep them out of the repository.
"""

import argparse
import csv
import os
import sys
from hashlib import sha256
from http.client import HTTPException
from pathlib import Path
from urllib.parse import quote, urlsplit
from urllib.request import urlopen

HERE = Path(__file__).resolve().parent
GITHUB_FILES = "https://raw.githubusercontent.com"
TIMEOUT_S = 60

Source = dict[str, str]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "shared",
        nargs="?",
        type=Path,
        default=os.environ.get("CANOPEN_SHARED") or HERE.parents[2] / "shared",
        help="the files go to corpus/files in this folder (default: $CANOPEN_SHARED or ../shared)",
    )
    parser.add_argument("--check", action="store_true", help="only check the files that are there")
    parser.add_argument(
        "--mirror",
        default=GITHUB_FILES,
        metavar="URL",
        help="serves OWNER/REPOSITORY/COMMIT/PATH (default: %(default)s)",
    )
    parser.add_argument("--sources", type=Path, default=HERE / "sources.tsv", metavar="FILE")
    parser.add_argument(
        "--into", default="corpus/files", metavar="FOLDER", help="in place of %(default)s"
    )
    return parser.parse_args()


def fault_of(path: Path, source: Source) -> str | None:
    if not path.is_file():
        return "it is missing"
    return None if is_listed(path.read_bytes(), source) else "it has another checksum"


def is_listed(content: bytes, source: Source) -> bool:
    return sha256(content).hexdigest() == source["sha256"]


def fetch(path: Path, source: Source, mirror: str) -> str | None:
    """Writes the file only if it is the listed one, and otherwise says what went wrong."""
    repository = urlsplit(source["repository"]).path
    url = mirror.rstrip("/") + quote(f"{repository}/{source['commit']}/{source['path']}")
    try:
        with urlopen(url, timeout=TIMEOUT_S) as response:
            content = response.read()
    except (OSError, HTTPException, ValueError) as error:
        return f"cannot fetch {url}: {error}"
    if not is_listed(content, source):
        return f"{url} has another checksum"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return None


def main() -> int:
    options = arguments()
    folder = options.shared / options.into
    with options.sources.open(encoding="utf-8", newline="") as table:
        sources = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
    right = 0
    for source in sources:
        path = folder / source["file"]
        fault = fault_of(path, source)
        if fault and not options.check:
            fault = fetch(path, source, options.mirror)
        if fault:
            print(f"error: {source['file']}: {fault}", file=sys.stderr)
        else:
            right += 1
    print(f"{right} of {len(sources)} files in {folder} are as listed")
    return int(right < len(sources) or not sources)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except OSError as error:
        sys.exit(f"error: {error}")
