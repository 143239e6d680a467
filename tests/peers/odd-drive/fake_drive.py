"""A CiA 402 drive with bad habits, as node 1 behind an slcan adapter on a loopback TCP port.

    fake_drive.py [SWITCH[=VALUE]...]          prints its port, and serves until stdin closes;
                                               then, and for each line on stdin, it prints as
                                               JSON what the motor really did
    fake_drive.py --eds [SWITCH[=VALUE]...]    prints its EDS

Without a switch it keeps to the standard. Units are counts and seconds, 10000 counts a turn.
"""

import json
import math
import random
import select
import socket
import sys
import time

SWITCHES = {
    # How it is found
    "at": "the position at the start",
    "holding": "starts in Operation Enabled",
    "faulted": "starts in Fault",
    "homed": "starts with 'homing attained' left from before",
    "operational": "starts in NMT Operational",
    "friction": "the deceleration of the motor without torque",
    "INDEX[.SUB]": "a value at the start, as in 6060=3 or 607D.1=-5",
    # Dictionary and SDO
    "lacks": "aborts every access to these indices, as in lacks=6502,6084",
    "mute": "does not answer for these indices",
    "locked": "aborts writes to these indices",
    "most_6083": "aborts a higher acceleration",
    "sdo_size": "'four': every reply claims 4 bytes; 'none': no size, old bytes as padding",
    "pdo_owns": "in Operational, 'aborts' or 'ignores' SDO writes to what an RPDO maps",
    "mapping_reversed": "mapping entries are length, sub-index, index from the top down",
    "layout": "'vl': an inverter; '6063': no 6064h; 'second': the axis is at 6800h too; "
    "'arrays': two motors as sub-indices, and a 32-bit statusword; "
    "'ip_time_first': 60C1h:01 is a time",
    # Power
    "needs_operational": "ignores the controlword outside NMT Operational",
    "needs_mode": "does not enable while the mode is 0",
    "auto_ready": "goes from Switch On Disabled to Ready To Switch On by itself",
    "auto_enable": "goes from Switched On to Operation Enabled by itself",
    "enable_takes": "seconds from the command to Operation Enabled",
    "deaf_for": "seconds after Operation Enabled in which it ignores a start (brake)",
    "late_by": "seconds from a start that it took to the first sign of it",
    "reset_takes": "seconds that a fault reset takes",
    "reset_needs_1003": "keeps its fault until the error history is cleared",
    "cycle": "looks at the controlword only every so many milliseconds",
    "bits_on": "statusword bits that are always set",
    "bits_off": "statusword bits that are never set",
    # Modes
    "mode_not_in_halt": "takes no new mode while the halt bit is set",
    "mode_not_enabled": "takes no new mode in Operation Enabled",
    "mode_only_enabled": "takes and shows a new mode only in Operation Enabled",
    "mode_takes": "seconds for which 6061h shows -1 on the way to ip or hm",
    "ignores_halt": "the halt bit does nothing",
    "ignores_cyclic": "does not follow cyclic targets, and says so in bit 12",
    "ramps_are_ms": "6083h to 6085h are the milliseconds for 50000 counts/s",
    # Profile position
    "ack": "'at_enable': bit 12 is set until bit 4 first falls; 'never'; 'until_done'",
    "reached": "bit 10 in pp is 'never' or 'always' set",
    "target_takes": "milliseconds until a written 607Ah is the one that a start uses",
    "one_at_a_time": "acknowledges and drops a set-point that comes during a move",
    "blocked_at": "the motor sticks here, and shows a following error without a fault",
    "jitter": "the position wanders by up to this many counts",
    "settles": "the position comes to rest this many counts off",
    # Homing
    "methods": "the homing methods that it has",
    "keeps_method": "confirms a write of a method that it lacks, and keeps the old one",
    "homing_not_reached": "never sets bit 10 in hm",
    "homing_stops_after": "seconds until a homing is interrupted, without the error bit",
}

