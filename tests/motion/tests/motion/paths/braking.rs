//! No axis stops at once because the program is late or another axis fails.

use canopen_runtime::cia402::State;
use canopen_runtime::motion::path::Limits;
use canopen_runtime::motion::*;
use canopen_sim::{Disturbance, SimAxis};

use super::{ANYTHING, CORNER, CYCLE, LIMITS, SETTINGS, Trace};
use crate::groups::{group, machine};
use crate::rig::*;

const RAMPS: Profile = Profile::new(mm_per_s(50.0)).with_ramp(mm_per_s2(250.0));
const LINE: [(Position, Profile); 2] = [(mm(60.0), RAMPS), (mm(30.0), RAMPS)];
/// A line has no limit on its jerk.
const LINE_LIMITS: Limits = Limits::new(50.0, 250.0, 1e9);

#[test]
fn a_line_brakes_on_the_line_while_the_program_is_late() {
    for late in [15, 25, 100, 1000] {
        // While it speeds up, at speed, and while it brakes.
        for cycles in [0, 5, 50, 130] {
            let (rigs, mut axes) = machine([ACS, ESIMOT]);
            let trace = Trace::start(&rigs, &mut axes);
            let mut group = group(&mut axes);
            let mut line = group.move_linear(LINE).unwrap();
            (0..cycles).for_each(|_| assert_eq!(line.poll(), Ok(MoveState::Running)));
            rigs[0].network.sleep(ms(late));
            assert!(late < 1000 || rigs[0].motor.velocity() == 0.0);
            line.wait().unwrap();
            trace.assert_within(&[LINE_LIMITS; 2]);
            let mut positions = trace.millimetres();
            assert!(positions.iter().all(|[x, y]| (x / 2.0 - y).abs() < 0.005));
            assert_eq!(positions.pop().unwrap(), [60.0, 30.0]);
        }
    }
}

#[test]
fn a_path_brakes_for_a_program_that_hangs() {
    let (rigs, mut axes) = machine([ACS, TMCM]);
    let trace = Trace::start(&rigs, &mut axes);
    let mut group = group(&mut axes);
    let mut path = group.follow(&SETTINGS, &CORNER).unwrap();
    (0..50).for_each(|_| assert!(path.poll().is_ok()));
    rigs[0].network.sleep(ms(280));
    rigs[0].stays(|| ());
    // What it lost in speeding up, it gains in braking.
    assert_eq!(trace.millimetres().pop().unwrap(), [25.0, 12.5]);
    path.finish().unwrap();
    trace.assert_within(&SETTINGS.limits);
}

#[test]
fn the_others_brake_with_their_ramps_when_an_axis_fails() {
    let failures: [fn(&Rig); 4] = [
        |rig| rig.after(ms(500), |motor| motor.raise_fault(0x3210)),
        |rig| rig.after(ms(500), |motor| motor.node().reboot()),
        |rig| rig.after(ms(300), |motor: &SimAxis| motor.set_blocked(true)),
        |rig| {
            let (sim, id) = (rig.sim.clone(), u32::from(rig.node.id().get()));
            let cut = Disturbance::drop().when(move |frame| frame.id().raw() & 0x7F == id);
            rig.after(ms(500), move |_| drop(sim.inject(cut)));
        },
    ];
    for (number, fail) in failures.into_iter().enumerate() {
        for faulty in [0, 1] {
            println!("failure {number} on axis {faulty}");
            let (rigs, mut axes) = machine([ACS, TMCM]);
            let trace = Trace::start(&rigs, &mut axes);
            fail(&rigs[faulty]);
            let mut group = group(&mut axes);
            let error = group.follow(&SETTINGS, &CORNER).unwrap().finish();
            assert_eq!(error.unwrap_err().node, rigs[faulty].node.id());
            rigs[0].network.sleep(ms(300));

            let (other, mut limits) = (1 - faulty, [ANYTHING; 2]);
            limits[other] = LIMITS;
            trace.assert_within(&limits);
            rigs[other].stays(|| ());
            assert!(
                rigs[other]
                    .motor
                    .torque_losses()
                    .iter()
                    .all(|&speed| speed == 0.0)
            );
            // A path leaves the load held, and takes no command until it is enabled again.
            assert_eq!(rigs[other].motor.state(), State::OperationEnabled);
            let refused = cause(axes[other].move_by(mm(1.0), PROFILE));
            assert!(matches!(refused, Cause::NotEnabled(_)), "{refused}");
            axes[other].enable().unwrap();
            axes[other]
                .move_by(mm(1.0), PROFILE)
                .unwrap()
                .wait()
                .unwrap();
        }
    }
}

