//! Zimmer's "ACS Installation and Operating Instructions", DDOC02148/a.

use canopen_codegen::Description;
use canopen_codegen::model::{Activation, Mode, Remapping, Role, Value, Writable};

use crate::facts::{assert_entries, assert_objects, at, bits, entry, load, pdos, values};

/// The control parameters in the order of the tables in 13.2 and 13.3.
const GAINS: [&str; 7] = ["2511", "250A", "250B", "2591", "2592", "2590", "2551"];

fn sizes() -> [Description; 2] {
    [load("zimmer-acs40"), load("zimmer-acs60")]
}

fn number(value: &Value) -> f64 {
    value.to_string().parse().unwrap()
}

#[test]
fn entries_are_those_of_the_object_table() {
    let table = "
        1003:00 u8  ro none -  -   0  -
        1003:04 u32 ro none -  -   -  -
        1010:01 u32 rw none -  -   -  -
        1016:01 u32 rw none -  -   -  -
        1017    u16 rw none -  -   -  ms
        1018:03 u32 ro none -  -   -  -
        2060    f32 ro tpdo -  -   -  -
        2067    f32 ro tpdo -  -   -  -
        2129    u16 rw none 0  2   -  -
        21F1    u32 rw none -  -   -  µm
        21F2    u32 rw none -  -   -  ms
        250C    f32 rw none -  -   -  -
        2513    f32 rw none -  -   -  -
        251A    u16 ro tpdo -  -   -  -
        3000:01 u16 rw none 1  127 40 -
        3000:02 u16 rw none 0  7   2  -
        3007:02 i32 ro none -  -   -  µm
        300C:01 f32 ro none -  -   -  -
        3011:03 f32 ro none -  -   -  -
        3012:02 u32 ro none -  -   -  Hz
        6040    u16 rw both -  -   -  -
        6041    u16 ro tpdo -  -   -  -
        605D    u16 rw none 0  2   -  -
        6060    i8  rw both -  -   1  -
        6064    i32 ro tpdo -  -   -  µm
        6065    u32 rw none -  -   -  µm
        6066    u16 rw none -  -   -  ms
        606C    i32 ro tpdo -  -   -  mm/s
        607A    i32 rw both -  -   -  µm
        6081    u32 rw both -  -   -  mm/s
        6083    u32 rw both -  -   -  mm/s²
        6084    u32 rw both -  -   -  mm/s²
        60C2:01 u8  rw none -  -   -  -
        60C2:02 i8  rw none -  -   -  -
        60F4    i32 ro tpdo -  -   -  µm";
    for acs in sizes() {
        assert_entries(&acs, table);
    }
}

#[test]
fn every_readable_index_and_fault_is_there() {
    for acs in sizes() {
        let table = "
            2060 2067 2129 21F1 21F2 250A..250C 2511..2513 251A 2551 2590..2592
            3000 3007..300A 300C..3012
            603F..6041 605A 605D 6060 6061 6064..6066 606C 6077 6078 607A 6081 6083 6084 60C2 60F4";
        assert_objects(&acs, 0x2000.., table);
        let codes: Vec<_> = acs.faults.iter().filter_map(|fault| fault.code).collect();
        let manual = [
            0x0000, 0x1001, 0x2280, 0x2281, 0x2288, 0x2289, 0x228A, 0x228B, 0x2301, 0x2302, 0x3210,
            0x3211, 0x3221, 0x3231, 0x3241, 0x3280, 0x3281, 0x3282, 0x3283, 0x3290, 0x4300, 0x4301,
            0x4303, 0x4304, 0x4400, 0x7385, 0x7386, 0x7387, 0x7388, 0x738C, 0x7391,
        ];
        assert_eq!(codes, manual);
    }
}

#[test]
fn misprints_are_marked() {
    let acs = load("zimmer-acs40");
    let corrected =
        "1018:03 2129 2590 6040 6041 6060 6061 6064 606C 6077 6078 607A 6081 60C2:02 60F4";
    for address in corrected.split(' ') {
        assert!(entry(&acs, address).corrected.is_some(), "{address}");
    }
    for address in "3007:01 3008:02 3009:01 300A:02 603F 605A".split(' ') {
        assert!(entry(&acs, address).unverified.is_some(), "{address}");
    }
}

#[test]
fn enums_and_bits() {
    let acs = load("zimmer-acs40");
    assert_eq!(values(&acs, "2129"), [0, 1, 2]);
    assert_eq!(values(&acs, "3000:02"), [0, 2, 3, 4, 5, 6, 7]);
    assert_eq!(values(&acs, "605A"), [0, 1, 2, 5, 6]);
    assert_eq!(values(&acs, "605D"), [1, 2]);
    assert_eq!(bits(&acs, "6041"), [(14, "initial_angle_found")]);
    let sto = [
        (0, "sto1"),
        (1, "sto2"),
        (2, "supply_ok"),
        (3, "abnormal_fault"),
        (4, "report"),
    ];
    assert_eq!(bits(&acs, "251A"), sto);
}

#[test]
fn default_pdos_are_those_of_the_quickstart() {
    let manual = [
        "RPDO1 60400010 607A0020",
        "RPDO2 60810020",
        "TPDO1 60410010 60640020",
        "TPDO2 606C0020",
        "TPDO3 60F40020 60770010",
    ];
    for acs in sizes() {
        assert_eq!(pdos(&acs), manual);
        assert_eq!(acs.communication.pdo.remapping, Remapping::PreOperational);
    }
}

