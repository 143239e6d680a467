//! One difference between two descriptions.

use std::fmt;

use crate::model::Address;

macro_rules! change_kinds {
    ($($(#[$docs:meta])* $variant:ident = $name:literal,)*) => {
        /// What about an entry or a device has changed.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum ChangeKind {
            $($(#[$docs])* $variant,)*
        }

        impl ChangeKind {
            /// The name in reports and in JSON, such as `default_pdo`.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }
    };
}

change_kinds! {
    /// Only the new description has an entry at this address.
    Added = "added",
    /// Only the old description has an entry at this address.
    Removed = "removed",
    /// The type on the wire.
    Retyped = "retyped",
    /// The entry's name in the source.
    Renamed = "renamed",
    /// The entry's name and type now stand at another address. This is a guess, and comes on top
    /// of what is reported for each of the two addresses.
    Moved = "moved",
    /// The entry's Rust path now reaches another entry.
    NameReused = "name_reused",
    /// The entry's constant or its aliases, while its name in the source is the same.
    RustName = "rust_name",
    /// The name of an array or record, in the source or in Rust.
    GroupRenamed = "group_renamed",
    /// Whether an object is a variable, an array that can be indexed, or a record.
    ObjectKind = "object_kind",
    /// The enum or flag type in Rust, while the type on the wire is the same.
    RustType = "rust_type",
    /// The access type.
    Access = "access",
    /// Which PDOs can carry the entry.
    Mappability = "mappability",
    /// The limits, or whether they are enforced.
    Limits = "limits",
    /// The factory value.
    Default = "default",
    /// The value configured in a DCF or XDC.
    Configured = "configured",
    /// The unit or its scale.
    Scale = "scale",
    /// When the entry may be written, when a write takes effect, or what a write does.
    WriteRules = "write_rules",
    /// The values of the entry's enum.
    EnumValues = "enum_values",
    /// The entry's flags and bit fields.
    Bits = "bits",
    /// A default PDO's mapping or its struct. The address is that of the mapping object.
    DefaultPdo = "default_pdo",
    /// A named PDO layout.
    PdoLayout = "pdo_layout",
    /// The vendor id, product code or revision. The address is that in 1018h.
    Identity = "identity",
    /// The device profile. The address is 1000h.
    Profile = "profile",
    /// An axis's modes of operation. The address is the axis's 6502h.
    DriveModes = "drive_modes",
    /// A drive's units, homing methods or departures from CiA 402.
    Drive = "drive",
    /// What the device can do on the bus, or the node id and bit rate that it starts with.
    Communication = "communication",
    /// A named set of parameters.
    Preset = "preset",
    /// The fault table.
    Faults = "faults",
}

impl fmt::Display for ChangeKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// One difference between two descriptions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// What has changed.
    pub kind: ChangeKind,
    /// The entry, or sub-index 0 for a whole object. `None` for what has no address, such as a
    /// preset.
    pub address: Option<Address>,
    /// What a program calls it: the old Rust path where there is one.
    pub subject: String,
    /// Whether a program written for the old description may no longer compile, or no longer
    /// reach what it meant.
    pub breaking: bool,
    /// Whether a program may still compile and yet behave differently.
    pub silent: bool,
    /// What it was, as text for people.
    pub old: Option<String>,
    /// What it is now, as text for people.
    pub new: Option<String>,
    /// The consequence, where it is not plain.
    pub note: Option<String>,
}

impl Change {
    pub(super) fn new(kind: ChangeKind, address: Option<Address>, subject: impl ToString) -> Self {
        Self {
            kind,
            address,
            subject: subject.to_string(),
            breaking: false,
            silent: false,
            old: None,
            new: None,
            note: None,
        }
    }

    pub(super) fn was(mut self, old: impl ToString) -> Self {
        self.old = Some(old.to_string());
        self
    }

    pub(super) fn now(mut self, new: impl ToString) -> Self {
        self.new = Some(new.to_string());
        self
    }

    pub(super) fn breaking_if(mut self, breaking: bool) -> Self {
        self.breaking = breaking;
        self
    }

    pub(super) fn silent_if(mut self, silent: bool) -> Self {
        self.silent = silent;
        self
    }

    pub(super) fn noting(mut self, note: impl Into<Option<String>>) -> Self {
        self.note = note.into();
        self
    }
}
