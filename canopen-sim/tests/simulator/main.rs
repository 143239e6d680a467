//! The simulator as a master sees it: raw frames in, raw frames out.

#![allow(clippy::expect_used, clippy::panic, clippy::unwrap_used)]

mod bundled;
mod bus;
mod corpus;
mod drive_keys;
mod encoder;
mod error_control;
mod habits;
mod handles;
mod homing;
mod io;
mod lss;
mod manuals;
mod modes;
mod network;
mod noise;
mod oddities;
mod pdo;
mod positioning;
mod rig;
mod sdo;
mod serving;
mod slow_bus;
mod states;
mod storage;
mod twin;
mod wire;
