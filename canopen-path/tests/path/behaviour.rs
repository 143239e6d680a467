//! What a path does, on shapes whose answers are known.

use std::time::Duration;

use canopen_path::{Limits, Planner, Segment, State, Step};

use crate::drawing::{assert_within, distance};

const CYCLE: Duration = Duration::from_millis(1);
const LIMITS: [Limits; 2] = [Limits::new(100.0, 1000.0, 20_000.0); 2];

fn planner(tolerance: f64) -> Planner<2> {
    Planner::new([0.0; 2], LIMITS, tolerance).unwrap()
}

/// The steps until it stands.
fn run(planner: &mut Planner<2>, mut segments: &[Segment<2>]) -> Vec<Step<2>> {
    let mut steps = vec![planner.present()];
    loop {
        planner.fill(&mut segments).unwrap();
        steps.push(planner.advance(CYCLE));
        if planner.present().state != State::Moving {
            let trace: Vec<_> = steps.iter().map(|step| step.positions).collect();
            assert_within(&trace, 0.001, &LIMITS, [1e-11; 2]);
            return steps;
        }
    }
}

fn speeds(steps: &[Step<2>]) -> Vec<f64> {
    let speed = |pair: &[Step<2>]| distance(pair[0].positions, pair[1].positions) * 1000.0;
    steps.windows(2).map(speed).collect()
}

/// The lowest speed, away from the start and the end.
fn slowest(steps: &[Step<2>]) -> f64 {
    let speeds = speeds(&steps[150..steps.len() - 150]);
    speeds.into_iter().fold(f64::INFINITY, f64::min)
}

fn speed_after(planner: &mut Planner<2>, cycles: usize) -> f64 {
    let steps: Vec<_> = (0..cycles).map(|_| planner.advance(CYCLE)).collect();
    speeds(&steps).pop().unwrap()
}

const CORNER: [Segment<2>; 2] = [Segment::line([50.0, 0.0]), Segment::line([50.0, 50.0])];

#[test]
fn collinear_segments_take_the_time_of_one_line() {
    for count in [1, 10, 200] {
        let at = |n| f64::from(n) / f64::from(count);
        let parts = (1..=count).map(|n| Segment::line([100.0 * at(n), 30.0 * at(n)]));
        let steps = run(&mut planner(0.0), &parts.collect::<Vec<_>>());
        // 1 s at full speed, 0.1 s for the acceleration and 0.05 s for the jerk.
        assert!(
            (1150..=1151).contains(&(steps.len() - 1)),
            "{}",
            steps.len()
        );
    }
}

#[test]
fn a_corner_is_cut_by_the_tolerance_and_passed_without_a_stop() {
    let steps = run(&mut planner(0.5), &CORNER);
    let gaps = steps.iter().map(|it| distance(it.positions, [50.0, 0.0]));
    assert!((0.4999..0.501).contains(&gaps.fold(f64::INFINITY, f64::min)));
    assert!(slowest(&steps) > 20.0);
    let exact = run(&mut planner(0.0), &CORNER);
    assert!(slowest(&exact) < 0.01 && exact.len() > steps.len());
}

#[test]
fn a_line_runs_into_its_tangent_arc_at_speed() {
    let path = [
        Segment::line([30.0, 0.0]),
        Segment::arc_about([0, 1], [30.0, 20.0], 180.0),
        Segment::line([0.0, 40.0]),
    ];
    let steps = run(&mut planner(0.05), &path.map(|it| it.with_speed(60.0)));
    assert!(slowest(&steps) > 55.0 && speeds(&steps).iter().all(|&speed| speed < 60.000_001));
    let furthest = steps.iter().map(|it| it.positions[0]).fold(0.0, f64::max);
    assert!((furthest - 50.0).abs() < 1e-4);
}

#[test]
fn a_negative_angle_turns_the_other_way() {
    let steps = run(
        &mut planner(0.0),
        &[Segment::arc_about([0, 1], [5.0, 0.0], -450.0)],
    );
    assert!(steps[50].positions[1] > 0.0);
    assert!(distance(steps.last().unwrap().positions, [5.0, 5.0]) < 1e-12);
}

#[test]
fn a_blend_never_leaves_the_travel() {
    let limits = LIMITS.map(|limits| limits.with_travel(0.0, 50.0));
    let path = [
        Segment::line([30.0, 0.0]),
        Segment::arc_about([0, 1], [30.0, 20.0], 90.0),
        Segment::line([50.0, 50.0]),
        Segment::line([0.0, 50.0]),
    ];
    let steps = run(&mut Planner::new([0.0; 2], limits, 1.0).unwrap(), &path);
    let mut positions = steps.iter().flat_map(|step| step.positions);
    assert!(positions.all(|position| (-1e-9..50.0 + 1e-9).contains(&position)));
}

#[test]
fn a_segment_that_comes_in_time_is_joined_and_a_late_one_starts_from_rest() {
    for (cycles, stops) in [(200, false), (620, true)] {
        let mut planner = planner(0.5);
        planner.push(CORNER[0]).unwrap();
        let mut steps: Vec<_> = (0..cycles).map(|_| planner.advance(CYCLE)).collect();
        steps.extend(&run(&mut planner, &CORNER[1..])[1..]);
        assert_eq!(slowest(&steps) < 0.01, stops);
        assert_eq!(planner.present().positions, [50.0, 50.0]);
    }
}

#[test]
fn the_override_and_a_pause_act_within_one_ramp() {
    let mut planner = planner(0.0);
    planner.push(Segment::line([500.0, 0.0])).unwrap();
    assert!((speed_after(&mut planner, 152) - 100.0).abs() < 1e-6);
    planner.set_override(0.25).unwrap();
    assert!((speed_after(&mut planner, 127) - 25.0).abs() < 1e-6);
    planner.pause();
    assert_eq!(speed_after(&mut planner, 73), 0.0);
    assert_eq!(planner.present().state, State::Paused);
    planner.resume();
    assert!((speed_after(&mut planner, 73) - 25.0).abs() < 1e-6);
    planner.restart_from_rest();
    assert!(speed_after(&mut planner, 2) < 0.03);
}

#[test]
fn outputs_switch_in_the_cycle_that_passes_their_point() {
    let path = [
        Segment::line([0.0, 0.0]).with_output(31, true),
        Segment::line([20.0, 0.0])
            .with_output(2, true)
            .switching_at(12.5),
        Segment::line([30.0, 0.0]).with_output(2, false),
        Segment::line([40.0, 0.0]).with_output(31, false),
    ];
    for step in &run(&mut planner(0.0), &path)[1..] {
        let x = step.positions[0];
        assert_eq!(step.output(2), (12.5..30.0).contains(&x), "{x}");
        assert_eq!((step.output(31), step.output(32)), (x < 40.0, false));
    }
}

#[test]
fn a_long_path_far_from_the_origin_stays_smooth() {
    let zigzag = (1..=3000).map(|n| Segment::line([f64::from(n), f64::from(n % 2) * 0.01]));
    let steps = run(&mut planner(0.01), &zigzag.collect::<Vec<_>>());
    assert_eq!(steps.last().unwrap().passed, 3000);
    assert!(slowest(&steps) > 30.0);
}
