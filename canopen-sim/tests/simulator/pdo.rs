//! Process data, SYNC and the rules of remapping.

use canopen_codegen::model::Remapping;

use crate::rig::{MODULE, Rig, edited, frames};

const INVALID_VALUE: Result<(), u32> = Err(0x0609_0030);
const UNSUPPORTED: Result<(), u32> = Err(0x0601_0000);
const NOT_MAPPABLE: Result<(), u32> = Err(0x0604_0041);
const TOO_LONG: Result<(), u32> = Err(0x0604_0042);

fn started(writes: &[(u16, u8, i64)]) -> Rig {
    let rig = Rig::module();
    rig.write(0x1800, 1, 0x8000_0181);
    for &(index, sub, value) in writes {
        rig.write(index, sub, value);
    }
    rig.write(0x1800, 1, 0x181);
    rig.send("000#0101");
    rig
}

#[test]
fn pdos_run_only_in_operational() {
    let rig = Rig::module();
    rig.play("201#6400FB");
    assert_eq!(rig.node.get((0x2000, 0)).unwrap(), 400);
    rig.play("000#0101 -> 181#FEFFFFFF \n 201#6400FB");
    assert_eq!(rig.node.get((0x2000, 0)).unwrap(), 100);
    assert_eq!(rig.node.get((0x2001, 0)).unwrap(), -5);
}

#[test]
fn a_short_or_refused_rpdo_is_an_emergency() {
    let rig = started(&[]);
    rig.play("201#6400 -> 081#1082 11 0000000000");
    assert_eq!(rig.node.get((0x2000, 0)).unwrap(), 400);
    rig.play(
        "201#640000 -> 081#0000 00 0000000000
         201#FFFF00 -> 081#2063 01 0000000000",
    );
    assert_eq!(rig.node.get((0x2000, 0)).unwrap(), 100);
}

#[test]
fn an_event_tpdo_keeps_its_inhibit_time_and_event_timer() {
    let rig = started(&[(0x1800, 3, 200), (0x1800, 5, 100)]);
    rig.node.set((0x2002, 0), 1).unwrap();
    rig.node.set((0x2002, 0), 2).unwrap();
    assert_eq!(rig.hear(18), []);
    assert_eq!(rig.hear(2), frames(&["181#02000000"]));
    assert_eq!(rig.hear(98), []);
    assert_eq!(rig.hear(2), frames(&["181#02000000"]));
}

#[test]
fn synchronous_pdos_wait_for_their_sync() {
    let rig = started(&[(0x1800, 2, 2), (0x1400, 2, 1)]);
    rig.play("201#640000");
    assert_eq!(rig.node.get((0x2000, 0)).unwrap(), 400);
    rig.play("080# \n 080# -> 181#FEFFFFFF \n 080# \n 080# -> 181#FEFFFFFF");
    assert_eq!(rig.node.get((0x2000, 0)).unwrap(), 100);
}

#[test]
fn an_acyclic_tpdo_needs_a_change_and_a_sync() {
    let rig = started(&[(0x1800, 2, 0)]);
    rig.play("080# -> 181#FEFFFFFF \n 080#");
    rig.node.set((0x2002, 0), 7).unwrap();
    assert_eq!(rig.hear(50), []);
    rig.play("080# -> 181#07000000");
}

#[test]
fn a_remote_frame_asks_for_a_tpdo() {
    let rig = started(&[(0x1800, 2, 253)]);
    rig.play("080# \n 181#R4 -> 181#FEFFFFFF");
    rig.write(0x1800, 1, 0x4000_0181);
    rig.hear(0);
    rig.play("181#R4");
}

#[test]
fn a_node_can_produce_sync_with_a_counter() {
    let rig = Rig::module();
    rig.write(0x1019, 0, 2);
    rig.write(0x1006, 0, 10_000);
    rig.write(0x1005, 0, 0x4000_0080);
    assert_eq!(rig.hear(30), frames(&["080#01", "080#02", "080#01"]));
    assert_eq!(rig.try_write(0x1019, 0, 3), Err(0x0800_0022));
}

