//! What the examples share, and their command line.
//!
//! ```text
//! cargo run -p drives --bin isv2-can               a simulated drive
//! cargo run -p drives --bin isv2-can -- can0 16    the drive with node id 16 on can0
//! cargo run -p drives --bin gantry -- can0 40 1 2  one node id for each drive
//! ```
//!
//! On a bus, the motors move. Read the example first, and keep an emergency stop in reach.

pub mod plot;

use std::error::Error;
use std::process::ExitCode;
use std::time::Duration;

use canopen_runtime::Network;
use canopen_runtime::motion::{Axis, MotionError, Position};
use canopen_sim::Simulator;

/// The result of an example.
pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// The node id under which the host sends its heartbeat.
pub const HOST: u8 = 127;

/// Enables an axis of any drive, and gives the position that it holds.
pub fn prepare<D>(axis: &mut Axis<D>) -> Result<Position, MotionError> {
    axis.map_pdos()?;
    axis.arm_watchdog(HOST, Duration::from_millis(500))?;
    axis.enable()?;
    Ok(axis.position()?.into())
}

/// Disables an axis, and ends its watchdog.
pub fn release<D>(mut axis: Axis<D>) -> Result<(), MotionError> {
    axis.disable()?;
    axis.disarm_watchdog(HOST)
}

/// Runs `program` on the bus and node ids of the command line, or else on simulated `drives`.
pub fn run<const N: usize>(
    drives: [(&str, u8); N],
    program: fn(&Network, [u8; N]) -> Outcome,
) -> ExitCode {
    match open(drives).and_then(|(network, ids)| program(&network, ids)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn open<const N: usize>(drives: [(&str, u8); N]) -> Outcome<(Network, [u8; N])> {
    let mut arguments = std::env::args_os().skip(1);
    let Some(bus) = arguments.next() else {
        let sim = Simulator::new();
        for (name, id) in drives {
            sim.add(name, id)?;
        }
        return Ok((sim.network(), drives.map(|(_, id)| id)));
    };
    let ids: Option<Vec<u8>> = arguments.map(|id| id.to_str()?.parse().ok()).collect();
    let ids = ids.and_then(|ids| ids.try_into().ok()).ok_or_else(|| {
        let names = drives.map(|(name, _)| name).join(", ");
        format!("after the bus, give the node id of each drive: {names}")
    })?;
    Ok((canopen_sim::open(&bus.to_string_lossy())?, ids))
}
