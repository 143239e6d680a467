//! Homes an esitron esiMot against a mechanical stop, then halts and resumes a move.

use std::process::ExitCode;
use std::time::Duration;

use canopen_devices::esimot;
use canopen_runtime::Network;
use canopen_runtime::cia402::Direction;
use canopen_runtime::motion::{Homing, Profile, revolutions, rpm, rpm_per_s};
use drives::Outcome;

fn program(network: &Network, [id]: [u8; 1]) -> Outcome {
    let node = network.connect::<esimot::Device>(id)?;
    // The drive's ramp times count from rest to this speed, in rpm.
    node.write(esimot::MAX_PROFILE_VELOCITY, 1500)?;
    let mut axis = node.axis()?;
    axis.enable()?;

    // It pushes against the stop with the torque in `esimot::HOMING_TORQUE_LIMIT`.
    let against_the_stop = Homing::to_block(Direction::Negative)
        .with_search_velocity(rpm(30.0))
        .with_creep_velocity(rpm(10.0))
        .with_acceleration(rpm_per_s(1000.0));
    axis.home(against_the_stop)?.wait()?;
    println!("homed at {}", axis.position()?);

    let profile = Profile::new(rpm(180.0)).with_ramp(rpm_per_s(1000.0));
    let mut motion = axis.move_to(revolutions(3.0), profile)?;
    motion.wait_for(Duration::from_millis(300))?;
    motion.halt()?;
    println!("halted: {}", motion.velocity()?);
    motion.resume()?;
    motion.wait()?;
    println!("moved to {}", axis.position()?);

    Ok(axis.disable()?)
}

fn main() -> ExitCode {
    drives::run([("esimot", 2)], program)
}
