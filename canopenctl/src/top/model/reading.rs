//! A value with its age, so that an old one is never taken for current.

use std::time::Duration;

use canopen_runtime::Instant;

/// The bounds of how long a value stays current. Within them it is three of its periods.
const LEAST_LIFE: Duration = Duration::from_millis(700);
const MOST_LIFE: Duration = Duration::from_millis(2500);

/// How a value came.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Sdo,
    Pdo,
    /// In a PDO whose mapping is that of a file, and was not seen on the node.
    AssumedPdo,
}

#[derive(Clone, Debug)]
pub struct Reading<T> {
    pub value: T,
    pub at: Instant,
    pub source: Source,
    life: Duration,
}

impl<T> Reading<T> {
    /// The reading that follows `before`.
    pub fn new(value: T, at: Instant, source: Source, before: Option<&Self>) -> Self {
        let life = match (source, before) {
            (Source::Sdo, _) | (_, None) => MOST_LIFE,
            (_, Some(before)) => ((at - before.at) * 3).clamp(LEAST_LIFE, MOST_LIFE),
        };
        Self {
            value,
            at,
            source,
            life,
        }
    }

    /// Keeps it current until it [expires](Self::expire): it cannot change.
    pub fn keep(&mut self) {
        self.life = Duration::MAX;
    }

    pub fn expire(&mut self) {
        self.life = Duration::ZERO;
    }

    pub fn is_stale(&self, now: Instant) -> bool {
        now - self.at >= self.life
    }
}
