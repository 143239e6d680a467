//! Touch probes, inputs and outputs, the brake, the drive's word on its home, and an axle's ratio.

use canopen_commission::device_info;
use canopen_runtime::motion::*;
use canopen_runtime::standard::DigitalInputs;
use canopen_sim::{Habit, Simulator};

use crate::plain::altered;
use crate::rig::*;

const SIGNALS: &str = "  0x60B8..0x60BD:
  0x60D5..0x60D8:
  0x60F2:
  0x60FD:
  0x60FE: {subs: [1, 2]}
  0x60FF:";

pub const BRAKE: &str = "drive: {brake_closed: {entry: \"0x60FE:1\", mask: 1, value: 1}}";

/// The plain drive with probes, inputs and outputs.
pub fn equipped(seed: u64, yaml: &str) -> Rig {
    let description = altered(&[("  0x60FF:", SIGNALS)], yaml);
    let info = device_info(&description);
    Rig::of(Simulator::with_seed(seed), description.into(), info)
}

fn go(axis: &mut Axis, target: i64) {
    axis.move_to(counts(target), PROFILE)
        .unwrap()
        .wait()
        .unwrap();
}

fn caught(latch: Result<Option<Latch>, MotionError>) -> Option<(i64, Edge, u16)> {
    (latch.unwrap()).map(|latch| (latch.position.counts(), latch.edge, latch.missed))
}

#[test]
fn a_probe_latches_during_a_move_and_gives_each_latch_once() {
    for carrier in CARRIERS {
        let rig = equipped(0, "");
        rig.motor.set_probe_marks(1, [1234..=1300, 5000..=5100]);
        let mut axis = rig.enabled(carrier);
        let mut probe = axis.arm_probe(Probe::FIRST).unwrap();
        axis.move_to(counts(9000), PROFILE).unwrap();
        let latch = axis.wait_for_probe(&mut probe, ms(5000));
        assert_eq!(caught(latch), Some((1234, Edge::Rising, 0)));
        assert!(rig.motor.velocity() > 0.0);
        assert_eq!(caught(axis.wait_for_probe(&mut probe, ms(2000))), None);
        rig.assert_rests_at(9000);
    }
}

#[test]
fn an_old_latch_does_not_pass_for_a_new_one() {
    for probe in [Probe::FIRST, Probe::FIRST.continuous()] {
        let rig = equipped(0, "");
        rig.motor.set_reaction_delay(ms(30));
        rig.motor.set_probe_marks(1, [1234..=1300]);
        let mut axis = rig.enabled(Carrier::Sdo);
        let _old = axis.arm_probe(probe).unwrap();
        go(&mut axis, 2000);
        assert_eq!(rig.device.get((0x60B9, 0)).unwrap(), 3);

        let mut again = axis.arm_probe(probe).unwrap();
        assert_eq!(caught(axis.wait_for_probe(&mut again, ms(200))), None);
        go(&mut axis, 0);
        assert_eq!(
            caught(axis.poll_probe(&mut again)),
            Some((1300, Edge::Rising, 0))
        );

        // A drive whose status stays as it is can tell of no new latch.
        rig.device.set((0x60B9, 0), 3).unwrap();
        let refused = cause(axis.arm_probe(probe));
        assert!(
            refused.to_string().contains("end of the old latch"),
            "{refused}"
        );
    }
}

#[test]
fn two_probes_and_both_edges_work_side_by_side() {
    let rig = equipped(0, "");
    rig.motor.set_probe_marks(2, [100..=250]);
    let mut axis = rig.enabled(Carrier::Sdo);
    let mut width = axis.arm_probe(Probe::SECOND.on_both_edges()).unwrap();
    let mut index = axis
        .arm_probe(Probe::FIRST.on_index_pulse().on_edge(Edge::Falling))
        .unwrap();
    assert_eq!(rig.device.get((0x60B8, 0)).unwrap(), 0x3125);
    go(&mut axis, 8000);
    assert_eq!(
        caught(axis.poll_probe(&mut index)),
        Some((3600, Edge::Falling, 0))
    );
    axis.disarm_probe(index).unwrap();
    let edges = [(); 3].map(|()| caught(axis.poll_probe(&mut width)));
    assert_eq!(
        edges,
        [
            Some((100, Edge::Rising, 0)),
            Some((250, Edge::Falling, 0)),
            None
        ]
    );
}

