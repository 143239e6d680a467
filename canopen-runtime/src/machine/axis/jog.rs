//! Whether the program still holds its jog.

use core::time::Duration;

use crate::Instant;
use crate::motion::Velocity;

/// The last call of `jog` with a velocity.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hold {
    pub(super) ticket: u64,
    pub(super) velocity: Velocity,
    /// When it counts as released, unless it is called again.
    pub(super) until: Instant,
    /// Whether something else has ended the jog. It then has to be released first.
    pub(super) is_interrupted: bool,
}

/// How long a jog goes on without a call, in a machine with this cycle.
pub(super) fn timeout(cycle: Option<Duration>) -> Duration {
    match cycle {
        Some(cycle) => cycle.saturating_mul(4).max(Duration::from_millis(50)),
        None => crate::motion::AxisSettings::DEFAULT.jog_timeout,
    }
}
