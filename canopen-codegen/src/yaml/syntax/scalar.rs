//! Numbers, addresses and runs, as they are typed.

use std::{fmt, marker::PhantomData, ops::RangeInclusive, str::FromStr};

use canopen_core::parse::{self, AddressDialect, Dialect};
use serde::de::{Deserialize, Deserializer, Error, SeqAccess, Visitor};

use super::{
    doubt,
    located::{FromPlaced, Shape, next, placed},
};
use crate::{model::Address, yaml::problem::Span};

/// An integer such as `-5`, `0x6040`, `6040h` or `0b101`.
pub(crate) fn integer(text: &str) -> Option<i128> {
    parse::integer(text, Dialect::Yaml)
}

/// An index. It must be marked as hex: a bare `6040` would be 1798h to YAML.
fn index(text: &str) -> Result<u16, String> {
    let text = text.trim();
    parse::index(text, AddressDialect::Yaml).ok_or_else(|| {
        match parse::index(text, AddressDialect::EdsSection) {
            Some(_) => format!("an index is written in hex: `0x{text}` or `{text}h`"),
            None => format!("`{text}` is not an index from 0x0000 to 0xFFFF"),
        }
    })
}

/// The sub-index after the index `object`.
fn sub_index(text: &str, object: &str) -> Result<u8, String> {
    parse::sub_index(text, object, AddressDialect::Yaml).map_or_else(|| bounded(text), Ok)
}

fn run<T: PartialOrd>(
    text: &str,
    end: impl Fn(&str) -> Result<T, String>,
) -> Result<RangeInclusive<T>, String> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let run = end(first)?..=end(last)?;
    if run.is_empty() {
        return Err(format!("the run `{text}` goes backwards"));
    }
    Ok(run)
}

/// An integer type that the format uses.
pub(crate) trait Bounded: TryFrom<i128> + Copy + PartialOrd {
    const RANGE: (i128, i128);
}

macro_rules! bounded {
    ($($int:ty),*) => {$(
        impl Bounded for $int {
            const RANGE: (i128, i128) = (<$int>::MIN as i128, <$int>::MAX as i128);
        }
    )*};
}
bounded!(i8, u8, u16, u32, i64);

impl Bounded for i128 {
    const RANGE: (i128, i128) = (i64::MIN as i128, u64::MAX as i128);
}

fn bounded<T: Bounded>(text: &str) -> Result<T, String> {
    let (low, high) = T::RANGE;
    let number = integer(text).filter(|number| (low..=high).contains(number));
    (number.and_then(|number| number.try_into().ok()))
        .ok_or_else(|| format!("expected a whole number from {low} to {high}, found `{text}`"))
}

/// A whole number.
#[derive(Clone, Copy)]
pub(crate) struct Int<T>(pub T);

impl<T: Bounded> FromStr for Int<T> {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        bounded(text).map(Self)
    }
}

/// A whole number or a run of them.
pub(crate) struct Run<T>(pub RangeInclusive<T>);

impl<T: Bounded> FromStr for Run<T> {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        run(text, bounded).map(Self)
    }
}

/// A factor: finite and not zero.
pub(in crate::yaml) struct Scale(pub f64);

impl FromStr for Scale {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let real = |text: &str| integer(text).map(|n| n as f64).or(text.trim().parse().ok());
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        let scale = real(above)
            .zip(real(below))
            .map(|(above, below)| above / below);
        (scale.filter(|scale| scale.is_normal()).map(Self)).ok_or_else(|| {
            format!("expected a number other than 0, such as `0.1` or `1/256`, found `{text}`")
        })
    }
}

/// The address of one entry.
#[derive(Clone, Copy)]
pub(in crate::yaml) struct EntryAddress(pub Address);

impl FromStr for EntryAddress {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (object, sub) = text.split_once(':').unwrap_or((text, "0"));
        Ok(Self(Address::new(index(object)?, sub_index(sub, object)?)))
    }
}

/// Objects, or with `subs` some of their entries.
pub(in crate::yaml) struct Target {
    pub indices: RangeInclusive<u16>,
    pub subs: Option<RangeInclusive<u8>>,
}

impl FromStr for Target {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (objects, subs) = match text.split_once(':') {
            // The ends of a run are never unmarked hex, which would make `0A..10` one entry.
            Some((objects, subs)) if subs.contains("..") => (objects, Some(run(subs, bounded)?)),
            Some((objects, sub)) => (objects, Some(run(sub, |sub| sub_index(sub, objects))?)),
            None => (text, None),
        };
        let indices = run(objects, index)?;
        Ok(Self { indices, subs })
    }
}

/// The code of an emergency.
#[derive(Clone, Copy)]
pub(in crate::yaml) struct EmergencyCode(pub u16);

impl FromStr for EmergencyCode {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        bounded(text).map(Self)
    }
}

/// Reads a scalar as a `T`.
struct Parsing<T>(PhantomData<T>);

impl<T: FromStr<Err = String>> Visitor<'_> for Parsing<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a single value")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<T, E> {
        text.parse().map_err(Error::custom)
    }
}

/// Has each type read from its text, which the decoder looks at under the name given.
macro_rules! from_text {
    ($($name:ident $(<$int:ident>)?: $as:expr,)*) => {$(
        impl<'de $(, $int: Bounded)?> Deserialize<'de> for $name $(<$int>)? {
            fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                from.deserialize_newtype_struct($as, Parsing(PhantomData))
            }
        }
    )*};
}
from_text! {
    Int<T>: "",
    Run<T>: "",
    Scale: "",
    EntryAddress: doubt::ADDRESS,
    Target: doubt::ADDRESS,
    EmergencyCode: doubt::EMERGENCY_CODE,
}

/// A value whose reading depends on the type of its entry.
pub(in crate::yaml) struct Literal {
    pub text: String,
    quoted: bool,
}

impl Literal {
    /// Whether this is the bare word that takes a value away.
    pub fn is_none(&self) -> bool {
        !self.quoted && self.text == "none"
    }
}

impl<'de> FromPlaced<'de> for Literal {
    fn read<A: SeqAccess<'de>>(_: Span, shape: Shape, mut node: A) -> Result<Self, A::Error> {
        let quoted = shape == Shape::QUOTED;
        next(&mut node).map(|text| Self { text, quoted })
    }
}

impl<'de> Deserialize<'de> for Literal {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        placed(from)
    }
}

/// A text. What looks like a number or a boolean keeps its spelling.
#[derive(serde::Deserialize)]
#[serde(transparent)]
pub(crate) struct Text(pub String);

impl Text {
    pub fn owned(&self) -> String {
        self.0.clone()
    }

    pub fn some(&self) -> Option<String> {
        Some(self.owned())
    }
}