NODE = 1
TICK = 0.001
HOME_SWITCH = -6000  # where the shaft finds the switch
PP, VL, PV, HM, IP, CSP, CSV = 1, 2, 3, 6, 7, 8, 9
LOCKED, READY, ON, ENABLED, STOPPING, FAULT = 0x40, 0x21, 0x33, 0x37, 0x17, 0x08
STATES = {
    LOCKED: "locked",
    READY: "ready",
    ON: "on",
    ENABLED: "enabled",
    STOPPING: "stopping",
    FAULT: "fault",
}
TYPES = {"i8": 2, "i16": 3, "i32": 4, "u8": 5, "u16": 6, "u32": 7}
NO_OBJECT, READ_ONLY, BAD_LENGTH, BAD_VALUE, BAD_STATE = (
    0x06020000,
    0x06010002,
    0x06070010,
    0x06090030,
    0x08000022,
)


def dictionary(layout=None):
    """{index: (name, entry or [entries from sub-index 1])}; an entry is (type, access, default)."""
    word, count = ("u32", "rw", 0), ("u8", "rw", 0)
    objects = {
        0x1000: ("Device type", ("u32", "ro", 0x00020192)),
        0x1001: ("Error register", ("u8", "ro", 0)),
        0x1003: ("Error history", [("u32", "ro", 0)]),
        0x1016: ("Consumer heartbeat time", [word]),
        0x1017: ("Producer heartbeat time", ("u16", "rw", 0)),
        0x1018: ("Identity", [("u32", "ro", 0xFA4E), ("u32", "ro", 402)]),
        0x6007: ("Abort connection option", ("i16", "rw", 3)),
        0x603F: ("Error code", ("u16", "ro", 0)),
        0x6040: ("Controlword", ("u16", "rww", 0)),
        0x6041: ("Statusword", ("u16", "ro", 0)),
        0x605A: ("Quick stop option", ("i16", "rw", 2)),
        0x6060: ("Mode", ("i8", "rww", 0)),
        0x6061: ("Mode display", ("i8", "ro", 0)),
        0x6064: ("Actual position", ("i32", "ro", 0)),
        0x6067: ("Position window", ("u32", "rw", 10)),
        0x606C: ("Actual velocity", ("i32", "ro", 0)),
        0x607A: ("Target position", ("i32", "rww", 0)),
        0x607B: ("Position range", [("i32", "rw", 0)] * 2),
        0x607C: ("Home offset", ("i32", "rw", 0)),
        0x607D: ("Software limits", [("i32", "rw", -(2**31)), ("i32", "rw", 2**31 - 1)]),
        0x607F: ("Max profile velocity", ("u32", "rw", 500_000)),
        0x6081: ("Profile velocity", ("u32", "rww", 40_000)),
        0x6083: ("Profile acceleration", ("u32", "rww", 400_000)),
        0x6084: ("Profile deceleration", ("u32", "rww", 400_000)),
        0x6085: ("Quick stop deceleration", ("u32", "rw", 1_000_000)),
        0x6092: ("Feed constant", [("u32", "rw", 10_000), ("u32", "rw", 1)]),
        0x6098: ("Homing method", ("i8", "rw", 0)),
        0x6099: ("Homing speeds", [("u32", "rw", 20_000), ("u32", "rw", 2_000)]),
        0x609A: ("Homing acceleration", ("u32", "rw", 400_000)),
        0x60C1: ("Interpolation record", [("i32", "rww", 0)]),
        0x60C2: ("Interpolation period", [("u8", "rw", 10), ("i8", "rw", -3)]),
        0x60FF: ("Target velocity", ("i32", "rww", 0)),
        0x6502: ("Supported modes", ("u32", "ro", 0x1E5)),
    }
    for n in range(4):
        link = [("u8", "rw", 255), ("u16", "rw", 0), count, ("u16", "rw", 0)]
        off = 0x8000_0000 if n else 0
        objects[0x1400 + n] = (
            f"RPDO {n + 1} link",
            [("u32", "rw", off | 0x200 + 0x100 * n + NODE), link[0]],
        )
        objects[0x1800 + n] = (
            f"TPDO {n + 1} link",
            [("u32", "rw", off | 0x180 + 0x100 * n + NODE), *link],
        )
        objects[0x1600 + n] = (
            f"RPDO {n + 1} mapping",
            [("u32", "rw", 0 if n else 0x6040_0010), word],
        )
        objects[0x1A00 + n] = (
            f"TPDO {n + 1} mapping",
            [("u32", "rw", 0 if n else 0x6041_0010), word],
        )
    if layout == "vl":
        kept = (0x603F, 0x6040, 0x6041, 0x6060, 0x6061)
        objects = {i: o for i, o in objects.items() if i < 0x6000 or i in kept}
        objects[0x6042] = ("vl target velocity", ("i16", "rww", 0))
        objects[0x6044] = ("vl actual velocity", ("i16", "ro", 0))
        objects[0x6502] = ("Supported modes", ("u32", "ro", 2))
    elif layout == "6063":
        objects[0x6063] = objects.pop(0x6064)
    elif layout == "second":
        objects |= {i + 0x800: (f"{name} 2", o) for i, (name, o) in objects.items() if i >= 0x6000}
    elif layout == "arrays":
        objects[0x6041] = ("Statusword", ("u32", "ro", 0))
        for index in (0x6064, 0x606C, 0x607A, 0x6081, 0x6083, 0x6084, 0x6085, 0x60FF):
            objects[index] = (objects[index][0], [objects[index][1]] * 2)
    elif layout == "ip_time_first":
        objects[0x60C1] = ("Interpolation record", [("u8", "rww", 0), ("i32", "rww", 0)])
    return dict(sorted(objects.items()))


