//! Directions of travel, and the units that a drive counts in.

use crate::Address;

keyword_enum! {
    /// A direction of travel.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Direction {
        /// Toward rising positions.
        Positive: "positive",
        /// Toward falling positions.
        Negative: "negative",
    }
}

/// The units that a drive counts in.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Units {
    /// Millimetres in one count of position, on a linear axis.
    pub mm_per_count: Option<f64>,
    /// Where to find the counts in one revolution. The first that is not 0 holds.
    pub counts_per_revolution: &'static [Resolution],
    /// Position counts a second in one unit of velocity; `None` for rpm.
    pub velocity_in_counts: Option<f64>,
    /// Position counts a second squared in one unit of acceleration; `None` for rpm/s.
    pub acceleration_in_counts: Option<f64>,
    /// The velocity and acceleration units hold only while this entry has this value.
    pub rates_require: Option<(Address, i64)>,
}

impl Units {
    /// Velocity in rpm, acceleration in rpm/s, and positions of unknown size.
    pub const RPM: Self = Self {
        mm_per_count: None,
        counts_per_revolution: &[],
        velocity_in_counts: None,
        acceleration_in_counts: None,
        rates_require: None,
    };

    setters! {
        with_mm_per_count: mm_per_count = Some(f64);
        with_counts_per_revolution: counts_per_revolution = (&'static [Resolution]);
        with_velocity_in_counts: velocity_in_counts = Some(f64);
        with_acceleration_in_counts: acceleration_in_counts = Some(f64);
        with_rates_require: rates_require = Some((Address, i64));
    }
}

/// One source for the counts in a revolution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resolution {
    /// This number.
    Fixed(u32),
    /// The value of an entry.
    Entry(Address),
    /// Full steps times two to the power of the microstep exponent.
    Microsteps {
        /// The full steps in a revolution.
        full_steps: Address,
        /// The microstep exponent.
        exponent: Address,
    },
    /// The standard factor group.
    FactorGroup,
}

impl Resolution {
    /// The entries that it is read from.
    #[doc(hidden)]
    pub fn entries(self) -> impl Iterator<Item = Address> {
        let entries = match self {
            Self::Entry(entry) => [Some(entry), None],
            Self::Microsteps {
                full_steps,
                exponent,
            } => [Some(full_steps), Some(exponent)],
            Self::Fixed(_) | Self::FactorGroup => [None, None],
        };
        entries.into_iter().flatten()
    }

    /// Whether `address` is among its [`entries`](Self::entries). Every write asks this, so it is
    /// spelled out, which takes less flash.
    pub(crate) fn is_read_from(&self, address: Address) -> bool {
        match *self {
            Self::Entry(entry) => entry == address,
            Self::Microsteps {
                full_steps,
                exponent,
            } => full_steps == address || exponent == address,
            Self::Fixed(_) | Self::FactorGroup => false,
        }
    }
}
