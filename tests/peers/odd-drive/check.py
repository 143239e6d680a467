"""Runs `canopenctl move` and `home` against drives that depart from CiA 402.

    check.py CANOPENCTL [-v] [CASE...]

Each case gets a fresh fake_drive.py, and is judged on what its motor did. Only the last command
of a case is judged; those before it must succeed. -v shows what the commands printed.
Where a fix needs a word in the description, give it to the case as `yaml`.
"""

import json
import re
import signal
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace

HERE = Path(__file__).resolve().parent
DRIVE = [sys.executable, str(HERE / "fake_drive.py")]
AT_ONCE = 4
PATIENCE = 20  # seconds for one command
HOME_SWITCH = -6000

# A judge takes the run and yields its complaints. The run has the drive's record (the shaft
# starts at 0), and `status`, `text` and `seconds` of the last command.


def ends_well(run, holding):
    if run.status != 0:
        yield f"failed after {run.seconds:.1f} s"
    if run.torque != holding:
        yield "left with torque" if run.torque else "left without torque"
    elif holding and run.torque_losses:
        yield "lost its torque on the way"
    if run.speed or any(run.torque_losses):
        yield "let go while it moved"
    if run.watchdog:
        yield "watchdog left armed"


def arrives(goal=20000, holding=False, slack=10, least=0):
    def judge(run):
        yield from ends_well(run, holding)
        if abs(run.shaft - goal) > slack:
            yield f"shaft at {run.shaft}, not {goal}"
        if run.least < min(least, goal) - 100 or run.most > max(0, goal) + 100:
            yield f"strayed over {run.least}..{run.most}"

    return judge


def homes(*methods, holding=False):
    def judge(run):
        yield from ends_well(run, holding)
        if run.homings[-1:] not in [[method] for method in methods]:
            yield f"homings done: {run.homings}"
        if run.shaft != (0 if 37 in methods else HOME_SWITCH):
            yield f"shaft at {run.shaft}"

    return judge


def fails(saying, never="time-limit", holding=False, moves=False, within=PATIENCE):
    """A failure that leaves the motor at rest, and whose text names the real trouble."""

    def judge(run):
        if run.status == 0:
            yield "reported success"
        elif not re.search(saying, run.text, re.I):
            yield f"does not say /{saying}/"
        if re.search(never, run.text, re.I):
            yield f"misleads with /{never}/"
        if run.speed or not moves and (run.least or run.most):
            yield f"moved over {run.least}..{run.most}"
        if run.torque != holding or holding and run.torque_losses:
            yield "dropped the load" if holding else "left with torque"
        if run.seconds > within:
            yield f"took {run.seconds:.1f} s"

    return judge


def stops_under_control(before):
    def judge(run):
        if run.status == 0:
            yield "reported success"
        if run.speed or any(run.torque_losses):
            yield f"let go at {max(run.torque_losses, default=run.speed)} counts/s"
        if run.most >= before:
            yield f"ran on to {run.most}"

    return judge


def keeps_quick_stop(rate):
    def judge(run):
        if run.quick_stop_rate < rate:
            yield f"made the quick stop {rate / run.quick_stop_rate:.0f} times gentler"

    return judge


def both(*judges):
    return lambda run: [complaint for judge in judges for complaint in judge(run)]


def either(first, second):
    def judge(run):
        one, other = list(first(run)), list(second(run))
        return (
            [f"{', '.join(one)}; nor a fair refusal: {', '.join(other)}"] if one and other else []
        )

    return judge


@dataclass
class Case:
    name: str
    switches: str
    commands: str  # separated by semicolons
    judge: object
    yaml: str = ""  # on top of the EDS
    interrupt_at: int = 0  # Ctrl-C once the motor is this fast


MOVE = "move --to 20000counts"
SEARCH = "home --method 19"
IN_PLACE = "home --here"
SOON = " --time-limit 3"
LONG = " --time-limit 8"