def entries(objects):
    """{(index, sub): entry}, with the counts at sub-index 0."""
    flat = {}
    for index, (_, body) in objects.items():
        if not isinstance(body, list):
            flat[index, 0] = body
            continue
        if index >> 8 in (0x16, 0x1A):
            flat[index, 0] = ("u8", "rw", int(body[0][2] != 0))
        else:
            flat[index, 0] = ("u8", "rw", 0) if index == 0x1003 else ("u8", "ro", len(body))
        flat |= {(index, sub): entry for sub, entry in enumerate(body, 1)}
    return flat


def eds(layout=None):
    objects = dictionary(layout)
    flat = entries(objects)

    def entry(name, index, sub):
        kind, access, default = flat[index, sub]
        is_count = sub == 0 and isinstance(objects[index][1], list)
        mappable = index >= 0x6000 and access != "rw" and not is_count
        is_cob_id = index >> 8 in (0x14, 0x18) and sub == 1
        text = f"$NODEID+0x{default - NODE:X}" if is_cob_id else default
        return (
            f"ParameterName={name}\nObjectType=0x7\nDataType=0x{TYPES[kind]:04X}\n"
            f"AccessType={access}\nDefaultValue={text}\nPDOMapping={int(mappable)}\n"
        )

    parts = [
        "[FileInfo]\nFileName=fake_drive.eds\nFileVersion=1\nFileRevision=0\nEDSVersion=4.0\n"
        "Description=Written by fake_drive.py --eds\n",
        "[DeviceInfo]\nVendorName=Nobody\nVendorNumber=0xFA4E\n"
        "ProductName=Fake drive\nProductNumber=402\n"
        "BaudRate_500=1\nSimpleBootUpSlave=1\nGranularity=8\nNrOfRXPDO=4\nNrOfTXPDO=4\nLSS_Supported=0\n",
    ]
    mandatory = [0x1000, 0x1001, 0x1018]
    for title, indices in (
        ("Mandatory", mandatory),
        ("Optional", [i for i in objects if i not in mandatory]),
    ):
        rows = "".join(f"{n}=0x{index:04X}\n" for n, index in enumerate(indices, 1))
        parts.append(f"[{title}Objects]\nSupportedObjects={len(indices)}\n{rows}")
    for index, (name, body) in objects.items():
        if not isinstance(body, list):
            parts.append(f"[{index:04X}]\n{entry(name, index, 0)}")
            continue
        parts.append(
            f"[{index:04X}]\nParameterName={name}\nObjectType=0x9\nSubNumber={len(body) + 1}\n"
        )
        for sub in range(len(body) + 1):
            parts.append(f"[{index:04X}sub{sub}]\n{entry(f'{name} {sub}', index, sub)}")
    return "\n".join(parts)


