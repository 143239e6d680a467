//! Several axes that move together, and stop together.

mod group;
mod linear_move;
mod members;
mod trapezoid;

pub use group::{Group, GroupMove};
pub use members::Member;
