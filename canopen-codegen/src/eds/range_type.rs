//! The types that CanFestival's editor defines from 00A0h on: a standard type with limits.

use super::{
    Blocks,
    heading::{Heading, Part},
    ini::{IniFile, Key},
};
use crate::{
    input::{FIRST_OBJECT, Placed, literal},
    model::DataType,
};

/// A standard type, and its low and high limit.
pub(super) struct RangeType {
    pub base: DataType,
    limits: [Option<Key>; 2],
}

impl RangeType {
    /// The low limit for 0, the high one for 1.
    pub fn limit(&self, end: usize) -> Placed<'_> {
        self.limits.get(end)?.as_ref().map(Key::placed)
    }
}

impl IniFile<'_> {
    /// A structure's definition has the same shape, so only the names tell the two apart.
    pub(super) fn read_range_types(&mut self, blocks: &Blocks<'_>) {
        for same in blocks.chunk_by(|a, b| a.0 == b.0) {
            let [
                (Heading::Object(index @ ..FIRST_OBJECT, Part::Sub(1)), _),
                ..,
            ] = *same
            else {
                continue;
            };
            let mut member = |sub, name: &str| {
                let wanted = Heading::Object(index, Part::Sub(sub));
                let at = blocks.partition_point(|(heading, _)| *heading < wanted);
                let (_, block) = blocks.get(at).filter(|(heading, _)| *heading == wanted)?;
                let section = self.section([block]);
                let is_named = section
                    .get("ParameterName")?
                    .value
                    .eq_ignore_ascii_case(name);
                section.get("DefaultValue").filter(|_| is_named).cloned()
            };
            let code = member(1, "Type").and_then(|key| literal::number(&key.value));
            if let Some(base) = code.and_then(DataType::from_code) {
                let limits = [member(2, "Minimum Value"), member(3, "Maximum Value")];
                self.range_types.insert(index, RangeType { base, limits });
            }
        }
    }
}