# A case is one row, however long.
# ruff: noqa: E501
# fmt: off
CASES = [
    # A drive that keeps to the standard
    Case("plain-move", "", "move --to 2rev --velocity 240rpm --acceleration 2400rpm/s", arrives()),
    Case("plain-home", "", SEARCH, homes(19)),
    Case("plain-home-then-move", "", f"{SEARCH} --hold; move --by 26000counts", arrives(holding=True, least=HOME_SWITCH)),
    Case("plain-old-velocity", "6060=3 60FF=30000", MOVE, arrives()),
    Case("plain-interrupt", "", "move --to 400000counts", stops_under_control(200000), interrupt_at=40000),
    Case("plain-reset", "faulted", f"{MOVE} --reset-fault", arrives()),
    Case("second-axis", "layout=second", f"{MOVE} --axis 1", arrives()),
    # Dictionary and SDO
    Case("6502-missing", "lacks=6502", MOVE, arrives()),
    Case("6502-zero", "6502=0", MOVE, arrives()),
    Case("6502-wrong-yaml", "6502=5", SEARCH, homes(19), yaml="drive: {modes: [pp, hm]}"),
    Case("optional-objects-abort", "lacks=6007,6067,607B,607C,607D,607F,6085,606C", MOVE, arrives()),
    Case("optional-object-mute", "mute=607B", f"{MOVE} --timeout 300", either(arrives(), fails("607B"))),
    Case("1016-aborts", "lacks=1016", MOVE, either(arrives(), fails("no-watchdog"))),
    Case("6085-refused", "locked=6085 6085=100000", MOVE, arrives()),
    Case("6085-refused-yaml", "locked=6085 6085=100000", MOVE, arrives(), yaml="correct: {0x6085: {access: ro}}"),
    Case("6084-aborts", "lacks=6084", f"{MOVE} --acceleration 300000raw", either(arrives(), fails("6084"))),
    Case("ramp-refused-while-holding", "holding 6060=1 most_6083=500000", f"{MOVE} --acceleration 900000raw", fails("6083", holding=True)),
    Case("ramps-in-ms", "ramps_are_ms 6083=500 6084=500 6085=10", MOVE, both(arrives(), keeps_quick_stop(5_000_000))),
    Case("ramps-in-ms-yaml", "ramps_are_ms 6083=500 6084=500 6085=10", MOVE, both(arrives(), keeps_quick_stop(5_000_000)), yaml="correct: {0x6085: {access: ro}}"),
    Case("limits-zero", "607D.1=0 607D.2=0 607F=0", MOVE, arrives()),
    Case("limits-crossed", "607D.1=100 607D.2=-100", MOVE, arrives()),
    Case("sdo-always-4-bytes", "sdo_size=four", MOVE, arrives()),
    Case("sdo-without-size", "sdo_size=none", f"{SEARCH}; {MOVE}", arrives(14000, least=HOME_SWITCH)),
    Case("mapping-reversed", "mapping_reversed", MOVE, arrives()),
    Case("rpdo-owns-controlword", "operational pdo_owns=aborts", MOVE, either(arrives(), fails("6040"))),
    Case("only-6063", "layout=6063", MOVE, either(arrives(), fails("6064"))),
    Case("vl-inverter", "layout=vl", MOVE, fails("position")),
    Case("two-motors-as-arrays", "layout=arrays", MOVE, fails("6041|statusword")),
    # Power
    Case("auto-ready", "auto_ready", MOVE, arrives()),
    Case("needs-mode", "needs_mode", MOVE, arrives()),
    Case("vendor-bits", "bits_on=0xC980", MOVE, arrives()),
    Case("no-voltage-or-remote-bit", "bits_off=0x210", MOVE, arrives()),
    Case("slow-cycle", "cycle=20", f"{SEARCH}; {MOVE}", arrives(14000, least=HOME_SWITCH)),
    Case("enable-takes-2s", "enable_takes=2", MOVE, arrives()),
    Case("enable-takes-7s", "enable_takes=7", f"{MOVE} --time-limit 15", arrives()),
    Case("needs-operational", "needs_operational", MOVE, either(arrives(), fails("nmt|operational"))),
    Case("needs-operational-started", "needs_operational", f"nmt start; {MOVE}", arrives()),
    Case("auto-enable-old-velocity", "auto_enable 6060=3 60FF=30000", MOVE, either(arrives(), fails("."))),
    Case("brake-drops-start", "deaf_for=0.3", MOVE, arrives()),
    Case("brake-delays-start", "late_by=0.8", MOVE, arrives()),
    Case("reset-takes-2s", "faulted reset_takes=2", f"{MOVE} --reset-fault", arrives()),
    Case("reset-needs-1003", "faulted reset_needs_1003", f"{MOVE} --reset-fault", either(arrives(), fails("fault"))),
    # Modes
    Case("mode-only-enabled", "mode_only_enabled 6060=3 60FF=30000", MOVE, arrives()),
    Case("mode-not-enabled-move", "mode_not_enabled", MOVE, arrives()),
    Case("mode-not-enabled-home", "mode_not_enabled", SEARCH, homes(19)),
    Case("mode-not-in-halt", "mode_not_in_halt", f"{SEARCH} --hold; move --by 26000counts", arrives(holding=True, least=HOME_SWITCH)),
    # Profile position
    Case("ack-set-at-enable", "ack=at_enable", MOVE, arrives()),
    Case("ack-until-done", "ack=until_done", MOVE, arrives()),
    Case("ack-never", "ack=never", "move --by 10000counts", either(arrives(10000), fails("stopped at|moved", moves=True))),
    Case("reached-never", "reached=never", MOVE + SOON, either(arrives(), fails("bit 10|target reached", moves=True))),
    Case("target-latched-late", "target_takes=20", MOVE, either(arrives(), fails("stopped at"))),
    Case("following-error-bit", "blocked_at=8000", MOVE + LONG, fails("following", moves=True, within=6)),
    Case("jitter-first-move", "jitter=60 6067=200", MOVE, arrives()),
    Case("jitter-after-homing", "jitter=60 6067=200", f"{SEARCH} --hold; {MOVE}{SOON}", arrives(14000, holding=True, least=HOME_SWITCH)),
    Case("coarse-short-move", "lacks=6067 late_by=0.1 6081=50 6083=500 6084=500", "move --to 15counts", arrives(15, slack=1)),
    Case("halt-ignored-interrupt", "ignores_halt", "move --to 240000counts --hold", stops_under_control(160000), interrupt_at=40000),
    Case("wrap-32-bits", "at=2147480000", "move --by 20000counts", either(arrives(), fails("outside"))),
    Case("modulo-across", "at=30000 607B.2=35999", "move --by 9000counts", either(arrives(9000), fails("outside"))),
    # Homing
    Case("homing-not-reached", "homing_not_reached", SEARCH + SOON, homes(19)),
    Case("homing-interrupted", "homing_stops_after=0.15", SEARCH + LONG, fails("homing", moves=True, within=6)),
    Case("homing-interrupted-yaml", "homing_stops_after=0.15", SEARCH + LONG, fails("homing", moves=True, within=6), yaml="drive: {quirks: [no_homing_error_bit]}"),
    Case("homing-slow", "6099.1=1000", SEARCH, homes(19)),
    Case("here-only-37", "methods=19,37", IN_PLACE, homes(37)),
    Case("here-only-37-yaml", "methods=19,37", IN_PLACE, homes(37), yaml="drive: {homing_methods: [19, 37]}"),
    Case("method-kept-moves", "methods=19,37 keeps_method 6098=19", IN_PLACE, either(homes(37), fails("6098|method"))),
    # Several habits at once
    Case("auto-enable-old-target", "auto_enable auto_ready 6060=8 607A=90000", MOVE, arrives()),
    Case("auto-enable-late-mode", "auto_enable mode_only_enabled 6060=3 60FF=30000", SEARCH, homes(19)),
    Case("auto-enable-slow-cycle", "auto_enable cycle=40 6060=9 60FF=30000", MOVE, arrives()),
    Case("auto-enable-after-reset", "auto_enable faulted 6060=3 60FF=30000", f"{MOVE} --reset-fault", arrives()),
    Case("operational-home", "needs_operational 6060=3 60FF=30000", SEARCH, homes(19)),
    Case("operational-reset", "needs_operational faulted", f"{MOVE} --reset-fault", arrives()),
    Case("operational-holding", "needs_operational holding 6060=1", MOVE, arrives(holding=True)),
    Case("operational-and-owned", "needs_operational pdo_owns=aborts", MOVE, arrives()),
    Case("owned-aborts", "operational pdo_owns=aborts holding 6060=1", MOVE, arrives(holding=True)),
    Case("owned-ignores", "operational pdo_owns=ignores", f"{SEARCH}; {MOVE}", arrives(14000, least=HOME_SWITCH)),
    Case("brake-drops-homing", "deaf_for=1", SEARCH, homes(19)),
    Case("brake-drops-here", "deaf_for=0.3 homed methods=37", IN_PLACE, homes(37)),
    Case("brake-by-flag", "deaf_for=5", f"{MOVE} --start-delay 5100", arrives()),
    Case("brake-and-ack-at-enable", "deaf_for=0.3 ack=at_enable", MOVE, arrives()),
    Case("late-homing-stale-bits", "homed late_by=0.8", SEARCH, homes(19)),
    Case("late-move-stuck-bit", "reached=always late_by=0.8 6067=30000", MOVE, arrives()),
    Case("homing-stuck-bits", "bits_on=0x1400", SEARCH, homes(19)),
    Case("homing-interrupted-no-bit", "homing_not_reached homing_stops_after=0.15", SEARCH + LONG, fails("homing", moves=True, within=6)),
    Case("slow-mode", "mode_takes=4 holding 6060=1", SEARCH, homes(19, holding=True)),
    Case("mode-not-enabled-holding", "mode_not_enabled holding 6060=1", SEARCH, fails("mode", holding=True)),
    Case("method-refused-holding", "methods=37 holding 6060=1", SEARCH, fails("6098", holding=True)),
    Case("blocked-holding", "blocked_at=8000 holding 6060=1", MOVE, fails("following", holding=True, moves=True, within=6)),
    Case("ack-never-holding", "ack=never holding 6060=1", MOVE, arrives(holding=True)),
    Case("old-target-latched-late", "target_takes=20 607A=-50000", MOVE, either(arrives(), fails("slow_set_point"))),
    Case("target-latched-late-yaml", "target_takes=20", MOVE, arrives(), yaml="drive: {quirks: [slow_set_point]}"),
    Case("reached-never-yaml", "reached=never", MOVE, arrives(), yaml="drive: {quirks: [no_target_reached]}"),
    Case("jitter-without-velocity", "jitter=60 6067=200 lacks=606C", f"{SEARCH} --hold; {MOVE} --release", arrives(14000, least=HOME_SWITCH)),
    Case("coarse-interrupt", "lacks=6067,606C 6081=50 6083=50 6084=50", "move --to 2000counts", stops_under_control(200), interrupt_at=50),
    Case("halt-ignored-homing", "ignores_halt 6099.1=2000", f"{SEARCH} --hold", stops_under_control(1), interrupt_at=2000),
    Case("ramps-as-times-yaml", "ramps_are_ms 6083=500 6084=500 6085=10", f"{MOVE} --acceleration 3000rpm/s", both(arrives(), keeps_quick_stop(5_000_000)), yaml="drive: {ramps_as_times: {velocity: 50000}}"),
    Case("modulo-below-0", "607B.2=35999 settles=-3", f"{SEARCH} --hold; move --by 9000counts", arrives(3000, holding=True, least=HOME_SWITCH)),
    Case("modulo-found-below-0", "607B.2=35999 at=-3", "move --to 9000counts", arrives(9003)),
    Case("only-6063-arrives", "layout=6063", f"{SEARCH}; {MOVE}", arrives(14000, least=HOME_SWITCH)),
    Case("settles-by-flag", "settles=40", f"{MOVE} --position-tolerance 50", arrives()),
    Case("old-target-latched-later", "holding 6060=1 607A=50000 target_takes=100 mode_not_enabled", IN_PLACE + " --transition-timeout 1000", fails("mode", holding=True)),
    Case("old-target-latched-later-yaml", "target_takes=100 607A=50000", MOVE, arrives(), yaml="drive: {quirks: [slow_set_point]}"),
    Case("modulo-holding-at-0", "holding 6060=1 607B.2=35999 mode_not_enabled", MOVE, arrives(holding=True)),
    Case("modulo-holding-only-pp", "holding 6060=1 607B.2=35999 6502=1", MOVE, arrives(holding=True)),
    Case("set-points-stay-holding", "holding 6060=1 cycle=20 ack=never 6502=1", MOVE, fails("stays halted", holding=True)),
    Case("blocked-and-set-points-stay", "cycle=20 blocked_at=8000 ack=never 6502=1", f"{MOVE} --hold", fails("following", holding=True, moves=True)),
    Case("gentle-quick-stop-interrupt", "6085=20000", MOVE, stops_under_control(20000), interrupt_at=40000),
    Case("slow-enable-owned", "enable_takes=1 pdo_owns=ignores", MOVE, arrives()),
    Case("slower-enable-owned", "enable_takes=2 pdo_owns=ignores", f"{MOVE} --transition-timeout 3000", arrives()),
    Case("slow-enable-owned-reversed", "enable_takes=1 pdo_owns=aborts mapping_reversed", MOVE, arrives()),
    Case("brake-drops-new-offset", "homed deaf_for=2 methods=37", f"{IN_PLACE} --offset 5000counts", homes(37)),
    Case("homing-stuck-bit-interrupted", "bits_on=0x1000 homing_stops_after=0.002", SEARCH, fails("homing", moves=True)),
    Case("mode-locked-holding", "holding 6060=1 locked=6060", MOVE, fails("6060", holding=True)),
    Case("target-locked-holding", "holding 6060=1 locked=607A", MOVE, fails("607A", holding=True)),
    Case("ack-never-interrupt", "ack=never", "move --to 400000counts", stops_under_control(8000), interrupt_at=5000),
]
# fmt: on


