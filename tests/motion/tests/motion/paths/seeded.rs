//! Seeded paths on three vendors' drives, with a program that is late, pauses and meddles.

use std::array::from_fn;

use canopen_runtime::motion::path::{Limits, PathSettings, State};
use canopen_runtime::motion::{Axis, mm};

use super::Trace;
use super::drawing::{Drawing, Random, distance};
use crate::groups::{group, machine};
use crate::rig::*;

fn run<const N: usize>(seed: u64, rigs: &[Rig; N], axes: &mut [Axis; N]) -> [f64; 3] {
    println!("seed {seed}");
    let mut random = Random::new(seed);
    let count = 2 + random.below(5);
    let trace = Trace::start(rigs, axes);
    let drawing = Drawing::seeded(&mut random, trace.millimetres()[0], count, 15.0);
    let limits = from_fn(|_| {
        let acceleration = random.between(300.0, 900.0);
        let jerk = acceleration * random.spread(8.0, 60.0);
        Limits::new(random.between(30.0, 90.0), acceleration, jerk)
    });
    let settings = PathSettings::new(mm(1.0), limits, random.spread(0.005, 1.0));
    let (first, mut later) = drawing.segments.split_at(1 + random.below(count));

    let mut group = group(axes);
    let mut path = group.follow(&settings, first).unwrap();
    while path.poll().unwrap().state != State::AtEnd || !later.is_empty() {
        match random.below(100) {
            0 => path.pause().unwrap(),
            1 => path.set_override(random.between(0.5, 1.0)).unwrap(),
            2 => rigs[0].network.sleep(ms(random.below(150) as u64)),
            3..20 => path.resume().unwrap(),
            20..40 if !later.is_empty() => path.push(*later.split_off_first().unwrap()).unwrap(),
            _ => {}
        }
    }
    path.finish().unwrap();

    let positions = trace.millimetres();
    for &position in &positions {
        let off = drawing.distance(position, 0, count);
        assert!(off <= settings.tolerance, "{off} mm off the path");
    }
    assert!(distance(positions[positions.len() - 1], drawing.end) < 0.002);
    trace.assert_within(&limits)
}

/// Ten paths, one after another on the same machine.
fn ten<const N: usize>(first: u64, drives: [&str; N]) -> [[f64; 3]; 10] {
    let (rigs, mut axes) = machine(drives);
    from_fn(|n| run(first + n as u64, &rigs, &mut axes))
}

fn runs(seeds: std::ops::Range<u64>) {
    let shares = seeds.step_by(10).flat_map(|first| match first / 10 % 5 {
        0 => ten(first, [ACS, TMCM, ESIMOT]),
        1 => ten(first, [TMCM, ESIMOT]),
        _ => ten(first, [ACS, TMCM]),
    });
    let highest = shares.fold([0.0_f64; 3], |a, b| from_fn(|order| a[order].max(b[order])));
    println!("at most {highest:?} of the limits");
    // The allowance for rounding to counts does not hide the limits.
    assert!(highest.iter().all(|&share| share > 0.95));
}

#[test]
fn the_first_500_keep_every_limit_and_the_tolerance() {
    runs(0..500);
}

#[test]
fn the_second_500_keep_every_limit_and_the_tolerance() {
    runs(500..1000);
}
