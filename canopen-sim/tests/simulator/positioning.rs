//! Profile position mode.

use canopen_runtime::cia402::State;

use crate::rig::{BIT_12, BIT_13, LIMITED, REACHED, Rig, assert_near, describe};

const IMMEDIATELY: i64 = 0x20;
const RELATIVE: i64 = 0x40;

#[test]
fn a_move_shakes_hands_and_takes_the_time_of_its_trapezoid() {
    let rig = Rig::drive(1);
    rig.write(0x607A, 0, 10_000);
    assert_eq!(rig.status(REACHED | BIT_12), REACHED);
    rig.control(&[0x1F]);
    assert_eq!(rig.status(REACHED | BIT_12), BIT_12);
    rig.control(&[0x0F]);
    assert_eq!(rig.status(REACHED | BIT_12), 0);
    assert_near(rig.until_reached(), 1095, 5);
    assert_eq!(rig.read(0x6064, 0), 10_000);
    assert_near(rig.axis().distance_travelled() as i64, 10_000, 1);
}

#[test]
fn only_a_rising_edge_takes_a_set_point() {
    let rig = Rig::drive(1);
    rig.write(0x607A, 0, 500);
    rig.control(&[0x5F, 0x5F]);
    rig.wait(1000);
    assert_eq!(rig.axis().position(), 500);
    rig.control(&[0x4F, 0x5F]);
    rig.wait(1000);
    assert_eq!(rig.axis().position(), 1000);
    assert_eq!(rig.axis().accepted_set_points(), 2);
}

#[test]
fn a_move_to_where_it_is_is_acknowledged_too() {
    let rig = Rig::drive(1);
    rig.control(&[0x1F]);
    rig.wait(3);
    assert_eq!(rig.status(REACHED | BIT_12), REACHED | BIT_12);
    assert_eq!(rig.axis().distance_travelled(), 0.0);
}

#[test]
fn one_set_point_waits_and_holds_the_acknowledge() {
    let rig = Rig::drive(1);
    rig.set_point(2000, 0);
    rig.set_point(-500, RELATIVE);
    assert_eq!(rig.status(BIT_12), BIT_12);
    rig.set_point(9999, 0);
    rig.until_reached();
    assert_eq!(rig.axis().position(), 1500);
    assert_near(rig.axis().distance_travelled() as i64, 2500, 1);
}

#[test]
fn change_immediately_replaces_the_running_move() {
    let rig = Rig::drive(1);
    rig.set_point(100_000, 0);
    rig.wait(200);
    rig.set_point(0, IMMEDIATELY);
    rig.until_reached();
    assert_eq!(rig.axis().position(), 0);
    assert!(rig.axis().distance_travelled() < 5000.0);
}

#[test]
fn a_halt_shows_target_reached_and_the_move_goes_on_after_it() {
    let rig = Rig::drive(1);
    rig.set_point(5000, 0);
    rig.wait(200);
    rig.control(&[0x10F]);
    assert_near(rig.until_reached(), 100, 3);
    assert!(rig.axis().position() < 3000);
    rig.control(&[0x0F]);
    rig.until_reached();
    assert_eq!(rig.axis().position(), 5000);
}

#[test]
fn target_reached_waits_for_the_window_time() {
    let rig = Rig::drive(1);
    rig.write(0x6068, 0, 50);
    rig.set_point(1000, 0);
    rig.until_still();
    assert_near(rig.until_reached(), 50, 3);
}

#[test]
fn a_software_limit_cuts_the_move_short() {
    let rig = Rig::drive(1);
    rig.write(0x607D, 2, 800);
    rig.set_point(5000, 0);
    rig.until_reached();
    assert_eq!((rig.axis().position(), rig.status(LIMITED)), (800, LIMITED));
}

#[test]
fn a_limit_switch_stops_the_move_and_lets_the_axis_back_out() {
    let rig = Rig::drive(1);
    rig.axis().set_limit_switches(-2000..=2000);
    rig.set_point(9000, 0);
    rig.wait(1000);
    assert_near(rig.axis().position(), 2055, 10);
    assert_eq!(rig.status(REACHED | LIMITED), LIMITED);
    assert_eq!((rig.read(0x60FD, 0), rig.hear(0).len()), (2, 1));
    rig.set_point(0, 0);
    rig.until_reached();
    assert_eq!((rig.axis().position(), rig.read(0x60FD, 0)), (0, 0));
}

#[test]
fn a_hard_stop_ends_in_a_following_error() {
    let rig = Rig::drive(1);
    rig.axis().set_hard_stops(-100..=1000);
    rig.set_point(9000, 0);
    rig.until(|rig| rig.axis().state() == State::Fault);
    assert_eq!(rig.axis().position(), 1000);
    assert_eq!((rig.read(0x603F, 0), rig.status(BIT_13)), (0x8611, BIT_13));
}

#[test]
fn a_plain_eds_with_two_axes_gives_two_that_move_apart() {
    let mut eds =
        "[1000]\nParameterName=Type\nDataType=7\nAccessType=ro\nDefaultValue=0x192\n".to_owned();
    for offset in [0, 0x800] {
        for (index, kind) in [
            (0x6040, 6),
            (0x6041, 6),
            (0x6060, 2),
            (0x6064, 4),
            (0x607A, 4),
        ] {
            let index = index + offset;
            eds +=
                &format!("[{index:X}]\nParameterName=O{index:X}\nDataType={kind}\nAccessType=rw\n");
        }
    }
    let rig = Rig::new(describe("twin.eds", &eds));
    rig.write(0x6860, 0, 1);
    rig.write(0x687A, 0, -3000);
    for word in [6, 7, 15, 31] {
        rig.write(0x6840, 0, word);
    }
    rig.wait(2000);
    assert_eq!((rig.read(0x6864, 0), rig.read(0x6064, 0)), (-3000, 0));
    let states: Vec<_> = rig.node.axes().iter().map(|axis| axis.state()).collect();
    assert_eq!(states, [State::SwitchOnDisabled, State::OperationEnabled]);
}
