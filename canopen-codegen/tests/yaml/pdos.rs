//! Default mappings and PDO layouts.

use canopen_codegen::Loader;

use crate::fixture::{all_refused, assert_found, entry, int, load, versioned};

#[test]
fn maps_sets_the_count_and_the_mapping_words() {
    let drive = load(
        "
standard:
  0x1600: {subs: [1..3], maps: [0x6040, 0x607D:2]}
  0x1601: {subs: [1], maps: []}
  0x6040:
  0x607D:",
    );
    let words = [0, 1, 2, 3].map(|sub| entry(&drive, 0x1600, sub).default.clone());
    assert_eq!(words, [int(2), int(0x6040_0010), int(0x607D_0220), int(0)]);
    assert_eq!(entry(&drive, 0x1601, 0).default, int(0));
    assert_eq!(drive.default_pdos().len(), 1);
}

#[test]
fn a_mapping_follows_a_corrected_type() {
    let drive =
        load("standard: {0x1600: {maps: [0x6081]}, 0x6081: }\ncorrect: {0x6081: {type: u16}}");
    assert_eq!(entry(&drive, 0x1600, 1).default, int(0x6081_0010));
}

#[test]
fn a_layout_takes_parts_of_entries_and_padding() {
    let drive = load(
        "
standard: {0x6041: , 0x60FD: }
pdo_layouts:
  feedback: {direction: tpdo, entries: [0x6041, {entry: 0x60FD, bits: 8}, {padding: 24}]}",
    );
    let words: Vec<_> = drive.layouts[0]
        .fields
        .iter()
        .map(|own| own.mapping())
        .collect();
    assert_eq!(words, [0x6041_0010, 0x60FD_0008, 0x0006_0010, 0x0005_0008]);
}

#[test]
fn a_device_that_starts_with_an_unusable_mapping_can_say_so() {
    let body = "standard:\n  0x1600:\n    usable: false\n    entries:\n      0: {default: 1}\n      1: {default: 0x20000008} #!";
    let loaded = Loader::new()
        .load_text("test.yaml", versioned(body))
        .unwrap();
    assert!(loaded.description.default_pdos().is_empty());
    let codes: Vec<_> = loaded
        .warnings
        .iter()
        .map(|own| (own.code(), own.line()))
        .collect();
    assert_eq!(codes, [("unusable-pdo", Some(7))]);
}

#[test]
fn a_direction_that_the_access_forbids_is_a_warning() {
    let body = "objects:\n  0x2000: {name: A, type: u8, access: ro, pdo: rpdo} #!";
    let loaded = Loader::new()
        .load_text("test.yaml", versioned(body))
        .unwrap();
    let expected = "pdo-against-access: 2000h:00 is ro, so an RPDO cannot write it";
    assert_found(&loaded.warnings, body, expected);
}

#[test]
fn a_pdo_that_cannot_be_is_refused() {
    all_refused(
        "standard:\n  0x1008:\n  0x6040..0x6041:\n  0x6064:\n  0x606C:",
        "
pdo_layouts: {big: {direction: tpdo, entries: [0x6041, 0x6064, 0x606C]}}
=> invalid-pdo: this PDO has 80 bits, and a frame holds 64

  0x1A00: {maps: [0x6064, 0x606C, {padding: 1}]}
=> invalid-pdo: this PDO has 65 bits, and a frame holds 64

  0x1A00: {entries: {0: {default: 3}, 1..3: {default: 0x60640020}}}
=> invalid-pdo: the default mapping of TPDO 1 is unusable: it has 96 bits, and a frame holds 64 (if the device really starts like this, state `usable: false` on the object)

  0x1A00: {subs: [1], maps: [0x6041, 0x6064]}
=> invalid-pdo: 2 entries are mapped, but there is no 1A00h:02

  0x1600: {maps: [0x6041]}
=> invalid-pdo: 6041h:00 has `pdo: tpdo`, so no RPDO can carry it (if the device allows it, state `pdo: both` on the entry)

  0x1A00: {maps: [0x6046]}
=> no-such-entry: there is no 6046h:00 (did you mean 6041h, `Statusword`?)

  0x1A00: {maps: [0x1008]}
=> invalid-pdo: 1008h:00 is of type string, which has no fixed size

  0x1A00: {maps: [{entry: 0x6041, bits: 17}]}
=> invalid-pdo: 17 bits of 6041h:00 cannot be mapped: it is of type u16

  0x1A00: {maps: [{entry: 0x6041, padding: 8}]}
=> invalid-pdo: expected `entry` with or without `bits`, or `padding` above 0

  0x1A00: {maps: [{entry: 0x6041, bits: 4}]} #!
communication: {pdo: {granularity: 8}}
=> invalid-pdo: the device maps multiples of 8 bits, not 4

  0x1A00: {maps: [0x6041, 0x6064]} #!
communication: {pdo: {max_entries: 1}}
=> invalid-pdo: this PDO has 2 entries, and the device allows 1

  0x1800: {maps: [0x6041]}
=> misplaced-key: 1800h is not a PDO mapping object (those are 1600h to 17FFh and 1A00h to 1BFFh)

pdo_layouts: {empty: {direction: tpdo, entries: []}}
=> invalid-pdo: a layout needs at least one entry",
    );
}
