//! The built-in definitions of CiA 301, 401, 402 and 406.

use canopen_codegen::{
    Loader,
    model::{Access, DataType, Mappable, ObjectKind, Role, StandardType, Value},
};

use crate::fixture::{all_refused, entry, int, load, subs, versioned};

#[test]
fn an_index_brings_its_definition_and_any_key_overrides_it() {
    let drive = load("standard: {0x6040: , 0x6081: {type: u16, unit: rpm, max: 3000}}");
    let word = entry(&drive, 0x6040, 0);
    assert_eq!(
        (&*word.name, word.data_type, word.access),
        ("Controlword", DataType::U16, Access::Rw)
    );
    assert_eq!(
        (word.mappable, word.role),
        (Mappable::Rpdo, Some(Role::Command))
    );
    assert_eq!(word.standard_type, Some(StandardType::Controlword));
    let velocity = entry(&drive, 0x6081, 0);
    assert_eq!(
        (&*velocity.name, velocity.data_type),
        ("Profile velocity", DataType::U16)
    );
    assert_eq!((&velocity.low, &velocity.high), (&None, &int(3000)));
    assert_eq!(drive.profile, Some(402));
}

#[test]
fn every_definition_loads_without_a_finding() {
    let indices = (0x1000..=0x102F)
        .chain(0x6000..=0x60FF)
        .chain(0x6400..=0x6410)
        .chain(0x6500..=0x6510);
    let mut defined = 0;
    for index in indices.chain([
        0x1200, 0x1201, 0x1280, 0x15FF, 0x17FF, 0x19FF, 0x1BFF, 0x1F80, 0x67FF,
    ]) {
        let yaml = versioned(&format!("standard: {{{index:#X}: }}"));
        match Loader::new().strict(true).load_text("a.yaml", yaml) {
            Ok(_) => defined += 1,
            Err(error) => {
                let codes: Vec<_> = error
                    .diagnostics()
                    .iter()
                    .map(|found| found.code())
                    .collect();
                assert_eq!(codes, ["not-standard"], "{error}");
            }
        }
    }
    assert!(defined > 200, "{defined}");
}

#[test]
fn subs_pick_the_entries_of_a_group() {
    let device = load(
        "
standard:
  0x1018:
  0x1010: {entries: {3: }}
  0x1800: {subs: [1..3, 5]}
  0x1016: {kind: variable}
  0x6410: {entries: {1: {name: Poles, type: u8}}}",
    );
    assert_eq!(subs(&device, 0x1018), [0, 1]);
    assert_eq!(subs(&device, 0x1010), [0, 1, 3]);
    assert_eq!(subs(&device, 0x1800), [0, 1, 2, 3, 5]);
    assert_eq!(entry(&device, 0x1800, 0).default, int(5));
    assert_eq!(device.objects[&0x1016].kind, ObjectKind::Variable);
    assert_eq!(entry(&device, 0x1016, 0).data_type, DataType::U32);
    assert_eq!(entry(&device, 0x6410, 1).access, Access::Rw);
}

#[test]
fn the_predefined_cob_ids_are_the_defaults() {
    let device = load("standard: {0x1005: , 0x1014: , 0x1200: , 0x1403..0x1404: , 0x1801: }");
    let default = |index, sub| entry(&device, index, sub).default.clone();
    let plus = |offset| Some(Value::NodeRelative(offset));
    assert_eq!(
        (default(0x1005, 0), default(0x1014, 0)),
        (int(0x80), plus(0x80))
    );
    assert_eq!(
        (default(0x1200, 1), default(0x1200, 2)),
        (plus(0x600), plus(0x580))
    );
    assert_eq!(
        (default(0x1403, 1), default(0x1404, 1)),
        (plus(0x500), None)
    );
    assert_eq!(default(0x1801, 1), plus(0x280));
    assert_eq!(
        device.objects[&0x1403].name,
        "RPDO4 communication parameter"
    );
}

