//! Drives of different vendors that move together.

use canopen_runtime::cia402::State;
use canopen_runtime::motion::*;

use crate::rig::*;

pub fn machine<const N: usize>(names: [&str; N]) -> ([Rig; N], [Axis; N]) {
    let first = Rig::new(names[0]);
    let rigs: [Rig; N] = std::array::from_fn(|n| {
        if n == 0 {
            first.clone()
        } else {
            first.beside(names[n], n as u8 + 1)
        }
    });
    let axes = rigs.each_ref().map(|rig| rig.enabled(Carrier::SyncPdos));
    (rigs, axes)
}

pub fn group<const N: usize>(axes: &mut [Axis; N]) -> Group<'_, N> {
    Group::new(axes.each_mut().map(Axis::member)).unwrap()
}

const LINE: [(Position, Profile); 3] = [
    (mm(40.0), PROFILE),
    (mm(-20.0), PROFILE),
    (mm(10.0), PROFILE),
];

#[test]
fn four_vendors_start_on_one_sync() {
    let (rigs, mut axes) = machine([ACS, TMCM, ISV2, ESIMOT]);
    rigs[0].sim.take_log();
    let targets = [1.0, 2.0, -1.0, 3.0];
    group(&mut axes)
        .start_together(targets.map(|t| (revolutions(t), PROFILE)))
        .unwrap()
        .wait()
        .unwrap();

    let log = rigs[0].sim.take_log();
    let cycles = log.split(|logged| logged.frame.id().raw() == 0x80);
    let is_start = |frame: &canopen_runtime::Frame| {
        frame.id().raw() & 0x780 == 0x200 && frame.data()[0] == 0x1F
    };
    let starts = cycles.map(|cycle| {
        cycle
            .iter()
            .filter(|logged| is_start(&logged.frame))
            .count()
    });
    assert_eq!(starts.filter(|&count| count > 0).collect::<Vec<_>>(), [4]);
    assert_eq!(
        axes.each_mut()
            .map(|axis| axis.position().unwrap().revolutions().unwrap()),
        targets
    );
}

#[test]
fn a_line_is_straight_and_within_its_limits() {
    let (rigs, mut axes) = machine([ACS, TMCM, ESIMOT]);
    let per_mm = axes.each_mut().map(|axis| turn(axis) as f64 / 10.0);
    let mut group = group(&mut axes);
    let mut line = group.move_linear(LINE).unwrap();
    let mut path = Vec::new();
    while line.poll().unwrap() == MoveState::Running {
        path.push([0, 1, 2].map(|n| rigs[n].motor.position() as f64 / per_mm[n]));
    }
    for [x, y, z] in &path {
        assert!(
            (x / -2.0 - y).abs() < 0.01 && (x / 4.0 - z).abs() < 0.01,
            "{x} {y} {z}"
        );
    }
    // 50 mm/s and 500 mm/s² on the longest axis, in cycles of 10 ms.
    let steps: Vec<_> = path
        .windows(2)
        .map(|pair| pair[1][0] - pair[0][0])
        .collect();
    assert!((0.499..0.502).contains(&steps.iter().copied().fold(0.0, f64::max)));
    assert!(
        steps
            .windows(2)
            .all(|pair| (pair[1] - pair[0]).abs() < 0.053)
    );
    assert!((90..=91).contains(&path.len()));
    assert_eq!(
        line.positions().unwrap().map(|at| at.mm().unwrap()),
        [40.0, -20.0, 10.0]
    );
}

#[test]
fn a_cancelled_line_brakes_on_the_line() {
    let (_rigs, mut axes) = machine([ACS, TMCM, ESIMOT]);
    let mut group = group(&mut axes);
    let mut line = group.move_linear(LINE).unwrap();
    for _ in 0..30 {
        line.poll().unwrap();
    }
    line.cancel().unwrap();
    let reached = line
        .positions()
        .unwrap()
        .map(|at| (at.mm().unwrap() * 100.0).round() / 100.0);
    assert_eq!(reached, [15.0, -7.5, 3.75]);
    drop(line);
    group.move_linear(LINE).unwrap().wait().unwrap();
    // A line of no length is done at once.
    group.move_linear(LINE).unwrap().wait().unwrap();
}

#[test]
fn cancelled_moves_all_stop() {
    let (rigs, mut axes) = machine([ACS, TMCM, ESIMOT]);
    let mut group = group(&mut axes);
    let mut moves = group
        .start_together(LINE.map(|_| (mm(90.0), PROFILE)))
        .unwrap();
    rigs[0].network.sleep(ms(200));
    moves.cancel().unwrap();
    assert!(
        moves
            .positions()
            .unwrap()
            .iter()
            .all(|at| at.mm().unwrap() < 20.0)
    );
    assert_eq!(cause(moves.wait()), Cause::NoCommand);
    rigs.iter().for_each(|rig| rig.stays(|| ()));
}

