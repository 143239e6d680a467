"""The stored promises of a release: compressed text, in sections under `# heading` lines."""

import lzma
from pathlib import Path

from programs import CannotCheck
from promise import Promise

Sections = dict[str, list[Promise]]


def write(path: Path, sections: Sections) -> None:
    lines = []
    for heading, promises in sections.items():
        lines += [f"# {heading}", *sorted({promise.line() for promise in promises})]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(lzma.compress("".join(f"{line}\n" for line in lines).encode()))


def read(path: Path) -> Sections:
    try:
        text = lzma.decompress(path.read_bytes()).decode()
    except (OSError, lzma.LZMAError) as error:
        raise CannotCheck(f"cannot read the baseline {path}: {error}") from error
    sections: Sections = {}
    promises: list[Promise] = []
    for line in text.splitlines():
        if line.startswith("# "):
            promises = sections.setdefault(line[2:], [])
        else:
            promises.append(Promise.parse(line))
    if not any(sections.values()):
        raise CannotCheck(f"the baseline {path} is empty")
    return sections
