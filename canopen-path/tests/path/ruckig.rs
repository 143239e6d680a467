//! Moves of one axis against Ruckig, whose durations are the shortest possible.

use std::process::Command;
use std::time::Duration;

use canopen_path::{Limits, Planner, Segment, State};

use crate::drawing::Random;

const CYCLE: Duration = Duration::from_millis(1);

#[test]
#[ignore = "needs Python with ruckig: run .ci/run ruckig"]
fn a_move_takes_as_long_as_ruckig_says() {
    let mut random = Random::new(16);
    let ranges = [(0.01, 300.0), (5.0, 1000.0), (20.0, 20_000.0), (100.0, 1e6)];
    let moves: Vec<_> = (0..1000)
        .map(|_| ranges.map(|(low, high)| random.spread(low, high)))
        .collect();
    let output = Command::new(std::env::var("CANOPEN_PYTHON").unwrap())
        .arg(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/tests/path/durations.py"
        ))
        .args(moves.iter().flatten().map(f64::to_string))
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let printed = String::from_utf8(output.stdout).unwrap();
    let durations: Vec<f64> = printed.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(durations.len(), moves.len());

    let (mut earliest, mut latest) = (f64::INFINITY, 0.0_f64);
    for (given, theirs) in moves.into_iter().zip(durations) {
        // The same move backward in raw counts, on which Ruckig itself may fail.
        for scale in [1.0, -512_000.0_f64] {
            let [distance, velocity, acceleration, jerk] = given.map(|value| value * scale.abs());
            let limits = Limits::new(velocity, acceleration, jerk);
            let mut planner = Planner::<1>::new([0.0], [limits], 0.0).unwrap();
            planner
                .push(Segment::line([distance * scale.signum()]))
                .unwrap();
            let cycles = (1..).find(|_| planner.advance(CYCLE).state == State::AtEnd);
            let excess = (CYCLE * cycles.unwrap()).as_secs_f64() - theirs;
            assert!(
                excess.abs() <= 0.02 * theirs + 0.001,
                "{given:?}: {excess} s more"
            );
            (earliest, latest) = (earliest.min(excess), latest.max(excess));
        }
    }
    println!("from {earliest:.6} to {latest:.6} s longer than Ruckig");
}
