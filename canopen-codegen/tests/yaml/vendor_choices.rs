//! What YAML states about the vendor's file: its encoding and its modules.

use std::fs;

use canopen_codegen::{Error, Loaded, Loader, model::Address, names::Names};
use encoding_rs::GBK;

use crate::fixture::{assert_found, entry, load_beside, subs, versioned};

const COUPLER: &str = include_str!("../reading/coupler.eds");
const CONNECTED: &str = "[ConnectedModules]\n1=1\n";

fn on_coupler(more: &str, body: &str) -> Result<Loaded, Error> {
    let base = format!("{COUPLER}{more}");
    let files = [
        ("io.eds", &*base),
        (
            "plain.eds",
            "[2000]\nParameterName=A\nDataType=5\nAccessType=rw",
        ),
        (
            "io.yaml",
            "version: 1\nbase: {file: io.eds, modules: [AI4]}",
        ),
    ];
    load_beside(&Loader::new().strict(true), &files, body)
}

#[test]
fn modules_are_listed_by_order_code_name_or_number() {
    let body =
        "base: {file: io.eds, modules: [DI16, 2 outputs, 1]}\ncorrect: {0x6000:4: {name: Door}}";
    for more in ["", CONNECTED] {
        let description = on_coupler(more, body).unwrap().description;
        assert_eq!(subs(&description, 0x6000), [0, 1, 2, 3, 4]);
        assert_eq!(subs(&description, 0x6200), [0, 1]);
        assert_eq!(entry(&description, 0x6000, 4).name, "Door");
    }
}

#[test]
fn the_nearest_list_holds() {
    let indices = |body| {
        Vec::from_iter(
            on_coupler(CONNECTED, body)
                .unwrap()
                .description
                .objects
                .into_keys(),
        )
    };
    assert_eq!(indices("base: io.yaml"), [0x1000, 0x2100, 0x2200, 0x6423]);
    assert_eq!(
        indices("base: {file: io.yaml, modules: [DO2]}"),
        [0x1000, 0x6200]
    );
    assert_eq!(indices("base: {file: io.eds, modules: []}"), [0x1000]);
}

#[test]
fn a_wrong_choice_is_reported_at_its_line() {
    for (body, expected) in [
        (
            "base: {file: io.eds, modules: [DI8]} #!",
            "no-such-choice: there is no module `DI8` (name one of: 1 = DI16 = 16 inputs; \
             2 = DO2 = 2 outputs; 3 = AI4 = 4 analogue inputs)",
        ),
        (
            "base: {file: plain.eds, modules: [1]} #!",
            "no-such-choice: the base describes no modules (`modules` needs an EDS or DCF with \
             sections such as [M1ModuleInfo])",
        ),
    ] {
        assert_found(
            on_coupler("", body).unwrap_err().diagnostics(),
            body,
            expected,
        );
    }
    let error = on_coupler("", "base: {file: plain.eds, encoding: runes}").unwrap_err();
    let found = error.diagnostics().iter().next().unwrap();
    assert_eq!((found.code(), found.line()), ("unknown-encoding", Some(2)));
}

#[test]
fn yaml_that_spells_out_a_modules_objects_holds() {
    let body = "base: io.eds
objects: {0x6000: {name: Inputs, kind: array, type: u16, access: ro, entries: {1: }}}";
    let description = on_coupler(CONNECTED, body).unwrap().description;
    assert_eq!(subs(&description, 0x6000), [0, 1]);
    assert_eq!(entry(&description, 0x6000, 1).name, "Inputs 1");
}

fn on_chinese(body: &str) -> Loaded {
    let eds = ["电机额定电流", "位置环增益"]
        .iter()
        .zip(2000..)
        .map(|(name, index)| {
            format!("[{index}]\nParameterName={name}\nDataType=5\nAccessType=rw\n")
        });
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("cn.eds"),
        GBK.encode(&eds.collect::<String>()).0,
    )
    .unwrap();
    Loader::new()
        .load_text(folder.path().join("a.yaml"), versioned(body))
        .unwrap()
}

#[test]
fn the_encoding_of_a_base_is_stated() {
    let loaded = on_chinese("base: {file: cn.eds, encoding: GBK}");
    assert_eq!(entry(&loaded.description, 0x2000, 0).name, "电机额定电流");
    assert!(loaded.warnings.is_empty());
}

#[test]
fn yaml_on_a_garbled_base_keeps_its_names() {
    let correct = "correct: {0x2000: {name: Current}, 0x2001: {values: {0: soft, 1: stiff}}}";
    let garbled = on_chinese(&format!(
        "base: {{file: cn.eds, encoding: latin1}}\n{correct}"
    ));
    let right = on_chinese(&format!("base: cn.eds\n{correct}")).description;
    assert_eq!(entry(&right, 0x2001, 0).name, "位置环增益");
    assert!(entry(&right, 0x2000, 0).aliases.is_empty());
    assert_eq!(right.types, garbled.description.types);

    let gain = Address::new(0x2001, 0);
    let before = Names::new(&garbled.description).entry(gain).unwrap().path();
    assert_eq!(Names::new(&right).find(&before), Some(gain));
}

#[test]
fn yaml_that_fits_only_the_garbled_base_still_loads() {
    let garbled = on_chinese("base: {file: cn.eds, encoding: latin1}").description;
    let was = &entry(&garbled, 0x2001, 0).name;
    let loaded = on_chinese(&format!(
        "base: cn.eds\ncorrect: {{0x2001: {{name: Gain, was: {{name: {was}}}}}}}"
    ));
    assert_eq!(entry(&loaded.description, 0x2001, 0).name, "Gain");
    assert!(
        loaded
            .warnings
            .to_string()
            .contains("fits it only as Windows-1252")
    );
}

#[test]
fn saying_what_the_reader_concluded_is_not_needless() {
    let eds = "[1600]\nParameterName=Map\nObjectType=9\nCompactSubObj=1\nDataType=7\nAccessType=rw\n\
               DefaultValue=0x20000008\n[2000]\nParameterName=A\nDataType=5\nAccessType=rw";
    let body = "base: a.eds\ncorrect: {0x2000: {pdo: both}}";
    let loaded = load_beside(&Loader::new(), &[("a.eds", eds)], body).unwrap();
    assert!(loaded.warnings.is_empty(), "{}", loaded.warnings);
}
