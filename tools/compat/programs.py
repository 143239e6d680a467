"""Running other programs."""

import shlex
import subprocess
from pathlib import Path


class CannotCheck(Exception):
    """Something kept a comparison from being made. It says nothing about compatibility."""


def output(*command: str | Path, cwd: Path | None = None, allowed: tuple[int, ...] = (0,)) -> str:
    """What `command` prints. It must end with an `allowed` status."""
    words = [str(word) for word in command]
    try:
        done = subprocess.run(words, cwd=cwd, capture_output=True, stdin=subprocess.DEVNULL)
    except OSError as error:
        raise CannotCheck(f"cannot run {words[0]}: {error.strerror}") from error
    if done.returncode not in allowed:
        messages = done.stderr.decode(errors="replace")
        raise CannotCheck(f"`{shlex.join(words)}` ended with {done.returncode}:\n{messages}")
    return done.stdout.decode()
