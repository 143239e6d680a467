//! A path of two axes, around a corner, from a program that is late once.

use std::time::Duration;

use canopen_runtime::motion::path::{Limits, PathSettings, Segment};
use canopen_runtime::motion::{Axis, Group, MotionError, revolutions};

use super::judge::Step;

/// The ramps of `PROFILE`, in revolutions.
const LIMITS: Limits = Limits::new(5.0, 50.0, 2000.0);

/// Follows it over `share` thousandths of a revolution.
pub fn follow(
    step: &mut Step,
    axes: &mut [Axis],
    share: i64,
    late: Duration,
) -> Result<(), MotionError> {
    let machine = step.machine;
    // Without a tolerance, the motors must go all the way to the corner.
    let settings = PathSettings::new(revolutions(1.0), [LIMITS; 2], 0.0);
    let legs = [0, 1].map(|n| {
        let distance = machine.turns[n] * share / 1000;
        [distance, distance / 4 * n as i64]
    });
    (0..2).for_each(|n| step.allow(n, &legs[n]));
    let segments = [1, 2].map(|count| {
        Segment::line([0, 1].map(|n| {
            let way: i64 = legs[n][..count].iter().sum();
            (machine.rigs[n].motor.reported_position() + way) as f64 / machine.turns[n] as f64
        }))
    });
    let [x, y] = axes else { unreachable!() };
    let mut group = Group::new([x.member(), y.member()])?;
    let mut path = group.follow(&settings, &segments[..1])?;
    for _ in 0..10 {
        path.poll()?;
    }
    path.push(segments[1])?;
    machine.rigs[0].network.sleep(late);
    path.finish()
}
