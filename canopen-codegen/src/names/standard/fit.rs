//! Whether the standard's type and unit suit a device's entry.

use super::table::{Row, Values};
use crate::model::{BitField, Description, Entry, EnumValue, StandardType, TypeKind, Value};
use crate::names::identifier::snake_case;

/// The standard's enum or flags, unless the description says otherwise.
pub(super) fn values(
    description: &Description,
    row: &Row,
    entry: &Entry,
) -> Option<&'static Values> {
    let values = row
        .values()
        .filter(|_| takes_type(row, entry) && !entry.denies_meaning)?;
    let own = entry
        .meaning
        .as_ref()
        .and_then(|key| description.types.get(key));
    own.is_none_or(|own| agree(&own.kind, &values.named_type().kind))
        .then_some(values)
}

/// The runtime's type for a word or a mode of CiA 402.
pub(super) fn standard_type(row: &Row, entry: &Entry) -> Option<StandardType> {
    let standard = match row.name {
        "CONTROLWORD" => StandardType::Controlword,
        "STATUSWORD" => StandardType::Statusword,
        "MODES_OF_OPERATION" | "MODES_OF_OPERATION_DISPLAY" => StandardType::Mode,
        _ => return None,
    };
    takes_type(row, entry).then_some(standard)
}

/// The standard's unit, unless the description says otherwise.
pub(super) fn unit(row: &Row, entry: &Entry) -> Option<&'static str> {
    row.unit
        .filter(|_| is_as_wide(row, entry) && entry.unit.is_none() && !entry.denies_unit)
}

/// Whether the standard's type can hold the entry, and every limit that is enforced on it. Under
/// the other sign, a limit beyond the common range would be lost.
fn takes_type(row: &Row, entry: &Entry) -> bool {
    let limits = [&entry.low, &entry.high]
        .into_iter()
        .flatten()
        .filter_map(Value::as_integer);
    let limits = limits.filter(|_| entry.low_enforced || entry.high_enforced);
    let allowed = entry
        .allowed
        .iter()
        .flat_map(|run| [*run.start(), *run.end()]);
    let mut ends = limits.chain(allowed.map(i128::from));
    let range = row.data_type().and_then(|standard| standard.range());
    is_as_wide(row, entry) && range.is_some_and(|range| ends.all(|end| range.contains(&end)))
}

/// Whether `entry` is a number of the standard's width and kind, whatever its sign.
pub(super) fn is_as_wide(row: &Row, entry: &Entry) -> bool {
    let own = entry.data_type;
    row.data_type().is_some_and(|standard| {
        standard.bits() == own.bits() && standard.is_integer() == own.is_integer()
    })
}

/// Whether a description's own type calls nothing else what the standard has a name for.
fn agree(own: &TypeKind, standard: &TypeKind) -> bool {
    let same_values = |own: &[EnumValue], standard: &[EnumValue]| {
        own.iter().all(|own| {
            let name = snake_case(&own.name);
            let mut named = standard.iter();
            named.all(|named| (named.value == own.value) == (named.name == name))
        })
    };
    let same_field = |own: &BitField, named: &BitField| {
        let overlaps = own.offset < named.offset + named.width
            && named.offset < own.offset.saturating_add(own.width);
        match snake_case(&own.name) == named.name {
            true => {
                (own.offset, own.width) == (named.offset, named.width)
                    && same_values(&own.values, &named.values)
            }
            false => !overlaps,
        }
    };
    match (own, standard) {
        (TypeKind::Enum(own), TypeKind::Enum(standard)) => same_values(own, standard),
        (TypeKind::Bits(own), TypeKind::Bits(standard)) => own
            .iter()
            .all(|own| standard.iter().all(|named| same_field(own, named))),
        _ => false,
    }
}
