//! Waiting for a drive to show that it has taken a start.

use core::time::Duration;

use crate::Instant;
use crate::host::Host;
use crate::motion::drive::Drive;
use crate::motion::power::Power;

/// What to do about a start that has not shown yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    /// The drive is within its time.
    Wait,
    /// A period is over. A drive that stands still may have another.
    Extend,
    /// A period is over, and the drive may have dropped the start because its brake was still
    /// closed. This happens only to the first start after enabling.
    Repeat,
    GiveUp,
}

/// Divides the time that a start may take into periods, each twice as long as the one before.
pub struct StartWait {
    period: Duration,
    patience: Duration,
    due: Instant,
    end: Instant,
    /// Until when the brake may be closed.
    brake: Option<Instant>,
}

impl StartWait {
    pub fn new<H: Host>(drive: &Drive<H>, power: &Power) -> Self {
        let (now, settings) = (drive.now(), drive.settings());
        let enabled = power
            .idle_since()
            .filter(|_| settings.start_delay.is_zero());
        Self {
            period: settings.reaction_timeout,
            patience: settings.patience(),
            due: now + settings.reaction_timeout,
            end: now + settings.patience(),
            brake: enabled.map(|at| at + settings.patience()),
        }
    }

    /// `asked` is when the status that shows no start was asked for.
    pub fn next(&mut self, asked: Instant) -> Next {
        if asked < self.due {
            return Next::Wait;
        }
        if asked >= self.end {
            return Next::GiveUp;
        }
        let repeats = self.brake.is_some_and(|open| asked < open);
        if repeats {
            self.end = asked + self.patience;
        }
        self.period = self.period.saturating_mul(2);
        self.due = (asked + self.period).min(self.end);
        if repeats { Next::Repeat } else { Next::Extend }
    }
}
