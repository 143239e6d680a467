//! Two vendors' drives draw a tag with rounded corners and a hole, and plot what their motors did.
//!
//! The plot is written to `rounded-shape.svg`.

use std::process::ExitCode;
use std::time::Duration;

use canopen_devices::{tmcm_1240, zimmer_acs40};
use canopen_runtime::Network;
use canopen_runtime::motion::path::{Limits, PathSettings, Segment, State};
use canopen_runtime::motion::{AxisSettings, Group, mm};
use drives::plot::{self, Point};
use drives::{Outcome, prepare, release};

const CYCLE: Duration = Duration::from_millis(10);
const LIMITS: Limits = Limits::new(60.0, 500.0, 8000.0).with_travel(-5.0, 70.0);
/// A corner may be cut by 1 mm.
const SETTINGS: PathSettings<2> = PathSettings::new(mm(1.0), [LIMITS; 2], 1.0);

const PEN: u8 = 0;
const TAG: [Segment<2>; 8] = [
    Segment::line([0.0, 0.0]).with_output(PEN, true),
    Segment::line([45.0, 0.0]),
    Segment::arc_about([0, 1], [45.0, 15.0], 180.0),
    Segment::line([0.0, 30.0]),
    Segment::line([12.0, 15.0]),
    Segment::line([0.0, 0.0]).with_output(PEN, false),
    Segment::line([45.0, 9.0]).with_output(PEN, true),
    Segment::arc_about([0, 1], [45.0, 15.0], 360.0).with_speed(25.0),
];

fn program(network: &Network, [x, y]: [u8; 2]) -> Outcome {
    let mut x = network.connect::<zimmer_acs40::Device>(x)?.axis()?;
    let mut y = network.connect::<tmcm_1240::Device>(y)?.axis()?;
    y.set_settings(AxisSettings::DEFAULT.with_mm_per_revolution(10.0))?;
    // For motors on the desk. A machine leaves this out, and homes its axes.
    y.ignore_limit_switches()?;
    network.start_sync(CYCLE)?;
    prepare(&mut x)?;
    prepare(&mut y)?;

    let mut table = Group::new([x.member(), y.member()])?;
    let mut path = table.follow(&SETTINGS, &TAG)?;
    let mut points = Vec::new();
    loop {
        let step = path.poll()?;
        let [x, y] = path.positions()?;
        points.push(Point {
            position: [x.mm()?, y.mm()?],
            is_drawn: step.output(PEN),
        });
        if step.state == State::AtEnd {
            break;
        }
    }
    path.finish()?;
    let [a, b] = path.positions()?;
    drop(path);
    release(x)?;
    release(y)?;

    std::fs::write("rounded-shape.svg", plot::svg(&points, CYCLE)?)?;
    println!("drew rounded-shape.svg, and ended at {a}, {b}");
    Ok(())
}

fn main() -> ExitCode {
    drives::run([("zimmer-acs40", 40), ("tmcm-1240", 1)], program)
}
