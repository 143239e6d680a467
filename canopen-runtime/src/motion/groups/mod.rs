//! Several axes that move together, and stop together.

mod feed;
mod group;
mod leg;
mod line;
mod lockstep;
mod members;
#[cfg(feature = "path")]
mod path_course;
#[cfg(feature = "path")]
mod path_move;
mod trapezoid;

pub use group::{Group, GroupMove};
pub use members::Member;
#[cfg(all(feature = "path", feature = "machine"))]
pub use {feed::Course, path_course::Gauge, path_course::PathCourse};
#[cfg(feature = "path")]
pub use {path_course::PathSettings, path_move::PathMove};
