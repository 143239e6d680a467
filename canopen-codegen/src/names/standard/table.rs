//! The standards' entries, enums and flags as data.

use std::ops::RangeInclusive;

use heck::ToSnakeCase;

use crate::model::{Address, BitField, DataType, EnumValue, NamedType, TypeKind};

/// The lines that one index holds, where CiA 401 has a sub-index for each.
const LINES_PER_INDEX: u16 = 128;

/// The name of one entry, or of a series.
pub(super) struct Row {
    /// 301, or the profile.
    pub standard: u16,
    /// The indices on the first axis. `{}` in the name stands for the place among them, from 1.
    indices: RangeInclusive<u16>,
    pub place: Place,
    pub name: &'static str,
    /// A data type, or one of [`VALUES`].
    kind: &'static str,
    pub unit: Option<&'static str>,
}

/// Where in its object an entry is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Variable,
    Sub(u8),
    /// Every sub-index from 1, whose number ends the name.
    Numbered,
}

/// An enum or flag type of the runtime.
#[derive(Debug, PartialEq)]
pub(crate) struct Values {
    pub name: &'static str,
    data_type: &'static str,
    variants: &'static [(i128, &'static str)],
    /// Each flag or field: its mask, its name and the name of its enum.
    fields: &'static [(u32, &'static str, &'static str)],
}

macro_rules! place {
    () => {
        Place::Variable
    };
    (n) => {
        Place::Numbered
    };
    ($sub:literal) => {
        Place::Sub($sub)
    };
}

macro_rules! rows {
    ($($standard:literal {$(
        $index:literal $(..= $last:literal)? $([$sub:tt])?
        $($name:ident)? $(=> $pattern:literal)?: $kind:ident $(in $unit:literal)?;
    )*})*) => {
        &[$($(Row {
            standard: $standard,
            indices: $index..=rows!(@or $($last)? $index),
            place: place!($($sub)?),
            name: $(stringify!($name))? $($pattern)?,
            kind: stringify!($kind),
            unit: rows!(@or $({ Some($unit) })? None),
        },)*)*]
    };
    (@or $first:tt $($fallback:tt)?) => { $first };
}

macro_rules! values {
    (
        enums {$(
            $(#[$enum_doc:meta])*
            $enum:ident: $number:ident { $($value:literal $variant:ident),* }
        )*}
        flags {$(
            $(#[$flags_doc:meta])*
            $flags:ident: $word:ident {
                $($bit:literal $flag:ident),*;
                $($mask:literal $getter:ident $setter:ident: $field:ident),*
            }
        )*}
    ) => {
        &[
            $(Values {
                name: stringify!($enum),
                data_type: stringify!($number),
                variants: &[$(($value, stringify!($variant))),*],
                fields: &[],
            },)*
            $(Values {
                name: stringify!($flags),
                data_type: stringify!($word),
                variants: &[],
                fields: &[
                    $((1 << $bit, stringify!($flag), ""),)*
                    $(($mask, stringify!($getter), stringify!($field)),)*
                ],
            },)*
        ]
    };
}

/// The entries that the runtime has a name for too.
const SHARED: &[Row] = canopen_core::standard_entries!(rows);

/// The objects that come in series. No PDO carries them, so the runtime need not know them.
const SERIES: &[Row] = rows! {
    301 {
        0x1200..=0x127F[1] => "SDO_SERVER{}_REQUEST_COB_ID": u32;
        0x1200..=0x127F[2] => "SDO_SERVER{}_RESPONSE_COB_ID": u32;
        0x1200..=0x127F[3] => "SDO_SERVER{}_CLIENT_NODE_ID": u8;
        0x1280..=0x12FF[1] => "SDO_CLIENT{}_REQUEST_COB_ID": u32;
        0x1280..=0x12FF[2] => "SDO_CLIENT{}_RESPONSE_COB_ID": u32;
        0x1280..=0x12FF[3] => "SDO_CLIENT{}_SERVER_NODE_ID": u8;
        0x1400..=0x15FF[1] => "RPDO{}_COB_ID": u32;
        0x1400..=0x15FF[2] => "RPDO{}_TRANSMISSION_TYPE": u8;
        0x1400..=0x15FF[3] => "RPDO{}_INHIBIT_TIME": u16;
        0x1400..=0x15FF[5] => "RPDO{}_EVENT_TIMER": u16 in "ms";
        0x1600..=0x17FF[0] => "RPDO{}_MAPPING_COUNT": u8;
        0x1600..=0x17FF[n] => "RPDO{}_MAPPING": u32;
        0x1800..=0x19FF[1] => "TPDO{}_COB_ID": u32;
        0x1800..=0x19FF[2] => "TPDO{}_TRANSMISSION_TYPE": u8;
        0x1800..=0x19FF[3] => "TPDO{}_INHIBIT_TIME": u16;
        0x1800..=0x19FF[5] => "TPDO{}_EVENT_TIMER": u16 in "ms";
        0x1800..=0x19FF[6] => "TPDO{}_SYNC_START": u8;
        0x1A00..=0x1BFF[0] => "TPDO{}_MAPPING_COUNT": u8;
        0x1A00..=0x1BFF[n] => "TPDO{}_MAPPING": u32;
    }
    406 {
        0x6310..=0x6317[n] => "CAM{}_LOW_LIMIT": i32;
        0x6320..=0x6327[n] => "CAM{}_HIGH_LIMIT": i32;
        0x6330..=0x6337[n] => "CAM{}_HYSTERESIS": u16;
    }
};

const VALUES: &[Values] = canopen_core::standard_values!(values);

pub(super) fn rows() -> impl Iterator<Item = &'static Row> {
    SHARED.iter().chain(SERIES)
}

/// The rows of the object at `index`, which is on the first axis.
pub(super) fn rows_at(standard: u16, index: u16) -> impl Iterator<Item = &'static Row> {
    rows().filter(move |row| row.standard == standard && row.indices().contains(&index))
}