#[test]
fn a_continuous_probe_counts_what_was_overwritten_and_follows_the_laps() {
    let rig = equipped(0, "");
    let start = i64::from(i32::MAX) - 1500;
    rig.motor.place(start);
    rig.motor
        .set_probe_marks(1, (1..=4).map(|n| start + 1000 * n..=start + 1000 * n + 10));
    let mut axis = rig.enabled(Carrier::Sdo);
    axis.set_settings(axis.settings().with_endless()).unwrap();
    let mut probe = axis.arm_probe(Probe::FIRST.continuous()).unwrap();
    go(&mut axis, start + 1100);
    assert_eq!(
        caught(axis.poll_probe(&mut probe)),
        Some((start + 1000, Edge::Rising, 0))
    );
    go(&mut axis, start + 5000);
    assert_eq!(
        caught(axis.poll_probe(&mut probe)),
        Some((start + 4000, Edge::Rising, 2))
    );
    assert_eq!(caught(axis.poll_probe(&mut probe)), None);
}

#[test]
fn a_probe_that_is_off_or_missing_is_an_error_and_ends_the_move() {
    let rig = equipped(0, "remove: [0x60D5]");
    let mut axis = rig.enabled(Carrier::Sdo);
    let refused = cause(axis.arm_probe(Probe::FIRST.continuous()));
    assert!(matches!(refused, Cause::NoEntry { .. }));

    let mut probe = axis.arm_probe(Probe::FIRST).unwrap();
    axis.home(Homing::here()).unwrap().wait().unwrap();
    assert!(
        cause(axis.poll_probe(&mut probe))
            .to_string()
            .contains("arm it again")
    );

    let mut probe = axis.arm_probe(Probe::FIRST).unwrap();
    axis.run_at(PROFILE).unwrap();
    rig.after(ms(300), |motor| motor.node().set((0x60B8, 0), 0).unwrap());
    assert!(matches!(
        cause(axis.wait_for_probe(&mut probe, ms(5000))),
        Cause::Unsupported(_)
    ));
    rig.stays(|| assert!(rig.motor.has_torque()));

    rig.after(ms(300), |motor| motor.raise_fault(0x3210));
    let mut probe = axis.arm_probe(Probe::FIRST).unwrap();
    assert!(matches!(
        cause(axis.wait_for_probe(&mut probe, ms(5000))),
        Cause::Fault(_)
    ));
}

#[test]
fn the_isv2_shows_its_inputs_and_sets_its_outputs_as_in_section_3_3() {
    let rig = Rig::new(ISV2);
    let mut axis = rig.axis_as_found();
    rig.motor.set_home_switch(-5..=5);
    rig.motor.set_inputs(1 << 4);
    let inputs = axis.inputs().unwrap();
    assert!(inputs.contains(DigitalInputs::HOME_SWITCH) && inputs.to_raw() == 0x14);
    rig.sent();
    axis.set_outputs(0x3_0000, 0x1_0000).unwrap();
    axis.set_outputs(0x2_0000, u32::MAX).unwrap();
    assert_eq!(rig.written(), [(0x60FE, 0x1_0000), (0x60FE, 0x3_0000)]);
    assert_eq!(
        (axis.outputs().unwrap(), rig.motor.outputs()),
        (0x3_0000, 0x3_0000)
    );
    assert!(matches!(
        cause(Rig::new(ESIMOT).axis_as_found().inputs()),
        Cause::NoEntry { .. }
    ));
}

#[test]
fn an_output_gets_its_level_before_the_mask_lets_it_through() {
    let rig = equipped(0, "");
    rig.device.set((0x60FE, 1), 0x6_0000).unwrap();
    let mut axis = rig.axis_as_found();
    axis.set_outputs(0x3_0000, 0x1_0000).unwrap();
    assert_eq!(rig.written(), [(0x60FE, 0x5_0000), (0x60FE, 0x3_0000)]);
    assert_eq!(axis.outputs().unwrap(), 0x1_0000);

    assert!(cause(axis.set_outputs(1, 0)).to_string().contains("brake"));
    rig.device
        .add_habit(Habit::IgnoresWrites((0x60FE, 1).into()));
    assert!(matches!(
        cause(axis.set_outputs(0x10, 0x10)),
        Cause::NotKept { .. }
    ));
}

