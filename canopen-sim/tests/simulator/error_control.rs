//! NMT, heartbeats, guarding and emergencies.

use canopen_runtime::NmtState;

use crate::rig::{Rig, frames};

#[test]
fn nmt_commands_change_the_state_that_the_heartbeat_shows() {
    let rig = Rig::module();
    rig.write(0x1800, 1, 0x8000_0181);
    rig.write(0x1017, 0, 100);
    assert_eq!(rig.hear(250), frames(&["701#7F", "701#7F"]));
    for (command, heartbeat) in [
        ("000#0101", "701#05"),
        ("000#0202", "701#05"),
        ("000#0200", "701#04"),
        ("000#8001", "701#7F"),
    ] {
        rig.play(command);
        assert_eq!(rig.hear(99), frames(&[heartbeat]), "{command}");
    }
}

#[test]
fn a_stopped_node_serves_no_sdo() {
    Rig::module().play(
        "000#0201
         601#40 0020 00 00000000
         000#8001
         601#40 0020 00 00000000 -> 581#4B 0020 00 90010000",
    );
}

#[test]
fn a_communication_reset_spares_the_application() {
    let rig = Rig::module();
    rig.write(0x2000, 0, 77);
    rig.write(0x100C, 0, 50);
    rig.hear(0);
    rig.play("000#8201 -> 701#00");
    assert_eq!((rig.read(0x2000, 0), rig.read(0x100C, 0)), (77, 0));
    rig.hear(0);
    rig.play("000#8101 -> 701#00");
    assert_eq!(rig.read(0x2000, 0), 400);
}

#[test]
fn guarding_toggles_and_its_end_is_an_emergency() {
    let rig = Rig::module();
    rig.play(
        "601#2B 0C10 00 64000000 -> 581#60 0C10 00 00000000
         601#2F 0D10 00 03000000 -> 581#60 0D10 00 00000000
         701#R1 -> 701#7F
         701#R1 -> 701#FF
         701#R1 -> 701#7F",
    );
    assert_eq!(rig.hear(295), []);
    assert_eq!(rig.hear(10), frames(&["081#3081 11 0000000000"]));
}

#[test]
fn the_heartbeat_consumer_starts_with_the_first_heartbeat() {
    let rig = Rig::module();
    rig.write(0x1016, 1, 0x007F_0064);
    assert_eq!(rig.try_write(0x1016, 2, 0x007F_00C8), Err(0x0604_0043));
    assert_eq!(rig.hear(1000), []);
    rig.play("000#0101 -> 181#FEFFFFFF \n 77F#05");
    assert_eq!(rig.hear(95), []);
    assert_eq!(rig.hear(10), frames(&["081#3081 11 0000000000"]));
    assert_eq!(rig.node.nmt_state(), NmtState::PreOperational);
    rig.play("77F#05 -> 081#0000 00 0000000000");
}

#[test]
fn emergencies_fill_the_register_and_the_history() {
    let rig = Rig::module();
    rig.node.raise_emergency(0x3210, [0; 5]);
    rig.node.raise_emergency(0x4310, [1, 2, 3, 4, 5]);
    let sent = frames(&["081#1032 05 0000000000", "081#1043 0D 0102030405"]);
    assert_eq!(rig.hear(1), sent);
    rig.play(
        "601#40 0110 00 00000000 -> 581#4F 0110 00 0D000000
         601#40 0310 00 00000000 -> 581#4F 0310 00 02000000
         601#40 0310 01 00000000 -> 581#43 0310 01 10430100
         601#40 0310 02 00000000 -> 581#43 0310 02 10320000
         601#2F 0310 00 01000000 -> 581#80 0310 00 30000906
         601#2F 0310 00 00000000 -> 581#60 0310 00 00000000
         601#40 0310 01 00000000 -> 581#80 0310 01 24000008",
    );
    rig.node.clear_emergency();
    assert_eq!(rig.hear(1), frames(&["081#0000 00 0000000000"]));
}

#[test]
fn emergencies_keep_their_inhibit_time_and_can_be_switched_off() {
    let rig = Rig::module();
    rig.write(0x1015, 0, 100);
    rig.node.raise_emergency(0x1000, [0; 5]);
    rig.node.raise_emergency(0x1001, [0; 5]);
    assert_eq!(rig.hear(9), frames(&["081#0010 01 0000000000"]));
    assert_eq!(rig.hear(2), frames(&["081#0110 01 0000000000"]));
    rig.write(0x1014, 0, 0x8000_0081);
    rig.node.raise_emergency(0x1002, [0; 5]);
    assert_eq!(rig.hear(100), []);
}
