//! The axis against the simulated drives, in virtual time.

#![allow(clippy::unwrap_used, clippy::panic)]

mod chaos;
mod corpus;
mod described;
mod endless;
mod faults;
mod front_ends;
mod gearing;
mod groups;
mod habits;
mod handshake;
mod in_machine;
mod inverters;
mod jog;
mod limits;
mod modes;
mod oddities;
mod own_writes;
mod packing;
mod paths;
mod pdos;
mod plain;
mod power;
mod rig;
mod scale;
mod several_streams;
mod signals;
mod stated_limits;
mod stops;
mod streams;
mod units;