#[test]
fn it_positions_in_micrometres_with_rates_in_millimetres() {
    let acs = load("zimmer-acs60");
    let drive = acs.drive.as_ref().unwrap();
    assert_eq!(
        drive.modes,
        Some([Mode::ProfilePosition, Mode::CyclicPosition].into())
    );
    assert_eq!(drive.position_window, Some((at("21F1"), at("21F2"))));
    assert!(acs.entry(at("6067")).is_none());
    let units = drive.units.as_ref().unwrap();
    assert_eq!(units.mm_per_count, Some(0.001));
    assert_eq!(units.velocity_in_counts, Some(1000.0));
    assert_eq!(units.acceleration_in_counts, Some(1000.0));
}

#[test]
fn the_clamp_and_the_halt_option_need_the_power_stage_off() {
    let acs = load("zimmer-acs40");
    assert_eq!(entry(&acs, "605D").writable, Writable::WhileDisabled);
    assert_eq!(entry(&acs, "2129").writable, Writable::WhileDisabled);
    assert_eq!(entry(&acs, "2129").role, Some(Role::Command));
}

#[test]
fn node_id_and_bit_rate_need_a_power_cycle() {
    let acs = load("zimmer-acs40");
    assert_eq!(acs.commissioning.node_id, Some(40));
    assert_eq!(acs.commissioning.bit_rate, Some(500));
    let node_id = acs.communication.node_id.unwrap();
    assert_eq!(node_id.entry, at("3000:01"));
    assert_eq!(node_id.activation, Activation::PowerCycle);
    let bit_rate = acs.communication.bit_rate.unwrap();
    assert_eq!(bit_rate.entry, at("3000:02"));
    assert_eq!(bit_rate.activation, Activation::PowerCycle);
    let codes = [
        (1000, 0),
        (500, 2),
        (250, 3),
        (125, 4),
        (50, 5),
        (20, 6),
        (10, 7),
    ];
    assert_eq!(bit_rate.codes, codes.into());
}

#[test]
fn the_sizes_differ_in_rated_torque_and_current() {
    let [acs40, acs60] = sizes();
    assert_entries(
        &acs40,
        "6077 i16 ro tpdo - - - 0.12*mNm\n6078 i16 ro tpdo - - - 0.00437*A",
    );
    assert_entries(
        &acs60,
        "6077 i16 ro tpdo - - - 0.56*mNm\n6078 i16 ro tpdo - - - 0.01*A",
    );
}

#[test]
fn the_acs40_has_its_tuning_sets() {
    let sets = [
        ("factory", [0.0015, 2.0, 80.0, 0.5, 0.0, 0.002, 1000.0]),
        (
            "horizontal_0kg",
            [0.0055, 1.8, 50.0, 0.0, 0.0, 0.0025, 800.0],
        ),
        (
            "horizontal_1kg",
            [0.0055, 1.8, 50.0, 0.0, 0.0, 0.0025, 800.0],
        ),
        (
            "horizontal_5kg",
            [0.002, 4.0, 80.0, 0.5, 0.0, 0.002, 1000.0],
        ),
        (
            "horizontal_10kg",
            [0.0017, 4.5, 100.0, 0.8, 0.0, 0.004, 1000.0],
        ),
    ];
    assert_tuning(&load("zimmer-acs40"), &sets);
}

#[test]
fn the_acs60_has_its_tuning_sets() {
    let sets = [
        ("factory", [0.001, 5.0, 50.0, 0.3, 0.0, 0.01, 800.0]),
        (
            "horizontal_0kg",
            [0.0012, 15.0, 50.0, 0.85, 0.0, 0.01, 600.0],
        ),
        (
            "horizontal_1kg",
            [0.0018, 15.0, 50.0, 0.85, 0.0, 0.01, 600.0],
        ),
        ("horizontal_5kg", [0.001, 20.0, 50.0, 0.3, 0.0, 0.01, 800.0]),
        ("horizontal_8kg", [0.001, 20.0, 50.0, 0.3, 0.0, 0.01, 800.0]),
        (
            "horizontal_10kg",
            [0.001, 20.0, 50.0, 0.3, 0.0, 0.01, 800.0],
        ),
        (
            "horizontal_15kg",
            [0.0006, 20.0, 50.0, 0.5, 0.0, 0.01, 800.0],
        ),
    ];
    assert_tuning(&load("zimmer-acs60"), &sets);
}

/// The first set is also the defaults.
fn assert_tuning(acs: &Description, sets: &[(&str, [f64; 7])]) {
    let defaults = GAINS.map(|gain| number(entry(acs, gain).default.as_ref().unwrap()));
    assert_eq!(defaults, sets[0].1);
    assert_eq!(acs.presets.len(), sets.len());
    for (name, gains) in sets {
        let preset = acs.presets.iter().find(|preset| preset.name == *name);
        let settings = preset.unwrap().values.iter();
        let found: Vec<_> = settings
            .map(|set| (set.address, number(&set.value)))
            .collect();
        let manual: Vec<_> = GAINS.map(at).into_iter().zip(*gains).collect();
        assert_eq!(found, manual, "{name}");
    }
}
