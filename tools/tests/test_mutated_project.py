"""The stored baseline against a changed copy of this project, which has no git history."""

import shutil
import tempfile
from pathlib import Path

from guard import ROOT, GuardTest

RUNTIME = ("api", "--only=canopen-runtime []")
LIB = "canopen-runtime/src/lib.rs"
METHOD = "pub const fn is_remote(&self) -> bool"
SUBJECT = "canopen_runtime::Frame::is_remote"


class MutatedProject(GuardTest):
    @classmethod
    def setUpClass(cls) -> None:
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.workspace = Path(folder.name) / "project"
        shutil.copytree(ROOT, cls.workspace, ignore=shutil.ignore_patterns("target", ".*"))

    def change_method(self, new: str) -> None:
        sources = self.workspace.glob("canopen-*/src/**/*.rs")
        [file] = [source for source in sources if METHOD in source.read_text()]
        self.replace(file, METHOD, new)

    def test_a_removed_method_fails(self) -> None:
        self.change_method(METHOD.replace("pub", "pub(crate)"))
        self.assert_breaks([f"{SUBJECT} is gone"], *RUNTIME)

    def test_a_changed_return_type_fails(self) -> None:
        self.change_method(METHOD.replace("bool", "Option<bool>"))
        self.assert_breaks([f"{SUBJECT}: no longer", "-> std::option::Option<bool>`"], *RUNTIME)

    def test_a_method_behind_a_feature_fails(self) -> None:
        self.change_method(f'#[cfg(feature = "std")] {METHOD}')
        self.assert_breaks([f"{SUBJECT} is gone\n    with the features []"], *RUNTIME)
        self.assert_passes("api", "--only=canopen-runtime [std]")

    def test_an_added_method_passes(self) -> None:
        self.change_method(f"pub fn added(&self) {{}} {METHOD}")
        self.assert_passes(*RUNTIME)

    def test_a_module_that_moves_and_is_re_exported_passes(self) -> None:
        moved = '#[path = "protocol/mod.rs"] mod wire; pub mod protocol { pub use crate::wire::*; }'
        self.replace(LIB, "pub mod protocol;", moved)
        self.assert_passes(*RUNTIME)
