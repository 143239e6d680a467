//! An axis whose node comes and goes.

use canopen_runtime::NmtCommand;
use canopen_runtime::motion::{Cause, Homing, counts, revolutions, rpm};

use super::{Cell, HOMES, TRAVEL};
use crate::rig::*;

#[test]
fn a_restart_fails_the_move_and_loses_the_home_but_not_the_handle() {
    let mut cell = Cell::of(PLAIN, HOMES);
    cell.machine.enable_and_home().unwrap();
    let ticket = cell.x.move_to(revolutions(9.0)).unwrap();
    cell.rig.after(ms(300), |motor| motor.node().reboot());
    assert!(ticket.wait().is_err());
    cell.sleep(500);
    cell.rig.clone().stays(|| cell.resume());
    assert!(!cell.x.is_homed() && !cell.x.is_enabled() && !cell.rig.motor.has_torque());
    cell.x.enable().unwrap();
    assert_eq!(
        cause(cell.x.move_to(counts(0)).unwrap().wait()),
        Cause::NotHomed
    );
    cell.x.home().unwrap();
    cell.x.move_to(counts(700)).unwrap().wait().unwrap();
    cell.rig.assert_rests_at(700);
}

#[test]
fn an_axis_at_rest_keeps_its_load_and_home_while_its_node_is_out_of_operational() {
    let mut cell = Cell::of(ISV2, HOMES);
    cell.machine.enable_and_home().unwrap();
    cell.rig.node.nmt(NmtCommand::EnterPreOperational).unwrap();
    cell.sleep(1000);
    assert!(cell.machine.stopped().is_some());
    assert_eq!(cause(cell.x.enable()), Cause::MachineStopped);
    cell.resume();
    assert!(cell.x.is_homed() && !cell.x.is_enabled());
    cell.x.enable().unwrap();
    cell.x.move_to(counts(700)).unwrap().wait().unwrap();
    assert_eq!(cell.rig.motor.torque_losses(), []);
}

#[test]
fn a_drive_that_is_found_running_is_braked_and_keeps_its_torque() {
    for name in [PLAIN, ISV2] {
        let rig = Rig::new(name);
        let mut axis = rig.enabled(Carrier::Sdo);
        axis.run_at(PROFILE).unwrap().wait().unwrap();
        axis.detach();
        let cell = Cell::on(rig, name, 5, "");
        assert!(cell.rig.motor.velocity() == 0.0 && !cell.x.is_enabled());
        let refused = cell.rig.stays(|| cell.x.run_at(rpm(60.0)).unwrap().wait());
        assert!(matches!(cause(refused), Cause::NotEnabled(_)));
        cell.rig.stays(|| cell.x.enable().unwrap().wait().unwrap());
        assert_eq!(cell.rig.motor.torque_losses(), []);
    }
}

#[test]
fn a_drive_in_a_fault_is_in_service_and_says_so() {
    let rig = Rig::new(ISV2);
    rig.motor.raise_fault(0x3210);
    let cell = Cell::on(rig, ISV2, 5, TRAVEL);
    assert!(cell.x.has_fault());
    assert!(matches!(
        cause(cell.x.enable().unwrap().wait()),
        Cause::Fault(_)
    ));
}

fn restart(cell: &mut Cell) {
    cell.rig.device.reboot();
    cell.sleep(500);
    cell.resume();
    cell.machine.enable_and_home().unwrap();
}

#[test]
fn a_restart_loses_a_home_that_the_file_does_not_state() {
    type Prepare = fn(&Cell);
    let cases: [(&str, Prepare); 4] = [
        (TRAVEL, |_| {}),
        ("modulo: 360deg", |_| {}),
        ("", |cell| cell.x.assume_homed().unwrap().wait().unwrap()),
        ("", |cell| {
            let homing = cell.x.home_with(Homing::here());
            homing.unwrap().wait().unwrap();
        }),
    ];
    for (keys, prepare) in cases {
        let mut cell = Cell::of(PLAIN, keys);
        cell.machine.enable_and_home().unwrap();
        prepare(&cell);
        assert!(cell.x.is_homed());
        // The second restart does not bring it back.
        for _ in 0..2 {
            restart(&mut cell);
            assert!(!cell.x.is_homed(), "{keys}");
            let moved = cell.x.move_to(counts(700)).unwrap().wait();
            assert_eq!(cause(moved), Cause::NotHomed);
            assert_eq!(cause(cell.x.home().unwrap().wait()), Cause::NotHomed);
        }
        cell.x.assume_homed().unwrap();
        cell.x.move_to(counts(700)).unwrap().wait().unwrap();
        cell.rig.assert_rests_at(700);
    }
}

#[test]
fn an_axis_that_never_had_a_home_is_taken_as_it_stands_after_a_restart() {
    let mut cell = Cell::of(PLAIN, "");
    restart(&mut cell);
    cell.x.move_to(counts(700)).unwrap().wait().unwrap();
    cell.rig.assert_rests_at(700);
}

#[test]
fn a_homing_that_is_broken_off_leaves_no_home() {
    let mut cell = Cell::enabled(PLAIN);
    cell.x.home_with(Homing::method(17)).unwrap();
    cell.sleep(300);
    cell.x.cancel().unwrap().wait().unwrap();
    assert!(!cell.x.is_homed());
    let moved = cell.x.move_to(counts(700)).unwrap().wait();
    assert_eq!(cause(moved), Cause::NotHomed);
}

#[test]
fn laps_that_pass_while_the_node_is_away_are_known_to_be_lost() {
    // The counter wraps after a quarter of a revolution, which is 50 ms.
    let keys = "modulo: 360deg\n    settings: {0x607B:1: 0, 0x607B:2: 899}";
    let rig = Rig::new(PLAIN);
    rig.device.add_habit(canopen_sim::Habit::Modulo);
    let mut cell = Cell::on(rig, PLAIN, 5, keys);
    cell.x.enable().unwrap();
    cell.x.run_at(rpm(300.0)).unwrap().wait().unwrap();
    cell.sleep(500);
    assert!(cell.x.total_position().unwrap().counts() > 5000);
    let seen = cell.rig.motor.position();
    cell.rig.device.set_silent(true);
    cell.sleep(1000);
    cell.rig.device.set_silent(false);
    cell.resume();
    assert!(cell.x.check().is_err() && cell.rig.motor.position() > seen + 900);
    assert_eq!(cause(cell.x.total_position()), Cause::CountLost);
    assert!(!cell.x.is_homed());
    cell.x.assume_homed().unwrap().wait().unwrap();
    assert_eq!(
        cell.x.total_position().unwrap().counts(),
        cell.rig.motor.position() % 900
    );
}

#[test]
fn a_drive_that_boots_in_a_fault_has_its_pdos_after_the_reset() {
    for name in DRIVES {
        let mut cell = Cell::of(name, TRAVEL);
        cell.rig.device.reboot();
        cell.rig.after(ms(10), |motor| motor.raise_fault(0x3210));
        cell.sleep(3000);
        cell.resume();
        assert!(cell.x.has_fault(), "{name}");
        cell.rig.motor.clear_fault();
        cell.machine.enable_and_home().unwrap();
        cell.x.move_by(revolutions(9.0)).unwrap();
        cell.sleep(500);
        cell.rig.sent();
        cell.sleep(500);
        let mut sent = cell.rig.sent().into_iter();
        assert_eq!(sent.find(|it| it.id().raw() == 0x601), None, "{name}");
        assert!(cell.rig.motor.velocity() > 0.0, "{name}");
    }
}
