use std::collections::BTreeMap;
use std::fs;

use canopen_codegen::diff::{BaseFile, Diff, KeptNames};
use canopen_codegen::model::Address;
use canopen_codegen::names::Names;
use canopen_codegen::{Description, Loader};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::{eds, mapping, sections};

/// Keeps the names of `old` over the file `new`, and loads the YAML as a build would.
fn upgrade_to(old: &Description, file_name: &str, new: &str) -> (Description, KeptNames) {
    let folder = tempfile::tempdir().unwrap();
    let (base, file) = (
        folder.path().join(file_name),
        folder.path().join("kept.yaml"),
    );
    fs::write(&base, new).unwrap();
    let kept = KeptNames::new(old, &Description::load(&base).unwrap());
    let yaml = kept.to_yaml(&BaseFile::new(file_name));
    assert!(KeptNames::holds_only_names(&yaml));
    fs::write(&file, &yaml).unwrap();
    let loaded = Loader::new().load(&file).unwrap();
    let own = |warning: &&canopen_codegen::Diagnostic| warning.file() == Some(&file);
    assert_eq!(loaded.warnings.iter().find(own), None, "{yaml}");
    assert_eq!(
        targets(&loaded.description),
        targets(kept.description()),
        "{yaml}"
    );
    (loaded.description, kept)
}

fn upgrade(old: &Description, new: &str) -> Description {
    upgrade_to(old, "new.eds", new).0
}

fn targets(description: &Description) -> BTreeMap<String, Address> {
    let names = Names::new(description);
    let paths = |(address, _)| names.paths(address).map(move |path| (path, address));
    names.entries().flat_map(paths).collect()
}

/// Every path to one entry, its own first.
fn paths(description: &Description, index: u16, sub: u8) -> Vec<String> {
    Names::new(description)
        .paths(Address::new(index, sub))
        .collect()
}

fn fields(description: &Description) -> Vec<String> {
    let names = Names::new(description);
    let fields = names.pdos().iter().flat_map(|pdo| &pdo.fields);
    fields.filter_map(|(_, name)| name.clone()).collect()
}

#[test]
fn constants_groups_and_members_are_kept() {
    let old = eds(&sections("2000 Speed; 2001 Null; 2100 Motor: Poles, Ratio"));
    let kept = upgrade(
        &old,
        &sections("2000 Velocity; 2001 Zero; 2100 Drive: Pole pairs, Ratio"),
    );
    assert_eq!(paths(&kept, 0x2000, 0), ["VELOCITY", "SPEED"]);
    assert_eq!(paths(&kept, 0x2001, 0), ["ZERO", "NULL"]);
    assert_eq!(paths(&kept, 0x2100, 2), ["drive::RATIO", "motor::RATIO"]);
    assert!(paths(&kept, 0x2100, 1).contains(&"motor::POLES".into()));
    assert!(!Diff::new(&old, &kept).is_breaking());
}

#[test]
fn a_name_that_changed_only_through_a_clash_is_kept() {
    let (alone, clashing) = (sections("2000 Speed"), sections("2000 Speed; 2001 Speed"));
    let kept = upgrade(&eds(&alone), &clashing);
    assert_eq!(paths(&kept, 0x2000, 0), ["SPEED_2000", "SPEED"]);
    let kept = upgrade(&eds(&clashing), &alone);
    assert_eq!(paths(&kept, 0x2000, 0), ["SPEED", "SPEED_2000"]);
}

#[test]
fn swapped_names_stay_with_their_addresses() {
    let old = eds(&sections("2000 Left; 2001 Right"));
    let (kept, names) = upgrade_to(&old, "new.eds", &sections("2000 Right; 2001 Left"));
    assert_eq!(paths(&kept, 0x2000, 0), ["RIGHT_2000", "LEFT"]);
    assert_eq!(paths(&kept, 0x2001, 0), ["LEFT_2001", "RIGHT"]);
    assert_eq!(
        names.conflicts()[0].to_string(),
        "RIGHT was 2001h:00, and the new file gives it to 2000h:00; it stays with 2001h:00, \
         and 2000h:00 is RIGHT_2000"
    );
}

