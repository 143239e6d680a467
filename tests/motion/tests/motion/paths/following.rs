//! Starting, feeding and ending a path.

use canopen_runtime::cia402::State as Power;
use canopen_runtime::motion::path::{Limits, PathError, PathSettings, Segment, State};
use canopen_runtime::motion::*;

use super::{CORNER, LIMITS, SETTINGS, Trace};
use crate::groups::{group, machine};
use crate::rig::*;

#[test]
fn ten_collinear_segments_take_the_time_of_one_line() {
    let limits = [Limits::new(100.0, 500.0, 50_000.0); 2];
    let settings = PathSettings::new(mm(1.0), limits, 0.01);
    let seconds = |count: u32| {
        let (rigs, mut axes) = machine([ACS, TMCM]);
        let (mut group, began) = (group(&mut axes), rigs[0].network.now());
        let parts = (1..=count).map(|n| Segment::line([f64::from(100 * n / count), 0.0]));
        if count == 0 {
            let profile = Profile::new(mm_per_s(100.0)).with_ramp(mm_per_s2(500.0));
            let line = group.move_linear([(mm(100.0), profile), (mm(0.0), profile)]);
            line.unwrap().wait().unwrap();
        } else {
            let parts: Vec<_> = parts.collect();
            group.follow(&settings, &parts).unwrap().finish().unwrap();
        }
        assert_eq!(axes[0].position().unwrap().mm().unwrap(), 100.0);
        (rigs[0].network.now() - began).as_secs_f64()
    };
    let [line, one, ten] = [0, 1, 10].map(seconds);
    println!("move_linear {line} s, one segment {one} s, ten {ten} s");
    assert!(ten == one && ten <= 1.02 * line);
}

#[test]
fn the_whole_path_is_held_against_the_travel_before_anything_is_written() {
    let (rigs, mut axes) = machine([ACS, PLAIN]);
    let turn = turn(&mut axes[1]) as i32;
    rigs[1].node.download_as((0x607D, 1), -turn).unwrap();
    rigs[1].node.download_as((0x607D, 2), 2 * turn).unwrap();
    // Far beyond the look-ahead, an arc bulges to 21 mm between two ends at 15 mm.
    let mut path: Vec<_> = (0..500)
        .map(|n| Segment::line([f64::from(n % 2), 15.0]))
        .collect();
    path.push(Segment::arc_about([0, 1], [7.0, 15.0], -180.0));
    let mut group = group(&mut axes);
    rigs[0].sent();
    let error = rigs[1].stays(|| group.follow(&SETTINGS, &path).unwrap_err());
    assert_eq!(
        error.to_string(),
        "node 2: segment 500 takes axis 1 of the path to 21, outside its travel"
    );
    assert!(rigs[0].sent().iter().all(|frame| frame.data()[0] == 0x40));

    // A segment that comes later is refused, and the path goes on. The limit itself is allowed.
    let mut run = group.follow(&SETTINGS, &path[..1]).unwrap();
    run.poll().unwrap();
    let refused = cause(run.push(Segment::line([0.0, 20.01])));
    assert!(matches!(refused, Cause::Path(PathError::Travel { .. })));
    run.push(Segment::line([0.0, 20.0])).unwrap();
    run.finish().unwrap();
    rigs[1].assert_rests_at((2 * turn).into());
}

