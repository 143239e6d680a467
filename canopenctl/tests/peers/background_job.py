"""background_job.py CANOPENCTL: `sim` serves as a shell's background job, and obeys after `fg`."""

import os
import pty
import re
import signal
import subprocess
import sys

TOOL = sys.argv[1]
SCRIPT = f"set -m; '{TOOL}' sim esimot@1 --listen 127.0.0.1:0 & echo job $!; read -r; fg"

shell, terminal = pty.fork()
if shell == 0:
    os.execvp("bash", ["bash", "-c", SCRIPT])
shown = ""


def expect(pattern):
    global shown
    while not (found := re.search(pattern, shown)):
        shown += os.read(terminal, 4096).decode()
    return found


signal.alarm(60)
job = int(expect(r"job (\d+)\s")[1])
try:
    bus = expect(r"use --bus (\S+);")[1]
    expect("type `help`")
    for _ in range(3):
        read = [TOOL, "read", "--bus", bus, "--node", "1", "--timeout", "10000", "statusword"]
        subprocess.run(read, check=True, stdout=subprocess.DEVNULL)
    os.write(terminal, b"\npull 1\nquit\n")
    expect("node 1 is off the bus")
    assert os.waitpid(shell, 0)[1] == 0, shown
except BaseException:
    os.kill(job, signal.SIGKILL)
    raise
print("sim served in the background, and obeyed in the foreground")
