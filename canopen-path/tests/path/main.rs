//! The planner by itself, judged by the positions that it gives.

#![allow(clippy::unwrap_used, clippy::panic)]

mod behaviour;
mod drawing;
mod extremes;
mod refusals;
mod ruckig;
mod seeded;