#[test]
fn senseless_settings_and_those_beyond_the_drive_are_refused() {
    let (rigs, mut axes) = machine([ACS, PLAIN]);
    rigs[1].node.download_as((0x60C5, 0), 1000_u32).unwrap();
    let with = |limits| PathSettings::new(mm(1.0), [LIMITS, limits], 0.1);
    for (settings, words) in [
        (
            with(Limits::new(1.0, 1.0, 0.0)),
            "node 2: axis 1 of the path",
        ),
        (with(LIMITS.with_travel(f64::NAN, 1.0)), "the travel"),
        (SETTINGS.with_units([mm(1.0), mm(-1.0)]), "the unit"),
        (PathSettings::new(mm(1.0), [LIMITS; 2], -0.1), "tolerance"),
        (SETTINGS, "60C5h"),
    ] {
        let error = group(&mut axes).follow(&settings, &CORNER).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
    assert!(rigs.iter().all(|rig| rig.motor.has_torque()));
}

#[test]
fn each_axis_may_have_its_own_unit() {
    let (rigs, mut axes) = machine([ACS, TMCM, ESIMOT]);
    let limits = [Limits::new(100.0, 500.0, 9000.0); 3];
    let settings = PathSettings::new(mm(0.1), limits, 0.0);
    let settings = settings.with_units([mm(0.1), degrees(1.0), revolutions(0.01)]);
    let path = [Segment::line([25.0, 90.0, -50.0])];
    (group(&mut axes).follow(&settings, &path).unwrap().finish()).unwrap();
    assert_eq!(axes[0].position().unwrap().mm().unwrap(), 2.5);
    rigs[1].assert_rests_at(12_800);
    rigs[2].assert_rests_at(-2048);
}

#[test]
fn a_path_longer_than_the_look_ahead_keeps_its_order_and_switches_its_output() {
    let (rigs, mut axes) = machine([ACS, TMCM]);
    let part =
        |n: u32| Segment::line([f64::from(n) / 5.0, 0.0]).with_output(3, (90..120).contains(&n));
    let parts: Vec<_> = (1..=200).map(part).collect();
    let mut group = group(&mut axes);
    let mut path = group.follow(&SETTINGS, &parts).unwrap();
    assert!(!path.has_room());
    assert_eq!(cause(path.push(CORNER[1])), Cause::Path(PathError::Full));
    loop {
        let step = path.poll().unwrap();
        assert_eq!(step.output(3), (18.0..24.0).contains(&step.positions[0]));
        if step.state == State::AtEnd {
            break assert_eq!(step.passed, 200);
        }
    }
    // It stands and waits for more, also for a program that stays away.
    rigs[0].network.sleep(ms(20));
    rigs[0].stays(|| path.push(CORNER[1]).unwrap());
    path.finish().unwrap();
    assert_eq!(path.positions().unwrap()[0].mm().unwrap(), 60.0);
    assert_eq!(cause(path.poll()), Cause::NoCommand);
}

#[test]
fn a_paused_path_is_not_done_and_a_cancelled_one_leaves_the_axes_enabled() {
    let (rigs, mut axes) = machine([ACS, TMCM]);
    let trace = Trace::start(&rigs, &mut axes);
    let mut both = group(&mut axes);
    let mut path = both.follow(&SETTINGS, &CORNER).unwrap();
    for stop in [0, 1] {
        (0..30).for_each(|_| assert_eq!(path.poll().unwrap().state, State::Moving));
        if stop == 0 {
            path.pause().unwrap();
            assert_eq!(cause(path.finish()), Cause::Halted);
            path.resume().unwrap();
        }
    }
    path.cancel().unwrap();
    assert_eq!(cause(path.finish()), Cause::NoCommand);
    drop(path);
    trace.assert_within(&SETTINGS.limits);
    let [x, y] = trace.millimetres().pop().unwrap();
    assert!(
        (x - 30.0).abs() < 0.01 && (y - 15.0).abs() < 0.01,
        "{x} {y}"
    );
    both.follow(&SETTINGS, &CORNER).unwrap().finish().unwrap();
}

#[test]
fn a_dropped_path_quick_stops_the_group() {
    let (rigs, mut axes) = machine([ACS, TMCM]);
    let mut group = group(&mut axes);
    let mut path = group.follow(&SETTINGS, &CORNER).unwrap();
    (0..30).for_each(|_| assert!(path.poll().is_ok()));
    drop(path);
    rigs[0].network.sleep(ms(500));
    for rig in &rigs {
        assert_ne!(rig.motor.state(), Power::OperationEnabled);
        rig.stays(|| ());
    }
}

#[test]
fn async_calls_may_be_dropped_at_any_point() {
    let (rigs, mut axes) = machine([ACS, TMCM]);
    let trace = Trace::start(&rigs, &mut axes);
    let mut group = canopen_runtime::asynch::Group::new(axes.each_mut().map(Axis::member)).unwrap();
    let program = async {
        let mut path = group.follow(&SETTINGS, &CORNER).await.unwrap();
        for polls in (1..60).map(|round| 1 + round % 4) {
            assert!(!completes(path.finish(), polls).await);
        }
        let mut polls = 1;
        while !completes(path.finish(), polls).await {
            polls += 1;
        }
        path.finish().await.unwrap();
    };
    fn sendable<F: Future + Send>(future: F) -> F {
        future
    }
    rigs[0].network.block_on(sendable(program));
    trace.assert_within(&SETTINGS.limits);
    assert_eq!(trace.millimetres().pop().unwrap(), [60.0, 0.0]);
}

#[test]
fn the_stated_limits_of_an_axis_hold_for_a_path_and_a_line() {
    let (_rigs, mut axes) = machine([ACS, TMCM]);
    let settings = AxisSettings::DEFAULT.with_mm_per_revolution(10.0);
    let ramps = Profile::new(mm_per_s(50.0)).with_ramp(mm_per_s2(250.0));
    for stated in [
        settings.with_travel(mm(0.0), mm(29.0)),
        settings.with_max_velocity(mm_per_s(49.0)),
        settings.with_max_acceleration(mm_per_s2(249.0)),
    ] {
        axes[1].set_settings(stated).unwrap();
        let mut group = group(&mut axes);
        let path = group.follow(&SETTINGS, &CORNER).unwrap_err();
        let line = group.move_linear([(mm(30.0), ramps); 2]).unwrap_err();
        assert_eq!([path.node.get(), line.node.get()], [2, 2], "{path}, {line}");
    }
}
