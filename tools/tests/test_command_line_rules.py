"""The real canopenctl against the baseline of a release that had something more, or other."""

import lzma
import tempfile
from pathlib import Path

from guard import ROOT, TARGET, GuardTest


class CommandLineRules(GuardTest):
    workspace = ROOT
    target = TARGET

    @classmethod
    def setUpClass(cls) -> None:
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.baseline = Path(folder.name)

    def release(self, part: str, *lines: str) -> None:
        (self.baseline / f"{part}.txt.xz").write_bytes(lzma.compress("\n".join(lines).encode()))

    def test_a_lost_command_flag_or_value_fails(self) -> None:
        self.release(
            "cli",
            "# canopenctl",
            "canopenctl flash\taccepted",
            "canopenctl scan --quick\taccepted",
            "canopenctl scan --json\ttakes a value",
            "canopenctl scan -j\taccepted",
            "canopenctl export --format punch-card\taccepted",
            "canopenctl nmt dance\taccepted",
            "canopenctl export\truns\targument 1",
        )
        lost = ["flash", "--quick", "-j", "punch-card", "dance"]
        changed = ["--json: no longer `takes a value`", "also demands --format"]
        self.assert_breaks([*(f"{word} is gone" for word in lost), *changed], "cli")

    def test_a_word_that_the_help_hides_passes(self) -> None:
        self.release("cli", "# canopenctl", "canopenctl nmt preop\taccepted")
        self.assert_passes("cli")

    def test_a_lost_or_changed_json_field_fails(self) -> None:
        self.release(
            "json",
            "# scan",
            "scan --json: .nodes[].colour\tpresent",
            "scan --json: .nodes[].node\ta text",
        )
        self.assert_breaks([".colour is gone", ".node: no longer `a text`"], "json")

    def test_a_name_that_goes_or_changes_its_entry_fails(self) -> None:
        self.release(
            "names",
            "# tmcm-1240",
            "identity::COLOUR\tgenerated",
            "CONTROLWORD\tthe entry 6041h:00",
        )
        self.assert_breaks(["identity::COLOUR is gone", "now `the entry 6040h:00`"], "names")

    def test_a_renamed_entry_with_an_alias_passes(self) -> None:
        sample = "# tests/generated/descriptions/pump.yaml"
        self.release("names", sample, "sensors::MOTOR\tthe entry 2100h:01")
        self.assert_passes("names")

    def test_an_empty_baseline_is_no_pass(self) -> None:
        self.release("names", "# tmcm-1240")
        done = self.compat("check", "names")
        self.assertEqual(done.returncode, 2)
        self.assertIn("is empty", done.stderr)
