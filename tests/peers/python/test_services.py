"""python-canopen's client against a simulated node."""

import unittest
from functools import partial
from pathlib import Path

import canopen
from canopen import lss
from canopen.sdo.base import SdoVariable
from simulated_bus import PATIENCE, simulated, wait_until

EDS = str(Path(__file__).parent.parent / "gauge.eds")
IDENTITY = [0x100, 1, 0x10000, 0x80000002]


class Services(unittest.TestCase):
    def setUp(self) -> None:
        self.network = self.enterContext(simulated(f"{EDS}@5"))
        self.node = self.network.add_node(5, EDS)

    def frames(self, can_id: int) -> list[bytes]:
        """A list that grows by the data of each frame with this identifier."""
        seen: list[bytes] = []
        self.network.subscribe(can_id, lambda _, data, __: seen.append(bytes(data)))
        return seen

    def test_every_default_is_what_the_peer_reads_in_the_file(self) -> None:
        compared = 0
        for item in self.node.sdo.values():
            members = [item] if isinstance(item, SdoVariable) else item.values()
            for entry in members:
                if entry.od.default is not None:
                    self.assertEqual(entry.raw, entry.od.default, entry.name)
                    compared += 1
        self.assertEqual(compared, 31)

    def test_expedited_and_segmented_writes(self) -> None:
        values = {"Trim": -128, "Level": 65534, "Bias": -70000, "Gain": -0.25, "Total": 2**64 - 2}
        for name, value in {**values, "Label": "north boiler"}.items():
            self.node.sdo[name].raw = value
            self.assertEqual(self.node.sdo[name].raw, value)
        self.node.sdo.download(0x2000, 0, b"\x34\x12", force_segment=True)
        self.assertEqual(self.node.sdo["Level"].raw, 0x1234)
        with self.node.sdo["Table"].open("wb") as unsized:
            unsized.write(b"of no stated size")
        self.assertEqual(self.node.sdo["Table"].raw, b"of no stated size")

    def test_blocks_with_and_without_a_checksum(self) -> None:
        table = self.node.sdo["Table"]
        for size in (1, 7, 8, 889, 890, 2000):
            for crc in (True, False):
                data = bytes((at + crc) % 251 for at in range(size))
                with table.open(
                    "wb", size=size, block_transfer=True, request_crc_support=crc
                ) as to:
                    to.write(data)
                with table.open("rb", block_transfer=True, request_crc_support=crc) as source:
                    self.assertEqual(source.read(), data)
        self.assertEqual(table.raw, data)

    def test_refusals(self) -> None:
        for code, index, sub, data in [
            (0x06020000, 0x3000, 0, None),
            (0x06090011, 0x1018, 9, None),
            (0x06010001, 0x2008, 0, None),
            (0x06010002, 0x1000, 0, b"1234"),
            (0x06010002, 0x1008, 0, b"another name"),
            (0x06070013, 0x2000, 0, b"1"),
            (0x06070012, 0x2000, 0, b"12345"),
        ]:
            with self.assertRaises(canopen.SdoAbortedError) as refusal:
                if data is None:
                    self.node.sdo.upload(index, sub)
                else:
                    self.node.sdo.download(index, sub, data)
            self.assertEqual(refusal.exception.code, code, hex(index))

    def test_remapped_pdos_on_sync_on_request_and_by_timer(self) -> None:
        values = {"Trim": -3, "Offset": -70000, "Level": 0xBEEF}
        sent, received = self.node.rpdo[1], self.node.tpdo[1]
        for pdo in (sent, received):
            pdo.read()
            pdo.clear()
            for name in values:
                pdo.add_variable(name)
            pdo.save()
        seen: list[dict[str, object]] = []
        received.add_callback(lambda pdo: seen.append({field.name: field.raw for field in pdo}))
        self.node.nmt.state = "OPERATIONAL"
        for name, value in values.items():
            sent[name].raw = value
        sent.transmit()
        self.network.sync.transmit()
        self.assertEqual(self.node.sdo["Offset"].raw, -70000)
        self.assertEqual(seen, [values])

        received.trans_type = 253
        received.save()
        received.remote_request()
        wait_until(lambda: len(seen) == 2)
        received.trans_type, received.event_timer = 255, 10
        received.save()
        wait_until(lambda: len(seen) >= 5)
        self.assertEqual(seen[:5], [values] * 5)

    def test_states_in_heartbeats_and_a_reset(self) -> None:
        beats = self.frames(0x705)
        self.node.sdo["Level"].raw = 1
        self.node.sdo["Producer heartbeat time"].raw = 10
        for state, byte in [("OPERATIONAL", 5), ("STOPPED", 4), ("PRE-OPERATIONAL", 127)]:
            beats.clear()
            self.node.nmt.state = state
            wait_until(partial(beats.count, bytes([byte])))
            self.assertEqual(self.node.nmt.wait_for_heartbeat(PATIENCE), state)
        self.node.nmt.state = "RESET"
        self.assertEqual(self.node.sdo["Level"].raw, 400)
        self.assertEqual(beats[-1], b"\0")

    def test_node_guarding_toggles(self) -> None:
        self.node.sdo.upload(0x1000, 0)
        answers = self.frames(0x705)
        self.node.nmt.start_node_guarding(0.02)
        wait_until(lambda: len(answers) >= 3)
        self.node.nmt.stop_node_guarding()
        self.assertEqual(answers[:3], [b"\x7f", b"\xff", b"\x7f"])

    def test_an_emergency_when_the_masters_heartbeat_stops(self) -> None:
        self.node.sdo[0x1016][1].raw = 127 << 16 | 50
        self.network.send_message(0x77F, b"\x05")
        wait_until(lambda: self.node.emcy.active)
        emergency = self.node.emcy.active[0]
        self.assertEqual((emergency.code, emergency.register), (0x8130, 0x11))
        self.assertEqual(self.node.sdo["Error register"].raw, 0x11)
        self.network.send_message(0x77F, b"\x05")
        wait_until(lambda: len(self.node.emcy.log) >= 2)
        self.assertEqual(self.node.emcy.log[1].code, 0)

    def test_lss_selects_the_node_and_gives_it_another_id(self) -> None:
        master = self.network.lss
        master.RESPONSE_TIMEOUT = PATIENCE
        self.assertTrue(master.send_switch_state_selective(*IDENTITY))
        parts = range(lss.CS_INQUIRE_VENDOR_ID, lss.CS_INQUIRE_SERIAL_NUMBER + 1)
        self.assertEqual([master.inquire_lss_address(part) for part in parts], IDENTITY)
        self.assertEqual(master.inquire_node_id(), 5)
        self.assertRaises(lss.LssError, master.configure_node_id, 128)
        master.configure_node_id(9)
        master.configure_bit_timing(2)
        master.store_configuration()
        master.send_switch_state_global(master.WAITING_STATE)
        self.node.nmt.state = "RESET COMMUNICATION"
        self.assertEqual(self.network.add_node(9, EDS).sdo[0x1800][1].raw, 0x189)


class Fastscan(unittest.TestCase):
    def test_a_node_without_an_id_is_found_and_boots_with_one(self) -> None:
        with simulated(f"{EDS}@255") as network:
            # Each of the five bits that are set costs one timeout.
            network.lss.RESPONSE_TIMEOUT = 1
            self.assertEqual(network.lss.fast_scan(), (True, IDENTITY))
            network.lss.configure_node_id(7)
            network.lss.send_switch_state_global(network.lss.WAITING_STATE)
            self.assertEqual(network.add_node(7, EDS).sdo["Level"].raw, 400)
