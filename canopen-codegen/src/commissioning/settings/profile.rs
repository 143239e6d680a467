//! Which profile each of a device's eight logical devices follows (CiA 301, 7.4.1).

use crate::model::{Address, Description, ObjectKind};

/// The distance between one axis's objects and the next's.
const AXIS_STRIDE: u16 = 0x800;

/// What to add to a CiA 402 index for each axis that a device can have.
pub fn every_axis() -> impl Iterator<Item = u16> {
    (0..8).map(|axis| axis * AXIS_STRIDE)
}

/// Those of [`every_axis`] that the description has.
pub fn axis_offsets(description: &Description) -> impl Iterator<Item = u16> {
    // Many vendors' files leave the profile in 1000h out, and some get it wrong.
    every_axis().filter(|offset| {
        let word = |index: u16| description.entry(Address::new(index + offset, 0));
        let is_word = |index| word(index).is_some_and(|word| word.data_type.is_integer());
        let has_size = |index, size| word(index).is_some_and(|w| w.data_type.size() == Some(size));
        let pair = is_word(0x6040) && is_word(0x6041);
        pair && (description.profile.is_none_or(|p| matches!(p, 301 | 402))
            || word(0x6040).is_some_and(|word| word.standard_type.is_some())
            || has_size(0x6040, 2) && has_size(0x6041, 2) && has_size(0x6060, 1))
    })
}

/// The index on the first axis that corresponds to `index`.
pub const fn first_axis(index: u16) -> u16 {
    match index {
        0x6000..=0x9FFF => 0x6000 + index % AXIS_STRIDE,
        _ => index,
    }
}

/// The profile of each logical device, where anything tells it.
pub(super) struct Profiles(Vec<Option<u16>>);

impl Profiles {
    pub(super) fn of(description: &Description) -> Self {
        let axes: Vec<_> = axis_offsets(description).collect();
        let first = match axes.first() {
            Some(0) => Some(402),
            _ => description.profile.filter(|&profile| profile != 301),
        };
        let profile = |offset| match offset {
            _ if axes.contains(&offset) => Some(402),
            0 => first.or_else(|| by_objects(description, 0)),
            _ => (own(description, offset).or_else(|| by_objects(description, offset))).or(first),
        };
        Self(every_axis().map(profile).collect())
    }

    /// The profile that `index`, from 6000h to 9FFFh, belongs to.
    pub(super) fn at(&self, index: u16) -> Option<u16> {
        let device = index.checked_sub(0x6000)? / AXIS_STRIDE;
        *self.0.get(usize::from(device))?
    }
}

/// What a logical device states in its own device type.
fn own(description: &Description, offset: u16) -> Option<u16> {
    let entry = description.entry(Address::new(0x67FF + offset, 0))?;
    Some(entry.initial()?.as_integer()? as u16).filter(|&profile| profile != 0)
}

/// CiA 401 has arrays of inputs and outputs, where CiA 406 has single values.
fn by_objects(description: &Description, offset: u16) -> Option<u16> {
    let kind = |index: u16| Some(description.objects.get(&(index + offset))?.kind);
    let is_single = |index| kind(index) == Some(ObjectKind::Variable);
    if is_single(0x6040) {
        None
    } else if is_single(0x6000) && (is_single(0x6004) || kind(0x6020).is_some()) {
        Some(406)
    } else {
        let arrays = [0x6000, 0x6200, 0x6401, 0x6411].map(kind);
        arrays.contains(&Some(ObjectKind::Array)).then_some(401)
    }
}