def toward(value, goal, step):
    return max(value - step, min(value + step, goal))


class Drive:
    def __init__(self, switches, send):
        self.switches, self.send = switches, send
        self.entries = entries(dictionary(switches.get("layout")))
        self.values = {address: entry[2] for address, entry in self.entries.items()}
        for name, value in switches.items():
            if name[0].isdigit():
                index, _, sub = name.partition(".")
                self.values[int(index, 16), int(sub or 0)] = int(value, 0)
        if "mapping_reversed" in switches:
            self.values[0x1600, 1], self.values[0x1A00, 1] = 0x1000_6040, 0x1000_6041
        self.now, self.ticks = 0.0, 0
        self.operational = "operational" in switches
        self.state = (
            ENABLED if "holding" in switches else FAULT if "faulted" in switches else LOCKED
        )
        self.word = self.values[0x6040, 0] = 0x0F if "holding" in switches else 0
        if "faulted" in switches:
            self.values |= {(0x603F, 0): 0x3220, (0x1003, 0): 1, (0x1003, 1): 0x3220}
        self.mode = self.get(0x6060)
        self.shaft, self.speed, self.zero = 0.0, 0.0, -self.number("at")  # position = shaft - zero
        self.moves, self.acknowledged = [], False  # a move is (shaft goal, velocity, start time)
        self.target, self.target_written = self.get(0x607A), 0.0
        self.homing, self.attained = None, "homed" in switches  # a homing is (method, start time)
        self.enabled_at, self.timers = -math.inf, {}
        self.heard_host, self.padding = None, bytes(4)
        self.waiting_pdos, self.sent_pdos = {}, {}
        self.record = {
            "least": 0,
            "most": 0,
            "torque_losses": [],
            "homings": [],
            "writes": [],
            "top_speed": 0,
        }

    def number(self, switch, default=0.0):
        text = self.switches.get(switch)
        return default if text is None else int(text, 16) if text.startswith("0x") else float(text)

    def names(self, switch, index):
        return f"{index:04X}" in self.switches.get(switch, "").split(",")

    def get(self, index, sub=0):
        return self.values.get((index, sub), 0)

    def has_lasted(self, name, condition, seconds):
        """Whether `condition` has held for `seconds` without a break."""
        if not condition:
            self.timers.pop(name, None)
            return False
        return self.now - self.timers.setdefault(name, self.now) >= seconds

    # The power stage and the motor

    @property
    def has_torque(self):
        return self.state in (ENABLED, STOPPING)

    @property
    def is_halted(self):
        return bool(self.word & 0x100) and "ignores_halt" not in self.switches

    def enter(self, state):
        had_torque, self.state = self.has_torque, state
        self.moves, self.homing = [], None
        self.acknowledged = state == ENABLED and self.switches.get("ack") == "at_enable"
        if state == ENABLED:
            self.enabled_at = self.now
        if had_torque and not self.has_torque:
            self.record["torque_losses"].append(round(abs(self.speed)))

    def follow_power(self, word, rose):
        state, has = self.state, self.switches.__contains__
        enabling = state in (READY, ON) and (
            word & 0xF == 0xF or state == ON and has("auto_enable")
        )
        may_enable = self.has_lasted("enable", enabling, self.number("enable_takes"))
        if state == FAULT:
            resetting = (
                "reset" in self.timers
                or rose & 0x80
                and not (has("reset_needs_1003") and self.get(0x1003))
            )
            if self.has_lasted("reset", resetting, self.number("reset_takes")):
                self.values[0x603F, 0] = 0
                self.enter(LOCKED)
        elif state == LOCKED:
            if word & 0x87 == 6 or has("auto_ready"):
                self.enter(READY)
        elif not word & 2 or not word & 4 and not self.has_torque:
            if not (state == READY and has("auto_ready")):
                self.enter(LOCKED)
        elif state == STOPPING:
            if self.speed == 0 and self.get(0x605A) < 5:
                self.enter(LOCKED)
        elif not word & 4:
            self.enter(STOPPING)
        elif not word & 1:
            if state != READY:
                self.enter(READY)
        elif state == READY or state == ENABLED and not word & 8 and not has("auto_enable"):
            self.enter(ON)
        elif state == ON and may_enable and (self.mode or not has("needs_mode")):
            self.enter(ENABLED)

    def follow_mode(self):
        wanted, has = self.get(0x6060), self.switches.__contains__
        barred = (
            has("mode_not_in_halt") and self.word & 0x100
            or has("mode_not_enabled") and self.state == ENABLED
            or has("mode_only_enabled") and self.state != ENABLED
        )  # fmt: skip
        delay = self.number("mode_takes") if wanted in (IP, HM) else 0
        if self.has_lasted("mode", wanted != self.mode and not barred, delay):
            self.mode, self.moves, self.homing = wanted, [], None
        elif "mode" in self.timers:
            self.mode = -1

    def follow_start_bit(self, rose, fell):
        if self.now - self.target_written >= self.number("target_takes") / 1000:
            self.target = self.get(0x607A)
        if fell & 0x10:
            self.homing = None
            self.acknowledged = False
        if not rose & 0x10 or self.now - self.enabled_at < self.number("deaf_for"):
            return
        start = self.now + self.number("late_by")
        if self.mode == HM:
            self.homing = (self.get(0x6098), start)
        elif self.mode == PP and (self.word & 0x20 or len(self.moves) < 2):
            self.acknowledged = True
            goal = self.shaft + self.target - (0 if self.word & 0x40 else self.position(exact=True))
            if self.word & 0x20:
                self.moves = []
            if not (self.moves and "one_at_a_time" in self.switches):
                self.moves.append((goal, self.get(0x6081), start))

    def rate(self, index):
        if self.switches.get("layout") == "vl":
            return 200_000
        value = self.get(0x6083 if self.names("lacks", index) else index)
        return 50_000 / max(value / 1000, TICK) if "ramps_are_ms" in self.switches else value

    def ramp_to(self, speed, rate=None):
        braking = abs(speed) < abs(self.speed) or speed * self.speed < 0
        self.speed = toward(
            self.speed, speed, (rate or self.rate(0x6084 if braking else 0x6083)) * TICK
        )

    def approach(self, goal, velocity):
        """One tick toward `goal`. Tells whether the shaft stands there."""
        left, braking = goal - self.shaft, self.rate(0x6084)
        if abs(self.speed) <= 2 * braking * TICK and abs(left) <= 2 * braking * TICK**2:
            self.shaft, self.speed = goal, 0.0
            return True
        limit = math.sqrt(2 * braking * abs(left) + (braking * TICK / 2) ** 2) - braking * TICK / 2
        self.ramp_to(math.copysign(min(velocity, limit), left))
        return False

    def run_homing(self):
        method, start = self.homing
        if self.now < start:
            return
        self.attained = False
        if self.now - start >= self.number("homing_stops_after", math.inf):
            self.homing = None
        elif method in (35, 37) or self.approach(HOME_SWITCH, self.get(0x6099, 1)):
            self.zero, self.attained, self.homing = self.shaft - self.get(0x607C), True, None
            self.record["homings"].append(method)

    def run_motor(self):
        follows = "ignores_cyclic" not in self.switches
        if not self.has_torque:
            self.ramp_to(0, self.number("friction", 50_000))
        elif self.state == STOPPING:
            self.ramp_to(0, self.rate(0x6085))
        elif follows and (self.mode == CSP or self.mode == IP and self.word & 0x10):
            is_odd = self.switches.get("layout") == "ip_time_first"
            target = self.get(0x607A) if self.mode == CSP else self.get(0x60C1, 2 if is_odd else 1)
            gap = target - self.position(exact=True)
            self.speed = 0.0 if abs(gap) < 0.4 else gap * 150
        elif self.is_halted:
            self.ramp_to(0)
        elif self.mode == PV or self.mode == CSV and follows:
            self.ramp_to(self.get(0x60FF))
        elif self.mode == VL:  # 6042h is in rpm, and counts only with the three ramp bits set.
            self.ramp_to(self.get(0x6042) * 10_000 / 60 * (self.word & 0x70 == 0x70))
        elif self.homing:
            self.run_homing()
        elif self.moves and self.now >= self.moves[0][2]:
            if self.approach(*self.moves[0][:2]):
                self.moves.pop(0)
        else:
            self.ramp_to(0)
        self.shaft += self.speed * TICK
        if self.shaft >= self.number("blocked_at", math.inf):
            self.shaft, self.speed = self.number("blocked_at"), 0.0
        record = self.record
        record["least"], record["most"] = (
            min(record["least"], self.shaft),
            max(record["most"], self.shaft),
        )
        record["top_speed"] = max(record["top_speed"], abs(self.speed))

    def tick(self):
        self.now, self.ticks = self.now + TICK, self.ticks + 1
        host_time = self.get(0x1016, 1) & 0xFFFF
        if (
            host_time
            and self.heard_host is not None
            and self.now - self.heard_host > host_time / 1000
        ):
            self.heard_host, self.values[0x6040, 0] = None, 2
        listens = self.operational or "needs_operational" not in self.switches
        if listens and self.ticks % self.number("cycle", 1) == 0:
            old, self.word = self.word, self.get(0x6040)
            self.follow_power(self.word, self.word & ~old)
            self.follow_mode()
            if self.state == ENABLED:
                self.follow_start_bit(self.word & ~old, old & ~self.word)
        self.run_motor()
        if self.operational and self.ticks % 5 == 0:
            self.send_pdos(on_sync=False)

    # What it shows

    def position(self, exact=False):
        value = self.shaft - self.zero
        if not exact:
            jitter = self.number("jitter") if self.has_torque else 0
            settled = self.number("settles") if self.record["top_speed"] and not self.speed else 0
            value = round(value + settled + random.uniform(-jitter, jitter))
        low, high = self.get(0x607B, 1), self.get(0x607B, 2)
        low, high = (low, high) if low < high else (-(2**31), 2**31 - 1)
        return (value - low) % (high + 1 - low) + low

    def statusword(self):
        stands, ack = self.speed == 0, self.switches.get("ack")
        reached, bit_12, bit_13 = stands, False, False
        if self.state == ENABLED and self.mode == PP:
            is_under_way = bool(self.moves) and self.now >= self.moves[0][2]
            reached = stands and (self.is_halted or not is_under_way)
            reached = {"never": False, "always": True}.get(self.switches.get("reached"), reached)
            bit_12 = self.acknowledged or len(self.moves) > (
                0 if ack == "until_done" and not self.is_halted else 1
            )
            bit_12 = bit_12 and ack != "never"
            bit_13 = is_under_way and self.shaft == self.number("blocked_at", math.inf)
        elif self.state == ENABLED and self.mode == PV:
            reached, bit_12 = self.speed == (0 if self.is_halted else self.get(0x60FF)), stands
        elif self.mode == HM:
            is_under_way = self.homing and self.now >= self.homing[1] and not self.is_halted
            reached = stands and not is_under_way and "homing_not_reached" not in self.switches
            bit_12 = self.attained
        elif self.state == ENABLED and self.mode in (IP, CSP, CSV):
            bit_12 = "ignores_cyclic" not in self.switches and (
                self.mode != IP or bool(self.word & 0x10)
            )
        remote = self.operational or "needs_operational" not in self.switches
        word = self.state | remote << 9 | reached << 10 | bit_12 << 12 | bit_13 << 13
        return (word | int(self.number("bits_on"))) & ~int(self.number("bits_off"))

    def read(self, index, sub):
        if index == 0x6041:
            return self.statusword()
        if index in (0x6063, 0x6064):
            return self.position()
        shown = {
            0x6061: self.mode,
            0x606C: round(self.speed),
            0x6044: round(self.speed * 60 / 10_000),
        }
        return shown.get(index, self.get(index, sub))

    def summary(self):
        return self.record | {
            "shaft": round(self.shaft),
            "least": round(self.record["least"]),
            "most": round(self.record["most"]),
            "top_speed": round(self.record["top_speed"]),
            "speed": round(self.speed),
            "state": STATES[self.state],
            "torque": self.has_torque,
            "mode": self.mode,
            "quick_stop_rate": self.rate(0x6085),
            "watchdog": self.get(0x1016, 1),
            "rpdo_1": [self.get(0x1400, 1), self.get(0x1600), self.get(0x1600, 1)],
        }

    # CANopen

    def size(self, address):
        return int(self.entries[address][0][1:]) // 8

    def encode(self, address):
        return (self.read(*address) % 256 ** self.size(address)).to_bytes(
            self.size(address), "little"
        )

    def store(self, address, data):
        self.values[address] = int.from_bytes(
            data, "little", signed=self.entries[address][0][0] == "i"
        )
        if address == (0x607A, 0):
            self.target_written = self.now

    def mapped_address(self, value):
        if "mapping_reversed" in self.switches:
            return value & 0xFFFF, value >> 16 & 0xFF
        return value >> 16, value >> 8 & 0xFF

    def pdos(self, first):
        """(COB-ID, link index, addresses) of each valid PDO from the link index `first`."""
        for link in range(first, first + 4):
            if not self.get(link, 1) >> 31:
                subs = range(1, self.get(link + 0x200) + 1)
                yield (
                    self.get(link, 1) & 0x7FF,
                    link,
                    [self.mapped_address(self.get(link + 0x200, s)) for s in subs],
                )

    def send_pdos(self, on_sync):
        for cob_id, link, addresses in self.pdos(0x1800):
            data = b"".join(map(self.encode, addresses))
            old, sent = self.sent_pdos.get(link, (None, 0))
            is_due = data != old or 0 < self.get(link, 5) / 1000 <= self.now - sent
            if on_sync if self.get(link, 2) <= 240 else is_due:
                self.sent_pdos[link] = data, self.now
                self.send(cob_id, data)

    def take_pdo(self, addresses, data):
        for address in addresses:
            self.store(address, data[: self.size(address)])
            data = data[self.size(address) :]

    def write(self, address, data):
        """Returns an abort code, or None."""
        index, sub = address
        value = int.from_bytes(data, "little")
        self.record["writes"].append(f"{index:04X}:{sub}={value:X}")
        if self.entries[address][1] == "ro" or self.names("locked", index):
            return READ_ONLY
        if len(data) != self.size(address):
            return BAD_LENGTH
        owned = self.operational and any(address in pdo[2] for pdo in self.pdos(0x1400))
        if owned and "pdo_owns" in self.switches:
            return BAD_STATE if self.switches["pdo_owns"] == "aborts" else None
        if (
            index >> 8 in (0x16, 0x1A)
            and sub
            and value
            and self.mapped_address(value) not in self.entries
        ):
            return NO_OBJECT
        if index == 0x6083 and value > self.number("most_6083", math.inf):
            return BAD_VALUE
        if index == 0x6098 and str(value) not in self.switches.get("methods", "17,19,35,37").split(
            ","
        ):
            return None if "keeps_method" in self.switches else BAD_VALUE
        return self.store(address, data)

    def serve_sdo(self, request):
        command, index, sub = request[0], int.from_bytes(request[1:3], "little"), request[3]
        if command == 0x80 or self.names("mute", index):
            return
        # The motor is the second axis's then; the first axis has none.
        is_second = self.switches.get("layout") == "second" and index >= 0x6000
        address = (index ^ 0x800 if is_second else index, sub)
        head, body, abort = 0x60, bytes(4), None
        if address not in self.entries or self.names("lacks", index):
            abort = NO_OBJECT
        elif command == 0x40:
            data, style = self.encode(address), self.switches.get("sdo_size")
            head = {"four": 0x43, "none": 0x42}.get(style, 0x43 | 4 - len(data) << 2)
            body = self.padding = (
                data + (self.padding if style == "none" else bytes(4))[len(data) :]
            )
        elif command & 0xE2 == 0x22:
            abort = self.write(address, request[4 : 8 - (command >> 2 & 3)])
        else:
            abort = 0x05040001
        if abort:
            head, body = 0x80, abort.to_bytes(4, "little")
        self.send(0x580 + NODE, bytes([head]) + request[1:4] + body)

    def receive(self, cob_id, data):
        if cob_id == 0 and data[1] in (0, NODE):
            self.operational = data[0] == 1
        elif cob_id == 0x600 + NODE:
            self.serve_sdo(data)
        elif cob_id == 0x700 + (self.get(0x1016, 1) >> 16):
            self.heard_host = self.now
        elif self.operational and cob_id == 0x80:
            self.send_pdos(on_sync=True)
            for pdo in self.waiting_pdos.values():
                self.take_pdo(*pdo)
            self.waiting_pdos.clear()
        elif self.operational:
            for own, link, addresses in self.pdos(0x1400):
                if own == cob_id and self.get(link, 2) <= 240:
                    self.waiting_pdos[link] = addresses, data
                elif own == cob_id:
                    self.take_pdo(addresses, data)


