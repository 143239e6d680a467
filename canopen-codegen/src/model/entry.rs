//! Objects and their entries.

use std::fmt;
use std::ops::RangeInclusive;

use super::{Address, DataType, StandardType, Value};

/// What stands at one index. A variable has a single entry at sub-index 0, which holds its
/// name and documentation as well.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Object {
    /// The index.
    pub index: u16,
    /// The source's own name.
    pub name: String,
    /// The text to make a group's Rust name from, in place of `name`.
    pub rust_name: Option<String>,
    /// Former Rust names of a group, kept as deprecated aliases.
    pub aliases: Vec<String>,
    /// What a group is for.
    pub description: Option<String>,
    /// Variable, array or record.
    pub kind: ObjectKind,
    /// The entries, in rising order of sub-index.
    pub entries: Vec<Entry>,
}

impl Object {
    /// An object with no entries yet.
    pub fn new(index: u16, name: impl Into<String>, kind: ObjectKind) -> Self {
        Self {
            index,
            name: name.into(),
            rust_name: None,
            aliases: Vec::new(),
            description: None,
            kind,
            entries: Vec::new(),
        }
    }

    /// The entry at `sub`.
    pub fn entry(&self, sub: u8) -> Option<&Entry> {
        self.entries.get(self.position(sub).ok()?)
    }

    /// The entry at `sub`, to change.
    pub fn entry_mut(&mut self, sub: u8) -> Option<&mut Entry> {
        let at = self.position(sub).ok()?;
        self.entries.get_mut(at)
    }

    /// Puts `entry` in its place, and returns the one that stood there.
    pub fn insert(&mut self, entry: Entry) -> Option<Entry> {
        match self.position(entry.address.sub) {
            Ok(at) => Some(std::mem::replace(self.entries.get_mut(at)?, entry)),
            Err(at) => {
                self.entries.insert(at, entry);
                None
            }
        }
    }

    fn position(&self, sub: u8) -> Result<usize, usize> {
        self.entries
            .binary_search_by_key(&sub, |entry| entry.address.sub)
    }
}

/// How an object's entries relate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ObjectKind {
    /// One value.
    Variable,
    /// Values of one kind, counted by sub-index 0. Vendors do mix types in arrays.
    Array,
    /// Values of different kinds.
    Record,
}

/// One value in the object dictionary.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// Where it lives.
    pub address: Address,
    /// The source's own name.
    pub name: String,
    /// The text to make the Rust name from, in place of `name`.
    pub rust_name: Option<String>,
    /// Former Rust names, kept as deprecated aliases.
    pub aliases: Vec<String>,
    /// What it is for.
    pub description: Option<String>,
    /// Its type on the wire.
    pub data_type: DataType,
    /// Whether it can be read and written.
    pub access: Access,
    /// Which PDOs can carry it.
    pub mappable: Mappable,
    /// The factory value.
    pub default: Option<Value>,
    /// The value configured in a DCF or XDC.
    pub configured: Option<Value>,
    /// The lower limit.
    pub low: Option<Value>,
    /// The upper limit.
    pub high: Option<Value>,
    /// Whether `low` was stated in YAML and so is enforced. A vendor file's limit is advice.
    pub low_enforced: bool,
    /// Whether `high` was stated in YAML and so is enforced.
    pub high_enforced: bool,
    /// The only whole numbers that may be written, in rising order; empty for any within the
    /// limits.
    pub allowed: Vec<RangeInclusive<i64>>,
    /// The physical meaning of one count.
    pub unit: Option<Unit>,
    /// The key in [`Description::types`](super::Description::types) of its enum or bits.
    pub meaning: Option<String>,
    /// The runtime's CiA 402 type that it has in Rust. With one, `meaning` only adds the
    /// vendor's own bits or values.
    pub standard_type: Option<StandardType>,
    /// When the device accepts a write.
    pub writable: Writable,
    /// When a write takes effect.
    pub effect: Effect,
    /// What a write does, where the description says.
    pub role: Option<Role>,
    /// Whether a configuration tool must not write it: bit 0 of an EDS's `ObjFlags`.
    pub refuse_download: bool,
    /// Whether a tool that reads the whole dictionary must skip it: bit 1 of `ObjFlags`.
    pub refuse_scan: bool,
    /// The manual's section on it.
    pub section: Option<String>,
    /// Why it departs from what the manual or the vendor's file prints.
    pub corrected: Option<Note>,
    /// What about it no source settles.
    pub unverified: Option<Note>,
    /// Whether YAML says `unit: none`, so that the standard's unit does not apply either.
    pub(crate) denies_unit: bool,
    /// Whether YAML says `values: none` or `bits: none`, so that the standard's do not apply either.
    pub(crate) denies_meaning: bool,
}