#[test]
fn a_further_axis_has_names_of_its_own() {
    let drive = load("standard: {0x6040..0x6041: , 0x6840..0x6841: , 0x687D: }");
    assert_eq!(entry(&drive, 0x6840, 0).name, "Axis 2 Controlword");
    assert_eq!(
        drive.objects[&0x687D].name,
        "Axis 2 Software position limit"
    );
    assert_eq!(drive.axes().len(), 2);
}

#[test]
fn what_the_standard_brings_gives_way_to_the_devices_own_keys() {
    let drive = load("standard: {0x6081: {access: ro}, 0x60FD: {type: f32}, 0x1005: {min: 0x100}}");
    assert_eq!(entry(&drive, 0x6081, 0).mappable, Mappable::Tpdo);
    assert_eq!(entry(&drive, 0x60FD, 0).meaning, None);
    assert_eq!(entry(&drive, 0x1005, 0).default, None);
}

#[test]
fn the_profile_is_as_stated_or_else_from_1000h() {
    let objects = "standard: {0x1000: {default: 0x00020192}}\nobjects: {0x6040: {name: A, type: u16, access: rw}}";
    for (device, profile) in [
        ("", Some(402)),
        ("profile: 406", Some(406)),
        ("profile: none", None),
    ] {
        let device = load(&format!("device: {{{device}}}\n{objects}"));
        assert_eq!(device.profile, profile);
        assert_eq!(
            entry(&device, 0x6040, 0).standard_type.is_some(),
            profile == Some(402)
        );
    }
}

#[test]
fn the_profile_decides_what_an_index_brings() {
    let name = |yaml: &str, sub| entry(&load(yaml), 0x6040, sub).name.clone();
    assert_eq!(name("standard: {0x6040: }", 0), "Controlword");
    assert_eq!(
        name("device: {profile: 406}\nstandard: {0x6040: }", 1),
        "Channel 1"
    );
    assert_eq!(
        name("standard: {0x6040: , 0x1000: {default: 0x196}}", 1),
        "Channel 1"
    );
    let changed = "device: {profile: 406}\nstandard: {0x6040: }\nrevisions: [{name: a, device: {profile: 402}}]";
    assert_eq!(name(changed, 0), "Controlword");

    let module = load("device: {profile: 401}\nstandard: {0x6200: {subs: [1, 2]}, 0x6207: }");
    assert_eq!(entry(&module, 0x6200, 2).role, Some(Role::SetPoint));
    assert_eq!(entry(&module, 0x6207, 1).role, None);
}

#[test]
fn a_drive_section_implies_cia_402_where_1000h_names_no_profile() {
    let objects = "objects: {0x6040..0x6041: {name: 'Word {n}', type: u16, access: rw}}";
    assert_eq!(load(objects).axes().len(), 0);
    assert_eq!(
        load(&format!("{objects}\ndrive: {{modes: []}}"))
            .axes()
            .len(),
        1
    );
}

#[test]
fn what_the_standard_does_not_have_is_refused() {
    all_refused(
        "",
        "
standard: {0x2000: }
=> not-standard: neither CiA 301 nor CiA 402 defines 2000h (describe it under `objects`)

standard: {0x1018: {subs: [1..5]}}
=> not-standard: neither CiA 301 nor CiA 402 defines 1018h:05 (describe it under `entries`)

standard: {0x1018: {subs: [1], entries: {2: {default: 1}}}}
=> no-such-entry: sub-index 2 is not among `subs`

standard: {0x6040: {kind: record}}
=> not-standard: the standard has 6040h as a variable (describe the group under `objects`)

device: {profile: 406}
standard: {0x6041: }
=> not-standard: neither CiA 301 nor CiA 406 defines 6041h (describe it under `objects`)

device: {profile: 404}
standard: {0x6040: }
=> not-standard: this is an object of CiA 401, 402 or 406, but the device's profile is 404 (state the `profile` under `device`, or describe the object under `objects`)

standard: {0x6040: }
objects: {0x6040: {name: A, type: u16, access: rw}}
=> already-exists: 6040h exists already, as `Controlword` (change it under `correct`, or `remove` it to describe it anew)",
    );
}
