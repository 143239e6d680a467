"""`import`, `check`, `sim --machine` and `boot` against dcfgen, read back by python-canopen.

With UPDATE_DCFGEN=1, the writes that are stored beside the project's own bus files are renewed.
"""

import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import canopen
import yaml
from simulated_bus import CANOPENCTL, connected, served

MACHINES = Path(os.environ["CANOPEN_SHARED"]) / "machines"
OWN = Path(__file__).parents[3] / "canopenctl/tests/descriptions/bus"
CONTROLWORD = 0x6040

# dcfgen needs pkg_resources only for the master's own DCF, which does not matter here.
DCFGEN = """
import sys
sys.modules["pkg_resources"] = sys
from dcfgen import cli
cli.Master.write_dcf = lambda *_: None
cli.main()
"""


def run(*command, folder=None):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout


def dcfgen(bus_file, folder):
    """The writes, as a table of node, index, sub-index and bytes."""
    bus = yaml.safe_load(bus_file.read_text())
    defaults = bus.pop("defaults", {})
    bus |= {name: node | defaults for name, node in bus.pop("nodes", {}).items()}
    (folder / "flat.yml").write_text(yaml.safe_dump(bus, sort_keys=False))
    said = run(sys.executable, "-c", DCFGEN, "-S", "-v", "flat.yml", folder=folder)
    writes = re.findall(r"^(.*): writing \d+ bytes to 0x(\w+)/(\d+): (.*)$", said, re.MULTILINE)
    return "node\tindex\tsub\tbytes\n" + "".join(
        f"{bus[name]['node_id']}\t{index}\t{int(sub):02X}\t{data.replace(' ', '')}\n"
        for name, index, sub, data in writes
    )


class Machines(unittest.TestCase):
    maxDiff = None

    def assert_boots_to(self, bus_file, writes, folder):
        machine = str(folder / "machine.yaml")
        run(CANOPENCTL, "import", bus_file, "-o", machine)
        run(CANOPENCTL, "check", machine)
        rows = (line.split("\t") for line in writes.splitlines()[1:])
        last = {(int(node), int(index, 16), int(sub, 16)): data for node, index, sub, data in rows}
        last = {entry: data for entry, data in last.items() if entry[1] != CONTROLWORD}
        with served("--machine", machine) as address:
            run(CANOPENCTL, "boot", "--machine", machine, "--bus", f"slcan-tcp:{address}")
            with connected(address) as network:
                for node in {node for node, _, _ in last}:
                    network.add_node(node, canopen.ObjectDictionary())
                held = {at: network[at[0]].sdo.upload(*at[1:]).hex().upper() for at in last}
        self.assertEqual(held, last)

    def test_real_machines(self):
        bus_files = sorted(MACHINES.glob("*/bus.yml"))
        self.assertGreaterEqual(len(bus_files), 9)
        for bus_file in bus_files:
            table = bus_file.with_name("dcfgen.tsv")
            with self.subTest(bus_file.parent.name), tempfile.TemporaryDirectory() as folder:
                writes = table.read_text() if table.exists() else ""
                self.assert_boots_to(bus_file, writes, Path(folder))

    def test_own_machines(self):
        for name in ("lely", "ros"):
            with self.subTest(name), tempfile.TemporaryDirectory() as temporary:
                folder, stored = Path(temporary), OWN / f"{name}.tsv"
                eds = run(CANOPENCTL, "export", OWN / "drive.yaml", "--format", "eds")
                (folder / "drive.eds").write_text(eds)
                bus_file = folder / f"{name}.yml"
                bus_file.write_text((OWN / bus_file.name).read_text())
                writes = dcfgen(bus_file, folder)
                if os.environ.get("UPDATE_DCFGEN"):
                    stored.write_text(writes)
                self.assertEqual(writes, stored.read_text())
                self.assert_boots_to(bus_file, writes, folder)
