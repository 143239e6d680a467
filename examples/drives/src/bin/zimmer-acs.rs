//! Tunes a Zimmer ACS40 for its load, and moves it out and back on its default PDOs.

use std::process::ExitCode;
use std::time::Duration;

use canopen_devices::zimmer_acs40;
use canopen_runtime::Network;
use canopen_runtime::motion::{Profile, mm, mm_per_s, mm_per_s2};
use drives::{HOST, Outcome};

fn program(network: &Network, [id]: [u8; 1]) -> Outcome {
    let node = network.connect::<zimmer_acs40::Device>(id)?;
    node.apply(zimmer_acs40::presets::HORIZONTAL_1KG)?;

    network.start_sync(Duration::from_millis(10))?;
    let mut axis = node.axis()?;
    axis.use_pdos()?;
    axis.arm_watchdog(HOST, Duration::from_millis(500))?;
    axis.enable()?;

    // The ACS has no homing mode, so `axis.home(..)` would not compile.
    let profile = Profile::new(mm_per_s(50.0)).with_ramp(mm_per_s2(500.0));
    for distance in [mm(20.0), mm(-20.0)] {
        axis.move_by(distance, profile)?.wait()?;
        println!("moved by {distance} to {}", axis.position()?);
    }

    axis.disable()?;
    Ok(axis.disarm_watchdog(HOST)?)
}

fn main() -> ExitCode {
    drives::run([("zimmer-acs40", 40)], program)
}
