//! Each kind of oddity that the corpus's survey lists, in a file that has it.

use canopen_codegen::model::{
    Address, DataType, Entry, PdoDirection, StandardType, Value,
    Value::{Integer, NodeRelative},
};

use crate::corpus::file;

const SAMPLE: &str = "canopen__sample.eds";
const ROBOTEQ: &str = "controllers_v110";
const GEN4: &str = "0x0701182d_rev0x00010006";

#[track_caller]
fn entry(part: &str, index: u16, sub: u8) -> &'static Entry {
    file(part)
        .description
        .entry(Address::new(index, sub))
        .unwrap()
}

#[track_caller]
fn warns(part: &str, code: &str, line: usize) {
    let mut warnings = file(part).warnings.iter();
    let found = warnings.any(|found| (found.code(), found.line()) == (code, Some(line)));
    assert!(found, "{part}:{line} has no {code}");
}

#[test]
#[ignore = "needs the corpus"]
fn syntax_and_spelling() {
    assert!(entry("CL4-E-2-12", 0x60E4, 1).name.ends_with(" #1"));
    assert_eq!(entry("elmo.dcf", 0x6502, 0).default, Some(Integer(0x3ED)));
    warns("Sevcon__pst", "stray-line", 726);
    warns("Easy-ak", "repeated-key", 2112);
    warns("NEMA23_7_23_12", "repeated-section", 2894);
    assert_eq!(entry(SAMPLE, 0x3010, 0).data_type, DataType::F32);
    assert_eq!(file(SAMPLE).description.commissioning.node_id, Some(0x10));
}

#[test]
#[ignore = "needs the corpus"]
fn node_ids_and_numbers() {
    assert_eq!(entry("adamp4", 0x2040, 1).default, Some(NodeRelative(0)));
    assert_eq!(entry("dchcan", 0x1200, 1).low, Some(NodeRelative(0x600)));
    assert_eq!(
        entry("NEMA23.eds", 0x607A, 0).low,
        Some(Integer(i32::MIN.into()))
    );
    assert_eq!(
        entry("OLS20", 0x2021, 1).low,
        Some(Integer(i16::MIN.into()))
    );
    assert_eq!(
        entry("umc1bds32", 0x60C1, 1).low,
        Some(Integer(-0x7FFF_FFFF))
    );
    assert_eq!(entry(SAMPLE, 0x3002, 0).low, Some(Value::Real(4.5)));
    assert_eq!(entry("ItalseaDualDrive", 0x3303, 2).default, None);
    warns("ItalseaDualDrive", "bad-value", 6316);
}

#[test]
#[ignore = "needs the corpus"]
fn limits() {
    let unlimited = entry("maxon_motor_EPOS4", 0x6066, 0);
    assert_eq!([&unlimited.low, &unlimited.high], [&Some(Integer(0)); 2]);
    assert_eq!(entry("ld2_drive", 0x60FF, 0).low, Some(Integer(0)));
    warns("Sevcon__pst", "inverted-limits", 1835);
    warns(ROBOTEQ, "default-out-of-limits", 26169);
    warns(ROBOTEQ, "value-out-of-type", 26769);
    assert_eq!(entry(ROBOTEQ, 0x3121, 2).high, None);
}

#[test]
#[ignore = "needs the corpus"]
fn structure_and_types() {
    assert_eq!(file(ROBOTEQ).description.entries().count(), 2277);
    warns("e35", "unlisted-object", 6662);
    assert!(file("e35").description.objects.contains_key(&0x2FFF));
    warns("e35", "missing-object", 6775);
    warns(SAMPLE, "wrong-sub-number", 121);
    warns("curtis_f", "missing-sub-0", 61);
    warns(SAMPLE, "unknown-type", 891);
    assert_eq!(entry(SAMPLE, 0x2020, 0).data_type, DataType::Domain);
    assert_eq!(entry(SAMPLE, 0x3033, 0).data_type, DataType::I48);
    assert_eq!(entry("Easy-ak", 0x1003, 0).data_type, DataType::U32);
    warns("espAC", "suspect-types", 87);
    warns("modular_device", "not-expanded", 121);
}

#[test]
#[ignore = "needs the corpus"]
fn compact_forms() {
    assert_eq!(entry(SAMPLE, 0x3004, 3).default, Some(Integer(3)));
    assert_eq!(entry(SAMPLE, 0x3004, 3).name, "Sensor Status 3");
    assert_eq!(
        entry("master_arm_only", 0x1003, 254).data_type,
        DataType::U32
    );
}

#[test]
#[ignore = "needs the corpus"]
fn default_pdos() {
    use PdoDirection::{Rpdo, Tpdo};
    let pdo = |part, direction, number| {
        let mut pdos = file(part).description.default_pdos().into_iter();
        pdos.find(|pdo| (pdo.direction, pdo.number) == (direction, number))
    };
    assert_eq!(pdo(GEN4, Rpdo, 2).unwrap().fields[0].bits, 1);
    for (part, direction, number, code, line) in [
        (SAMPLE, Rpdo, 1, "unusable-pdo", 347),
        ("lineaxis", Tpdo, 4, "unusable-pdo", 2493),
        ("Schunk.eds", Rpdo, 1, "unusable-pdo", 381),
        ("dual-loadcells", Tpdo, 1, "disabled-pdo", 468),
    ] {
        assert_eq!(pdo(part, direction, number), None);
        warns(part, code, line);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn profile_and_identity() {
    // An encoder whose 1000h has no default.
    assert_eq!(file("RM9000").description.profile, None);
    assert_eq!(entry("RM9000", 0x6040, 1).standard_type, None);
    let controlword = Some(StandardType::Controlword);
    assert_eq!(
        entry("maxon_motor_EPOS4", 0x6040, 0).standard_type,
        controlword
    );
    assert_eq!(entry("TMCM-6214", 0x6840, 0).standard_type, controlword);

    assert_eq!(
        file("maxon_motor_EPOS4").description.identity.vendor_id,
        Some(0xFB)
    );
    warns("e35", "identity-mismatch", 89);
    assert_eq!(file("e35").description.identity.vendor_id, None);
}
