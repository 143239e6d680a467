//! Points in time on a network's own clock, which may be virtual.

use core::ops::{Add, AddAssign, Sub};
use core::time::Duration;

const NANOS_PER_SECOND: u64 = 1_000_000_000;

/// A point on a network's clock, counted in nanoseconds from the clock's start.
///
/// All arithmetic saturates, so `now + Duration::MAX` is a deadline that never comes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Instant(u64);

impl Instant {
    /// The clock's start.
    pub const ZERO: Self = Self(0);
    /// A time that is never reached.
    pub const NEVER: Self = Self(u64::MAX);

    /// The time `elapsed` after the clock's start.
    pub const fn from_start(elapsed: Duration) -> Self {
        let whole = elapsed.as_secs().saturating_mul(NANOS_PER_SECOND);
        Self(whole.saturating_add(elapsed.subsec_nanos() as u64))
    }

    /// The time since the clock's start.
    pub const fn since_start(self) -> Duration {
        Duration::from_nanos(self.0)
    }

    /// The time from `earlier` to this, or zero if `earlier` is later.
    pub const fn duration_since(self, earlier: Self) -> Duration {
        Duration::from_nanos(self.nanos_since(earlier))
    }

    /// The same without a `Duration`, which takes a long division to make.
    pub(crate) const fn nanos_since(self, earlier: Self) -> u64 {
        self.0.saturating_sub(earlier.0)
    }

    pub(crate) const fn plus_nanos(self, nanos: u64) -> Self {
        Self(self.0.saturating_add(nanos))
    }
}

/// The nanoseconds in `duration`, or as many as fit.
pub(crate) const fn nanos(duration: Duration) -> u64 {
    Instant::from_start(duration).0
}

impl Add<Duration> for Instant {
    type Output = Self;

    #[cfg_attr(not(feature = "std"), inline(never))]
    fn add(self, duration: Duration) -> Self {
        self.plus_nanos(nanos(duration))
    }
}

impl AddAssign<Duration> for Instant {
    fn add_assign(&mut self, duration: Duration) {
        *self = *self + duration;
    }
}

impl Sub for Instant {
    type Output = Duration;

    #[cfg_attr(not(feature = "std"), inline(never))]
    fn sub(self, earlier: Self) -> Duration {
        self.duration_since(earlier)
    }
}
