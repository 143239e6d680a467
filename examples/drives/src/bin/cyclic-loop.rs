//! A control loop on PDO layouts of its own: a Zimmer ACS40 follows one swing out and back.
//!
//! `Axis::stream_positions` does this with fewer lines and checks every target. Write the loop
//! yourself when it needs other entries in each cycle, as this one needs the following error.

use std::f64::consts::TAU;
use std::process::ExitCode;
use std::time::Duration;

use canopen_devices::zimmer_acs40::{self as acs, interpolation_time_period as period};
use canopen_runtime::cia402::{Mode, State, Statusword};
use canopen_runtime::{Network, Rpdo, Tpdo, Transmission};
use drives::{HOST, Outcome};

const CYCLE_MS: u8 = 10;
const CYCLES: u32 = 200;
const SWING_UM: f64 = 10_000.0;
const MOST_LAG_UM: u32 = 1000;

#[derive(Rpdo)]
#[pdo(device = acs::Device)]
struct Target(#[pdo(acs::TARGET_POSITION)] i32);

#[derive(Tpdo)]
#[pdo(device = acs::Device)]
struct Tracking {
    #[pdo(acs::STATUSWORD)]
    status: Statusword,
    #[pdo(acs::FOLLOWING_ERROR_ACTUAL_VALUE)]
    lag: i32,
}

fn program(network: &Network, [id]: [u8; 1]) -> Outcome {
    let node = network.connect::<acs::Device>(id)?;
    let targets = node.publish::<Target>(4, Transmission::EverySync)?;
    let tracking = node.subscribe::<Tracking>(4, Transmission::EverySync)?;
    node.write(period::INTERPOLATION_TIME_INDEX, -3)?;
    node.write(period::INTERPOLATION_TIME_PERIOD_VALUE, CYCLE_MS)?;
    node.start()?;

    // The axis keeps the power state, so any early return below quick-stops the drive.
    let mut axis = node.axis()?;
    axis.arm_watchdog(HOST, Duration::from_millis(500))?;
    axis.enable()?;

    // The drive runs to its target as soon as it is in this mode, so the target comes first.
    let origin = node.read(acs::POSITION_ACTUAL_VALUE)?;
    node.write(acs::TARGET_POSITION, origin)?;
    node.write(acs::MODES_OF_OPERATION, Mode::CyclicPosition)?;
    network.start_sync(Duration::from_millis(CYCLE_MS.into()))?;

    for cycle in 1..=CYCLES {
        // One frame comes for each SYNC, which paces the loop.
        let Tracking { status, lag } = tracking.next(Duration::from_millis(500))?.value;
        let state = status.state();
        if state != State::OperationEnabled || lag.unsigned_abs() > MOST_LAG_UM {
            return Err(format!("the drive is in {state}, and {lag} µm behind").into());
        }
        let share = (1.0 - (TAU * f64::from(cycle) / f64::from(CYCLES)).cos()) / 2.0;
        let offset = (SWING_UM * share).round() as i32;
        targets.send(&Target(origin.checked_add(offset).ok_or("out of range")?))?;
    }

    network.sleep(Duration::from_millis(100));
    println!("{CYCLES} cycles, back at {}", axis.position()?);
    axis.disable()?;
    Ok(axis.disarm_watchdog(HOST)?)
}

fn main() -> ExitCode {
    drives::run([("zimmer-acs40", 40)], program)
}
