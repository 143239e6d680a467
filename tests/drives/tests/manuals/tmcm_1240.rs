//! Trinamic's "TMCM-1240 CANopen Firmware Manual", firmware V3.22.

use canopen_codegen::Loader;
use canopen_codegen::model::{Effect, Mode, Quirk, Resolution, Role, Value, Writable};

use crate::facts::{
    assert_corrected, assert_entries, assert_objects, assert_role, at, bits, entry, load, pdos,
    values,
};

const NAME: &str = "tmcm-1240";

#[test]
fn entries_are_those_of_the_tables() {
    let table = "
        1000    u32    ro none -   -          0xFFFC0192  -
        1001    u8     ro none -   -          0           -
        1008    string ro none -   -          TMCM-1240   -
        1015    u16    rw none -   -          0           100*µs
        1018:00 u8     ro none -   -          3           -
        1018:01 u32    ro none -   -          0x286       -
        1018:02 u32    ro none -   -          1240        -
        1023:01 octets rw none -   -          -           -
        1029:02 u8     rw none -   -          1           -
        1403:02 u8     rw none -   -          0xFE        -
        1601:00 u8     rw none 0   3          2           -
        1802:02 u8     rw none -   -          1           -
        1802:03 u16    rw none -   -          0           ms
        1803:04 u8     ro none -   -          0           -
        2000    u8     rw none 0   8          8           -
        2001    u16    rw none 0   65535      200         -
        2002:02 u16    rw none 0   65535      0           ms
        2005    u32    rw none 0   127        0           -
        200B:03 u8     rw none 0   1          1           -
        2010    u32    rw none 0   268435455  0           microsteps/s
        2013    u32    rw none 0   16777215   0           microsteps/s²
        2015    u16    rw none 0   65535      0           32*µs
        2089    u16    rw none 0   400        0           10*ms
        208C    u8     rw none 0   181        181         -
        208E    u8     ro none 0   179        179         -
        2092    u8     rw none 0   3          2           -
        2095    i8     rw none -3  12         0           -
        2096    u8     rw none 0   8          3           -
        2097    u8     rw none 0   15         5           -
        209E    i8     rw none -63 63         0           -
        20A4    u32    rw none 0   2147483647 0           -
        20B4    u16    rw none 0   1023       0           -
        20B9    u8     rw none 0   15         7           -
        2101    u16    ro none 0   1023       0           -
        210B:03 u64    ro none 0   0xFFFFFFFFFFFFFFFF 0           microsteps
        2702    u32    ro tpdo -   -          0           -
        2703:01 u32    rw rpdo -   -          0           -
        2704    u16    rw none 20  1000       1000        -
        2705    u8     rw none 1   127        1           -
        270E:01 u32    ro tpdo 0   4095       -           -
        2710    u8     rw none 0   3          0           -
        605A    i16    rw none 1   6          2           -
        6065    u32    rw none 0   2147483647 0           microsteps
        606A    i16    rw none -2  0          -1          -
        607D:01 i32    rw none -   -          -2147483648 microsteps
        6085    u32    rw none -   -          51200       microsteps/s²
        608F:02 u32    ro none 1   1          1           -
        60C2:02 i8     rw none -3  3          -3          -
        60FF    i32    rw rpdo -   -          0           microsteps/s";
    assert_entries(&load(NAME), table);
}

#[test]
fn misprints_follow_the_tmcm_1270_and_are_marked() {
    let table = "
        1016:01 u32 rw none -  -          0                  -
        1400:01 u32 rw none -  -          $NODEID+0x40000200 -
        1803:01 u32 rw none -  -          $NODEID+0x40000480 -
        2706:01 u32 rw none -  -          1                  -
        2707    u16 ro none 20 1000       -                  kbit/s
        6041    u16 ro tpdo -  -          -                  -
        6061    i8  ro tpdo 0  8          0                  -
        6067    u32 rw none -  -          0xFFFFFFFF         increments
        6081    u32 rw none 0  2147483647 0                  microsteps/s
        60FD    u32 ro tpdo -  -          0                  -";
    assert_corrected(&load(NAME), table);
}

