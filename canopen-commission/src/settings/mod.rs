//! Which entries are settings, and so safe to write back.
//!
//! A description's `role` decides. Where it has none, the standards do. A vendor's own entry in a
//! plain EDS has neither, so its name and access are all there is to go by.

mod heuristics;

use std::fmt;

use canopen_codegen::model::{
    Access, Address, DataType, Description, Entry, ObjectKind, Role, TypeKind, Value,
};

/// The distance between one axis's objects and the next's.
const AXIS_STRIDE: u16 = 0x800;

/// Why a restore leaves an entry alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Omission {
    /// It cannot be written, or holds bulk data or bookkeeping.
    NoSetting,
    /// Writing it makes the device do something.
    Command,
    /// It is a target or an output.
    SetPoint,
    /// It is the node id.
    NodeId,
    /// It is the bit rate.
    BitRate,
    /// It belongs to one unit, and may not suit another.
    Calibration,
    /// Nothing says what it is, and its name or access suggests that it is no setting.
    Doubtful,
    /// The caller asked for it to be skipped.
    Skipped,
}

impl Omission {
    /// Whether the entry is written all the same when it is asked for by name.
    pub const fn can_be_included(self) -> bool {
        matches!(self, Self::Calibration | Self::Doubtful)
    }

    /// Whether a backup records the value, if only for reference.
    pub(crate) const fn is_recorded(self) -> bool {
        self.can_be_included() || matches!(self, Self::NodeId | Self::BitRate)
    }
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::NoSetting => "not a setting",
            Self::Command => "a command",
            Self::SetPoint => "a set-point",
            Self::NodeId => "the node id",
            Self::BitRate => "the bit rate",
            Self::Calibration => "the calibration of one unit",
            Self::Doubtful => "possibly a command, a set-point or a bus setting",
            Self::Skipped => "skipped as asked",
        })
    }
}

/// Why `entry` is not to be restored, or `None` if it is a setting.
pub(crate) fn omission(description: &Description, entry: &Entry) -> Option<Omission> {
    if !entry.access.is_writable() || entry.data_type == DataType::Domain {
        return Some(Omission::NoSetting);
    }
    let by_role = match entry.role {
        Some(Role::Command) => Some(Omission::Command),
        Some(Role::SetPoint) => Some(Omission::SetPoint),
        Some(Role::NodeId) => Some(Omission::NodeId),
        Some(Role::BitRate) => Some(Omission::BitRate),
        _ if entry.access == Access::Wo => Some(Omission::Command),
        Some(Role::Setting) => None,
        Some(Role::Calibration) => Some(Omission::Calibration),
        Some(_) => Some(Omission::Doubtful),
        None => unstated(description, entry),
    };
    let refused = (entry.refuse_download || entry.refuse_scan) && entry.role.is_none();
    by_role.or(refused.then_some(Omission::Doubtful))
}

/// Whether `value` is one that sets off an action, in an entry that otherwise holds a setting.
pub(crate) fn is_command_value(description: &Description, entry: &Entry, value: &Value) -> bool {
    let named = entry
        .meaning
        .as_ref()
        .and_then(|name| description.types.get(name));
    let Some(TypeKind::Enum(values)) = named.map(|named| &named.kind) else {
        return false;
    };
    let mut values = values.iter();
    values.any(|named| Some(named.value) == value.as_integer() && named.command)
}

/// What to add to a CiA 402 index for each axis that a device can have.
pub(crate) fn every_axis() -> impl Iterator<Item = u16> {
    (0..8).map(|axis| axis * AXIS_STRIDE)
}

/// Those of [`every_axis`] that the description has.
pub(crate) fn axis_offsets(description: &Description) -> impl Iterator<Item = u16> {
    // Many vendors' files leave the profile in 1000h out, and some get it wrong.
    every_axis().filter(|offset| {
        let word = |index: u16| description.entry(Address::new(index + offset, 0));
        let is_word = |index| word(index).is_some_and(|word| word.data_type.is_integer());
        let pair = is_word(0x6040) && is_word(0x6041);
        pair && (description.profile.is_none_or(|p| matches!(p, 301 | 402))
            || word(0x6040).is_some_and(|word| word.standard_type.is_some()))
    })
}

