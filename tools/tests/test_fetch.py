"""The corpus is fetched from a mirror in a temporary folder."""

import subprocess
import sys
import tempfile
import unittest
from hashlib import sha256
from pathlib import Path

FETCH = Path(__file__).resolve().parents[1] / "corpus" / "fetch.py"
CONTENT = b"[FileInfo]\r\nDescription=M\xfcller\r\n"


class Fetch(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.root = Path(folder.name)
        self.published = self.root / "mirror/owner/project/abc/eds files/pump #1.eds"
        self.published.parent.mkdir(parents=True)
        self.published.write_bytes(CONTENT)
        self.fetched = self.root / "shared/corpus/files/pump.eds"
        (self.root / "sources.tsv").write_text(
            "file\trepository\tcommit\tpath\tsha256\n"
            "pump.eds\thttps://example.invalid/owner/project\tabc\teds files/pump #1.eds\t"
            f"{sha256(CONTENT).hexdigest()}\n"
        )

    def fetch(self, status: int, message: str, *flags: str) -> None:
        mirror = (self.root / "mirror").as_uri()
        command = [sys.executable, str(FETCH), "shared", "--sources=sources.tsv", *flags]
        done = subprocess.run(
            [*command, f"--mirror={mirror}"], cwd=self.root, capture_output=True, text=True
        )
        self.assertIn(message, done.stdout + done.stderr)
        self.assertEqual(done.returncode, status)

    def test_a_file_arrives_byte_for_byte_and_only_once(self) -> None:
        self.fetch(0, "1 of 1 files")
        self.assertEqual(self.fetched.read_bytes(), CONTENT)
        self.published.unlink()
        self.fetch(0, "1 of 1 files")

    def test_another_content_is_refused(self) -> None:
        self.published.write_bytes(b"other")
        self.fetch(1, "has another checksum")
        self.assertFalse(self.fetched.exists())

    def test_a_source_that_is_gone_is_named(self) -> None:
        self.published.unlink()
        self.fetch(1, "pump.eds: cannot fetch file://")

    def test_a_damaged_file_is_found_and_then_replaced(self) -> None:
        self.fetch(1, "it is missing", "--check")
        self.fetch(0, "1 of 1 files")
        self.fetched.write_bytes(CONTENT[:5])
        self.fetch(1, "it has another checksum", "--check")
        self.fetch(0, "1 of 1 files")
        self.assertEqual(self.fetched.read_bytes(), CONTENT)
