"""Which suites .ci/run runs, with and without the shared folder."""

import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SELECT = Path(__file__).resolve().parents[2] / ".ci" / "select"


class Select(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.root = Path(folder.name)
        shutil.copy(SELECT, self.root)
        (self.root / "suites").mkdir()
        (self.root / "suites/plain").write_text("true\n")
        (self.root / "suites/vendors").write_text("# Shared: corpus/files\n")
        self.files = self.root / "shared/corpus/files"

    def select(self, *suites: str) -> subprocess.CompletedProcess[str]:
        command = ["./select", "shared", *suites]
        return subprocess.run(command, cwd=self.root, capture_output=True, text=True)

    def assert_refused(self, message: str, *suites: str) -> None:
        done = self.select(*suites)
        self.assertEqual(done.returncode, 1)
        self.assertIn(message, done.stderr)

    def test_without_the_folder_its_suites_are_left_out(self) -> None:
        done = self.select()
        self.assertEqual((done.returncode, done.stdout), (0, "alone plain\nabsent vendors\n"))

    def test_with_the_folder_all_run(self) -> None:
        self.files.mkdir(parents=True)
        (self.files / "a.eds").touch()
        done = self.select()
        self.assertEqual((done.returncode, done.stdout), (0, "alone plain\nshared vendors\n"))

    def test_a_folder_without_the_input_is_an_error(self) -> None:
        (self.root / "shared").mkdir()
        self.assert_refused("vendors needs shared/corpus/files")
        self.files.mkdir(parents=True)
        self.assert_refused("vendors needs shared/corpus/files")

    def test_a_named_suite_must_be_able_to_run(self) -> None:
        self.assertEqual(self.select("plain").stdout, "alone plain\n")
        self.assert_refused("vendors needs shared/corpus/files", "plain", "vendors")
        self.assert_refused("there is no suite other", "other")