#[test]
fn the_standard_sequence_remaps_a_tpdo() {
    Rig::module().play(
        "601#23 0018 01 81010080 -> 581#60 0018 01 00000000
         601#2F 001A 00 00000000 -> 581#60 001A 00 00000000
         601#23 001A 01 0C000020 -> 581#60 001A 01 00000000
         601#23 001A 02 14000220 -> 581#60 001A 02 00000000
         601#2F 001A 00 02000000 -> 581#60 001A 00 00000000
         601#23 0018 01 C1010000 -> 581#60 0018 01 00000000
         000#0101                -> 1C1#90E1FFFF",
    );
}

#[test]
fn each_shortcut_in_the_sequence_is_refused() {
    let rig = Rig::module();
    assert_eq!(rig.try_write(0x1A00, 0, 0), UNSUPPORTED);
    assert_eq!(rig.try_write(0x1800, 1, 0x182), INVALID_VALUE);
    assert_eq!(rig.try_write(0x1800, 3, 10), INVALID_VALUE);
    assert_eq!(rig.try_write(0x1800, 2, 241), INVALID_VALUE);
    rig.write(0x1800, 1, 0x8000_0181);
    assert_eq!(rig.try_write(0x1800, 1, 0x701), INVALID_VALUE);
    assert_eq!(rig.try_write(0x1A00, 1, 0x2000_0010), UNSUPPORTED);
    rig.write(0x1A00, 0, 0);
    assert_eq!(rig.try_write(0x1A00, 1, 0x3000_0010), Err(0x0602_0000));
    assert_eq!(rig.try_write(0x1A00, 1, 0x2001_0008), NOT_MAPPABLE);
    assert_eq!(rig.try_write(0x1A00, 1, 0x2000_0020), NOT_MAPPABLE);
    rig.write(0x1A00, 2, 0x2005_0040);
    assert_eq!(rig.try_write(0x1A00, 0, 2), TOO_LONG);
}

#[test]
fn a_fixed_mapping_stays() {
    let rig = Rig::new(edited(&*MODULE, |description| {
        description.communication.pdo.remapping = Remapping::Fixed;
    }));
    rig.write(0x1800, 1, 0x8000_0181);
    assert_eq!(rig.try_write(0x1A00, 0, 0), UNSUPPORTED);
}

#[test]
fn the_most_entries_follow_the_description() {
    let rig = Rig::new(edited(&*MODULE, |description| {
        description.communication.pdo.max_entries = Some(1);
    }));
    rig.write(0x1400, 1, 0x8000_0201);
    assert_eq!(rig.try_write(0x1600, 0, 2), TOO_LONG);
}

#[test]
fn the_tmcm_1240_has_its_own_pdo_rules() {
    let rig = Rig::new("tmcm-1240");
    assert_eq!(rig.try_write(0x1800, 1, 0x8000_0181), INVALID_VALUE);
    rig.write(0x1800, 1, 0xC000_0181);
    assert_eq!(rig.try_write(0x1800, 2, 2), INVALID_VALUE);
    assert!(rig.try_write(0x1A00, 0, 4).is_err());
    rig.write(0x1A00, 0, 0);
    assert_eq!(rig.try_write(0x1A00, 1, 0x6041_0004), NOT_MAPPABLE);
    rig.write(0x1A00, 0, 1);

    // The inhibit time counts in milliseconds.
    rig.write(0x1800, 3, 50);
    rig.write(0x1800, 1, 0x4000_0181);
    rig.send("000#0101");
    rig.control(&[6]);
    let first_tpdos = |time| {
        rig.hear(time)
            .iter()
            .filter(|f| f.id().raw() == 0x181)
            .count()
    };
    assert_eq!((first_tpdos(40), first_tpdos(10)), (0, 1));
}

#[test]
fn the_isv2_lacks_transmission_type_254() {
    let rig = Rig::new("isv2-can");
    assert_eq!(rig.try_write(0x1800, 2, 254), INVALID_VALUE);
    assert_eq!(rig.try_write(0x1800, 2, 255), Ok(()));
}

#[test]
fn the_acs_is_remapped_only_in_pre_operational() {
    let rig = Rig::new("zimmer-acs40");
    rig.write(0x1800, 1, 0x8000_0181);
    rig.send("000#0101");
    assert_eq!(rig.try_write(0x1A00, 0, 0), Err(0x0800_0022));
    rig.send("000#8001");
    assert_eq!(rig.try_write(0x1A00, 0, 0), Ok(()));
}
