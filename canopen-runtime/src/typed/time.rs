//! TIME_OF_DAY and TIME_DIFFERENCE (CiA 301, 7.1.6.5 and 7.1.6.6).

use core::time::Duration;

use super::{Representation, Scalar};

const MILLIS_PER_DAY: u64 = 86_400_000;
const MILLIS_MASK: u64 = 0x0FFF_FFFF;
/// From 1 January 1970 to 1 January 1984.
const EPOCH: Duration = Duration::from_secs(5113 * 86_400);

/// A span of time, to the millisecond.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TimeDifference {
    days: u16,
    millis: u32,
}

impl TimeDifference {
    /// The span of `duration` cut to milliseconds, if it is under 65,536 days.
    pub const fn from_duration(duration: Duration) -> Option<Self> {
        let days = duration.as_millis() / MILLIS_PER_DAY as u128;
        if days > u16::MAX as u128 {
            return None;
        }
        Some(Self {
            days: days as u16,
            millis: (duration.as_millis() % MILLIS_PER_DAY as u128) as u32,
        })
    }

    /// The span as a duration.
    pub const fn to_duration(self) -> Duration {
        Duration::from_millis(self.days as u64 * MILLIS_PER_DAY + self.millis as u64)
    }

    /// The whole days.
    pub const fn days(self) -> u16 {
        self.days
    }

    /// The milliseconds beyond the whole days.
    pub const fn millis(self) -> u32 {
        self.millis
    }

    /// Decodes the 48 bits on the wire. The four reserved bits are dropped.
    pub const fn from_raw(raw: u64) -> Self {
        Self {
            days: (raw >> 32) as u16,
            millis: (raw & MILLIS_MASK) as u32,
        }
    }

    /// The 48 bits on the wire.
    pub const fn to_raw(self) -> u64 {
        ((self.days as u64) << 32) | self.millis as u64
    }
}

/// A moment, counted in days from 1 January 1984 and milliseconds from midnight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TimeOfDay(TimeDifference);

impl TimeOfDay {
    /// The moment `since_1970` after the Unix epoch, if it lies within 1984 to 2163.
    pub const fn from_unix(since_1970: Duration) -> Option<Self> {
        let Some(since_1984) = since_1970.checked_sub(EPOCH) else {
            return None;
        };
        match TimeDifference::from_duration(since_1984) {
            Some(span) => Some(Self(span)),
            None => None,
        }
    }

    /// The time since the Unix epoch.
    pub const fn to_unix(self) -> Duration {
        self.0.to_duration().saturating_add(EPOCH)
    }

    /// The days since 1 January 1984.
    pub const fn days(self) -> u16 {
        self.0.days
    }

    /// The milliseconds since midnight.
    pub const fn millis(self) -> u32 {
        self.0.millis
    }

    /// Decodes the 48 bits on the wire. The four reserved bits are dropped.
    pub const fn from_raw(raw: u64) -> Self {
        Self(TimeDifference::from_raw(raw))
    }

    /// The 48 bits on the wire.
    pub const fn to_raw(self) -> u64 {
        self.0.to_raw()
    }
}

macro_rules! six_bytes {
    ($($time:ty),*) => {$(
        impl Scalar for $time {
            const BITS: u8 = 48;
            const REPRESENTATION: Representation = Representation::Unsigned;

            fn to_wire(self) -> u64 {
                self.to_raw()
            }

            fn from_wire(wire: u64) -> Self {
                Self::from_raw(wire)
            }
        }
    )*};
}

six_bytes!(TimeDifference, TimeOfDay);
