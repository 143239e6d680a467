//! The blocking handles: each call waits for its async twin.

mod axis;
mod moves;

pub use axis::Axis;
pub use moves::{Group, GroupMove, Move, Stream};