/// The index on the first axis that corresponds to `index`.
pub(crate) const fn first_axis(index: u16) -> u16 {
    match index {
        0x6000..=0x9FFF => 0x6000 + index % AXIS_STRIDE,
        _ => index,
    }
}

fn unstated(description: &Description, entry: &Entry) -> Option<Omission> {
    let Address { index, sub } = entry.address;
    let group = description.objects.get(&index);
    let is_mapping = matches!(index, 0x1600..=0x17FF | 0x1A00..=0x1BFF);
    if sub == 0 && !is_mapping && group.is_some_and(|group| group.kind != ObjectKind::Variable) {
        return Some(Omission::NoSetting);
    }
    let is_drive = description.profile == Some(402) || axis_offsets(description).next().is_some();
    // A file with a few entries and no profile may be a drive's all the same.
    let may_be_drive = is_drive || description.profile.is_none_or(|profile| profile == 301);
    match (first_axis(index), sub) {
        (..=0x1FFF, _) => return communication(index, sub),
        (0x6000..=0x67FF, _) if !may_be_drive => {}
        (0x6040 | 0x6060 | 0x60B8, _) | (0x60C4, 4 | 6) => return Some(Omission::Command),
        (0x6042 | 0x6052 | 0x6071 | 0x607A | 0x60B0..=0x60B2 | 0x60C1 | 0x60EA | 0x60FF, _)
        | (0x60FE, ..=1) => return Some(Omission::SetPoint),
        // Actual and demand values, which some vendors make writable in order to set them.
        (0x603F | 0x6041 | 0x6043 | 0x6044 | 0x6053..=0x6055 | 0x6061..=0x6064, _)
        | (0x6069 | 0x606B | 0x606C | 0x6074 | 0x6077..=0x6079 | 0x60B9..=0x60BD, _)
        | (0x60D5..=0x60D8 | 0x60E3..=0x60E5 | 0x60F4 | 0x60FA | 0x60FC | 0x60FD, _)
        | (0x6502 | 0x67FF, _) => return Some(Omission::NoSetting),
        (0x6000..=0x60F5, _) if is_drive => return None,
        _ => {}
    }
    // Whoever cites the manual for an entry has read it, and would have given it a role.
    let curated = entry.section.is_some() || entry.unverified.is_some();
    let doubtful = !curated && heuristics::is_doubtful(description, entry, is_drive);
    doubtful.then_some(Omission::Doubtful)
}

/// CiA 301 and CiA 302. What they do not define as a parameter is not written.
fn communication(index: u16, sub: u8) -> Option<Omission> {
    match (index, sub) {
        // Reserved; a device must refuse it.
        (0x1400..=0x15FF | 0x1800..=0x19FF, 4) => Some(Omission::NoSetting),
        (0x1005..=0x1007 | 0x100C | 0x100D | 0x1012 | 0x1014..=0x1017 | 0x1019, _)
        | (0x1028 | 0x1029 | 0x1201..=0x12FF | 0x1400..=0x1BFF, _)
        | (0x1F80 | 0x1F81 | 0x1F84..=0x1F89 | 0x1FA0..=0x1FFF, _) => None,
        (0x1003 | 0x1010 | 0x1011 | 0x1023..=0x1026, _)
        | (0x1F25 | 0x1F50 | 0x1F51 | 0x1F82 | 0x1F83, _) => Some(Omission::Command),
        (0x1013, _) => Some(Omission::SetPoint),
        (0x100B, _) => Some(Omission::NodeId),
        (..=0x1022 | 0x1200, _) => Some(Omission::NoSetting),
        _ => Some(Omission::Doubtful),
    }
}
