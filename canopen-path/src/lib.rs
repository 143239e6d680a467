#![doc = include_str!("../README.md")]
#![no_std]

// A segment becomes a `curve`, and a `blend` smooths its joint with the one before. Their shapes
// bound the motion along the path (`limits`). `look_ahead` keeps those bounds, and `profile` plans
// the motion within them from `ramp`s.
mod blend;
mod curve;
mod error;
mod limits;
mod look_ahead;
mod planner;
mod profile;
mod ramp;
mod route;
mod segment;
mod vector;

pub use error::Error;
pub use limits::Limits;
pub use planner::{Planner, State, Step};
pub use segment::Segment;
