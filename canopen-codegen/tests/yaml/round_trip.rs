//! A description survives export to YAML and back.

use std::{env, fs, path::Path};

use canopen_codegen::{Description, Loader, model::Value};
use proptest::{prelude::*, test_runner::RngSeed};

use crate::{
    bundled,
    fixture::{EVERY_KEY, load},
};

#[track_caller]
fn assert_survives(mut description: Description) {
    let yaml = description.to_yaml();
    let name = description.name.clone();
    let loaded = Loader::new().load_text("exported.yaml", &yaml);
    let again = loaded
        .unwrap_or_else(|error| panic!("{name}: {error}"))
        .description;
    // Compared as text, in which NaN equals itself, and object by object for a short report.
    for (old, new) in description.objects.values().zip(again.objects.values()) {
        assert_eq!(format!("{old:?}"), format!("{new:?}"), "{name}");
    }
    description.device.variant = None;
    assert_eq!(format!("{description:?}"), format!("{again:?}"), "{name}");
    assert_eq!(again.to_yaml(), yaml, "{name}");
}

#[test]
fn the_bundled_devices_survive_and_stay_strict() {
    for description in bundled::all() {
        Loader::new()
            .strict(true)
            .load_text("a.yaml", description.to_yaml())
            .unwrap();
        assert_survives(description);
    }
}

#[test]
fn every_key_survives() {
    assert_survives(
        Loader::new()
            .load_text("a.yaml", EVERY_KEY)
            .unwrap()
            .description,
    );
    for body in [
        "drive: {}",
        "standard: {0x6040..0x6041: , 0x607A: , 0x60FE: }
drive:
  electronic_axle: -1
  electronic_axle_ratio: {entry: 0x607A, one_to_one: 1000}
  homed: {entry: 0x6041, mask: 0x8000, value: 0}
  brake_closed: {entry: 0x60FE:1, mask: 1, value: 1}",
        "drive: {}\ndevice: {profile: none}",
        "drive: {modes: [], homing_methods: []}\ncommunication: {pdo: {transmission_types: []}}",
        "device: {profile: none}\nstandard: {0x1000: {default: 402}}",
        "objects: {0x2000: {name: A, type: f64, access: rw, default: .nan, min: -.inf, scale: 1e-9}}",
    ] {
        assert_survives(load(body));
    }
}

#[test]
fn a_vendors_faults_survive() {
    let eds = "\
[DeviceInfo]\nVendorNumber=7
[1018]\nParameterName=Identity\nObjectType=9
[1018sub1]\nParameterName=Vendor\nDataType=7\nAccessType=ro
[1600]\nParameterName=Mapping\nObjectType=9
[1600sub0]\nParameterName=Count\nDataType=5\nAccessType=rw\nDefaultValue=1
[1600sub1]\nParameterName=Missing\nDataType=7\nAccessType=rw\nDefaultValue=0x70000008
[2000]\nParameterName=Input {n} #1\nDataType=3\nAccessType=rw\nDefaultValue=0xFFFF\nLowLimit=9\nHighLimit=2\nObjFlags=3
[2001]\nParameterName=no\nDataType=9\nAccessType=const\nDefaultValue=none
";
    assert_survives(
        Loader::new()
            .load_text("pump.eds", eds)
            .unwrap()
            .description,
    );
}

#[test]
fn the_export_is_laid_out_for_editing() {
    let yaml =
        load("standard: {0x1014: , 0x1600: {subs: [1, 2], maps: [0x6040]}, 0x6040: }").to_yaml();
    let mapping = "
  0x1600:
    name: RPDO1 mapping parameter
    description: What RPDO 1 carries.
    kind: record
    type: u32
    access: rw
    entries:
      0:
";
    for part in [mapping, "default: $NODEID+0x80\n", "default: 0x60400010\n"] {
        assert!(yaml.contains(part), "{yaml}");
    }
}

#[test]
fn a_unit_that_has_no_word_does_not_load_as_another() {
    let mut drive = load("drive: {units: {position: mm, velocity: rpm, acceleration: rpm/s}}");
    drive
        .drive
        .as_mut()
        .unwrap()
        .units
        .as_mut()
        .unwrap()
        .mm_per_count = Some(25.4);
    let error = Loader::new()
        .load_text("a.yaml", drive.to_yaml())
        .unwrap_err();
    assert!(
        error.to_string().contains("unknown value `25.4`"),
        "{error}"
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_survives(text in "(?s).{0,12}|[ -~]{0,6}|[a-z \u{85}\u{A0}\u{2028}\u{FEFF}'%:#-]{0,5}") {
        let mut device = load("objects: {0x2000: {name: A, type: string, access: rw}}");
        let object = device.objects.get_mut(&0x2000).unwrap();
        object.name.clone_from(&text);
        object.entries[0].name.clone_from(&text);
        object.entries[0].default = Some(Value::Text(text.clone()));
        device.device.vendor = Some(text);
        assert_survives(device);
    }
}

#[test]
#[ignore = "needs the corpus of vendors' files in $CANOPEN_SHARED"]
fn every_corpus_file_survives() {
    let shared = env::var_os("CANOPEN_SHARED").expect("CANOPEN_SHARED is not set");
    let (mut files, mut entries) = (0, 0);
    for file in fs::read_dir(Path::new(&shared).join("corpus/files")).unwrap() {
        let description = Description::load(file.unwrap().path()).unwrap();
        (files, entries) = (files + 1, entries + description.entries().count());
        crate::markdown::assert_whole(&description);
        assert_survives(description);
    }
    println!("{files} files with {entries} entries");
    assert!(files >= 124);
}

#[test]
fn an_inverter_keeps_its_profile_and_the_types_of_its_words() {
    let objects = "version: 1\nobjects: {0x6040..0x6044: {name: 'W{n}', type: u16, access: rw}}";
    for (device, profile, is_typed) in [
        ("", Some(402), false),
        ("device: {profile: 402}", Some(402), true),
        ("device: {profile: none}", None, false),
    ] {
        let load = |text: String| Loader::new().load_text("a.yaml", text).unwrap().description;
        let first = load(format!("{objects}\n{device}"));
        assert_eq!(first.profile, profile);
        assert_eq!(
            first.objects[&0x6040].entries[0].standard_type.is_some(),
            is_typed
        );
        assert_eq!(load(first.to_yaml()), first);
    }
}
