//! Homes a Trinamic TMCM-1240 on its home switch, and queues two moves.

use std::process::ExitCode;

use canopen_devices::tmcm_1240;
use canopen_runtime::Network;
use canopen_runtime::motion::{Homing, Profile, degrees, revolutions, rpm, rpm_per_s};
use drives::Outcome;

fn program(network: &Network, [id]: [u8; 1]) -> Outcome {
    let node = network.connect::<tmcm_1240::Device>(id)?;
    let mut axis = node.axis()?;
    // For a motor on the desk: unwired limit inputs count as tripped. A machine leaves this out.
    axis.ignore_limit_switches()?;
    axis.enable()?;

    let on_the_switch = Homing::method(19)
        .with_search_velocity(rpm(60.0))
        .with_creep_velocity(rpm(10.0))
        .with_acceleration(rpm_per_s(600.0));
    axis.home(on_the_switch)?.wait()?;
    println!("homed at {}", axis.position()?);

    // The drive holds the second move until the first is done.
    let profile = Profile::new(rpm(120.0)).with_ramp(rpm_per_s(600.0));
    axis.move_to(revolutions(1.0), profile)?;
    axis.move_by(degrees(-90.0), profile)?.wait()?;
    println!("moved to {}", axis.position()?);

    Ok(axis.disable()?)
}

fn main() -> ExitCode {
    drives::run([("tmcm-1240", 1)], program)
}
