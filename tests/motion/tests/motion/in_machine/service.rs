//! An axis whose node comes and goes.

use canopen_runtime::NmtCommand;
use canopen_runtime::motion::{Cause, counts, revolutions, rpm};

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