#[test]
fn names_come_from_the_headings() {
    let tmcm = load(NAME);
    for (index, heading) in [
        (0x1015, "Inhibit Time EMCY"),
        (0x2004, "Standby Current"),
        (0x20B8, "High Speed Fullstep Mode"),
        (0x6041, "Statusword"),
        (0x60B0, "Position Offset"),
        (0x60C2, "Interpolation Time Period"),
    ] {
        let name = &tmcm.objects[&index].name;
        assert!(name.eq_ignore_ascii_case(heading), "{name}");
    }
}

#[test]
fn every_object_of_the_contents_is_there() {
    let tmcm = load(NAME);
    let contents = "
        1000 1001 1005 1008..100A 100C 100D 1010 1011 1014..1018 1023 1029
        1400..1403 1600..1603 1800..1803 1A00..1A03
        2000..2005 200A..200C 2010..2013 2015 2089 208C 208E 2092..209E 20A1 20A4 20A5 20B0..20B9
        2100..2102 2107 210B 2121 2122 2700..2708 270E 2710
        6040 6041 605A..605E 6060..6065 6067 6068 606A 606C 607A 607C 607D 6081..6085 608F
        6098..609A 60B0 60C2 60F2 60FD 60FF 6502";
    assert_objects(&tmcm, .., contents);
}

#[test]
fn an_emergency_is_told_by_its_code_and_first_vendor_byte() {
    let tmcm = load(NAME);
    assert_eq!(tmcm.faults.len(), 22);
    for (code, byte, name) in [
        (0x1000, 2, "Open load bridge B"),
        (0x2311, 0, "Overcurrent bridge B"),
        (0x2312, 0, "Overcurrent bridge A"),
        (0x4310, 1, "Overtemperature pre-warning"),
        (0x8110, 3, "CAN Rx buffer overflow"),
        (0xFF00, 0, "Undervoltage"),
        (0xFF01, 1, "Positive software limit"),
        (0xFF01, 2, "Negative software limit"),
        (0xFF01, 3, "Positive limit switch"),
        (0xFF01, 4, "Negative limit switch"),
    ] {
        let mut faults = tmcm.faults.iter();
        let fault = faults.find(|row| (row.code, row.vendor_byte) == (Some(code), Some(byte)));
        assert_eq!(fault.unwrap().name, name);
    }
}

#[test]
fn enums_and_bits() {
    let tmcm = load(NAME);
    assert_eq!(values(&tmcm, "208C"), [0, 181]);
    assert_eq!(values(&tmcm, "2701"), [0, 1, 0x656B_616D, 0x6C6C_696B]);
    assert_eq!(
        values(&tmcm, "2704"),
        [20, 50, 100, 125, 250, 500, 800, 1000]
    );
    assert_eq!(values(&tmcm, "605A"), [1, 2, 5, 6]);
    assert_eq!(values(&tmcm, "606A"), [-2, -1, 0]);
    assert_eq!(
        values(&tmcm, "6098"),
        [0, 1, 2, 3, 5, 17, 18, 19, 21, 33, 34, 35]
    );
    assert_eq!(bits(&tmcm, "2005")[5], (5, "home_inverted"));
    assert_eq!(bits(&tmcm, "2102")[4], (4, "overcurrent_high_side"));
    assert_eq!(bits(&tmcm, "2702"), [(16, "in0"), (17, "in1"), (18, "in2")]);
    assert_eq!(
        bits(&tmcm, "6041"),
        [(14, "motor_activity"), (15, "direction_of_rotation")]
    );
}

#[test]
fn pdos_have_their_defaults_and_restrictions() {
    let tmcm = load(NAME);
    let manual = [
        "RPDO1 60400010",
        "RPDO2 60400010 60600008",
        "RPDO3 60400010 607A0020",
        "RPDO4 60400010 60FF0020",
        "TPDO1 60410010",
        "TPDO2 60410010 60610008",
        "TPDO3 60410010 60640020",
        "TPDO4 60410010 606C0020",
    ];
    assert_eq!(pdos(&tmcm), manual);
    let rules = tmcm.communication.pdo;
    assert_eq!(rules.max_entries, Some(3));
    assert!(rules.no_rtr_bit_required);
    assert_eq!(rules.transmission_types, Some([0, 1, 254, 255].into()));
    assert_eq!(rules.inhibit_time_unit_us, Some(1000));
}

