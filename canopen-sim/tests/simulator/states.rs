//! The power state machine, faults and the loss of the host.

use canopen_runtime::cia402::State::{self, *};

use crate::rig::{DRIVE, Rig, assert_near, frames, ms};

fn running() -> Rig {
    let rig = Rig::drive(3);
    rig.write(0x60FF, 0, 10_000);
    rig.until_reached();
    rig.wait(200);
    rig
}

#[test]
fn every_command_leads_where_cia_402_says() {
    let (off, ready, on, enabled) = (
        SwitchOnDisabled,
        ReadyToSwitchOn,
        SwitchedOn,
        OperationEnabled,
    );
    // Disable voltage, quick stop, shutdown, switch on, enable operation.
    let commands = [0x00, 0x02, 0x06, 0x07, 0x0F];
    let table: [(&[i64], i64, [State; 5]); 4] = [
        (&[], 0x40, [off, off, ready, off, off]),
        (&[6], 0x21, [off, off, ready, on, enabled]),
        (&[6, 7], 0x23, [off, off, ready, on, enabled]),
        (&[6, 7, 15], 0x27, [off, off, ready, on, enabled]),
    ];
    for (way_there, statusword, outcomes) in table {
        for (command, outcome) in commands.into_iter().zip(outcomes) {
            let rig = Rig::new(&*DRIVE);
            rig.control(way_there);
            assert_eq!(rig.status(0x6F), statusword);
            rig.control(&[command]);
            assert_eq!(rig.axis().state(), outcome, "{way_there:?}, {command}");
        }
    }
}

#[test]
fn a_command_acts_after_the_reaction_delay() {
    let rig = Rig::new(&*DRIVE);
    rig.axis().set_reaction_delay(ms(30));
    rig.write(0x6040, 0, 6);
    assert_near(rig.until(|rig| rig.status(0x6F) == 0x21), 30, 2);
}

#[test]
fn a_quick_stop_brakes_with_6085h_and_then_disables() {
    let rig = running();
    rig.control(&[0x0B]);
    assert_eq!(rig.status(0x6F), 0x07);
    assert_near(rig.until_still(), 8, 2);
    assert_eq!(rig.axis().state(), SwitchOnDisabled);
}

#[test]
fn quick_stop_option_5_brakes_gently_and_stays() {
    let rig = running();
    rig.write(0x605A, 0, 5);
    rig.control(&[0x0B]);
    assert_near(rig.until_still(), 100, 3);
    assert_eq!(rig.axis().state(), QuickStopActive);
    rig.control(&[0x0F]);
    assert_eq!(rig.axis().state(), OperationEnabled);
}

#[test]
fn a_fault_brakes_reports_and_needs_a_fresh_edge_after_its_cause() {
    let rig = running();
    rig.axis().raise_fault(0x2310);
    assert_eq!(rig.hear(1), frames(&["081#1023 03 0000000000"]));
    assert_eq!(rig.status(0x4F), 0x0F);
    rig.until_still();
    assert_eq!((rig.status(0x4F), rig.read(0x603F, 0)), (0x08, 0x2310));

    rig.control(&[0x80]);
    rig.axis().clear_fault();
    rig.control(&[0x80]);
    assert_eq!(rig.axis().state(), Fault);
    rig.control(&[0x0F, 0x8F, 0x0F]);
    assert_eq!(rig.axis().state(), SwitchOnDisabled);
    assert_eq!(rig.hear(0), frames(&["081#0000 00 0000000000"]));
    assert_eq!(rig.read(0x603F, 0), 0);
}

#[test]
fn a_lost_heartbeat_does_what_6007h_says() {
    let table = [
        (0, OperationEnabled),
        (1, Fault),
        (2, SwitchOnDisabled),
        (3, SwitchOnDisabled),
    ];
    for (option, state) in table {
        let rig = running();
        rig.write(0x6007, 0, option);
        rig.write(0x1016, 1, 0x007F_0032);
        rig.send("77F#05");
        rig.wait(100);
        assert_eq!(rig.axis().state(), state, "option {option}");
        assert_eq!(rig.axis().velocity() == 0.0, option != 0);
    }
}

#[test]
fn a_reboot_stops_the_motor_and_only_an_absolute_drive_knows_where() {
    for (device, reported) in [("isv2-can", 0), ("zimmer-acs40", 1234)] {
        let rig = Rig::new(device).enabled(1);
        rig.axis().place(1234);
        rig.node.reboot();
        assert_eq!(rig.axis().state(), SwitchOnDisabled);
        assert_eq!(rig.axis().position(), 1234);
        assert_eq!(rig.read(0x6064, 0), reported);
    }
}

#[test]
fn each_drive_reports_a_following_error_in_its_own_code() {
    let table = [
        ("isv2-can", 0x8611),
        ("esimot", 0xFF54),
        ("zimmer-acs40", 0x7387),
    ];
    for (device, code) in table {
        let rig = Rig::new(device).enabled(1);
        rig.axis().set_blocked(true);
        rig.set_point(100_000, 0);
        rig.until(|rig| rig.axis().state() == Fault);
        assert_eq!(rig.hear(1)[0].data()[..2], u16::to_le_bytes(code));
    }
}
