//! The words of 32 bits in which the standards pack several things: COB-IDs, mappings and units.

use crate::model::Description;

use crate::commissioning::lookup::entry_name;

/// The codes of CiA 303-2 and CiA 402 for units, and whether a prefix such as `m` goes with each.
const UNITS: &[(u8, &str, bool)] = &[
    (0x01, "m", true),
    (0x02, "kg", false),
    (0x03, "s", true),
    (0x04, "A", true),
    (0x05, "K", true),
    (0x10, "rad", true),
    (0x20, "Hz", true),
    (0x21, "N", true),
    (0x22, "Pa", true),
    (0x24, "W", true),
    (0x26, "V", true),
    (0x28, "Ohm", true),
    (0x2D, "°C", false),
    (0x40, "gon", false),
    (0x41, "degrees", false),
    (0x42, "arcminutes", false),
    (0x43, "arcseconds", false),
    (0x47, "min", false),
    (0x48, "h", false),
    (0x57, "s²", false),
    (0xA0, "s³", false),
    (0xAC, "steps", false),
    (0xB4, "revolutions", false),
    (0xB5, "increments", false),
];

/// How an entry packs its value.
#[derive(Clone, Copy, Debug)]
pub(super) enum Coding<'a> {
    /// With what bit 31 means when clear and when set, and what bit 30 means when set.
    CobId([&'static str; 3]),
    /// With the description that names the mapped entries.
    Mapping(&'a Description),
    Unit,
}

impl<'a> Coding<'a> {
    /// The coding of the entry at `index`, whose standard name is `name`.
    pub fn of(description: &'a Description, index: u16, name: &str) -> Option<Self> {
        let is_cob_id = name.ends_with("_COB_ID");
        Some(match index {
            0x1005 => Self::CobId(["", "", "producer"]),
            0x1012 => Self::CobId(["", "consumer", "producer"]),
            0x1028 => Self::CobId(["on", "off", ""]),
            0x1800..=0x19FF if is_cob_id => Self::CobId(["on", "off", "no remote request"]),
            _ if is_cob_id => Self::CobId(["on", "off", ""]),
            0x1600..=0x17FF | 0x1A00..=0x1BFF if !name.ends_with("_COUNT") => {
                Self::Mapping(description)
            }
            _ if name.contains("SI_UNIT_") || name.contains("PUT_UNIT_") => Self::Unit,
            _ => return None,
        })
    }

    pub fn meaning(self, word: u32) -> Option<String> {
        match self {
            Self::CobId([clear, set, bit_30]) => {
                let id = match word >> 29 & 1 {
                    0 => format!("CAN id {:03X}h", word & 0x7FF),
                    _ => format!("CAN id {:08X}h", word & 0x1FFF_FFFF),
                };
                let bit_31 = if word >> 31 == 1 { set } else { clear };
                let bit_30 = if word >> 30 & 1 == 1 { bit_30 } else { "" };
                let parts = [&id, bit_31, bit_30]
                    .into_iter()
                    .filter(|part| !part.is_empty());
                Some(parts.collect::<Vec<_>>().join(", "))
            }
            Self::Mapping(_) if word == 0 => Some("empty".into()),
            Self::Mapping(description) => Some(mapping(description, word)),
            Self::Unit => unit(word),
        }
    }
}

fn mapping(description: &Description, word: u32) -> String {
    let field = description.communication.pdo.field(word);
    let what = match description.entry(field.address) {
        _ if field.is_padding() => "padding".into(),
        Some(entry) => format!("{} at {}", entry_name(description, entry), field.address),
        None => field.address.to_string(),
    };
    format!(
        "{what}, {} bit{}",
        field.bits,
        if field.bits == 1 { "" } else { "s" }
    )
}

/// A power of ten, a numerator and a denominator, from the high byte down.
fn unit(word: u32) -> Option<String> {
    let [power, numerator, denominator, _] = word.to_be_bytes();
    let spell = |code: u8| match UNITS.iter().find(|unit| unit.0 == code) {
        Some(&(_, symbol, prefixed)) => (symbol.to_owned(), prefixed),
        None => (format!("unit {code:02X}h"), false),
    };
    let (above, prefixed) = match (numerator, denominator) {
        (0, 0) => return None,
        (0, _) => ("1".into(), false),
        // A vendor's code for rpm, which the motion runtime takes in this one use too.
        (0xC0, 0x03) => ("rpm".into(), false),
        _ => spell(numerator),
    };
    let size = match (power.cast_signed(), prefixed) {
        (0, _) => String::new(),
        (3, true) => "k".into(),
        (-3, true) => "m".into(),
        (-6, true) => "µ".into(),
        (-9, true) => "n".into(),
        (power @ 1..=6, _) => format!("1{} ", "0".repeat(power.unsigned_abs().into())),
        (power @ -6..=-1, _) => {
            format!("0.{}1 ", "0".repeat(usize::from(power.unsigned_abs()) - 1))
        }
        (power, _) => format!("1e{power} "),
    };
    let below = (denominator != 0).then(|| format!("/{}", spell(denominator).0));
    Some(format!("{size}{above}{}", below.unwrap_or_default()))
}