#[test]
fn a_path_goes_by_sdo_too() {
    let first = Rig::new(ACS);
    let rigs = [first.beside(TMCM, 2), first];
    rigs[0].network.start_sync(ms(10)).unwrap();
    let mut axes = [
        rigs[0].enabled(Carrier::Sdo),
        rigs[1].enabled(Carrier::SyncPdos),
    ];
    (group(&mut axes)
        .follow(&SETTINGS, &CORNER)
        .unwrap()
        .finish())
    .unwrap();
    assert_eq!(axes[0].position().unwrap().mm().unwrap(), 60.0);
}

/// Starts a path or a line, and calls `then` at full speed without a further poll.
fn at_speed(is_path: bool, axes: &mut [Axis; 2], then: impl FnOnce()) {
    let mut group = group(axes);
    if is_path {
        let mut path = group.follow(&SETTINGS, &CORNER).unwrap();
        (0..50).for_each(|_| assert!(path.poll().is_ok()));
        then();
    } else {
        let mut line = group.move_linear(LINE).unwrap();
        (0..50).for_each(|_| assert!(line.poll().is_ok()));
        then();
    }
}

#[test]
fn axes_that_stopped_for_want_of_sync_do_not_leap_when_it_is_back() {
    for is_path in [false, true] {
        let (rigs, mut axes) = machine([ACS, TMCM]);
        let network = &rigs[0].network;
        at_speed(is_path, &mut axes, || {
            network.stop_sync();
            network.sleep(ms(500));
            let before = rigs[0].motor.position();
            network.start_sync(CYCLE).unwrap();
            network.sleep(ms(500));
            assert_eq!(rigs[0].motor.position(), before);
        });
    }
}

#[test]
fn a_shorter_sync_period_does_not_speed_the_braking_targets_up() {
    let (rigs, mut axes) = machine([ACS, TMCM]);
    let trace = Trace::start(&rigs, &mut axes);
    at_speed(true, &mut axes, || {
        rigs[0].network.start_sync(ms(2)).unwrap();
        rigs[0].network.sleep(ms(500));
    });
    trace.assert_within(&[Limits::new(50.0, 1e9, 1e12); 2]);
}

#[test]
fn braking_targets_do_not_undo_the_quick_stop_of_another_handle() {
    for is_path in [false, true] {
        let (rigs, mut axes) = machine([ACS, PLAIN]);
        // The drive stays in Quick stop active, from where Enable operation leads back.
        rigs[1].node.download_as((0x605A, 0), 6_i16).unwrap();
        at_speed(is_path, &mut axes, || {
            rigs[0].network.sleep(ms(15));
            let mut other = rigs[1].axis_as_found();
            rigs[0].sent();
            other.quick_stop().unwrap();
            rigs[0].network.sleep(ms(500));
            let sent = rigs[0].sent();
            let mut later = sent.iter().skip_while(|it| it.id().raw() != 0x602);
            assert!(!later.any(|it| it.id().raw() == 0x202 && it.data()[0] == 0x0F));
            assert_eq!(rigs[1].motor.state(), State::QuickStopActive);
        });
    }
}

#[test]
fn a_handle_that_is_dropped_at_any_time_of_a_cycle_leaves_the_quick_stop_ramp() {
    for (is_path, late) in [(false, 0), (true, 0), (false, 9), (true, 9), (true, 25)] {
        let (rigs, mut axes) = machine([ACS, TMCM]);
        let trace = Trace::start(&rigs, &mut axes);
        at_speed(is_path, &mut axes, || rigs[0].network.sleep(ms(late)));
        rigs[0].network.sleep(ms(500));
        // The first drive has no 6085h, and stops as hard as it may.
        trace.assert_within(&[ANYTHING, Limits::new(50.0, 300.0, 1e9)]);
    }
}
