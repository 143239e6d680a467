//! Paths of lines and arcs, which a [`Group`](crate::asynch::Group) follows.
//!
//! A [`Planner`] by itself sends nothing, and serves a program that has its own cycle.

pub use canopen_path::{Error as PathError, Limits, Planner, Segment, State, Step};

#[cfg(feature = "std")]
pub use super::blocking::PathMove;
pub use super::groups::PathSettings;
