//! Faults, restarts and lost nodes.

use canopen_runtime::Error;
use canopen_runtime::cia402::State;
use canopen_runtime::motion::*;
use canopen_sim::Disturbance;

use crate::rig::*;

fn fault_during_a_move(rig: &Rig, carrier: Carrier, code: u16, vendor_byte: u8) -> String {
    let mut axis = rig.enabled(carrier);
    rig.after(ms(300), move |motor| {
        motor.raise_vendor_fault(code, vendor_byte)
    });
    let started = rig.network.now();
    let error = axis
        .move_to(revolutions(30.0), PROFILE)
        .unwrap()
        .wait()
        .unwrap_err();
    assert!(rig.network.now() - started < ms(450));
    let Cause::Fault(fault) = error.cause else {
        panic!("{error}")
    };
    assert_eq!(fault.code(), Some(code));
    error.to_string()
}

#[test]
fn a_fault_comes_back_with_the_drives_own_meaning() {
    let faults = [
        (
            ACS,
            0x2280,
            0,
            "2280h: Overcurrent at the drive limit. Look for",
        ),
        (TMCM, 0xFF01, 4, "FF01h: Negative limit switch"),
        (
            ISV2,
            0x3150,
            0,
            "3150h: Phase A current detection error (Er0A0). Check U, V, W",
        ),
        (ESIMOT, 0xFF54, 0, "FF54h: Tracking error"),
        (PLAIN, 0x4310, 0, "4310h: drive temperature too high"),
    ];
    for (name, code, vendor_byte, meaning) in faults {
        for carrier in CARRIERS {
            let message = fault_during_a_move(&Rig::new(name), carrier, code, vendor_byte);
            assert!(
                message.starts_with(&format!("node 1: the drive has a fault: {meaning}")),
                "{message}"
            );
        }
    }
}

#[test]
fn a_lost_emergency_is_made_up_for_and_an_old_one_is_not_taken() {
    let rig = Rig::new(ESIMOT);
    rig.device.raise_emergency(0xFF52, [0; 5]);
    rig.network.sleep(ms(10));
    rig.sim.inject(Disturbance::drop().with_id(0x81));
    let message = fault_during_a_move(&rig, Carrier::Sdo, 0xFF54, 0);
    assert!(message.ends_with("error 3: Tracking error"), "{message}");
}

#[test]
fn a_blocked_load_ends_in_a_following_error() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        rig.motor.set_blocked(true);
        let error = axis
            .move_to(revolutions(30.0), PROFILE)
            .unwrap()
            .wait()
            .unwrap_err();
        assert!(
            matches!(error.cause, Cause::Fault(_) | Cause::StoppedShort { .. }),
            "{error}"
        );
    });
}

#[test]
fn each_reset_is_a_fresh_edge_is_confirmed_and_does_not_enable() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        axis.move_to(revolutions(30.0), PROFILE)
            .unwrap()
            .watch(ms(200))
            .unwrap();
        assert_eq!(axis.fault(), Ok(None));
        rig.motor.raise_fault(0x3210);
        for _ in 0..2 {
            assert!(matches!(cause(axis.reset_fault()), Cause::Fault(_)));
        }
        assert!(matches!(cause(axis.enable()), Cause::Fault(_)));
        assert_eq!(axis.fault().unwrap().unwrap().code(), Some(0x3210));
        rig.motor.clear_fault();
        // Another program has left bit 7 set.
        rig.device.set((0x6040, 0), 0x80).ok();
        rig.motor.raise_fault(0x3210);
        rig.network.sleep(ms(10));
        rig.motor.clear_fault();
        rig.stays(|| axis.reset_fault().unwrap());
        assert_eq!(rig.motor.state(), State::SwitchOnDisabled);
        rig.stays(|| axis.enable().unwrap());
        rig.stays(|| axis.reset_fault().unwrap());
        assert_eq!(rig.motor.state(), State::OperationEnabled);
    });
}

#[test]
fn a_restart_fails_the_axis_for_good() {
    on_all(|rig, carrier| {
        let mut axis = rig.enabled(carrier);
        rig.after(ms(300), |motor| motor.node().reboot());
        let rebooted = Cause::Network(Error::Rebooted {
            node: rig.node.id(),
        });
        assert_eq!(
            cause(axis.move_to(revolutions(30.0), PROFILE).unwrap().wait()),
            rebooted
        );
        assert_eq!(cause(axis.enable()), rebooted);
        drop(axis);
        rig.stays(|| rig.enabled(carrier))
            .move_to(counts(700), PROFILE)
            .unwrap()
            .wait()
            .unwrap();
    });
}

#[test]
fn a_silent_drive_ends_the_wait_and_can_come_back() {
    for watched in [false, true] {
        on_all(|rig, carrier| {
            let mut axis = rig.enabled(carrier);
            if watched {
                rig.node.start_heartbeat(ms(20)).unwrap();
            }
            let mut motion = axis.move_to(revolutions(30.0), PROFILE).unwrap();
            rig.device.set_silent(true);
            let started = rig.network.now();
            let error = motion.wait().unwrap_err();
            match error.cause {
                Cause::Network(Error::Lost { .. }) => assert!(watched),
                Cause::Network(Error::NoReply { .. }) => assert!(!watched),
                _ => panic!("{error}"),
            }
            assert!(rig.network.now() - started < ms(if watched { 60 } else { 800 }));
            rig.device.set_silent(false);
            rig.network.sleep(ms(100));
            axis.enable().unwrap();
            rig.stays(|| ());
        });
    }
}

#[test]
fn a_limit_switch_is_no_arrival() {
    on_all(|rig, carrier| {
        let mut axis = rig.node.axis().unwrap();
        axis.set_settings(AxisSettings::DEFAULT.with_mm_per_revolution(10.0))
            .unwrap();
        let turn = turn(&mut axis);
        rig.motor.set_limit_switches(-turn..=turn);
        if carrier != Carrier::Sdo {
            axis.map_pdos().unwrap();
        }
        axis.enable().unwrap();
        let error = axis
            .move_to(revolutions(3.0), PROFILE)
            .unwrap()
            .wait()
            .unwrap_err();
        assert!(
            matches!(error.cause, Cause::StoppedShort { target, .. } if target == 3 * turn),
            "{error}"
        );
    });
}
