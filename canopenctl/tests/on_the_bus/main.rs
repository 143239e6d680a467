//! The commands that work on a bus, run against `canopenctl sim`.

#![allow(clippy::unwrap_used, clippy::panic)]

mod addressing;
mod backup;
mod boot;
mod factor;
mod guessed_roles;
mod inputs;
mod machine_axes;
mod monitor;
mod monitor_machine;
mod motion;
mod network;
mod pdo;
mod plain_eds;
mod presets;
#[cfg(unix)]
mod pty;
mod read_many;
mod read_write;
mod restore;
mod rig;
mod running;
mod scale;
mod scan;
mod sim_commands;
mod standard_names;
mod status;
mod stop;
#[cfg(unix)]
mod top;
mod velocity;
mod verify;
mod walk_through;
