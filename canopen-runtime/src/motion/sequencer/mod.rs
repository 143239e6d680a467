//! One command after another on one axis: what is under way, and what a failure leaves behind.

mod job;
mod state;

pub use job::{Job, MoveState};
pub use state::Sequencer;
