//! The enums and flag types of a description, and what is in them.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::{Claim, camel, constant, field, fingerprint, settle};
use crate::model::{Address, BitField, Description, Entry, EnumValue, StandardType, TypeKind};

/// The methods that every flag type has.
const FLAG_METHODS: &[&str] = &[
    "contains",
    "empty",
    "from_raw",
    "intersects",
    "is_empty",
    "set",
    "to_raw",
    "with",
    "without",
];

/// The integer inside an enum or flag type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Raw {
    pub signed: bool,
    /// The width on the wire, 1 to 64.
    pub bits: u8,
}

impl Raw {
    /// The integer inside one of the runtime's CiA 402 types.
    pub fn of_standard(standard: StandardType) -> Self {
        let (signed, bits) = match standard {
            StandardType::Controlword | StandardType::Statusword => (false, 16),
            StandardType::Mode => (true, 8),
        };
        Self { signed, bits }
    }

    /// The width of the Rust integer that holds it.
    pub fn rust_bits(self) -> u8 {
        self.bits.next_power_of_two().max(8)
    }

    /// The Rust integer that holds it.
    pub fn rust_name(self) -> String {
        format!(
            "{}{}",
            if self.signed { 'i' } else { 'u' },
            self.rust_bits()
        )
    }

    pub fn range(self) -> RangeInclusive<i128> {
        let span = 1_i128 << self.bits;
        let lowest = if self.signed { -span / 2 } else { 0 };
        lowest..=lowest + span - 1
    }

    /// The number with the same bits as `number`, for an entry of the other signedness.
    pub fn reinterpret(self, number: i128) -> i128 {
        let lowest = *self.range().start();
        number.wrapping_sub(lowest).rem_euclid(1 << self.bits) + lowest
    }
}

/// Every type to generate. One named type gives a Rust type for each width that it is used in.
#[derive(Clone, Debug)]
pub(crate) struct TypeNames {
    pub all: Vec<TypeName>,
    by_entry: BTreeMap<Address, usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct TypeName {
    pub name: String,
    pub description: Option<String>,
    pub raw: Raw,
    pub shape: Shape,
    /// The entries that have it.
    pub entries: Vec<Address>,
    /// The runtime's types to which it adds the vendor's bits or values.
    pub extends: Vec<StandardType>,
}

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Enum(EnumNames),
    Bits {
        flags: Vec<(String, BitField)>,
        fields: Vec<FieldNames>,
    },
}

/// Each variant's name and value.
pub(crate) type EnumNames = Vec<(String, EnumValue)>;

/// A field of several bits.
#[derive(Clone, Debug)]
pub(crate) struct FieldNames {
    pub getter: String,
    pub setter: String,
    pub field: BitField,
    /// The enum of its values, if they have names.
    pub values: Option<(String, EnumNames)>,
}

impl FieldNames {
    pub fn raw(&self) -> Raw {
        Raw {
            signed: false,
            bits: self.field.width,
        }
    }
}

impl TypeNames {
    /// The types, and the names of the PDO layouts, which share their scope.
    pub fn new(description: &Description) -> (Self, Vec<String>) {
        let mut uses: BTreeMap<&str, BTreeMap<Raw, Vec<&Entry>>> = BTreeMap::new();
        for entry in description.entries() {
            if let Some((key, raw)) = meaning(description, entry) {
                let widths = uses.entry(key).or_default();
                widths.entry(raw).or_default().push(entry);
            }
        }

        let (mut all, mut claims) = (Vec::new(), Vec::new());
        for (key, named) in &description.types {
            let widths = uses.remove(key.as_str()).unwrap_or_default();
            for (&raw, entries) in &widths {
                let text = match widths.len() {
                    1 => key.clone(),
                    _ => format!("{key} {}{}", if raw.signed { 'i' } else { 'u' }, raw.bits),
                };
                let first = entries.first().map(|e| e.address).unwrap_or_default();
                let suffix = format!("at_{:04x}_{}", first.index, first.sub);
                let shape = Shape::new(&named.kind, raw);
                claims.push(type_claim(&text, "type", suffix.clone()));
                for field in shape.fields().iter().filter(|field| field.values.is_some()) {
                    let text = format!("{text} {}", field.getter);
                    let suffix = format!("{suffix}_bit{}", field.field.offset);
                    claims.push(type_claim(&text, "type", suffix));
                }
                let mut extends: Vec<_> = entries.iter().filter_map(|e| e.standard_type).collect();
                extends.sort_by_key(|standard| *standard as u8);
                extends.dedup();
                all.push(TypeName {
                    name: String::new(),
                    description: named.description.clone(),
                    raw,
                    shape,
                    entries: entries.iter().map(|entry| entry.address).collect(),
                    extends,
                });
            }
        }
        let layouts = description.layouts.iter();
        claims.extend(layouts.map(|pdo| type_claim(&pdo.name, "layout", fingerprint(&pdo.name))));
        settle(&mut claims, camel, is_taken);

        let mut names = claims.iter().map(|claim| camel(&claim.stem));
        let mut by_entry = BTreeMap::new();
        for (position, named) in all.iter_mut().enumerate() {
            by_entry.extend(named.entries.iter().map(|&address| (address, position)));
            named.name = names.next().unwrap_or_default();
            if let Shape::Bits { fields, .. } = &mut named.shape {
                for (name, _) in fields.iter_mut().filter_map(|field| field.values.as_mut()) {
                    *name = names.next().unwrap_or_default();
                }
            }
        }
        (Self { all, by_entry }, names.collect())
    }

