//! The built-in definitions of CiA 301, 401, 402 and 406, written in the format itself.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use super::syntax::{self, At, Object, Objects, Target};

/// The file number of the built-in definitions.
pub(super) const FILE: u32 = u32::MAX;

/// The distance between one axis's objects and the next's.
const AXIS_STRIDE: u16 = 0x800;

/// The indices whose meaning the profile decides.
pub(super) const PROFILE_AREA: RangeInclusive<u16> = 0x6000..=0x9FFF;

/// Each standard's number and definitions.
const STANDARDS: [(u16, &str); 4] = [
    (301, include_str!("cia301.yaml")),
    (401, include_str!("cia401.yaml")),
    (402, include_str!("cia402.yaml")),
    (406, include_str!("cia406.yaml")),
];

/// What the standard says about one index.
pub(super) struct Definition {
    pub target: &'static At<Target>,
    pub keys: &'static Object,
    /// The index on the first axis.
    pub index: u16,
    /// Counted from 0; `None` in CiA 301.
    pub axis: Option<u16>,
}

/// Whether CiA 301 or CiA 402 defines the object at `index`, so that `standard` can name it.
pub fn is_standard(index: u16) -> bool {
    is_standard_in(402, index)
}

/// Whether `standard` can name the object at `index` on a device with this `profile`.
pub fn is_standard_in(profile: u16, index: u16) -> bool {
    find(profile, index).is_some()
}

pub(super) fn find(profile: u16, index: u16) -> Option<Definition> {
    static TABLES: [OnceLock<Option<Objects>>; STANDARDS.len()] = [const { OnceLock::new() }; _];
    let axis =
        (PROFILE_AREA.contains(&index)).then(|| (index - PROFILE_AREA.start()) / AXIS_STRIDE);
    let wanted = axis.map_or(301, |_| profile);
    let mut standards = STANDARDS.iter().zip(&TABLES);
    let ((_, text), table) = standards.find(|((number, _), _)| *number == wanted)?;
    let index = index - axis.unwrap_or(0) * AXIS_STRIDE;
    let table = table
        .get_or_init(|| syntax::parse(text, FILE).ok())
        .as_ref()?;
    let (target, keys) = table
        .0
        .iter()
        .find(|(target, _)| target.indices.contains(&index))?;
    Some(Definition {
        target,
        keys,
        index,
        axis,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definitions_parse_and_set_no_limits() {
        for (_, text) in STANDARDS {
            let table: Objects = syntax::parse(text, FILE).unwrap();
            for (_, object) in &table.0 {
                let entries = object.entries.pairs().iter().map(|(_, entry)| entry);
                for keys in entries.chain([object]) {
                    assert!(keys.min.get().is_none() && keys.max.get().is_none());
                }
            }
        }
    }
}
