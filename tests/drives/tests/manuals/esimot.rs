//! esitron's "esiMot CANopen Interface Manual", 040.174.07.

use canopen_codegen::model::{ErrorHistory, Mode, Quirk, Role};

use crate::facts::{
    assert_corrected, assert_entries, assert_objects, assert_role, at, bits, entry, load, pdos,
    values,
};

const NAME: &str = "esimot";

/// The manual has no column for mapping, so that of a standard object is CiA 402's.
#[test]
fn entries_are_those_of_chapter_12() {
    let table = "
        1002    u32  ro tpdo -      -       -            -
        1003:0A u32  ro none -      -       -            -
        100C    u16  rw none 0      65535   -            ms
        1011:03 u32  rw none -      -       -            -
        1014    u32  ro none -      -       $NODEID+0x80 -
        1015    u16  rw none 0      65535   -            100*µs
        1016    u32  rw none -      -       -            -
        1802:04 u16  rw none -      -       -            -
        1803:05 u16  rw none -      -       -            ms
        2001    u32  ro none -      -       -            min
        2003    u8   ro none 0      255     -            -
        2005    u8   rw none 1      4       -            -
        200A    u32  ro none -      -       -            -
        200D    u8   rw none 0      5       -            -
        2011    u8   rw none 0      15      -            -
        2012    u8   rw none 0      25      -            -
        2013    u8   rw none 0      26      -            -
        201B    u8   rw none 0      7       -            -
        2021    u16  ro none 0      65535   -            ms
        2022    u8   ro none 0      1       -            -
        209A    u16  rw none 0      10000   -            ms
        209B    u8   rw none 0      100     -            %
        209C    bool rw none -      -       -            -
        20A0    u16  rw none 0      9999    -            ms
        20B1    u16  rw none 1      10000   -            ms
        20B2    u32  rw none 0      65535   -            increments
        20B4    u16  rw none 1      10000   -            rpm
        20C2    u32  rw none 0      2       -            -
        20C3    u32  rw none 1      9999999 -            0.001*increments
        605B    i16  rw none 0      0       0            -
        6065    u32  rw rpdo 1      65535   -            increments
        606D    u16  rw rpdo 0      1000    -            rpm
        6078    i16  ro tpdo -1000  1000    -            ‰
        607F    u32  rw rpdo 1      10000   -            rpm
        6080    u32  ro none 1      10000   -            rpm
        6081    i32  rw rpdo 1      10000   -            rpm
        6085    u32  rw rpdo -      -       -            rpm/s
        6099:02 u32  rw rpdo 0      10000   -            rpm
        60C2:01 u8   rw rpdo 1      255     -            -
        60C3:02 u8   rw none 0      255     -            -
        60C4:05 u8   wo none 1      1       1            -
        60F9:01 u16  rw none 1      1000    -            -
        60FB:03 u16  ro none 1      100     -            %
        60FF    i32  rw rpdo -10000 10000   -            rpm
        6410:03 u16  ro none -      -       -            rpm
        6410:0A u16  ro none 1      10000   -            increments
        6410:0B u32  ro none -      -       -            -
        6410:0C u16  rw none 24     60      -            V
        6410:0D u8   rw none 0      100     -            %
        6410:12 u8   ro none -      -       -            -
        6510:09 u16  ro none -      -       -            -";
    assert_entries(&load(NAME), table);
}

#[test]
fn motor_data_has_the_ranges_of_6_2() {
    let table = "
        6410:01 u8  ro none 1  6   - -
        6410:05 u16 ro none 0  100 - 0.1*A
        6410:06 u16 ro none 24 60  - V";
    assert_entries(&load(NAME), table);
}

#[test]
fn commands_and_set_points_are_not_settings() {
    let esimot = load(NAME);
    let commands = "
        1003:00 1010:01 1010:02 1010:03 1011:01 1011:02 1011:03 6040 6060 60C4:04 60C4:06";
    assert_role(&esimot, Role::Command, commands);
    assert_role(&esimot, Role::SetPoint, "607A 60C1:01 60FF");
    assert_role(&esimot, Role::BitRate, "200D");
    assert_role(&esimot, Role::NodeId, "2004");
}

#[test]
fn what_the_manual_leaves_open_is_unverified() {
    let esimot = load(NAME);
    for address in ["2004", "200D", "209A", "607E"] {
        assert!(entry(&esimot, address).unverified.is_some(), "{address}");
    }
}

#[test]
fn misprints_are_mended_and_marked() {
    let table = "
        2007    u8  ro none 0           3          - -
        2020    u16 ro none 0           65535      - ms
        6007    i16 ro none 2           3          - -
        6040    u16 rw rpdo -           -          - -
        605E    i16 rw none 1           2          - -
        6060    i8  wo rpdo -           -          - -
        606C    i32 ro tpdo -10000      10000      - rpm
        607C    i32 rw rpdo -2147483648 2147483647 - increments
        609A    u16 rw rpdo -           -          - rpm/s
        60C2:02 i8  rw rpdo -3          0          - -";
    assert_corrected(&load(NAME), table);
}