#[test]
fn a_brake_opens_only_with_torque_and_closes_before_that_goes() {
    for carrier in CARRIERS {
        let rig = equipped(0, BRAKE);
        let mut axis = rig.axis(carrier);
        assert!(matches!(cause(axis.open_brake()), Cause::NotEnabled(_)));
        axis.enable().unwrap();
        axis.open_brake().unwrap();
        axis.run_at(PROFILE).unwrap().wait().unwrap();
        axis.close_brake().unwrap();
        assert_eq!((rig.motor.outputs(), rig.motor.velocity()), (1, 0.0));
        axis.open_brake().unwrap();
        axis.run_at(PROFILE).unwrap().wait().unwrap();
        axis.quick_stop().unwrap();
        // The way back from a quick stop leads through a state without torque.
        axis.enable().unwrap();
        axis.open_brake().unwrap();
        go(&mut axis, 0);
        drop(axis);
        rig.axis_as_found().disable().unwrap();
        assert_eq!((rig.motor.outputs(), rig.motor.load_drops()), (1, 0));
        assert!(!rig.motor.has_torque());
    }
}

#[test]
fn a_closed_brake_keeps_the_axis_from_moving() {
    let rig = equipped(0, BRAKE);
    let mut axis = rig.enabled(Carrier::Sdo);
    axis.close_brake().unwrap();
    let refused = cause(axis.move_by(counts(1000), PROFILE));
    assert_eq!(
        refused.to_string(),
        "the brake is closed; call `open_brake`"
    );
}

#[test]
fn a_brake_stays_closed_where_the_load_could_fall() {
    let unknown = equipped(0, "");
    let refused = cause(unknown.enabled(Carrier::Sdo).open_brake());
    assert!(refused.to_string().contains("brake_closed"), "{refused}");

    let rig = equipped(0, BRAKE);
    rig.device.set((0x605A, 0), 2).unwrap();
    assert!(
        cause(rig.enabled(Carrier::Sdo).open_brake())
            .to_string()
            .contains("605Ah")
    );

    let rig = equipped(0, BRAKE);
    let mut axis = rig.enabled(Carrier::Sdo);
    axis.open_brake().unwrap();
    rig.device.add_habit(Habit::Locked((0x60FE, 1).into()));
    assert!(axis.disable().is_err());
    rig.network.sleep(ms(1000));
    assert!(rig.motor.has_torque() && rig.motor.load_drops() == 0);
    // Nothing that the master does can help against a fault.
    rig.motor.raise_fault(0x3210);
    rig.network.sleep(ms(100));
    assert_eq!(rig.motor.load_drops(), 1);
}

#[test]
fn a_drive_says_that_it_is_homed_only_where_that_can_be_known() {
    let told = |name| {
        let rig = Rig::new(name);
        let mut axis = rig.enabled(Carrier::Sdo);
        let before = axis.drive_is_homed().unwrap();
        axis.home(Homing::here()).unwrap().wait().unwrap();
        let at_home = axis.drive_is_homed().unwrap();
        go(&mut axis, 500);
        axis.detach();
        let mut next = rig.axis_as_found();
        let later = next.drive_is_homed().unwrap();
        assert!(!next.is_homed());
        rig.device.reboot();
        rig.network.sleep(ms(500));
        [
            before,
            at_home,
            later,
            rig.axis_as_found().drive_is_homed().unwrap(),
        ]
    };
    for name in [ESIMOT, ISV2] {
        assert_eq!(told(name), [false, true, true, false].map(Some));
    }
    for name in [TMCM, PLAIN] {
        assert_eq!(told(name), [None, Some(true), None, None]);
    }
}

#[test]
fn the_esimot_follows_the_hand_wheel_of_section_10_8_1() {
    let rig = Rig::new(ESIMOT);
    let mut axis = rig.enabled(Carrier::Sdo);
    let turn_wheel = || {
        for _ in 0..100 {
            rig.motor.feed_pulses(1);
            rig.network.sleep(ms(10));
        }
    };
    rig.sent();
    axis.follow_pulses_at(409.6).unwrap();
    assert!(rig.written().contains(&(0x20C3, 409_600)));
    turn_wheel();
    rig.assert_rests_at(40_960);
    rig.stays(|| axis.follow_pulses_at(-0.125).map(drop).unwrap());
    turn_wheel();
    turn_wheel();
    rig.assert_rests_at(40_935);
    for ratio in [1.0 / 3.0, 0.0, 10_000.0, f64::NAN] {
        assert!(axis.follow_pulses_at(ratio).is_err(), "{ratio}");
    }
    assert_eq!(rig.device.get((0x20C3, 0)).unwrap(), 125);
}