impl Entry {
    /// An entry that is not mappable and has nothing else stated.
    pub fn new(
        address: Address,
        name: impl Into<String>,
        data_type: DataType,
        access: Access,
    ) -> Self {
        Self {
            address,
            name: name.into(),
            rust_name: None,
            aliases: Vec::new(),
            description: None,
            data_type,
            access,
            mappable: Mappable::No,
            default: None,
            configured: None,
            low: None,
            high: None,
            low_enforced: false,
            high_enforced: false,
            allowed: Vec::new(),
            unit: None,
            meaning: None,
            standard_type: None,
            writable: Writable::Always,
            effect: Effect::Immediately,
            role: None,
            refuse_download: false,
            refuse_scan: false,
            section: None,
            corrected: None,
            unverified: None,
            denies_unit: false,
            denies_meaning: false,
        }
    }

    pub(crate) fn set_object_flags(&mut self, flags: u32) {
        self.refuse_download = flags & 1 != 0;
        self.refuse_scan = flags & 2 != 0;
    }

    /// The value that a node starts with: the configured one, or else the default.
    pub fn initial(&self) -> Option<&Value> {
        self.configured.as_ref().or(self.default.as_ref())
    }
}

/// The access types of CiA 306.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    /// Read-only.
    Ro,
    /// Write-only.
    Wo,
    /// Read and write.
    Rw,
    /// Read and write; a process input, meant for TPDOs.
    Rwr,
    /// Read and write; a process output, meant for RPDOs.
    Rww,
    /// Read-only and never changing.
    Const,
}

impl Access {
    /// Every access type.
    pub const ALL: [Self; 6] = [
        Self::Ro,
        Self::Wo,
        Self::Rw,
        Self::Rwr,
        Self::Rww,
        Self::Const,
    ];

    /// The name in an EDS, in lower case.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ro => "ro",
            Self::Wo => "wo",
            Self::Rw => "rw",
            Self::Rwr => "rwr",
            Self::Rww => "rww",
            Self::Const => "const",
        }
    }

    /// The same access, but for a direction that `mappable` contradicts.
    pub(crate) const fn agreeing_with(self, mappable: Mappable) -> Self {
        match (self, mappable) {
            (Self::Rwr, Mappable::Rpdo) => Self::Rww,
            (Self::Rww, Mappable::Tpdo) => Self::Rwr,
            _ => self,
        }
    }

    /// Whether an SDO can read it.
    pub const fn is_readable(self) -> bool {
        !matches!(self, Self::Wo)
    }

    /// Whether an SDO can write it.
    pub const fn is_writable(self) -> bool {
        !matches!(self, Self::Ro | Self::Const)
    }
}

impl fmt::Display for Access {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Which PDOs can carry an entry, seen from the device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mappable {
    /// None.
    No,
    /// Those that the device receives.
    Rpdo,
    /// Those that the device transmits.
    Tpdo,
    /// Both kinds.
    Both,
}

impl Mappable {
    /// What `PDOMapping=1` in an EDS means for an entry with this access.
    pub(crate) const fn from_access(access: Access) -> Self {
        match access {
            Access::Ro | Access::Const | Access::Rwr => Self::Tpdo,
            Access::Wo | Access::Rww => Self::Rpdo,
            Access::Rw => Self::Both,
        }
    }

    /// Whether an RPDO can carry the entry.
    pub const fn in_rpdo(self) -> bool {
        matches!(self, Self::Rpdo | Self::Both)
    }

    /// Whether a TPDO can carry the entry.
    pub const fn in_tpdo(self) -> bool {
        matches!(self, Self::Tpdo | Self::Both)
    }
}

/// A physical unit: one count is `scale` times `symbol`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unit {
    /// Such as `mm/s`; empty for a pure factor.
    pub symbol: String,
    /// Finite and not zero.
    pub scale: f64,
}

impl Unit {
    /// `scale` times `symbol`.
    pub fn new(symbol: impl Into<String>, scale: f64) -> Self {
        let symbol = symbol.into();
        Self { symbol, scale }
    }
}

/// When a device accepts a write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Writable {
    /// At any time.
    Always,
    /// While the power stage is off: not in Operation Enabled or Quick Stop Active.
    WhileDisabled,
    /// Only in the CiA 402 state Switch On Disabled.
    SwitchOnDisabled,
    /// Only in the NMT state Pre-operational.
    PreOperational,
}

/// When a written value takes effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effect {
    /// At once.
    Immediately,
    /// Once the motor stands still.
    AtStandstill,
    /// Once the drive has been disabled.
    AfterDisable,
    /// After it is stored and the device is restarted.
    AfterRestart,
}

/// What writing an entry does. A backup restores settings only.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Changes how the device behaves from then on.
    Setting,
    /// Makes the device do something once, such as storing or clearing.
    Command,
    /// Gives a target or an output for the process.
    SetPoint,
    /// Changes the node id.
    NodeId,
    /// Changes the bit rate.
    BitRate,
    /// Sets what the factory fitted to this one unit. A restore writes it only when asked.
    Calibration,
}

/// A reason, and where in the manual to look.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// The reason.
    pub reason: String,
    /// The manual's section.
    pub section: Option<String>,
}

impl Note {
    /// A reason, with the manual's section if there is one.
    pub fn new(reason: impl Into<String>, section: Option<String>) -> Self {
        let reason = reason.into();
        Self { reason, section }
    }
}
