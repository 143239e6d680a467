//! Positions a Leadshine iSV2-CAN, then runs it at a velocity.

use std::process::ExitCode;
use std::time::Duration;

use canopen_devices::isv2_can;
use canopen_runtime::Network;
use canopen_runtime::motion::{Homing, Profile, revolutions, rpm, rpm_per_s};
use drives::{HOST, Outcome};

fn program(network: &Network, [id]: [u8; 1]) -> Outcome {
    let node = network.connect::<isv2_can::Device>(id)?;
    let mut axis = node.axis()?;
    axis.map_pdos()?;
    axis.arm_watchdog(HOST, Duration::from_millis(500))?;
    // An alarm from before stays until it is reset. The reset leaves the motor without torque.
    if let Some(alarm) = axis.fault()? {
        println!("resetting {alarm}");
        axis.reset_fault()?;
    }
    axis.enable()?;
    axis.home(Homing::here())?.wait()?;

    let profile = Profile::new(rpm(300.0)).with_ramp(rpm_per_s(3000.0));
    axis.move_to(revolutions(2.0), profile)?.wait()?;
    println!("moved to {}", axis.position()?);

    let mut run = axis.run_at(profile)?;
    run.wait()?;
    // Unlike a sleep, this ends with an error as soon as the drive has a fault.
    run.watch(Duration::from_millis(500))?;
    println!("running at {}", run.velocity()?);
    run.cancel()?;
    println!("stopped: {}", axis.velocity()?);

    axis.disable()?;
    Ok(axis.disarm_watchdog(HOST)?)
}

fn main() -> ExitCode {
    drives::run([("isv2-can", 16)], program)
}