#[test]
fn a_fault_on_one_axis_stops_the_group() {
    for linear in [false, true] {
        for faulty in 0..3 {
            let (rigs, mut axes) = machine([ACS, TMCM, ESIMOT]);
            let mut group = group(&mut axes);
            let far = LINE.map(|_| (mm(90.0), PROFILE));
            let mut motion = if linear {
                group.move_linear(far)
            } else {
                group.start_together(far)
            }
            .unwrap();
            rigs[faulty].after(ms(300), |motor| motor.raise_fault(0x3210));
            let error = motion.wait().unwrap_err();
            assert!(
                matches!(error.cause, Cause::Fault(_)) && error.node == rigs[faulty].node.id(),
                "{error}"
            );
            rigs[0].network.sleep(ms(300));
            for rig in &rigs {
                assert_ne!(rig.motor.state(), State::OperationEnabled);
                rig.stays(|| ());
            }
        }
    }
}

#[test]
fn a_dropped_line_stops_the_group() {
    let (rigs, mut axes) = machine([ACS, TMCM, ESIMOT]);
    group(&mut axes).move_linear(LINE).unwrap().poll().unwrap();
    rigs[0].network.sleep(ms(300));
    assert!(
        rigs.iter()
            .all(|rig| rig.motor.state() != State::OperationEnabled)
    );
}

#[test]
fn one_refusal_starts_nothing() {
    let (rigs, mut axes) = machine([ACS, ISV2]);
    let mut both = group(&mut axes);
    rigs[0].sent();
    assert!(matches!(
        cause(both.move_linear([LINE[0], LINE[1]])),
        Cause::NoMode(_)
    ));
    assert!(matches!(
        cause(both.start_together([LINE[0], (counts(1 << 40), PROFILE)])),
        Cause::OutOfRange { .. }
    ));
    assert!(
        cause(both.move_linear([(mm(1.0), rpm(60.0).into()), LINE[1]]))
            .to_string()
            .contains("acceleration")
    );
    assert!(rigs[0].sent().iter().all(|frame| frame.data()[0] == 0x40));

    let elsewhere = Rig::new(ISV2);
    let mut stranger = elsewhere.enabled(Carrier::Sdo);
    assert!(
        cause(Group::new([axes[0].member(), stranger.member()]))
            .to_string()
            .contains("one network")
    );
    let mut alone = Group::new([stranger.member()]).unwrap();
    assert!(
        cause(alone.start_together([LINE[0]]))
            .to_string()
            .contains("synchronous PDOs")
    );
}

#[test]
fn the_others_stop_before_the_fault_is_looked_up() {
    let (rigs, mut axes) = machine([ACS, ISV2]);
    let mut group = group(&mut axes);
    let mut moves = group.start_together([(mm(90.0), PROFILE); 2]).unwrap();
    let slow = canopen_sim::Disturbance::delay(ms(80)).with_id(0x582);
    rigs[0].sim.inject(slow);
    rigs[1].motor.raise_fault(0x3210);
    rigs[0].network.sleep(ms(20));
    let (tell, told) = std::sync::mpsc::channel();
    rigs[0].after(ms(20), move |motor| tell.send(motor.state()).unwrap());
    let Cause::Fault(fault) = cause(moves.wait()) else {
        panic!("no fault");
    };
    assert_eq!(fault.code(), Some(0x3210));
    assert_ne!(told.try_recv().unwrap(), State::OperationEnabled);
}

#[test]
fn a_line_keeps_the_drives_greatest_ramps() {
    for limit in [0x60C5, 0x60C6] {
        let rig = Rig::new(PLAIN);
        rig.device.set((limit, 0), 1000).unwrap();
        let mut axes = [rig.enabled(Carrier::SyncPdos)];
        let refused = cause(group(&mut axes).move_linear([LINE[0]]));
        assert!(matches!(refused, Cause::OutOfRange { max: 1000, .. }));
    }
}

#[test]
fn two_axes_at_5_ms_fit_a_fast_bus_and_stop_with_an_error_on_20_kbit() {
    for (rate, fits) in [(250_000, true), (20_000, false)] {
        let (rigs, mut axes) = machine([ACS, TMCM]);
        rigs[0].network.start_sync(ms(5)).unwrap();
        rigs[0].sim.set_wire(canopen_sim::Wire::new(rate));
        let outcome =
            (group(&mut axes).move_linear([LINE[0], LINE[1]])).and_then(|mut line| line.wait());
        assert_eq!(outcome.is_ok(), fits, "{outcome:?}");
        println!("{outcome:?}");
        rigs[0].network.sleep(ms(1000));
        rigs.iter().for_each(|rig| rig.stays(|| ()));
    }
}
