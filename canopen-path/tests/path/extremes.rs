//! Paths at the edges: next to no length, head-on, far from the origin, and on unlike axes.

use std::array::from_fn;
use std::time::Duration;

use canopen_path::{Error, Limits, Planner, Segment, State};

use crate::drawing::{Random, assert_within, distance};

const CYCLE: Duration = Duration::from_millis(1);
const LIMITS: [Limits; 2] = [Limits::new(100.0, 1000.0, 20_000.0); 2];

fn trace(limits: [Limits; 2], tolerance: f64, segments: &[Segment<2>]) -> Vec<[f64; 2]> {
    let mut planner = Planner::<2>::new([0.0; 2], limits, tolerance).unwrap();
    planner.fill(&mut &segments[..]).unwrap();
    let mut trace = vec![[0.0; 2]];
    while planner.present().state != State::AtEnd {
        trace.push(planner.advance(CYCLE).positions);
    }
    assert_within(&trace, 0.001, &limits, [1e-10; 2]);
    trace
}

#[test]
fn a_corner_before_a_segment_of_next_to_no_length_is_not_taken_at_full_speed() {
    for length in [2e-11, 5e-11, 1e-9, 1e-6] {
        let path = [[100.0, 0.0], [100.0, length], [100.0, 50.0]];
        trace(LIMITS, 0.1, &path.map(Segment::line));
        // And between two of them.
        let x = 100.0 + length;
        let path = [[100.0, 0.0], [x, 0.0], [x, length], [x, 50.0]];
        trace(LIMITS, 0.1, &path.map(Segment::line));
    }
}

#[test]
fn a_slow_path_does_not_stop_at_a_joint_that_is_almost_smooth() {
    let limits = [Limits::new(10.0, 100.0, 1e9); 2];
    let cycles = |aside| {
        let path = [[100.0, 0.0], [200.0, aside]].map(Segment::line);
        trace(limits, 0.1, &path).len()
    };
    for aside in [2e-8, 1e-7, 1e-5] {
        assert!(cycles(aside) <= cycles(0.0) + 1, "{aside}");
    }
}

#[test]
fn a_line_to_where_a_circle_has_ended_is_no_stop() {
    let circle = Segment::arc_about([0, 1], [0.0, 20.0], 360.0);
    let (again, on) = (Segment::line([0.0; 2]), Segment::line([50.0, 0.0]));
    let (with, without) = ([circle, again, on], [circle, on]);
    assert_eq!(
        trace(LIMITS, 0.1, &with).len(),
        trace(LIMITS, 0.1, &without).len()
    );
}

#[test]
fn a_long_way_does_not_widen_the_travel() {
    // Counts beside metres.
    let limits = [LIMITS[0], LIMITS[1].with_travel(-0.5, 0.5)];
    let planner = Planner::<2>::new([0.0; 2], limits, 0.0).unwrap();
    for segment in [
        Segment::line([2e9, 0.501]),
        Segment::arc_about([0, 1], [0.6, 0.0], 1e14),
    ] {
        let refusal = planner.check(&[segment]);
        assert!(matches!(refusal, Err(Error::Travel { axis: 1, .. })));
    }
}

/// A path of lines and arcs, with the point where each ends.
fn awkward(random: &mut Random, start: [f64; 2], size: f64) -> Vec<(Segment<2>, [f64; 2])> {
    let (mut at, mut heading) = (start, 0.0_f64);
    let segment = |_| {
        let slight = random.spread(1e-12, 1e-2);
        let turn = [0.0, 0.0, 90.0, 180.0, 180.0 - slight, slight, 40.0][random.below(7)];
        heading += turn.to_radians();
        let length = size
            * match random.below(6) {
                0 => 0.0,
                1 | 2 => random.spread(1e-15, 1e-3),
                _ => random.spread(0.01, 1.0),
            };
        let (sin, cos) = heading.sin_cos();
        if random.below(3) > 0 || length < 1e-11 * (size + at[0].abs() + at[1].abs()) {
            at = [at[0] + length * cos, at[1] + length * sin];
            return (Segment::line(at), at);
        }
        let degrees = [slight, 90.0, 360.0 - slight, 360.0, 500.0][random.below(5)];
        let radius = length / 6.0;
        let centre = [at[0] - radius * sin, at[1] + radius * cos];
        heading += degrees.to_radians();
        let (sin, cos) = heading.sin_cos();
        at = [centre[0] + radius * sin, centre[1] - radius * cos];
        (Segment::arc_about([0, 1], centre, degrees), at)
    };
    (0..12).map(segment).collect()
}

fn run(seed: u64) {
    let mut random = Random::new(seed);
    let (size, far) = [(10.0, 0.0), (10.0, 1e3), (1e5, 2.1e9), (1e9, 0.0)][random.below(4)];
    let start = [far, -far];
    let path = awkward(&mut random, start, size);
    let limits = from_fn(|_| {
        let velocity = size * random.spread(2.0, 2000.0);
        let acceleration = velocity * random.spread(5.0, 400.0);
        let jerk = (acceleration * random.spread(5.0, 1e5)).min(1e15);
        Limits::new(velocity, acceleration, jerk)
    });
    let tolerance = size * random.spread(1e-9, 10.0);
    let noise = 1e-12 * (far + 10.0 * size);
    let mut planner = Planner::<2, 8>::new(start, limits, tolerance).unwrap();
    let (mut given, mut trace, mut last) = (0, vec![start; 3], planner.present());
    let (feeds_every, meddles_every) = ([1, 30][random.below(2)], [2, 40][random.below(2)]);
    while last.passed < path.len() as u64 || last.state != State::AtEnd {
        while given < path.len() && planner.has_room() && random.below(feeds_every) == 0 {
            planner
                .push(path[given].0.with_output(given as u8, true))
                .unwrap();
            given += 1;
        }
        if random.below(meddles_every) == 0 {
            let share = [0.0, 1e-16, 1e-6, 0.3, 1.0, 1.0, 1.0][random.below(7)];
            planner.set_override(share).unwrap();
        }
        let step = planner.advance(CYCLE);
        assert_eq!(step.outputs, (1 << step.passed) - 1);
        // No end is left out, and each switches its output where it is.
        let way = 0.001 * limits[0].velocity.hypot(limits[1].velocity);
        for (_, end) in &path[last.passed as usize..step.passed as usize] {
            assert!(distance(*end, step.positions) <= tolerance + way + noise);
        }
        trace.push(step.positions);
        last = step;
        assert!(trace.len() < 200_000, "the path never ends");
    }
    assert!(distance(last.positions, path[path.len() - 1].1) <= noise);
    trace.extend([last.positions; 3]);
    assert_within(&trace, 0.001, &limits, [noise; 2]);
}

#[test]
fn seeded_awkward_paths_keep_every_limit() {
    let seeds = std::env::var("SEEDS").map_or(500, |seeds| seeds.parse().unwrap());
    let fails = |&seed: &u64| std::panic::catch_unwind(|| run(seed)).is_err();
    assert_eq!((0..seeds).filter(fails).collect::<Vec<_>>(), [0; 0]);
}
