//! The ways to reach a bus.

mod bus_error;
#[cfg(any(
    feature = "embedded-can",
    all(feature = "socketcan", target_os = "linux")
))]
pub(crate) mod foreign;
#[cfg(feature = "std")]
mod open;
#[cfg(feature = "std")]
mod open_error;
mod pacing;
#[cfg(all(feature = "std", feature = "machine"))]
mod reopening;
#[cfg(feature = "std")]
mod slcan;
#[cfg(all(feature = "socketcan", target_os = "linux"))]
mod socketcan;
#[cfg(any(feature = "pcan", feature = "kvaser"))]
mod vendor;

use core::time::Duration;

pub use bus_error::BusError;
#[cfg(feature = "std")]
pub use open::open;
#[cfg(feature = "std")]
pub use open_error::OpenError;
pub use pacing::Pacing;
#[cfg(all(feature = "std", feature = "machine"))]
pub(crate) use reopening::Reopening;
#[cfg(feature = "std")]
pub use slcan::Slcan;
#[cfg(all(feature = "socketcan", target_os = "linux"))]
pub use socketcan::SocketCan;

use crate::{Frame, Instant};

/// A link to a bus in real time. One thread may receive while others send.
pub trait Transport: Send + Sync {
    /// Hands `frame` to the adapter without waiting for the bus.
    ///
    /// # Errors
    /// [`BusError::QueueFull`] if there is no room now. After any error the frame was not sent.
    fn send(&self, frame: &Frame) -> Result<(), BusError>;

    /// The next frame from another sender, or `None` if none came within about `timeout`.
    ///
    /// # Errors
    /// After any error but [`BusError::Disconnected`], receiving may go on.
    /// [`BusError::Refused`] says that a frame which `send` took will not go out.
    fn receive(&self, timeout: Duration) -> Result<Option<Frame>, BusError>;

    /// How fast the adapter may be given frames.
    fn pacing(&self) -> Pacing {
        Pacing::None
    }

    /// Whether the adapter may still refuse a frame that [`send`](Self::send) took.
    fn awaits_answer(&self) -> bool {
        false
    }

    /// Says that nothing more will be sent, so that the link can finish writing and cut short a
    /// [`receive`](Self::receive) in progress. Dropping a transport is enough without it.
    fn close(&self) {}

    /// Asks a link that can open itself again to do so whenever it is lost.
    #[doc(hidden)]
    fn keep_open(&self) {}
}

#[cfg(feature = "std")]
macro_rules! forward_transport {
    ($($pointer:ty),*) => {$(
        impl<T: Transport + ?Sized> Transport for $pointer {
            fn send(&self, frame: &Frame) -> Result<(), BusError> {
                (**self).send(frame)
            }

            fn receive(&self, timeout: Duration) -> Result<Option<Frame>, BusError> {
                (**self).receive(timeout)
            }

            fn pacing(&self) -> Pacing {
                (**self).pacing()
            }

            fn awaits_answer(&self) -> bool {
                (**self).awaits_answer()
            }

            fn close(&self) {
                (**self).close();
            }

            fn keep_open(&self) {
                (**self).keep_open();
            }
        }
    )*};
}
#[cfg(feature = "std")]
forward_transport!(std::boxed::Box<T>, std::sync::Arc<T>);

/// A bus that owns the clock, such as a simulator in virtual time. Time passes only in
/// [`receive_until`](Self::receive_until), so a run is the same every time.
pub trait SteppedBus: Send {
    /// The present time. It never goes back.
    fn now(&self) -> Instant;

    /// Puts `frame` on the bus at the present time.
    ///
    /// # Errors
    /// As [`Transport::send`].
    fn send(&mut self, frame: &Frame) -> Result<(), BusError>;

    /// Advances time to the arrival of the next frame and returns it, or to `deadline` if none
    /// arrives by then. With a deadline that is not in the future, it returns a frame that has
    /// already arrived. The deadline is never [`Instant::NEVER`].
    ///
    /// # Errors
    /// As [`Transport::receive`]. An error need not advance time.
    fn receive_until(&mut self, deadline: Instant) -> Result<Option<Frame>, BusError>;

    /// How fast the bus may be given frames.
    fn pacing(&self) -> Pacing {
        Pacing::None
    }
}
