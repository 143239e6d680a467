//! The value of any `drive` key in one shape, from which its YAML, its Markdown and the
//! entries that it names follow.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use canopen_core::Keyword;

use super::{
    Address, AxleRatio, Blocks, Direction, EntryValue, Flag, HomingTorque, Interlock, LimitEntries,
    Mode, Quirk, RampReference, Units,
};

/// The value of a `drive` key, or a part of it.
pub(crate) enum KeyValue<'a> {
    /// A part that is left out.
    Absent,
    /// A number, a keyword or `true`, as YAML spells it.
    Scalar(String),
    /// Words for people.
    Text(&'a str),
    Entry(Address),
    EntryValue(&'a EntryValue),
    /// Whole numbers, which are written as runs.
    Numbers(BTreeSet<i64>),
    List(Vec<Self>),
    /// Pairs of a key and a value, each of which gets a sentence of its own.
    Map(Vec<(Self, Self)>),
    /// Named parts, which share one sentence.
    Record(Vec<(&'static str, Self)>),
    Modes(&'a BTreeSet<Mode>),
    Quirks(&'a BTreeSet<Quirk>),
    Units(&'a Units),
}

impl KeyValue<'_> {
    /// Every entry that the value names.
    pub fn addresses(&self) -> Vec<Address> {
        match self {
            Self::Absent | Self::Scalar(_) | Self::Text(_) | Self::Numbers(_) => Vec::new(),
            Self::Modes(_) | Self::Quirks(_) => Vec::new(),
            Self::Entry(address) => vec![*address],
            Self::EntryValue(setting) => vec![setting.address],
            Self::List(items) => items.iter().flat_map(Self::addresses).collect(),
            Self::Map(pairs) => (pairs.iter())
                .flat_map(|(key, value)| [key.addresses(), value.addresses()].concat())
                .collect(),
            Self::Record(parts) => (parts.iter())
                .flat_map(|(_, part)| part.addresses())
                .collect(),
            Self::Units(units) => {
                let rule = units.rates_require.iter().map(|rule| rule.address);
                let sources = units.counts_per_revolution.iter();
                rule.chain(sources.flat_map(|source| source.entries()))
                    .collect()
            }
        }
    }
}

/// A type that a field of [`Drive`](super::Drive) can have.
pub(super) trait ToKeyValue {
    fn to_key_value(&self) -> KeyValue<'_>;
}

/// Implements [`ToKeyValue`] for each `[generics] Type, ...: |value| expression;`.
macro_rules! key_values {
    (@one [$($generic:ident),*] $type:ty, $value:ident, $body:expr) => {
        impl<$($generic: ToKeyValue),*> ToKeyValue for $type {
            fn to_key_value(&self) -> KeyValue<'_> {
                let $value = self;
                $body
            }
        }
    };
    ($($generics:tt $($type:ty),+: |$value:ident| $body:expr;)*) => {
        $($(key_values!(@one $generics $type, $value, $body);)+)*
    };
}

key_values! {
    [] bool, i8, u8, u16, u32, f64: |value| KeyValue::Scalar(value.to_string());
    [] Duration: |time| KeyValue::Scalar(time.as_millis().to_string());
    [] Blocks, Direction: |value| KeyValue::Scalar(value.keyword().into());
    [] Address: |address| KeyValue::Entry(*address);
    [] EntryValue: |setting| KeyValue::EntryValue(setting);
    [] BTreeSet<i8>: |numbers| KeyValue::Numbers(numbers.iter().map(|&n| n.into()).collect());
    [] BTreeSet<Mode>: |modes| KeyValue::Modes(modes);
    [] BTreeSet<Quirk>: |quirks| KeyValue::Quirks(quirks);
    [] Units: |units| KeyValue::Units(units);
    // `position_window` is released as a pair. Any other record is a struct.
    [] (Address, Address): |pair| KeyValue::Record(vec![
        ("window", pair.0.to_key_value()),
        ("time", pair.1.to_key_value()),
    ]);
    [] RampReference: |reference| KeyValue::Record(match reference {
        RampReference::Velocity(velocity) => vec![("velocity", velocity.to_key_value())],
        RampReference::Entry(entry) => vec![("entry", entry.to_key_value())],
        _ => Vec::new(),
    });
    [] HomingTorque: |torque| KeyValue::Record(vec![
        ("entry", torque.entry.to_key_value()),
        ("per_mille", torque.per_mille.to_key_value()),
    ]);
    [] Flag: |flag| KeyValue::Record(vec![
        ("entry", flag.entry.to_key_value()),
        ("mask", KeyValue::Scalar(format!("{:#X}", flag.mask))),
        ("value", KeyValue::Scalar(format!("{:#X}", flag.value))),
    ]);
    [] AxleRatio: |ratio| KeyValue::Record(vec![
        ("entry", ratio.entry.to_key_value()),
        ("one_to_one", ratio.one_to_one.to_key_value()),
        ("reverse", ratio.reverse.to_key_value()),
    ]);
    [] LimitEntries: |limits| KeyValue::Record(vec![
        ("min", limits.min.to_key_value()),
        ("max", limits.max.to_key_value()),
    ]);
    [] Interlock: |interlock| KeyValue::Record(vec![
        ("entry", interlock.entry.to_key_value()),
        ("mask", KeyValue::Scalar(format!("{:#X}", interlock.mask))),
        ("value", interlock.value.to_key_value()),
        ("blocks", interlock.blocks.to_key_value()),
        ("cause", KeyValue::Text(&interlock.cause)),
    ]);
    [T] Option<T>: |value| value.as_ref().map_or(KeyValue::Absent, T::to_key_value);
    [T] Vec<T>: |items| KeyValue::List(items.iter().map(T::to_key_value).collect());
    [K, V] BTreeMap<K, V>: |map| KeyValue::Map(
        map.iter().map(|(key, value)| (key.to_key_value(), value.to_key_value())).collect(),
    );
}
