//! The blocking handles: each call waits for its async twin.

mod axis;
mod gear;
mod moves;
mod signals;

pub use axis::Axis;
pub use gear::Geared;
pub use moves::{Group, GroupMove, Move, Stream};