#[test]
fn the_name_of_a_removed_entry_reaches_nothing_even_an_upgrade_later() {
    let new = sections("2010 Speed");
    let (kept, names) = upgrade_to(&eds(&sections("2000 Speed")), "new.eds", &new);
    assert_eq!(Vec::from_iter(targets(&kept).into_keys()), ["SPEED_2010"]);
    assert!(!names.conflicts()[0].kept);
    assert_eq!(targets(&upgrade(&kept, &new)), targets(&kept));
}

#[test]
fn a_variable_does_not_become_the_count_of_a_record() {
    let old = eds(&sections("2000 Speed"));
    let (kept, names) = upgrade_to(&old, "new.eds", &sections("2000 Speeds: Low, High"));
    assert_eq!(names.lost(), ["SPEED"]);
    assert_eq!(paths(&kept, 0x2000, 0), ["speeds::COUNT"]);
}

#[test]
fn a_chain_of_upgrades_keeps_every_name_and_the_pdo_field() {
    let firmware = |name| sections(&format!("2000 {name}")) + &mapping("1A00", &[(0x2000, 0)]);
    let mut kept = eds(&firmware("Speed"));
    for (name, expected) in [
        ("Velocity", &["VELOCITY", "SPEED"][..]),
        ("Rate", &["RATE", "SPEED", "VELOCITY"]),
        ("Speed", &["SPEED", "VELOCITY", "RATE"]),
        ("Pace", &["PACE", "SPEED", "VELOCITY", "RATE"]),
    ] {
        kept = upgrade(&kept, &firmware(name));
        assert_eq!(paths(&kept, 0x2000, 0), expected);
        assert_eq!(fields(&kept), ["speed"]);
    }
}

#[test]
fn a_new_yaml_keeps_its_own_aliases_unless_they_are_old_names() {
    let new = "version: 1\nobjects:\n  \
        0x2000: {name: Velocity, type: u16, access: rw, aliases: [RATE]}\n  \
        0x2001: {name: Torque, type: u16, access: rw, aliases: [SPEED, FORCE]}\n  \
        0x2002: {name: Other, rust_name: limit, type: u16, access: rw}";
    let (kept, _) = upgrade_to(&eds(&sections("2000 Speed; 2003 Limit")), "new.yaml", new);
    assert_eq!(paths(&kept, 0x2000, 0), ["VELOCITY", "SPEED", "RATE"]);
    assert_eq!(paths(&kept, 0x2001, 0), ["TORQUE", "FORCE"]);
    assert_eq!(paths(&kept, 0x2002, 0), ["LIMIT_2002"]);
}

#[test]
fn a_file_with_a_correction_in_it_holds_more_than_names() {
    let kept = KeptNames::new(&eds(&sections("2000 A")), &eds(&sections("2000 B")));
    let yaml = kept.to_yaml(&BaseFile::new("new.eds"));
    for addition in [
        "    type: i16\n",
        "  0x2001: {max: 3}\n",
        "remove: [0x2002]\n",
    ] {
        assert!(!KeptNames::holds_only_names(&(yaml.clone() + addition)));
    }
}

/// Firmware whose few names clash with each other and with their suffixed forms.
fn firmware() -> impl Strategy<Value = String> {
    let name = || prop::sample::select(&["A", "B", "a", "A 2000", "A 2001", "A 1", "type", "?"]);
    let members = prop::option::weighted(0.4, prop::collection::vec(name(), 1..4));
    prop::collection::btree_map(0x2000..0x2005_u16, (name(), members), 1..5).prop_map(|objects| {
        let items = objects
            .iter()
            .map(|(index, (name, members))| match members {
                Some(members) => format!("{index:04X} {name}: {}", members.join(", ")),
                None => format!("{index:04X} {name}"),
            });
        sections(&items.collect::<Vec<_>>().join(";"))
    })
}

proptest! {
    #![proptest_config(Config {
        cases: 400,
        rng_seed: RngSeed::Fixed(306),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn an_old_path_reaches_its_own_entry_or_none(
        first in firmware(),
        later in prop::collection::vec(firmware(), 1..4),
    ) {
        let mut old = eds(&first);
        for new in later {
            let kept = upgrade(&old, &new);
            let reached = targets(&kept);
            for (path, address) in targets(&old) {
                let kind = |d: &Description| d.objects.get(&address.index).map(|o| o.kind);
                let exists = kept.entry(address).is_some() && kind(&old) == kind(&kept);
                prop_assert_eq!(reached.get(&path), exists.then_some(&address), "{}", path);
            }
            old = kept;
        }
    }
}