    /// The type that gives meaning to the entry at `address`.
    pub fn of(&self, address: Address) -> Option<&TypeName> {
        self.all.get(*self.by_entry.get(&address)?)
    }
}

/// The key of an entry's named type and the integer under it. Flags are always unsigned.
fn meaning<'a>(description: &Description, entry: &'a Entry) -> Option<(&'a str, Raw)> {
    let key = entry.meaning.as_deref()?;
    let data_type = entry.data_type;
    let is_enum = matches!(description.types.get(key)?.kind, TypeKind::Enum(_));
    let bits = data_type.bits()?;
    let signed = match entry.standard_type {
        Some(standard) => Raw::of_standard(standard).signed,
        None => data_type.is_signed(),
    };
    let signed = signed && is_enum;
    (data_type.is_integer() || bits == 1).then_some((key, Raw { signed, bits }))
}

/// Whether a type of this name would clash with `Device`, a default PDO, a constant or a module.
fn is_taken(name: &str) -> bool {
    let number = name.strip_prefix("Rpdo").or(name.strip_prefix("Tpdo"));
    matches!(name, "Device" | "Self")
        || number.is_some_and(|number| number.parse::<u16>().is_ok())
        || !name.contains(|c: char| c.is_ascii_lowercase())
        || !name.contains(|c: char| c.is_ascii_uppercase())
}

fn type_claim(text: &str, kind: &str, suffix: String) -> Claim {
    let mut claim = Claim::new(text, kind, suffix);
    if is_taken(&camel(&claim.stem)) {
        claim.stem = format!("{}_{kind}", claim.stem);
    }
    claim
}

impl Shape {
    fn new(kind: &TypeKind, raw: Raw) -> Self {
        let bits = match kind {
            TypeKind::Enum(values) => return Self::Enum(variants(values, raw)),
            TypeKind::Bits(bits) => bits,
        };
        let within = |bit: &&BitField| {
            bit.width > 0 && u16::from(bit.offset) + u16::from(bit.width) <= raw.bits.into()
        };
        let (flags, fields): (Vec<_>, Vec<_>) =
            (bits.iter().filter(within)).partition(|bit| bit.width == 1 && bit.values.is_empty());
        let claims = |bits: &[&BitField], spell, reserved| {
            let claim = |bit: &&BitField| Claim::new(&bit.name, "bit", bit.offset.to_string());
            let mut claims: Vec<_> = bits.iter().map(claim).collect();
            settle(&mut claims, spell, reserved);
            claims.into_iter().map(|claim| claim.stem)
        };
        let flag_names = claims(&flags, constant, |_| false).map(|stem| constant(&stem));
        let field_names = claims(&fields, field, |name| FLAG_METHODS.contains(&name));
        let fields = field_names.zip(fields).map(|(stem, bits)| {
            let mut names = FieldNames {
                getter: field(&stem),
                setter: format!("with_{stem}"),
                field: bits.clone(),
                values: None,
            };
            // Keeps it apart from the setter of another field.
            names
                .getter
                .extend(stem.starts_with("with_").then_some('_'));
            if !bits.values.is_empty() {
                names.values = Some((String::new(), variants(&bits.values, names.raw())));
            }
            names
        });
        Self::Bits {
            flags: flag_names.zip(flags.into_iter().cloned()).collect(),
            fields: fields.collect(),
        }
    }

    fn fields(&self) -> &[FieldNames] {
        match self {
            Self::Enum(_) => &[],
            Self::Bits { fields, .. } => fields,
        }
    }
}

fn variants(values: &[EnumValue], raw: Raw) -> EnumNames {
    let range = raw.range();
    let values = values.iter().filter(|named| range.contains(&named.value));
    let values: BTreeMap<i128, &EnumValue> = values.map(|named| (named.value, named)).collect();
    let claims = values.values().map(|named| {
        let sign = if named.value < 0 { "minus_" } else { "" };
        let suffix = format!("{sign}{}", named.value.unsigned_abs());
        Claim::new(&named.name, "value", suffix)
    });
    let mut claims: Vec<_> = claims.collect();
    settle(&mut claims, camel, |name| {
        matches!(name, "Self" | "Unknown")
    });
    let names = claims.iter().map(|claim| camel(&claim.stem));
    names.zip(values.into_values().cloned()).collect()
}
