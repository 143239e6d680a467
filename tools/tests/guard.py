"""Runs tools/compat on a workspace that a test may change."""

import os
import subprocess
import sys
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()


class GuardTest(unittest.TestCase):
    workspace: Path
    baseline = ROOT / "tools" / "compat" / "released"
    target = TARGET / "mutants"

    @classmethod
    def compat(cls, *arguments: str) -> subprocess.CompletedProcess[str]:
        places = [f"--workspace={cls.workspace}", f"--baseline={cls.baseline}"]
        return subprocess.run(
            [sys.executable, "-B", str(ROOT / "tools" / "compat"), *arguments, *places],
            env={**os.environ, "CARGO_TARGET_DIR": str(cls.target)},
            capture_output=True,
            text=True,
        )

    def replace(self, file: str | Path, old: str, new: str) -> None:
        """Until the end of the test."""
        path = self.workspace / file
        text = path.read_text()
        self.assertIn(old, text)
        self.addCleanup(path.write_text, text)
        path.write_text(text.replace(old, new, 1))

    def assert_passes(self, *arguments: str) -> None:
        done = self.compat("check", *arguments)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertIn(" 0 broken", done.stdout)

    def assert_breaks(self, messages: list[str], *arguments: str) -> None:
        done = self.compat("check", *arguments)
        self.assertEqual(done.returncode, 1, done.stdout + done.stderr)
        for message in messages:
            with self.subTest(message):
                self.assertIn(message, done.stdout)
