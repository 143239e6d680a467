"""python-canopen's CiA 402 state machine against each simulated drive."""

import logging
import subprocess
import tempfile
import unittest
from pathlib import Path

from canopen.profiles.p402 import BaseNode402
from simulated_bus import CANOPENCTL, PATIENCE, simulated, wait_until

DRIVES = ["zimmer-acs40", "zimmer-acs60", "tmcm-1240", "isv2-can", "esimot"]

BaseNode402.TIMEOUT_SWITCH_STATE_SINGLE = PATIENCE
BaseNode402.TIMEOUT_SWITCH_STATE_FINAL = PATIENCE
# It warns of each access that goes by SDO.
logging.getLogger("canopen.profiles.p402").setLevel(logging.ERROR)


def exported(drive: str) -> BaseNode402:
    with tempfile.TemporaryDirectory() as folder:
        eds = Path(folder, "drive.eds")
        subprocess.run([CANOPENCTL, "export", drive, "--format", "eds", "-o", eds], check=True)
        return BaseNode402(3, str(eds))


class Drives(unittest.TestCase):
    def enable_and_disable(self, node: BaseNode402) -> None:
        for state, bits in [("OPERATION ENABLED", 0x27), ("READY TO SWITCH ON", 0x21)]:
            node.state = state
            self.assertEqual(node.sdo[0x6041].raw & 0x6F, bits)

    def use_pdos(self, node: BaseNode402) -> None:
        """Restarts the node, and runs its default PDOs."""
        node.nmt.state = "RESET"
        node.nmt.state = "PRE-OPERATIONAL"
        node.setup_402_state_machine()
        node.nmt.state = "OPERATIONAL"
        node.network.sync.start(0.01)
        for pdo in node.rpdo.values():
            if pdo.enabled and pdo.is_periodic:
                pdo.start(0.01)
        wait_until(lambda: node.statusword)

    def test_by_sdo_and_by_the_default_pdos(self) -> None:
        for drive in DRIVES:
            with self.subTest(drive), simulated(f"{drive}@3") as network:
                node = exported(drive)
                network.add_node(node)
                node.nmt.state = "OPERATIONAL"
                self.enable_and_disable(node)
                self.use_pdos(node)
                self.enable_and_disable(node)
