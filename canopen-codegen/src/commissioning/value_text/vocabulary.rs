//! The names for an entry's numbers or bits.

use crate::model::{BitField, Description, Entry, EnumValue, StandardType, TypeKind};
use crate::names::StandardName;
use canopen_core::cia402::Mode;

const CONTROLWORD: &[(u8, &str)] = &[
    (0, "switch_on"),
    (1, "enable_voltage"),
    (2, "no_quick_stop"),
    (3, "enable_operation"),
    (4, "new_set_point"),
    (5, "change_immediately"),
    (6, "relative"),
    (7, "fault_reset"),
    (8, "halt"),
    (9, "change_on_set_point"),
];

/// Bits 0 to 3, 5 and 6 show as the state. Bits 12 and 13 depend on the mode, and show by number.
const STATUSWORD: &[(u8, &str)] = &[
    (4, "voltage_enabled"),
    (7, "warning"),
    (9, "remote"),
    (10, "target_reached"),
    (11, "internal_limit"),
];

/// The bits of the statusword that make up the state.
pub(super) const STATE_BITS: u64 = 0x6F;

/// What CiA 402 calls the modes for short.
pub(super) const MODE_ABBREVIATIONS: &[(i128, &str)] = &[
    (1, "pp"),
    (2, "vl"),
    (3, "pv"),
    (4, "pt"),
    (4, "tq"),
    (6, "hm"),
    (7, "ip"),
    (8, "csp"),
    (9, "csv"),
    (10, "cst"),
];

#[derive(Clone, Debug)]
pub(super) enum Vocabulary {
    None,
    Enum(Vec<EnumValue>),
    Bits(Vec<BitField>),
}

impl Vocabulary {
    /// The description's names, and the standard's for whatever those leave out.
    pub fn of(description: &Description, entry: &Entry, standard: Option<&StandardName>) -> Self {
        let named = entry.meaning.as_ref();
        let named = named.and_then(|name| description.types.get(name));
        let (mut values, mut fields) = match named.map(|named| &named.kind) {
            Some(TypeKind::Enum(values)) => (values.clone(), Vec::new()),
            Some(TypeKind::Bits(fields)) => (Vec::new(), fields.clone()),
            _ => (Vec::new(), Vec::new()),
        };
        let flags = match entry.standard_type {
            Some(StandardType::Controlword) => CONTROLWORD,
            Some(StandardType::Statusword) => STATUSWORD,
            _ => &[],
        };
        let flags = flags.iter().map(|&(bit, name)| BitField::new(bit, 1, name));
        let mut further: Vec<_> = flags.collect();
        match standard
            .and_then(StandardName::meaning)
            .map(|named| named.kind)
        {
            Some(TypeKind::Enum(named)) => {
                let is_new = |new: &EnumValue| values.iter().all(|own| own.value != new.value);
                values.extend(named.into_iter().filter(is_new).collect::<Vec<_>>());
            }
            Some(TypeKind::Bits(named)) => further.extend(named),
            _ => {}
        }
        let lists_modes =
            standard.is_some_and(|name| name.path().ends_with("SUPPORTED_DRIVE_MODES"));
        for mut field in further {
            // Each bit of 6502h stands for the mode with the next number.
            let mode = lists_modes.then(|| mode_name(field.offset.cast_signed() + 1));
            field.name = mode.flatten().unwrap_or(field.name);
            if fields.iter().all(|own| mask(own) & mask(&field) == 0) {
                fields.push(field);
            }
        }
        fields.sort_by_key(|field| field.offset);
        if entry.standard_type == Some(StandardType::Mode) {
            values.extend(
                (0..=10).filter_map(|raw| Some(EnumValue::new(raw.into(), mode_name(raw)?))),
            );
        }
        match (values.is_empty(), fields.is_empty()) {
            (false, _) => Self::Enum(values),
            (_, false) => Self::Bits(fields),
            _ => Self::None,
        }
    }
}

fn mode_name(raw: i8) -> Option<String> {
    Some(Mode::from_raw(raw).name()?.replace(' ', "_"))
}

/// The bits that `field` takes up.
pub(super) fn mask(field: &BitField) -> u64 {
    let ones = !u64::MAX.unbounded_shl(field.width.into());
    ones.unbounded_shl(field.offset.into())
}