def serve(switches):
    listener = socket.create_server(("127.0.0.1", 0))
    print(listener.getsockname()[1], flush=True)
    clients = {}

    def emit(text):
        for client in clients:
            try:
                client.sendall(text.encode() + b"\r")
            except OSError:
                pass  # Its end shows at the next read.

    drive = Drive(
        switches, lambda cob_id, data: emit(f"t{cob_id:03X}{len(data)}{data.hex().upper()}")
    )
    began = time.monotonic()
    while True:
        ready = select.select([listener, sys.stdin, *clients], [], [], 0.005)[0]
        while drive.now < time.monotonic() - began:
            drive.tick()
        for source in ready:
            if source is listener:
                client = listener.accept()[0]
                client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                clients[client] = b""
            elif source is not sys.stdin:
                try:
                    data = source.recv(4096)
                except OSError:
                    data = b""
                *lines, clients[source] = (clients[source] + data).split(b"\r")
                for line in map(bytes.decode, lines):
                    if line.startswith("t"):
                        drive.receive(int(line[1:4], 16), bytes.fromhex(line[5:]))
                    else:
                        emit("")
                if not data:
                    del clients[source]
        if ready == [sys.stdin]:
            # Read before the answer, or the next question could end up unseen in the buffer.
            question = sys.stdin.readline()
            drive.tick()  # so that the last frame has acted
            print(json.dumps(drive.summary()), flush=True)
            if not question:
                return


def main(arguments):
    switches = dict(word.partition("=")[::2] for word in arguments if word != "--eds")
    if unknown := [name for name in switches if name not in SWITCHES and not name[0].isdigit()]:
        rows = "\n".join(f"  {name:20} {text}" for name, text in SWITCHES.items())
        sys.exit(f"{__doc__}\nUnknown: {', '.join(unknown)}. The switches are:\n{rows}")
    if "--eds" in arguments:
        print(eds(switches.get("layout")), end="")
    else:
        serve(switches)


if __name__ == "__main__":
    main(sys.argv[1:])