def describe(case, folder):
    """The drive's EDS, or a YAML on it."""
    path = folder / "drive.eds"
    path.write_bytes(subprocess.check_output([*DRIVE, "--eds", *case.switches.split()]))
    if case.yaml:
        path = folder / "drive.yaml"
        path.write_text(f"version: 1\nbase: drive.eds\n{case.yaml}\n")
    return path


def look(drive):
    print(file=drive.stdin, flush=True)
    return json.loads(drive.stdout.readline())


def command(arguments, drive, interrupt_at):
    began = time.monotonic()
    with subprocess.Popen(
        arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as process:
        while interrupt_at and process.poll() is None and time.monotonic() - began < PATIENCE:
            if abs(look(drive)["speed"]) >= interrupt_at:
                process.send_signal(signal.SIGINT)
                break
            time.sleep(0.02)
        try:
            text = process.communicate(timeout=PATIENCE)[0]
        except subprocess.TimeoutExpired:
            process.kill()
            text = process.communicate()[0] + "(killed)"
    return {"status": process.returncode, "text": text.strip(), "seconds": time.monotonic() - began}


def try_case(canopenctl, case):
    """The complaints, and what was printed."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen([*DRIVE, *case.switches.split()], **pipes) as drive,
    ):
        node = ["--bus", f"slcan-tcp:127.0.0.1:{int(drive.stdout.readline())}", "--node", "1"]
        device = ["--device", str(describe(case, Path(folder)))]
        lines = [line.split() for line in case.commands.split(";")]
        for words in lines:
            is_last = words is lines[-1]
            arguments = [canopenctl, *words, *node, *([] if words[0] == "nmt" else device)]
            result = command(arguments, drive, is_last and case.interrupt_at)
            if result["status"] and not is_last:
                break
        record = json.loads(drive.communicate()[0])
    if not is_last:
        return [f"`{' '.join(words)}` failed"], result["text"]
    complaints = list(case.judge(SimpleNamespace(**record, **result)))
    if result["status"] not in (0, 1):
        complaints.append(f"exit status {result['status']}")
    return complaints, result["text"]


def main(arguments):
    names = [word for word in arguments[1:] if word != "-v"]
    cases = [case for case in CASES if case.name in names or not names]
    if not arguments or len(cases) < len(names):
        sys.exit(__doc__)
    missed = []
    with ThreadPoolExecutor(AT_ONCE) as pool:
        for case, (complaints, text) in zip(
            cases, pool.map(lambda case: try_case(arguments[0], case), cases), strict=True
        ):
            print(
                f"MISS {case.name}: {', '.join(complaints)}" if complaints else f"ok   {case.name}"
            )
            if complaints or "-v" in arguments:
                print(*(f"       | {line}" for line in text.splitlines()), sep="\n")
            if complaints:
                missed.append(case.name)
    print(f"{len(cases) - len(missed)} of {len(cases)} cases; not: {', '.join(missed) or 'none'}")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