#[test]
fn four_objects_are_writable_only_in_switch_on_disabled() {
    let tmcm = load(NAME);
    let restricted = tmcm
        .entries()
        .filter(|entry| entry.writable == Writable::SwitchOnDisabled);
    let found: Vec<_> = restricted.map(|entry| entry.address).collect();
    let manual = [
        "2005", "200B:01", "200B:02", "200B:03", "200C:01", "200C:02", "208C",
    ];
    assert_eq!(found, manual.map(at));
}

#[test]
fn the_drive_has_its_modes_units_and_quirks() {
    let drive = load(NAME).drive.unwrap();
    let modes = [
        Mode::ProfilePosition,
        Mode::ProfileVelocity,
        Mode::Homing,
        Mode::CyclicPosition,
    ];
    assert_eq!(drive.modes, Some(modes.into()));
    assert_eq!(
        drive.homing_methods,
        Some([1, 2, 3, 5, 17, 18, 19, 21, 33, 34, 35].into())
    );
    let quirks = [
        Quirk::NoModeRewrite,
        Quirk::NoChangeImmediately,
        Quirk::SymmetricVelocityRamp,
        Quirk::NoHaltInHoming,
        Quirk::NoHomingErrorBit,
        Quirk::NmtStopFaults,
        Quirk::WatchdogNeedsOperational,
    ];
    assert_eq!(drive.quirks, quirks.into());
    let off = drive.limit_switches_off.unwrap();
    assert_eq!((off.address, off.value), (at("2005"), Value::Integer(3)));
    let units = drive.units.unwrap();
    let pps = units.rates_require.unwrap();
    assert_eq!((pps.address, pps.value), (at("208C"), Value::Integer(181)));
    let microsteps = Resolution::Microsteps {
        full_steps: at("2001"),
        exponent: at("2000"),
    };
    assert_eq!(units.counts_per_revolution, [microsteps]);
}

#[test]
fn node_id_and_bit_rate_are_stored_through_2706h() {
    let communication = load(NAME).communication;
    assert_eq!(communication.sdo_block, Some(false));
    let node_id = communication.node_id.unwrap();
    let bit_rate = communication.bit_rate.unwrap();
    assert_eq!((node_id.entry, bit_rate.entry), (at("2705"), at("2704")));
    assert_eq!(bit_rate.codes[&125], 125);
    for store in [node_id.store, bit_rate.store] {
        let writes = store.unwrap().writes.into_iter();
        let writes: Vec<_> = writes.map(|write| (write.address, write.value)).collect();
        assert_eq!(writes, [(at("2706:01"), Value::Integer(0x6576_6173))]);
    }
}

#[test]
fn commands_and_set_points_are_not_settings() {
    let tmcm = load(NAME);
    let commands = "
        1010:01 1010:02 1010:03 1010:04 1011:01 1011:02 1011:03 1011:04 1023:01
        2700 2701 2706:01 6040 6060";
    assert_role(&tmcm, Role::Command, commands);
    assert_role(&tmcm, Role::SetPoint, "2703:01 607A 60B0 60FF");
    assert_role(&tmcm, Role::BitRate, "2704");
    assert_role(&tmcm, Role::NodeId, "2705");
}

/// 3.1.10 asks for a reset after 1011h, and for no store.
#[test]
fn only_node_id_and_bit_rate_need_a_store_and_a_restart() {
    let tmcm = load(NAME);
    let late = tmcm.entries().filter(|e| e.effect == Effect::AfterRestart);
    let found: Vec<_> = late.map(|entry| entry.address).collect();
    assert_eq!(found, ["2704", "2705"].map(at));
}

#[test]
fn what_the_manual_leaves_open_is_unverified() {
    let tmcm = load(NAME);
    for address in ["1005", "2010", "2011", "2012", "2013"] {
        assert!(entry(&tmcm, address).unverified.is_some(), "{address}");
    }
}

#[test]
fn both_firmware_revisions_load() {
    let tmcm = canopen_devices::description(NAME).unwrap();
    for (name, number) in [("3.21", 0x0003_0015), ("3.22", 0x0003_0016)] {
        let loader = Loader::new().strict(true).revision(name);
        let loaded = loader.load_text(tmcm.file_name, tmcm.yaml).unwrap();
        assert_eq!(loaded.description.identity.revision, Some(number));
    }
}
