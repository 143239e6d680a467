//! The text of generated modules. Review a change with `cargo insta review`.

use canopen_codegen::rust::generate;

use crate::{eds, load};

const DRIVE: &str = include_str!("../../../tests/generated/descriptions/plain-drive.eds");

#[test]
fn plain_eds() {
    insta::assert_snapshot!(generate(&load("plain-drive.eds", DRIVE)));
}

#[cfg(feature = "yaml")]
#[test]
fn curated_yaml() {
    let yaml = include_str!("../../../tests/generated/descriptions/pump.yaml");
    insta::assert_snapshot!(generate(&load("pump.yaml", yaml)));
}

#[cfg(feature = "yaml")]
#[test]
fn hostile_text() {
    let yaml = include_str!("../../../tests/generated/descriptions/hostile-text.yaml");
    insta::assert_snapshot!(generate(&load("hostile-text.yaml", yaml)));
}

#[test]
fn neither_the_files_folder_nor_its_order_shows() {
    let (a, b) = ((0x2000, "A"), (0x2001, "B"));
    assert_eq!(
        generate(&load("here/pump.eds", &eds(&[a, b]))),
        generate(&load("there/pump.eds", &eds(&[b, a])))
    );
}

#[test]
fn the_standard_types_follow_the_profile_not_the_index() {
    let encoder = generate(&load("a.eds", &DRIVE.replace("0x00020192", "0x00020196")));
    assert!(encoder.contains("pub const CONTROLWORD: rt::Entry<Device, u16,"));
    assert!(!encoder.contains("cia402"));
}

#[test]
fn an_inverters_words_have_their_types_under_the_standard_names_only() {
    let eds = eds(&[
        (0x6040, "Cw"),
        (0x6041, "Sw"),
        (0x6042, "Target"),
        (0x6044, "Speed"),
    ]);
    let code: String = generate(&load("a.eds", &eds)).split_whitespace().collect();
    assert!(code.contains("constCW:rt::Entry<Device,u16,"));
    assert!(
        code.contains("constCONTROLWORD:rt::Entry<Device,::canopen_runtime::cia402::Controlword,")
    );
}

#[test]
fn an_unusable_default_pdo_gets_no_struct() {
    let code = generate(&load("a.eds", &DRIVE.replace("0x60600008", "0x60700008")));
    assert!(!code.contains("struct Rpdo1"));
    assert!(code.contains("struct Rpdo2"));
}
