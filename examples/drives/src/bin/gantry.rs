//! Three vendors' drives on one bus draw a straight line, then return on one SYNC.

use std::process::ExitCode;
use std::time::Duration;

use canopen_devices::{esimot, tmcm_1240, zimmer_acs40};
use canopen_runtime::Network;
use canopen_runtime::motion::{AxisSettings, Group, Profile, mm, mm_per_s, mm_per_s2};
use drives::{Outcome, prepare, release};

const PROFILE: Profile = Profile::new(mm_per_s(40.0)).with_ramp(mm_per_s2(400.0));

fn program(network: &Network, [x, y, z]: [u8; 3]) -> Outcome {
    let mut x = network.connect::<zimmer_acs40::Device>(x)?.axis()?;
    let mut y = network.connect::<tmcm_1240::Device>(y)?.axis()?;
    let mut z = network.connect::<esimot::Device>(z)?.axis()?;
    // The leads of the screws give the two rotary drives millimetres.
    y.set_settings(AxisSettings::DEFAULT.with_mm_per_revolution(10.0))?;
    z.set_settings(AxisSettings::DEFAULT.with_mm_per_revolution(4.0))?;
    // For motors on the desk. A machine leaves this out, and homes its axes.
    y.ignore_limit_switches()?;

    network.start_sync(Duration::from_millis(10))?;
    let start = [prepare(&mut x)?, prepare(&mut y)?, prepare(&mut z)?];
    let mut gantry = Group::new([x.member(), y.member(), z.member()])?;

    let corner = [mm(30.0), mm(-15.0), mm(5.0)];
    let mut line = gantry.move_linear(corner.map(|target| (target, PROFILE)))?;
    line.wait()?;
    let [a, b, c] = line.positions()?;
    println!("line to {a}, {b}, {c}");
    drop(line);

    let mut back = gantry.start_together(start.map(|target| (target, PROFILE)))?;
    back.wait()?;
    let [a, b, c] = back.positions()?;
    println!("back at {a}, {b}, {c}");
    drop(back);

    release(x)?;
    release(y)?;
    Ok(release(z)?)
}

fn main() -> ExitCode {
    drives::run(
        [("zimmer-acs40", 40), ("tmcm-1240", 1), ("esimot", 2)],
        program,
    )
}
