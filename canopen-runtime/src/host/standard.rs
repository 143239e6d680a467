//! One host type for real and for virtual time, so that a program is the same on both.

use core::fmt;
use core::task::Waker;
use core::time::Duration;
use std::boxed::Box;
use std::sync::Arc;

#[cfg(feature = "machine")]
use super::background::{Background, Task, Tasks};
use super::stepped::Stepped;
use super::threaded::Threaded;
use super::{Access, Host};
use crate::engine::Engine;
use crate::engine::storage::Heap;
use crate::transport::{OpenError, SteppedBus, Transport};

/// How long the last handle's drop may wait for queued frames to leave, beyond their time on the bus.
pub(super) const DRAIN_TIME: Duration = Duration::from_millis(500);

/// The host of programs that have `std`. It lives as long as any handle to its network.
#[derive(Clone)]
pub struct StdHost(Kind);

#[derive(Clone)]
enum Kind {
    Threaded(Arc<Threaded>),
    Stepped(Arc<Stepped>),
}

impl StdHost {
    pub(crate) fn threaded(transport: Box<dyn Transport>) -> Result<Self, OpenError> {
        let threaded = Threaded::start(transport)
            .map_err(|error| OpenError::new("the network's threads", error.kind(), error))?;
        Ok(Self(Kind::Threaded(Arc::new(threaded))))
    }

    pub(crate) fn stepped(bus: Box<dyn SteppedBus>) -> Self {
        Self(Kind::Stepped(Arc::new(Stepped::new(bus))))
    }

    pub(crate) fn is_stepped(&self) -> bool {
        matches!(self.0, Kind::Stepped(_))
    }

    /// Runs `tasks` beside the program, and from now on opens the bus again if it is lost.
    #[cfg(feature = "machine")]
    pub(crate) fn run(
        &self,
        tasks: impl IntoIterator<Item = Task>,
    ) -> Result<Background, OpenError> {
        let tasks = Tasks::new(tasks);
        match &self.0 {
            Kind::Threaded(host) => {
                host.keep_open();
                Background::on_a_thread(tasks)
                    .map_err(|error| OpenError::new("the machine's thread", error.kind(), error))
            }
            Kind::Stepped(host) => {
                host.adopt(&tasks);
                Ok(Background::polled(tasks))
            }
        }
    }

    pub(crate) fn block_on<F: Future>(&self, future: F) -> F::Output {
        match &self.0 {
            Kind::Threaded(_) => Threaded::block_on(future),
            Kind::Stepped(host) => host.block_on(future),
        }
    }
}

impl Host for StdHost {}

impl Access for StdHost {
    type Storage = Heap;

    #[cfg(feature = "machine")]
    type Cells<T: 'static> = Arc<std::sync::Mutex<Box<[T]>>>;

    #[cfg(feature = "machine")]
    fn visit<T: 'static, R>(cells: &Self::Cells<T>, f: impl FnOnce(&mut [T]) -> R) -> R {
        f(&mut crate::lock::lock(cells))
    }

    fn with<R>(&self, f: impl FnOnce(&mut Engine<Heap>) -> R) -> R {
        match &self.0 {
            Kind::Threaded(host) => host.with(f),
            Kind::Stepped(host) => host.with(f),
        }
    }

    fn pending(&self, waker: &Waker, first: bool) {
        if let Kind::Stepped(host) = &self.0 {
            host.pending(waker, first);
        }
    }

    fn awaits_answer(&self) -> bool {
        matches!(&self.0, Kind::Threaded(host) if host.awaits_answer())
    }
}

impl fmt::Debug for StdHost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_stepped() {
            "StdHost(stepped)"
        } else {
            "StdHost(threaded)"
        })
    }
}
