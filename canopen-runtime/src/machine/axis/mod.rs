//! The axis of a machine.
//!
//! A task owns the [`asynch::Axis`](crate::asynch::Axis), and the program's handles touch only the
//! cell that they share with it. So every command returns at once, and a handle outlives a restart
//! of its node.

#[cfg(feature = "std")]
mod blocking;
mod calls;
mod cell;
mod command;
mod feed;
mod handle;
mod jog;
mod ledger;
mod mailbox;
#[cfg(feature = "path")]
mod path;
mod stated;
mod task;

/// The handles whose waits are futures.
pub(crate) mod asynch {
    pub use super::handle::Axis;
    pub use super::mailbox::Ticket;
}

#[cfg(feature = "std")]
pub use blocking::{Axis, Ticket};
pub(crate) use cell::AxisCell;
#[cfg(feature = "path")]
pub use path::{Member, Path};
#[cfg(feature = "std")]
pub use stated::{homing as stated_homing, settings as stated_settings};
pub(crate) use task::serve;
