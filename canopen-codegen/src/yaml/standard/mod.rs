//! The built-in definitions of CiA 301 and CiA 402, written in the format itself.

use std::sync::OnceLock;

use super::syntax::{self, At, Object, Objects, Target};

/// The file number of the built-in definitions.
pub(super) const FILE: u32 = u32::MAX;

/// The distance between one axis's objects and the next's.
const AXIS_STRIDE: u16 = 0x800;

/// What the standard says about one index.
pub(super) struct Definition {
    pub target: &'static At<Target>,
    pub keys: &'static Object,
    /// The index on the first axis.
    pub index: u16,
    /// Counted from 0; `None` outside CiA 402.
    pub axis: Option<u16>,
}

/// Whether CiA 301 or CiA 402 defines the object at `index`, so that `standard` can name it.
pub fn is_standard(index: u16) -> bool {
    find(index).is_some()
}

pub(super) fn find(index: u16) -> Option<Definition> {
    static CIA_301: OnceLock<Option<Objects>> = OnceLock::new();
    static CIA_402: OnceLock<Option<Objects>> = OnceLock::new();
    let (table, text, axis) = match index {
        0x6000..=0x9FFF => {
            let axis = (index - 0x6000) / AXIS_STRIDE;
            (&CIA_402, include_str!("cia402.yaml"), Some(axis))
        }
        _ => (&CIA_301, include_str!("cia301.yaml"), None),
    };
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
        for text in [include_str!("cia301.yaml"), include_str!("cia402.yaml")] {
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
