//! The queues that a program reads from.

use core::time::Duration;
use core::{fmt, iter};

use crate::host::StdHost;
use crate::{CanId, Error, Event, Sample, Traffic, services};

/// Receives a TPDO: the latest value, or each in turn from a queue that drops the oldest when full.
///
/// Once the node restarts or the PDO is remapped, the subscription fails.
pub struct Subscription<T> {
    inner: services::Subscription<T>,
}

impl<T> Subscription<T> {
    fn host(&self) -> &StdHost {
        self.inner.host()
    }

    /// Each value in turn, as [`next`](Self::next) gives them. It ends after the first error.
    pub fn iter(&self, timeout: Duration) -> impl Iterator<Item = Result<Sample<T>, Error>> {
        let mut failed = false;
        iter::from_fn(move || {
            let next = (!failed).then(|| self.next(timeout))?;
            failed = next.is_err();
            Some(next)
        })
    }

    forward! { wait Subscription:
        /// The oldest value in the queue, waiting up to `timeout` for one.
        fn next(&self, timeout: Duration) -> Result<Sample<T>, Error>;
    }

    forward! { call Subscription:
        /// The newest value with its age, or `None` before the first.
        fn latest(&self) -> Result<Option<Sample<T>>, Error>;
        /// The oldest value in the queue, if there is one.
        fn try_next(&self) -> Result<Option<Sample<T>>, Error>;
        /// Asks for the PDO with a remote frame.
        fn request(&self) -> Result<(), Error>;
        /// Empties the queue.
        fn clear(&self);
        /// How many values were dropped because the queue was full.
        fn dropped(&self) -> u64;
        /// The PDO's identifier.
        fn can_id(&self) -> CanId;
    }
}

impl<T> From<services::Subscription<T>> for Subscription<T> {
    fn from(inner: services::Subscription<T>) -> Self {
        Self { inner }
    }
}

impl<T> fmt::Debug for Subscription<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.fmt(f)
    }
}

/// A reader of a network's events. One that falls behind loses the oldest.
#[derive(Clone, Debug)]
pub struct Events {
    pub(super) inner: services::Events,
}

impl Events {
    fn host(&self) -> &StdHost {
        &self.inner.host
    }

    forward! { wait Events:
        /// The next event, or `None` after `timeout`.
        fn next(&mut self, timeout: Duration) -> Result<Option<Sample<Event>>, Error>;
    }

    forward! { call Events:
        /// The next event, if one has happened.
        fn try_next(&mut self) -> Option<Sample<Event>>;
        /// How many events this reader has found to be missing so far.
        fn dropped(&self) -> u64;
    }
}

/// A queue of every frame on a network. When full it drops the oldest.
#[derive(Debug)]
pub struct Tap {
    pub(super) inner: services::Tap,
}

impl Tap {
    fn host(&self) -> &StdHost {
        self.inner.host()
    }

    forward! { wait Tap:
        /// The next frame, or `None` after `timeout`.
        fn next(&self, timeout: Duration) -> Result<Option<Sample<Traffic>>, Error>;
    }

    forward! { call Tap:
        /// The next frame, if one is waiting.
        fn try_next(&self) -> Option<Sample<Traffic>>;
        /// How many frames were dropped because the queue was full.
        fn dropped(&self) -> u64;
    }
}
