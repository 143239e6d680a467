"""The commands, flags and values of canopenctl."""

import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

from baseline import Sections
from programs import output
from promise import Promise, broken
from workspace import Workspace

ALIASES = ["nmt preop", "nmt reset-node"]
"""Accepted, though no help text shows them."""

ACCEPTED = "accepted"
TAKES_VALUE = "takes a value"


def record(workspace: Workspace) -> Sections:
    program = workspace.canopenctl()
    aliases = [Promise(f"canopenctl {alias}", ACCEPTED) for alias in ALIASES]
    return {"canopenctl": [*_from_help(program, []), *aliases]}


def check(workspace: Workspace, released: Sections) -> Iterator[str]:
    program = workspace.canopenctl()
    promises = released["canopenctl"]
    current = set(_from_help(program, []))
    # A deprecated word leaves the help and still works.
    current.update([p for p in set(promises) - current if _works_unlisted(program, p)])
    return broken(promises, current)


def _from_help(program: Path, command: list[str]) -> Iterator[Promise]:
    text = output(program, *command, "-h").partition("\nExamples:")[0]
    name = " ".join(["canopenctl", *command])
    yield Promise(name, ACCEPTED)
    yield Promise(name, "runs", frozenset(_required(text)))

    positions = 0
    for entry in re.split(r"\n(?= {2,6}[-<\[])", text)[1:]:
        flags = re.match(r" +(?:(-\w), )?(--[\w-]+)( <)?", entry)
        if flags:
            short, long, has_value = flags.groups()
            for flag in filter(None, (short, long)):
                yield Promise(f"{name} {flag}", TAKES_VALUE if has_value else ACCEPTED)
            if short:
                yield Promise(f"{name} {short}", f"short for {long}")
        else:
            positions += 1
            yield Promise(f"{name}, argument {positions}", "taken")
            if entry.split()[0].endswith("..."):
                yield Promise(f"{name}, argument {positions}", "repeatable")
        for values in re.findall(r"\[possible values: (.*?)\]", entry):
            lead = f"{name} {flags[2]}" if flags else name
            yield from (Promise(f"{lead} {value}", ACCEPTED) for value in values.split(", "))

    listed = text.partition("\nCommands:\n")[2].partition("\n\n")[0]
    for subcommand in re.findall(r"^  (\S+)", listed, re.M):
        if subcommand != "help":
            yield from _from_help(program, [*command, subcommand])


def _required(help_text: str) -> list[str]:
    """The flags and arguments without which the command does not run, other than alternatives."""
    usage = help_text.partition("Usage: ")[2].partition("\n")[0]
    usage = re.sub(r"(--[\w-]+) <[^>]*>", r"\1", usage)
    words = [word for word in usage.split() if "|" not in word]
    arguments = sum(word.startswith("<") for word in words)
    flags = [word for word in words if word.startswith("--")]
    return flags + [f"argument {number + 1}" for number in range(arguments)]


def _works_unlisted(program: Path, promise: Promise) -> bool:
    command = [str(program), *promise.subject.split()[1:]]
    if promise.fact == TAKES_VALUE:
        return b"a value is required" in subprocess.run(command, capture_output=True).stderr
    if promise.fact == ACCEPTED:
        return subprocess.run([*command, "--help"], capture_output=True).returncode == 0
    return False
