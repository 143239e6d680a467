//! Seeded paths, with segments that come late and a program that pauses and changes the override.

use std::array::from_fn;
use std::time::Duration;

use canopen_path::{Limits, Planner, State};

use crate::drawing::{Drawing, Random, assert_within, distance};

fn run<const N: usize, const AHEAD: usize>(seed: u64) -> [f64; 3] {
    let mut random = Random::new(seed);
    // From metres to raw counts.
    let size = random.spread(0.01, 1e7);
    let count = 1 + random.below(24);
    let drawing = Drawing::<N>::seeded(&mut random, [0.0; N], count, size);
    let limits = from_fn(|_| {
        let velocity = size * random.spread(2.0, 30.0);
        let acceleration = velocity * random.spread(3.0, 50.0);
        let jerk = acceleration * random.spread(3.0, 300.0);
        Limits::new(velocity, acceleration, jerk)
    });
    let tolerance = size * random.spread(1e-5, 0.1) * random.below(8).min(1) as f64;
    let period = Duration::from_millis(1 + random.below(5) as u64);
    let (feeds_every, meddles_every) = (
        [1, 5, 40][random.below(3)],
        [3, 50, 1 << 40][random.below(3)],
    );

    let mut planner = Planner::<N, AHEAD>::new([0.0; N], limits, tolerance).unwrap();
    let (mut waiting, mut trace) = (&drawing.segments[..], vec![[0.0; N]; 3]);
    while !waiting.is_empty() || planner.present().state != State::AtEnd {
        if feeds_every == 1 {
            planner.fill(&mut waiting).unwrap();
        } else if !waiting.is_empty() && planner.has_room() && random.below(feeds_every) == 0 {
            planner.push(*waiting.split_off_first().unwrap()).unwrap();
        }
        if random.below(meddles_every) == 0 {
            match random.below(6) {
                0 => planner.pause(),
                1 => planner.set_override(random.between(0.0, 1.0)).unwrap(),
                2 => planner.set_override(1.0).unwrap(),
                _ => planner.resume(),
            }
        }
        let step = planner.advance(period);
        let off = drawing.distance(step.positions, step.passed, 1);
        assert!(off <= tolerance + 1e-9 * size, "{off} off the path");
        trace.push(step.positions);
        assert!(trace.len() < 100_000, "the path never ends");
    }
    let last = planner.present();
    assert!(distance(last.positions, drawing.end) <= 1e-12 * size);
    assert_eq!(last.passed, count as u64);
    trace.extend([last.positions; 3]);
    assert_within(&trace, period.as_secs_f64(), &limits, [1e-12 * size; N])
}

#[test]
fn every_cycle_is_within_the_limits_and_the_tolerance() {
    let seeds = std::env::var("SEEDS").map_or(1000, |seeds| seeds.parse().unwrap());
    let runs = [run::<1, 64>, run::<2, 64>, run::<3, 4>, run::<6, 16>];
    let (mut highest, mut failed) = ([0.0_f64; 3], Vec::new());
    for seed in 0..seeds {
        match std::panic::catch_unwind(|| runs[seed as usize % 4](seed)) {
            Ok(shares) => highest = from_fn(|order| highest[order].max(shares[order])),
            Err(_) => failed.push(seed),
        }
    }
    assert_eq!(failed, [0; 0], "these seeds failed");
    assert!(highest.iter().all(|&share| share > 0.999), "{highest:?}");
}