impl Row {
    /// Whether it has a sub-index for each digital line, and so runs on over eight indices.
    fn is_lines(&self) -> bool {
        self.place == Place::Numbered && self.kind == "bool"
    }

    fn indices(&self) -> RangeInclusive<u16> {
        *self.indices.start()..=self.indices.end() + if self.is_lines() { 7 } else { 0 }
    }

    /// The address on the first axis that the numbers in `name` stand for, if it were this row's.
    pub fn address_in(&self, name: &str) -> Option<Address> {
        let numbers = name.split(|c: char| !c.is_ascii_digit());
        let mut numbers = numbers.filter_map(|digits| digits.parse::<u16>().ok());
        let member = match self.name.contains("{}") {
            true => numbers.next()?.checked_sub(1)?,
            false => 0,
        };
        let (member, sub) = match self.place {
            Place::Variable => (member, 0),
            Place::Sub(sub) => (member, sub.into()),
            Place::Numbered if self.is_lines() => {
                let line = numbers.next_back()?.checked_sub(1)?;
                (line / LINES_PER_INDEX, line % LINES_PER_INDEX + 1)
            }
            Place::Numbered => (member, numbers.next_back()?),
        };
        let index = self.indices().nth(member.into())?;
        Some(Address::new(index, sub.try_into().ok()?))
    }

    /// The name of the entry at `address`, in one of its objects, if it is this row's.
    pub fn spell(&self, address: Address) -> Option<String> {
        let member = address.index - self.indices.start();
        let name = self.name.replace("{}", &(member + 1).to_string());
        match (self.place, u16::from(address.sub)) {
            (Place::Variable, sub) => (sub == 0).then_some(name),
            (Place::Sub(sub), _) => (sub == address.sub).then_some(name),
            (Place::Numbered, sub) if self.is_lines() => (1..=LINES_PER_INDEX)
                .contains(&sub)
                .then(|| format!("{name}_{}", member * LINES_PER_INDEX + sub)),
            (Place::Numbered, sub) => (1..=254).contains(&sub).then(|| format!("{name}_{sub}")),
        }
    }

    /// Whether the runtime has this name for the object at `index`.
    pub fn is_in_runtime(&self, index: u16) -> bool {
        self.indices == (index..=index)
    }

    pub fn values(&self) -> Option<&'static Values> {
        VALUES.iter().find(|values| values.name == self.kind)
    }

    pub fn data_type(&self) -> Option<DataType> {
        DataType::from_name(self.values().map_or(self.kind, |values| values.data_type))
    }
}

impl Values {
    pub fn is_flags(&self) -> bool {
        self.variants.is_empty()
    }

    pub fn is_signed(&self) -> bool {
        DataType::from_name(self.data_type).is_some_and(DataType::is_signed)
    }

    fn named_numbers(&self) -> Vec<EnumValue> {
        let variants = self.variants.iter();
        variants
            .map(|&(number, name)| EnumValue::new(number, name.to_snake_case()))
            .collect()
    }

    /// The type as a description would hold it.
    pub fn named_type(&self) -> NamedType {
        if !self.is_flags() {
            return NamedType::new(TypeKind::Enum(self.named_numbers()));
        }
        let fields = self.fields.iter().map(|&(mask, name, of)| {
            let (offset, width) = (mask.trailing_zeros() as u8, mask.count_ones() as u8);
            let mut field = BitField::new(offset, width, name.to_ascii_lowercase());
            let values = VALUES.iter().find(|values| values.name == of);
            field.values = values.map(Self::named_numbers).unwrap_or_default();
            field
        });
        let mut fields: Vec<_> = fields.collect();
        fields.sort_by_key(|field| field.offset);
        NamedType::new(TypeKind::Bits(fields))
    }
}
