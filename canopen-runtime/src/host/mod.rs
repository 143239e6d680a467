//! What runs a network: it keeps the clock, moves frames and wakes futures.
//!
//! | Host | For | Driven by |
//! |---|---|---|
//! | [`StdHost`] | a `Transport` in real time | two threads of its own |
//! | [`StdHost`] | a `SteppedBus` in virtual time | whichever call is waiting |
//! | `PolledHost` | an `embedded-can` controller, without `std` or an allocator | your main loop |
//! | `AsyncHost` | an async CAN driver, without `std` or an allocator | an executor, such as Embassy |

#[cfg(feature = "embedded-can")]
mod asynchronous;
#[cfg(all(feature = "std", feature = "machine"))]
mod background;
#[cfg(feature = "embedded-can")]
mod polled;
#[cfg(feature = "std")]
mod signal;
#[cfg(feature = "std")]
mod standard;
#[cfg(feature = "std")]
mod stepped;
#[cfg(feature = "std")]
mod threaded;
mod wait;
#[cfg(feature = "std")]
mod woken;

#[cfg(feature = "embedded-can")]
pub use asynchronous::{AsyncController, AsyncHost};
#[cfg(all(feature = "std", feature = "machine"))]
pub(crate) use background::{Background, Task};
#[cfg(feature = "embedded-can")]
pub use polled::PolledHost;
pub(crate) use sealed::Access;
#[cfg(all(feature = "embedded-can", feature = "machine"))]
pub(crate) use sealed::WithoutHeap;
#[cfg(feature = "std")]
pub use standard::StdHost;
pub(crate) use wait::{Waiting, wait};

/// The host of programs that have `std`. This build does not.
#[cfg(not(feature = "std"))]
#[derive(Clone, Debug)]
pub enum StdHost {}

#[cfg(not(feature = "std"))]
impl Host for StdHost {}

#[cfg(not(feature = "std"))]
impl Access for StdHost {
    type Storage = crate::engine::storage::Fixed<0, 0>;

    #[cfg(feature = "machine")]
    type Cells<T: 'static> = Self;

    #[cfg(feature = "machine")]
    fn visit<T: 'static, R>(cells: &Self, _: impl FnOnce(&mut [T]) -> R) -> R {
        match *cells {}
    }

    fn with<R>(&self, _: impl FnOnce(&mut crate::engine::Engine<Self::Storage>) -> R) -> R {
        match *self {}
    }
}

/// A handle to one of this module's hosts, for code that runs on any of them.
pub trait Host: Access + Clone {}

mod sealed {
    use core::task::Waker;

    use crate::engine::Engine;
    use crate::engine::storage::Storage;

    pub trait Access {
        type Storage: Storage;

        /// A slice that several futures on this host share.
        #[cfg(feature = "machine")]
        type Cells<T: 'static>: Clone;

        /// Runs `f` on a shared slice.
        #[cfg(feature = "machine")]
        fn visit<T: 'static, R>(cells: &Self::Cells<T>, f: impl FnOnce(&mut [T]) -> R) -> R;

        /// Runs `f` on the engine at the present time, then sends what it queued.
        fn with<R>(&self, f: impl FnOnce(&mut Engine<Self::Storage>) -> R) -> R;

        /// Called when a future has to wait, for hosts in which only waiting makes time pass.
        fn pending(&self, _waker: &Waker, _first: bool) {}

        /// Whether the adapter may still refuse a frame that it was given.
        fn awaits_answer(&self) -> bool {
            false
        }
    }

    /// A host whose futures share memory that the program lends them.
    #[cfg(all(feature = "embedded-can", feature = "machine"))]
    pub trait WithoutHeap<'a>: Access {
        fn share<T: 'static>(cells: &'a core::cell::RefCell<[T]>) -> Self::Cells<T>;
    }
}
