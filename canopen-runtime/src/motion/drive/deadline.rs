//! How long a drive is waited for.

use core::time::Duration;

use crate::Instant;
use crate::cia402::Statusword;
use crate::motion::error::{Cause, Outcome};

/// Long enough for any drive's control cycle to see a bit.
pub const DWELL: Duration = Duration::from_millis(50);

/// A deadline, and what to say when it has passed.
#[derive(Clone, Copy, Debug)]
pub struct Deadline {
    awaited: &'static str,
    timeout: Duration,
    deadline: Instant,
    overdue: bool,
}

impl Deadline {
    pub fn new(awaited: &'static str, timeout: Duration, now: Instant) -> Self {
        Self {
            awaited,
            timeout,
            deadline: now + timeout,
            overdue: false,
        }
    }

    /// Fails on the second call after the deadline, so that the verdict rests on a status that
    /// was asked for after it, however long the host or the bus was held up.
    pub fn check(&mut self, now: Instant, status: Statusword) -> Outcome {
        match core::mem::replace(&mut self.overdue, now >= self.deadline) {
            true => Err(Cause::Timeout {
                awaited: self.awaited,
                timeout: self.timeout,
                status,
            }),
            false => Ok(()),
        }
    }

    /// As [`check`](Self::check), for a wait whose end is no error.
    pub fn has_passed(&mut self, now: Instant) -> bool {
        self.check(now, Statusword::empty()).is_err()
    }

    pub fn remaining(&self, now: Instant) -> Duration {
        self.deadline - now
    }

    /// Gives the wait its whole time again.
    pub fn restart(&mut self, now: Instant) {
        (self.deadline, self.overdue) = (now + self.timeout, false);
    }
}