#[test]
fn every_object_and_sub_index_is_there() {
    let esimot = load(NAME);
    let chapter = "
        1000..1003 1005 1008..100A 100C 100D 1010 1011 1014..1018 1200
        1400..1403 1600..1603 1800..1803 1A00..1A03
        2001..2007 2009 200A 200C 200D 2010..2013 2016..201D 2020..2022 209A..209C 20A0
        20B0..20B4 20C0..20C3
        6007 6040 6041 605A..605E 6060 6061 6064 6065 6067 606B..606D 6078 607A 607C..6081
        6083..6086 6098..609A 60C0..60C4 60F6 60F9 60FB 60FF 6410 6510";
    assert_objects(&esimot, .., chapter);
    for (index, highest) in [
        (0x1003, 10),
        (0x1010, 3),
        (0x1400, 2),
        (0x1603, 8),
        (0x1800, 5),
        (0x60C1, 1),
        (0x60C4, 6),
        (0x60F6, 3),
        (0x6410, 0x12),
        (0x6510, 9),
    ] {
        let entries = esimot.objects[&index].entries.iter();
        let subs = entries.map(|entry| entry.address.sub);
        assert!(subs.eq(0..=highest), "{index:X}");
    }
}

#[test]
fn enums_and_bits() {
    let esimot = load(NAME);
    let inputs = [0, 8, 9, 10, 13, 14, 15];
    assert_eq!(values(&esimot, "2017"), inputs);
    assert_eq!(values(&esimot, "2012"), [&inputs[..], &[25]].concat());
    assert_eq!(values(&esimot, "2013"), [&inputs[..], &[26]].concat());
    assert_eq!(values(&esimot, "2018"), Vec::from_iter(0..=7));
    assert_eq!(values(&esimot, "2005"), [1, 4]);
    assert_eq!(values(&esimot, "6007"), [2, 3]);
    assert_eq!(values(&esimot, "60C0"), [-1, 1]);
    assert_eq!(bits(&esimot, "6041"), [(14, "operation_finished")]);
    let status = bits(&esimot, "1002");
    let used = (0..=18).chain([20, 21, 23, 24, 25, 28, 29]);
    assert!(status.iter().map(|(bit, _)| *bit).eq(used));
    assert_eq!(status[1], (1, "homed"));
    assert_eq!(status[12], (12, "negative_limit_switch"));
}

#[test]
fn error_numbers_have_the_codes_of_chapter_13() {
    let table = "
        0 1 2 3=FF54 4=FF52 5=FF53 6=FF55 7=FF56 8 9 10 11 12=4310 13=4210 14=3210 15=3220 16=3110
        17=3120 18=5530 19=13 20=FF59 21=2220 22=16 23=FF58 24=18 25=FF50 26=1A 27=FF51 28=FF22 29
        30=FF57 31=FF15 32=FF13 33=FF24 34=FF50 35=23 36=FF60 37=FF61 41=FF65 42=FF66 43=FF67
        44=FF68 49=31 55 56 57";
    let esimot = load(NAME);
    let rows = esimot.faults.iter().map(|fault| {
        let code = fault.code.map(|code| format!("={code:X}"));
        format!("{}{}", fault.number.unwrap(), code.unwrap_or_default())
    });
    assert_eq!(
        Vec::from_iter(rows),
        Vec::from_iter(table.split_whitespace())
    );
    let history = esimot.communication.error_history;
    assert_eq!(history, ErrorHistory::VendorNumbers);
}

#[test]
fn default_pdos_are_those_of_12_2() {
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
    assert_eq!(pdos(&load(NAME)), manual);
}

#[test]
fn the_drive_has_its_modes_ramps_and_quirks() {
    let drive = load(NAME).drive.unwrap();
    let modes = [
        Mode::ProfilePosition,
        Mode::ProfileVelocity,
        Mode::Homing,
        Mode::InterpolatedPosition,
    ];
    assert_eq!(drive.modes, Some(modes.into()));
    assert_eq!(drive.electronic_axle, Some(-1));
    let methods = [
        -3, -2, 1, 2, 3, 4, 5, 6, 7, 10, 11, 14, 17, 18, 19, 20, 21, 22, 23, 26, 27, 30, 33, 34, 35,
    ];
    assert_eq!(drive.homing_methods, Some(methods.into()));
    let blocks = format!("{:?}", drive.homing_to_block);
    assert_eq!(blocks, "{-3: Negative, -2: Positive}");
    assert_eq!(drive.homing_required, Some(at("209C")));
    assert_eq!(drive.velocity_ramp_time, Some(at("20A0")));
    assert_eq!(drive.homing_ramp_time, Some(at("209A")));
    assert_eq!(drive.velocity_rpdo, Some(4));
    let quirks = [
        Quirk::NmtAbortsConnection,
        Quirk::QueueOverwrites,
        Quirk::TargetWriteEndsHoming,
        Quirk::SoftwareLimitsNeedHoming,
        Quirk::NoSoftwareLimitsInVelocity,
    ];
    assert_eq!(drive.quirks, quirks.into());
}

#[test]
fn it_has_no_identity_and_its_own_bit_rate_codes() {
    let esimot = load(NAME);
    assert_eq!(esimot.identity, Default::default());
    assert_eq!(esimot.communication.node_id.unwrap().entry, at("2004"));
    let bit_rate = esimot.communication.bit_rate.unwrap();
    assert_eq!(bit_rate.entry, at("200D"));
    let rates = [50, 100, 125, 250, 500, 1000];
    assert_eq!(bit_rate.codes, rates.into_iter().zip(0..).collect());
}
