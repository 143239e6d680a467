"""Each rule of the API guard, on a workspace of two small crates."""

import subprocess
import tempfile
from pathlib import Path

from guard import GuardTest

BASE, DRIVE, MANIFEST = "base/src/lib.rs", "drive/src/lib.rs", "drive/Cargo.toml"
MODE = "#[derive(Clone, Debug)] pub enum Mode { Position, Velocity }"
AXIS = """pub struct Axis { id: u8 }
impl Axis {
    pub const fn new(id: u8) -> Self { Self { id } }
    pub fn id(&self) -> u8 { self.id }
    pub fn mode(&self) -> Mode { Mode::Position }
    pub fn halt(&self) {}
}"""
FILES = {
    "Cargo.toml": '[workspace]\nresolver = "3"\nmembers = ["base", "drive"]\n',
    "base/Cargo.toml": '[package]\nname = "base"\nversion = "1.0.0"\nedition = "2024"\n',
    BASE: f"{MODE}\npub fn first() -> Mode {{ Mode::Position }}\n",
    MANIFEST: """[package]
name = "drive"
version = "1.0.0"
edition = "2024"
[dependencies]
base.path = "../base"
[features]
default = ["std"]
std = []
""",
    DRIVE: f"""{MODE}
{AXIS}
impl From<base::Mode> for Mode {{ fn from(_: base::Mode) -> Self {{ Self::Position }} }}
#[non_exhaustive] pub enum State {{ Off, On }}
pub struct Limits {{ pub low: i32 }}
#[non_exhaustive] pub struct Report {{ pub done: bool }}
pub trait Bus {{ fn send(&self); fn flush(&self) {{}} }}
mod sealed {{ pub trait Sealed {{}} }}
pub trait Host: sealed::Sealed {{ fn now(&self); }}
pub fn log<T: Clone>(_value: T) {{}}
pub fn scan() {{}}
#[cfg(feature = "std")] pub fn open() {{}}
#[doc(hidden)] pub fn for_macros() {{}}
#[macro_export] macro_rules! device {{ ($name:ident) => {{}}; ($a:expr, $b:expr) => {{}}; }}
""",
}

BREAKS = [
    ("pub fn halt(&self) {}", "", "drive::Axis::halt is gone"),
    ("-> u8 { self.id }", "-> u16 { 0 }", "now `fn(self: &drive::Axis) -> u16`"),
    ("pub fn scan", '#[cfg(feature = "std")] pub fn scan', "drive::scan is gone"),
    ("pub const fn new", "pub fn new", "new: no longer `usable in constants`"),
    ("Velocity }", "Velocity, Torque }", "demands an arm for Torque"),
    ("Off, On", "Off, Booting, On", "On: no longer `discriminant 1`, now `discriminant 2`"),
    ("pub low: i32", "pub low: i32, pub high: i32", "demands the field high"),
    ("pub done: bool", "pub done: u8", "Report.done: no longer `field bool`"),
    ("fn send(&self);", "fn send(&self); fn close(&self);", "the item close"),
    ("fn flush(&self) {}", "fn flush(&self);", "the item flush"),
    ("Clone, Debug", "Debug", "no longer `std::clone::Clone for drive::Mode`"),
    ("{ id: u8 }", "{ id: u8, rc: std::rc::Rc<u8> }", "`std::marker::Send for drive::Axis`"),
    ("T: Clone", "T: Clone + Send", "demands T0: std::marker::Send"),
    ("pub fn for_macros", "fn for_macros", "drive::for_macros is gone"),
    ("($name:ident) => {};", "", "drive::device: no longer `macro ($:ident)`"),
]
ADDITIONS = [
    ("pub fn halt", "pub fn resume(&self) {} #[deprecated] pub fn halt"),
    ("Off, On", "Off, On, Booting"),
    ("pub done: bool", "pub done: bool, pub late: bool"),
    ("fn send(&self);", "fn send(&self); fn close(&self) {}"),
    ("fn now(&self);", "fn now(&self); fn sleep(&self);"),
    ("log<T: Clone>(_value: T)", "log<V>(_other: V)"),
    ("pub fn scan", "pub const fn scan"),
    ('#[cfg(feature = "std")] ', ""),
]


class ApiRules(GuardTest):
    @classmethod
    def setUpClass(cls) -> None:
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.workspace = Path(folder.name)
        cls.baseline = cls.workspace / "released"
        for name, text in FILES.items():
            (cls.workspace / name).parent.mkdir(parents=True, exist_ok=True)
            (cls.workspace / name).write_text(text)
        recorded = cls.compat("record", "api")
        if recorded.returncode:
            raise subprocess.SubprocessError(recorded.stderr)

    def test_each_break_is_named(self) -> None:
        for old, new, _ in BREAKS:
            self.replace(DRIVE, old, new)
        self.assert_breaks([message for _, _, message in BREAKS], "api")

    def test_a_feature_stays_and_stays_a_default(self) -> None:
        self.replace(MANIFEST, 'default = ["std"]', "default = []")
        self.assert_breaks(["no longer `turns on std`", "drive::open is gone"], "api")
        self.replace(MANIFEST, "std = []", "")
        self.assert_breaks(["drive: the feature std is gone"], "api")

    def test_additions_and_deprecations_pass(self) -> None:
        for old, new in ADDITIONS:
            self.replace(DRIVE, old, new)
        self.assert_passes("api")

    def test_types_may_move_to_another_crate_and_merge(self) -> None:
        conversion = next(line for line in FILES[DRIVE].splitlines() if "From<" in line)
        self.replace(DRIVE, conversion, "")
        self.replace(DRIVE, MODE, "pub use base::Mode;")
        self.replace(DRIVE, AXIS, "pub use base::moved::*;")
        hidden = f"mod hidden {{ use super::Mode; {AXIS} }}"
        self.replace(BASE, MODE, MODE + hidden + "pub mod moved { pub use crate::hidden::Axis; }")
        self.assert_passes("api")
        self.replace(BASE, "pub fn halt(&self) {}", "")
        self.assert_breaks(["drive::Axis::halt is gone"], "api")

    def test_code_that_does_not_compile_is_no_pass(self) -> None:
        self.replace(DRIVE, "pub fn scan() {}", "pub fn scan(")
        done = self.compat("check", "api")
        self.assertEqual(done.returncode, 2)
        self.assertIn("unclosed delimiter", done.stderr)
