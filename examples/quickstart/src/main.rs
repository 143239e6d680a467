//! Talks to a drive through the names generated from `servo.eds`, and turns its motor twice.
//!
//! ```text
//! cargo run -p quickstart               a simulated drive
//! cargo run -p quickstart -- can0 3     the drive with node id 3 on can0
//! ```

use std::error::Error;
use std::process::ExitCode;
use std::time::Duration;

use canopen_runtime::cia402::Statusword;
use canopen_runtime::motion::{Homing, Profile, revolutions, rpm, rpm_per_s};
use canopen_runtime::{Network, Tpdo, Transmission};
use canopen_sim::Simulator;

canopen_runtime::include_device!(servo);

/// What the drive sends on every SYNC. The compiler checks each field against the EDS.
#[derive(Tpdo)]
#[pdo(device = servo::Device)]
struct Feedback {
    #[pdo(servo::STATUSWORD)]
    status: Statusword,
    #[pdo(servo::POSITION_ACTUAL_VALUE)]
    position: i32,
}

fn run(network: &Network, id: u8) -> Result<(), Box<dyn Error>> {
    let node = network.connect::<servo::Device>(id)?;
    let name = node.read(servo::MANUFACTURER_DEVICE_NAME)?;
    println!("node {id} is {name:?}");

    let before = node.read(servo::PROFILE_VELOCITY)?;
    node.write(servo::PROFILE_VELOCITY, 2_000)?;
    let after = node.read(servo::PROFILE_VELOCITY)?;
    println!("profile velocity: {before} -> {after}");

    // Neither of these compiles:
    // node.write(servo::POSITION_ACTUAL_VALUE, 0)?;   this entry is read-only
    // node.write(servo::PROFILE_VELOCITY, 1.5)?;      wrong value type

    let feedback = node.subscribe::<Feedback>(2, Transmission::EverySync)?;
    node.start()?;
    network.start_sync(Duration::from_millis(10))?;

    let mut axis = node.axis()?;
    axis.enable()?;
    axis.home(Homing::here())?.wait()?;
    let profile = Profile::new(rpm(120.0)).with_ramp(rpm_per_s(600.0));
    axis.move_to(revolutions(2.0), profile)?.wait()?;
    println!("moved to {}", axis.position()?);
    axis.disable()?;

    network.sleep(Duration::from_millis(50));
    let Feedback { status, position } = feedback.latest()?.ok_or("no TPDO came")?.value;
    println!("feedback: {} at {position} counts", status.state());
    Ok(())
}

/// The bus and node id on the command line, or else a simulated drive.
fn open() -> Result<(Network, u8), Box<dyn Error>> {
    match std::env::args().skip(1).collect::<Vec<_>>().as_slice() {
        [] => {
            let sim = Simulator::new();
            sim.add(concat!(env!("CARGO_MANIFEST_DIR"), "/servo.eds"), 1)?;
            Ok((sim.network(), 1))
        }
        [bus, id] => {
            let id = id.parse().map_err(|_| format!("`{id}` is not a node id"))?;
            Ok((Network::open(bus)?, id))
        }
        _ => Err("usage: quickstart [BUS NODE], such as `quickstart can0 3`".into()),
    }
}

fn main() -> ExitCode {
    match open().and_then(|(network, id)| run(&network, id)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
