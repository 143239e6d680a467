//! The targets of a stream, on their way from the program to the task.
//!
//! A target that is given between two SYNCs is sent right after the second. So the program has the
//! whole of its cycle, and the task knows for sure when one is missing.

use heapless::Deque;

use crate::motion::attended::{Fed, Feeding, Target};
use crate::motion::{ActualPosition, Cause, Scale};

/// An open stream.
pub(super) struct Feed {
    pub(super) ticket: u64,
    pub(super) fed: Fed,
    /// Where the stream began.
    pub(super) start: ActualPosition,
    #[cfg(feature = "path")]
    pub(super) bounds: crate::motion::attended::Bounds,
    /// Each with the count of SYNCs at which it was given.
    targets: Deque<(u64, Target), 2>,
    has_overflowed: bool,
}

impl Feed {
    pub(super) fn new(ticket: u64, fed: Fed, feeding: &Feeding, scale: Scale) -> Self {
        Self {
            ticket,
            fed,
            start: feeding.position(scale),
            #[cfg(feature = "path")]
            bounds: feeding.bounds(),
            targets: Deque::new(),
            has_overflowed: false,
        }
    }

    /// A second target in one cycle replaces the first.
    pub(super) fn give(&mut self, syncs: u64, target: Target) {
        if self.targets.back().is_some_and(|last| last.0 == syncs) {
            self.targets.pop_back();
        }
        if self.targets.is_full() {
            self.targets.pop_front();
            self.has_overflowed = true;
        }
        self.targets.push_back((syncs, target)).ok();
    }

    /// The target to send now. Fails if a position has missed its cycle, as the task was late.
    pub(super) fn take(&mut self, syncs: u64) -> Result<Option<Target>, Cause> {
        let (mut due, mut is_late) = (None, self.has_overflowed);
        while let Some(&(given, target)) = self.targets.front().filter(|first| first.0 < syncs) {
            self.targets.pop_front();
            is_late |= given + 1 < syncs;
            due = Some(target);
        }
        match is_late && self.fed == Fed::Positions {
            true => Err(Cause::TargetMissed),
            false => Ok(due),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.targets.is_empty()
    }
}

/// Whether a stream of `fed` takes `target`.
pub(super) const fn takes(fed: Fed, target: Target) -> bool {
    matches!(
        (fed, target),
        (Fed::Positions, Target::Position(_))
            | (Fed::Velocities, Target::Velocity(_))
            | (Fed::Master(_), Target::Master(_))
    )
}
