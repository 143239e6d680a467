//! Storing, restoring, and each drive's way to a new node id and bit rate.

use crate::rig::Rig;

const SAVE: i64 = 0x6576_6173;
const LOAD: i64 = 0x6461_6F6C;

#[test]
fn only_what_was_stored_outlives_a_reboot() {
    let rig = Rig::module();
    rig.play(
        "601#2B 0020 00 4D000000 -> 581#60 0020 00 00000000
         601#23 1010 01 73617666 -> 581#80 1010 01 20000008
         601#23 1010 01 73617665 -> 581#60 1010 01 00000000
         601#40 1010 01 00000000 -> 581#43 1010 01 01000000",
    );
    rig.write(0x2000, 0, 88);
    rig.node.reboot();
    assert_eq!(rig.read(0x2000, 0), 77);

    rig.write(0x1011, 1, LOAD);
    assert_eq!(rig.read(0x2000, 0), 77);
    rig.send("000#8101");
    assert_eq!(rig.read(0x2000, 0), 400);
}

#[test]
fn sub_index_2_stores_communication_alone() {
    let rig = Rig::module();
    rig.write(0x2000, 0, 77);
    rig.write(0x100C, 0, 50);
    rig.write(0x1010, 2, SAVE);
    rig.node.reboot();
    assert_eq!((rig.read(0x2000, 0), rig.read(0x100C, 0)), (400, 50));
}

#[test]
fn commands_and_targets_are_never_stored() {
    let rig = Rig::new("tmcm-1240").enabled(3);
    rig.write(0x60FF, 0, 5000);
    rig.write(0x1010, 1, SAVE);
    rig.node.reboot();
    assert_eq!((rig.read(0x6040, 0), rig.read(0x60FF, 0)), (0, 0));
}

#[test]
fn the_isv2_stores_through_3002h_and_confirms_later() {
    let rig = Rig::at("isv2-can", 16);
    rig.write(0x2023, 0, 5);
    rig.write(0x2024, 0, 3);
    rig.write(0x3002, 0, 0x5A5A);
    assert_ne!(rig.read(0x3003, 0), 0x5A5A);
    rig.until(|rig| rig.read(0x3003, 0) == 0x5A5A);
    rig.send("000#8110");
    assert_eq!((rig.node.id(), rig.node.bit_rate()), (16, Some(1_000_000)));
    rig.node.reboot();
    assert_eq!((rig.node.id(), rig.node.bit_rate()), (5, Some(250_000)));
}

#[test]
fn the_tmcm_1240_takes_its_id_through_2706h_and_a_reset() {
    let rig = Rig::new("tmcm-1240");
    rig.write(0x2705, 0, 9);
    rig.write(0x1010, 1, SAVE);
    rig.send("000#8101");
    assert_eq!(rig.node.id(), 1);

    rig.write(0x2705, 0, 9);
    assert_eq!(rig.try_write(0x2704, 0, 300), Err(0x0609_0030));
    rig.write(0x2704, 0, 125);
    rig.write(0x2706, 1, SAVE);
    rig.hear(0);
    rig.play("000#8101 -> 709#00");
    assert_eq!(rig.node.bit_rate(), Some(125_000));
}

#[test]
fn the_acs_needs_a_store_and_a_power_cycle_for_its_id() {
    let rig = Rig::at("zimmer-acs60", 40);
    rig.write(0x3000, 1, 41);
    rig.node.reboot();
    assert_eq!(rig.node.id(), 40);

    rig.write(0x3000, 1, 41);
    rig.write(0x1010, 1, SAVE);
    rig.send("000#8128");
    assert_eq!(rig.node.id(), 40);
    rig.node.reboot();
    assert_eq!(rig.node.id(), 41);
}
