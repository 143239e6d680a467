//! Values that a device takes only in the right order, or not at all.

use canopen_codegen::model::{Address, Value};
use canopen_codegen::{Description, Loader};
use canopen_commission::{RestoreOptions, RestorePlan};

use crate::restore::{Bench, with};

fn bench(yaml: &str) -> Bench {
    let loaded = Loader::new().load_text("a.yaml", format!("version: 1\n{yaml}"));
    Bench::new(&loaded.unwrap().description, 1)
}

/// The writes of a restore that finishes.
fn writes(bench: &Bench, file: &Description) -> Vec<(u16, u8, i128)> {
    let written = bench.restore(file).unwrap().written.into_iter();
    written
        .map(|s| (s.address.index, s.address.sub, s.new.as_integer().unwrap()))
        .collect()
}

fn list(name: &str) -> Bench {
    bench(&format!(
        "objects:
  0x3502:
    name: {name}
    kind: array
    entries:
      0: {{name: Count, type: u8, access: rw, default: 1}}
      1..2: {{name: 'Object {{n}}', type: u32, access: rw}}"
    ))
}

#[test]
fn a_vendors_mapping_is_changed_with_its_count_at_zero() {
    for (count, expected) in [
        (0, &[(0x3502, 0, 0), (0x3502, 1, 5)][..]),
        (1, &[(0x3502, 0, 0), (0x3502, 1, 5), (0x3502, 0, 1)]),
        (2, &[(0x3502, 0, 0), (0x3502, 1, 5), (0x3502, 0, 2)]),
    ] {
        let bench = list("Modbus mapping");
        let file = with(bench.backup(), &[(0x3502, 0, count), (0x3502, 1, 5)]);
        assert_eq!(writes(&bench, &file), expected);
    }
    let bench = list("Modbus mapping");
    let file = with(bench.backup(), &[(0x3502, 0, 9)]);
    let refusal = bench.plan(&file).unwrap_err().to_string();
    assert!(refusal.contains("it counts 9 entries"), "{refusal}");
}

#[test]
fn any_other_count_is_backed_up_and_written_only_if_it_differs() {
    let (old, new) = (list("Gains"), list("Gains"));
    old.drive.set((0x3502, 1), 5).unwrap();
    assert_eq!(writes(&new, &old.backup()), [(0x3502, 1, 5)]);
    old.drive.set((0x3502, 0), 2).unwrap();
    assert_eq!(writes(&new, &old.backup()), [(0x3502, 0, 2)]);
}

#[test]
fn a_value_of_its_own_at_sub_index_0_is_no_count() {
    let bench = bench(
        "objects:
  0x3224:
    name: Current limit
    kind: record
    entries:
      0: {name: Limit type, type: u8, access: rw, default: 1}
      1: {name: Peak current, type: u32, access: rw}",
    );
    let file = with(bench.backup(), &[(0x3224, 0, 2), (0x3224, 1, 5)]);
    assert_eq!(writes(&bench, &file), [(0x3224, 1, 5), (0x3224, 0, 2)]);
}

const PDO: &str = "standard:
  0x1400: {subs: [1, 2]}
  0x1600: {subs: [1..3], maps: [0x6040]}
  0x6040..0x6041:
  0x607A:
  0x6089:";

#[test]
fn a_pdo_that_no_device_takes_is_refused_before_the_first_write() {
    let (count, second) = ((0x1600, 0, 2), |word| (0x1600, 2, word));
    let target = 0x607A_0020;
    for (values, fault) in [
        (&[count][..], "the file has 0 in 1600h:02"),
        (
            &[count, second(0x2000_0008)],
            "2000h:00, which the node lacks",
        ),
        (&[count, second(0x6041_0010)], "which is read-only"),
        (&[count, second(0x6089_0008)], "which is not mappable"),
        (&[count, second(0x6040_0020)], "a u16, with 32 bits"),
        (
            &[(0x1600, 0, 3), second(target), (0x1600, 3, target)],
            "80 bits",
        ),
        (&[(0x1400, 1, 0x601)], "601h, which CiA 301 reserves"),
        (&[(0x1400, 2, 245)], "type 245 is reserved"),
    ] {
        let bench = bench(PDO);
        let refusal = bench.plan(&with(bench.backup(), values)).unwrap_err();
        assert!(refusal.to_string().contains(fault), "{refusal}");
    }
}

#[test]
fn a_gap_in_a_mapping_is_filled_by_the_node_or_else_refused_unless_included() {
    let bench = bench(PDO);
    let mut file = with(bench.backup(), &[(0x1600, 0, 2)]);
    file.entry_mut(Address::new(0x1600, 2)).unwrap().configured = None;
    let refusal = bench.plan(&file).unwrap_err().to_string();
    assert!(
        refusal.ends_with(
            "the count is 2, but neither the file nor the node has a value for 1600h:02"
        ),
        "{refusal}"
    );

    let mut options = RestoreOptions::default();
    options.include.insert(Address::new(0x1600, 0));
    let plan = RestorePlan::new(&bench.node, &bench.description, &file, &options, |_, _| {});
    assert_eq!(plan.unwrap().steps.len(), 4);

    bench.drive.set((0x1600, 2), 0x607A_0020).unwrap();
    assert!(writes(&bench, &file).contains(&(0x1600, 0, 2)));
}

#[test]
fn an_emergency_cob_id_of_zero_stays_and_none_is_made_zero() {
    let unused = bench("standard: {0x1014: {default: 0}, 0x1015: }");
    let file = with(unused.backup(), &[(0x1015, 0, 1)]);
    assert_eq!(writes(&unused, &file), [(0x1015, 0, 1)]);

    let used = bench("standard: {0x1014: , 0x1015: }");
    let refusal = used.plan(&file).unwrap_err().to_string();
    assert!(
        refusal.contains("000h, which CiA 301 reserves"),
        "{refusal}"
    );
}

#[test]
fn time_is_neither_produced_nor_consumed_while_its_identifier_moves() {
    for bits in [0x4000_0000, 0x8000_0000, 0xC000_0000] {
        let bench = bench(&format!(
            "standard: {{0x1012: {{default: {}}}}}",
            bits | 0x100
        ));
        let moved = bits | 0x190;
        assert!(bench.node.download_as((0x1012, 0), moved as u32).is_err());
        let file = with(bench.backup(), &[(0x1012, 0, moved)]);
        assert_eq!(
            writes(&bench, &file),
            [(0x1012, 0, 0x100), (0x1012, 0, moved)]
        );
    }
}

#[test]
fn empty_text_and_bytes_are_restored() {
    for (data_type, empty) in [
        ("string", Value::Text(String::new())),
        ("octets", Value::Bytes(Vec::new())),
    ] {
        let yaml = format!(
            "objects: {{0x2000: {{name: Axis name, type: {data_type}, access: rw, default: 'AB'}}}}"
        );
        let (old, new) = (bench(&yaml), bench(&yaml));
        old.drive.set_bytes((0x2000, 0), &[]).unwrap();
        assert_eq!(new.restore(&old.backup()).unwrap().written.len(), 1);
        assert_eq!(new.value(Address::new(0x2000, 0)), empty);
    }
}

#[test]
fn a_cob_id_of_sixteen_bits_is_not_made_invalid() {
    let bench = bench("standard: {0x1014: {type: u16}, 0x1015: }");
    let file = with(bench.backup(), &[(0x1015, 0, 1)]);
    assert_eq!(writes(&bench, &file), [(0x1015, 0, 1)]);
}
