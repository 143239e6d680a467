//! The velocity, torque and cyclic modes.

use canopen_runtime::cia402::State;

use crate::rig::{BIT_12, DRIVE, LIMITED, REACHED, Rig, assert_near};

#[test]
fn a_mode_that_the_drive_lacks_is_refused() {
    let rig = Rig::new("zimmer-acs40");
    assert_eq!(rig.try_write(0x6060, 0, 6), Err(0x0609_0030));
    rig.write(0x6060, 0, 8);
    rig.wait(1);
    assert_eq!(rig.read(0x6061, 0), 8);
}

#[test]
fn pv_ramps_up_reverses_and_halts() {
    let rig = Rig::drive(3);
    assert_eq!(rig.status(BIT_12), BIT_12);
    rig.write(0x6084, 0, 50_000);
    rig.write(0x60FF, 0, 20_000);
    rig.wait(1);
    assert_near(rig.until_reached(), 200, 3);
    assert_eq!((rig.read(0x606C, 0), rig.status(BIT_12)), (20_000, 0));
    rig.write(0x60FF, 0, -10_000);
    rig.wait(1);
    assert_near(rig.until_reached(), 500, 3);
    rig.control(&[0x10F]);
    assert_near(rig.until_still(), 200, 3);
}

#[test]
fn pv_keeps_to_the_top_speed_and_the_software_limits() {
    let rig = Rig::drive(3);
    rig.write(0x607D, 2, 60_000);
    rig.write(0x60FF, 0, 1_000_000);
    rig.wait(700);
    assert_eq!(
        (rig.read(0x606C, 0), rig.status(LIMITED)),
        (50_000, LIMITED)
    );
    rig.until_still();
    assert_eq!(rig.axis().position(), 60_000);
}

#[test]
fn a_stale_target_runs_as_soon_as_the_drive_is_enabled() {
    for (mode, index) in [
        (3, 0x60FF),
        (4, 0x6071),
        (8, 0x607A),
        (9, 0x60FF),
        (10, 0x6071),
    ] {
        let rig = Rig::new(&*DRIVE);
        rig.write(index, 0, 300);
        let rig = rig.enabled(mode);
        rig.wait(200);
        assert!(rig.axis().position() > 10, "mode {mode}");
    }
}

#[test]
fn pt_follows_the_torque_slope_and_coasts_without_torque() {
    let rig = Rig::drive(4);
    rig.write(0x6071, 0, 200);
    rig.wait(1);
    assert_near(rig.until_reached(), 200, 3);
    assert_eq!(rig.read(0x6077, 0), 200);
    assert!(rig.axis().velocity() > 0.0);
    rig.control(&[0x10F]);
    rig.until_reached();
    assert_eq!((rig.read(0x6077, 0), rig.axis().velocity()), (0, 0.0));
}

#[test]
fn csv_and_cst_follow_without_a_ramp() {
    for (mode, target, actual) in [(9, 0x60FF, 0x606C), (10, 0x6071, 0x6077)] {
        let rig = Rig::drive(mode);
        rig.write(target, 0, 900);
        rig.wait(2);
        assert_eq!((rig.read(actual, 0), rig.status(BIT_12)), (900, BIT_12));
    }
}

#[test]
fn csp_is_at_each_target_one_period_later() {
    let rig = Rig::drive(8);
    for target in (100..=500).step_by(100) {
        rig.write(0x607A, 0, target);
        rig.send("080#");
        rig.wait(4);
        assert_near(rig.axis().position(), target - 50, 11);
        rig.wait(4);
    }
    rig.write(0x60B0, 0, 25);
    rig.wait(20);
    assert_eq!(rig.axis().position(), 525);
}

#[test]
fn a_jump_in_csp_is_a_following_error() {
    let rig = Rig::new(&*DRIVE);
    rig.axis().place(50_000);
    let rig = rig.enabled(8);
    rig.wait(200);
    assert_eq!(rig.axis().state(), State::Fault);
    assert!(rig.axis().distance_travelled() > 0.0);
}

#[test]
fn ip_takes_a_point_at_a_sync_while_bit_4_is_set() {
    let rig = Rig::drive(7);
    rig.write(0x60C1, 1, 200);
    rig.send("080#");
    rig.control(&[0x1F]);
    rig.wait(50);
    assert_eq!((rig.axis().position(), rig.status(BIT_12)), (0, BIT_12));
    rig.send("080#");
    rig.wait(15);
    assert_eq!((rig.axis().position(), rig.status(REACHED)), (200, REACHED));
}

#[test]
fn the_electronic_axle_follows_pulses_only_while_enabled() {
    let rig = Rig::new("esimot");
    rig.axis().feed_pulses(700);
    let rig = rig.enabled(-1);
    rig.axis().feed_pulses(300);
    rig.axis().feed_pulses(-50);
    rig.wait(100);
    assert_eq!(
        (rig.axis().mode().to_raw(), rig.axis().position()),
        (-1, 250)
    );
}
