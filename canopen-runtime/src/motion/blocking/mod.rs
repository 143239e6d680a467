//! The blocking handles: each call waits for its async twin.

mod axis;
mod gear;
mod moves;
#[cfg(feature = "path")]
mod path;
mod signals;
mod turn;

pub use axis::Axis;
pub use gear::Geared;
pub use moves::{Group, GroupMove, Move, Stream};
#[cfg(feature = "path")]
pub use path::PathMove;
