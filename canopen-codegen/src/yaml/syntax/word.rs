//! The fixed words of the format, for reading and for writing.

use std::sync::OnceLock;

use canopen_core::Keyword;
use serde::de::{Deserialize, Deserializer, Error};

use crate::model::{
    Access, DataType, Effect, EntryFunction, Event, Mappable, ObjectKind, PdoDirection, Role,
    Writable,
};

/// A type whose every value has a word.
pub(crate) trait Vocabulary: Copy + PartialEq + 'static {
    const VALUES: &'static [Self];

    /// The words, in the order of the values.
    fn keywords() -> &'static [&'static str];

    fn word(self) -> &'static str {
        let mut pairs = Self::VALUES.iter().zip(Self::keywords());
        pairs
            .find(|(value, _)| **value == self)
            .map_or("", |(_, word)| word)
    }
}

/// One word of a vocabulary.
#[derive(Clone, Copy)]
pub(crate) struct Word<T>(pub T);

impl<'de, T: Vocabulary> Deserialize<'de> for Word<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let text = String::deserialize(from)?;
        let mut pairs = T::VALUES.iter().zip(T::keywords());
        let found = pairs.find(|(_, word)| **word == text);
        (found.map(|(value, _)| Self(*value)))
            .ok_or_else(|| Error::unknown_variant(&text, T::keywords()))
    }
}

impl<T: Keyword> Vocabulary for T {
    const VALUES: &'static [Self] = T::ALL;

    fn keywords() -> &'static [&'static str] {
        T::KEYWORDS
    }
}

impl Vocabulary for DataType {
    const VALUES: &'static [Self] = Self::ALL;

    fn keywords() -> &'static [&'static str] {
        static KEYWORDS: OnceLock<Vec<&str>> = OnceLock::new();
        KEYWORDS.get_or_init(|| Self::ALL.iter().map(|value| value.name()).collect())
    }
}

/// A unit of position.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::yaml) enum Length {
    Counts,
    Nm,
    Um,
    Mm,
}

impl Length {
    /// Its size in nanometres, in which the ratio of two lengths is exact.
    fn nanometres(self) -> Option<f64> {
        match self {
            Self::Counts => None,
            Self::Nm => Some(1.0),
            Self::Um => Some(1e3),
            Self::Mm => Some(1e6),
        }
    }

    pub fn millimetres(self) -> Option<f64> {
        Some(self.nanometres()? / 1e6)
    }

    /// Its size in counts of `position`; `None` for a length where position has none.
    pub fn in_counts(self, position: Self) -> Option<f64> {
        self.nanometres()
            .map_or(Some(1.0), |own| Some(own / position.nanometres()?))
    }
}

/// A length a second, or without one revolutions a minute.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::yaml) struct Velocity(pub Option<Length>);

/// A length a second squared, or without one rpm a second.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::yaml) struct Acceleration(pub Option<Length>);

/// The one source of a resolution that needs no data.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::yaml) struct FactorGroup;

/// The values that an entry takes, where no list is needed.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::yaml) enum Allowed {
    Any,
    Named,
}

macro_rules! vocabularies {
    ($($name:ty { $($word:literal: $value:expr),* $(,)? })*) => {$(
        impl Vocabulary for $name {
            const VALUES: &'static [Self] = &[$($value),*];

            fn keywords() -> &'static [&'static str] {
                &[$($word),*]
            }
        }
    )*};
}

vocabularies! {
    Access {
        "ro": Self::Ro, "wo": Self::Wo, "rw": Self::Rw,
        "rwr": Self::Rwr, "rww": Self::Rww, "const": Self::Const,
    }
    Mappable { "none": Self::No, "rpdo": Self::Rpdo, "tpdo": Self::Tpdo, "both": Self::Both }
    ObjectKind { "variable": Self::Variable, "array": Self::Array, "record": Self::Record }
    Writable {
        "always": Self::Always, "while_disabled": Self::WhileDisabled,
        "switch_on_disabled": Self::SwitchOnDisabled, "pre_operational": Self::PreOperational,
    }
    Effect {
        "immediately": Self::Immediately, "at_standstill": Self::AtStandstill,
        "after_disable": Self::AfterDisable, "after_restart": Self::AfterRestart,
    }
    Role {
        "setting": Self::Setting, "command": Self::Command, "set_point": Self::SetPoint,
        "node_id": Self::NodeId, "bit_rate": Self::BitRate, "calibration": Self::Calibration,
    }
    EntryFunction {
        "volatile": Self::Volatile, "node_id": Self::NodeId, "bit_rate": Self::BitRate,
        "enable_delay": Self::EnableDelay, "disable_delay": Self::DisableDelay,
        "stall_velocity": Self::StallVelocity,
    }
    Event {
        "write": Self::Write, "set_point": Self::SetPoint, "early_start": Self::EarlyStart,
        "stall": Self::Stall, "enable_blocked": Self::EnableBlocked, "torque_cut": Self::TorqueCut,
    }
    PdoDirection { "rpdo": Self::Rpdo, "tpdo": Self::Tpdo }
    Length { "counts": Self::Counts, "nm": Self::Nm, "um": Self::Um, "mm": Self::Mm }
    Velocity {
        "rpm": Self(None), "counts/s": Self(Some(Length::Counts)), "nm/s": Self(Some(Length::Nm)),
        "um/s": Self(Some(Length::Um)), "mm/s": Self(Some(Length::Mm)),
    }
    Acceleration {
        "rpm/s": Self(None), "counts/s2": Self(Some(Length::Counts)),
        "nm/s2": Self(Some(Length::Nm)), "um/s2": Self(Some(Length::Um)),
        "mm/s2": Self(Some(Length::Mm)),
    }
    Allowed { "any": Self::Any, "named": Self::Named }
    FactorGroup { "factor_group": Self }
}
