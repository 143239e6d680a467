//! Why a value cannot be sent, or received bytes are not a value.

use core::fmt;

use super::Number;

/// A value that cannot be encoded, decoded or converted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ValueError {
    /// The node sent fewer bytes than the type has, or more that are not padding.
    #[error(
        "the node sent {got} bytes for a value of {expected}: check that the description matches its firmware"
    )]
    WrongSize {
        /// The size of the entry's type, in bytes.
        expected: usize,
        /// The bytes received.
        got: usize,
    },
    /// The bytes are not text in the entry's encoding.
    #[error("the bytes are not valid text: read the entry untyped to get them as they are")]
    NotText,
    /// The value is outside the limits that the description enforces.
    #[error(
        "{value} is out of range: the entry takes {}; `ignoring_limits()` on the entry sends it anyway",
        Range(*min, *max)
    )]
    OutOfRange {
        /// The value refused.
        value: Number,
        /// The lowest value allowed.
        min: Option<Number>,
        /// The highest value allowed.
        max: Option<Number>,
    },
    /// The value needs more bits than there are for it.
    #[error("{value} does not fit in {bits} bits")]
    DoesNotFit {
        /// The value refused, in the device's own units.
        value: Number,
        /// The bits available.
        bits: u8,
    },
    /// A physical value is infinite or not a number.
    #[error("the value is infinite or not a number")]
    NotFinite,
    /// A conversion was asked of an entry without a unit.
    #[error("the description gives this entry no unit: use the raw value, or add a unit in YAML")]
    NoUnit,
    /// The value is none of those that the description allows.
    #[error(
        "{value} is not allowed: the entry takes {}; `ignoring_limits()` on the entry sends it anyway",
        Runs(allowed)
    )]
    #[non_exhaustive]
    NotAllowed {
        /// The value refused.
        value: Number,
        /// The runs of allowed values, each as its first and last.
        allowed: &'static [(i64, i64)],
    },
}

struct Range(Option<Number>, Option<Number>);

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.0, self.1) {
            (Some(min), Some(max)) => write!(f, "{min} to {max}"),
            (Some(min), None) => write!(f, "at least {min}"),
            (None, Some(max)) => write!(f, "at most {max}"),
            (None, None) => f.write_str("any value"),
        }
    }
}

struct Runs(&'static [(i64, i64)]);

impl fmt::Display for Runs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (at, &(first, last)) in self.0.iter().enumerate() {
            write!(f, "{}{first}", if at == 0 { "" } else { ", " })?;
            match first.abs_diff(last) {
                0 => {}
                1 => write!(f, ", {last}")?,
                _ => write!(f, " to {last}")?,
            }
        }
        Ok(())
    }
}
