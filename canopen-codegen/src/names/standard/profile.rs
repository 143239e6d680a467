//! Which profile gives the objects from 6000h up their meaning.

use super::table::{Place, rows_at};
use crate::finish::logical_profile;
use crate::model::{Description, Object, ObjectKind};

/// The distance between the objects of two logical devices, such as two axes.
pub(super) const STRIDE: u16 = 0x800;

/// Where the first logical device's objects start.
pub(super) const FIRST: u16 = 0x6000;

/// The profile of logical device `n`, counted from 0.
///
/// The first has the description's, and a further one what it states in 6FFFh and so on. One that
/// states none is known by its objects: many files leave the device type empty.
pub(super) fn of(description: &Description, n: u16) -> Option<u16> {
    let offset = n * STRIDE;
    let stated = match n {
        0 => description.profile,
        _ => logical_profile(description, n),
    };
    let object = |index: u16| description.objects.get(&(index + offset));
    let has = |profile, index| object(index).is_some_and(|own| fits(profile, index, own));
    // No object may be at odds with a profile that nobody stated.
    let is_like = |profile| {
        let mut objects = description
            .objects
            .range(FIRST + offset..FIRST + offset + STRIDE);
        objects.all(|(index, own)| {
            rows_at(profile, index - offset).next().is_none() || fits(profile, index - offset, own)
        })
    };
    stated.or_else(|| {
        let is_drive = description.profile == Some(402);
        let is_axis = is_drive && [0x6040, 0x6041].into_iter().all(|index| has(402, index));
        let is_encoder = || [0x6000, 0x6004].into_iter().all(|index| has(406, index));
        let mut process_data = [0x6000, 0x6100, 0x6200, 0x6300, 0x6401, 0x6411].into_iter();
        if is_axis {
            Some(402)
        } else if is_encoder() && is_like(406) {
            Some(406)
        } else {
            (process_data.any(|index| has(401, index)) && is_like(401)).then_some(401)
        }
    })
}

/// Whether `object` is a variable or a group as the profile has it at `index`, and as wide.
fn fits(profile: u16, index: u16, object: &Object) -> bool {
    let is_variable = object.kind == ObjectKind::Variable;
    let mut entries = object
        .entries
        .iter()
        .filter(|entry| is_variable || entry.address.sub > 0);
    rows_at(profile, index).next().is_some_and(|row| {
        let size = row.data_type().and_then(|data_type| data_type.size());
        is_variable == (row.place == Place::Variable)
            && entries.clone().next().is_some()
            && entries.all(|entry| entry.data_type.size() == size)
    })
}

impl Description {
    /// How far above 6000h the objects of the first logical device with `profile` start.
    #[doc(hidden)]
    pub fn profile_offset(&self, profile: u16) -> Option<u16> {
        let device = (0..8).find(|&n| of(self, n) == Some(profile))?;
        Some(device * STRIDE)
    }
}
