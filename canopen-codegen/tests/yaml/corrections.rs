//! Correcting a vendor's file, and corrections that a new one has overtaken.

use canopen_codegen::{
    Description, Error, Loaded, Loader,
    model::{Access, DataType, Mappable},
};

use crate::fixture::{assert_found, each_case, entry, int, load_beside, subs, told};

const EDS: &str = "\
[DeviceInfo]\nVendorName=Example\nProductName=Pump
[1018]\nParameterName=Identity\nObjectType=9\nSubNumber=2
[1018sub0]\nParameterName=Count\nDataType=5\nAccessType=ro\nDefaultValue=1
[1018sub1]\nParameterName=Vendor\nDataType=7\nAccessType=ro\nDefaultValue=0x286
[2000]\nParameterName=Flow\nDataType=6\nAccessType=rw\nPDOMapping=1\nDefaultValue=40000\nLowLimit=0\nHighLimit=50000
[2100]\nParameterName=Gains\nObjectType=9\nSubNumber=3
[2100sub0]\nParameterName=Count\nDataType=5\nAccessType=ro\nDefaultValue=2
[2100sub1]\nParameterName=P\nDataType=5\nAccessType=rw
[2100sub2]\nParameterName=I\nDataType=5\nAccessType=rw
";

fn over(eds: &str, body: &str) -> Result<Loaded, Error> {
    let body = format!("base: vendor/pump.eds\n{body}");
    load_beside(&Loader::new(), &[("vendor/pump.eds", eds)], &body)
}

#[track_caller]
fn corrected(body: &str) -> Description {
    let loaded = over(EDS, body).unwrap();
    assert!(loaded.warnings.is_empty(), "{}", loaded.warnings);
    loaded.description
}

#[test]
fn what_is_not_corrected_is_the_vendors() {
    let loaded = over(EDS, "device: {product: PD-10}").unwrap();
    let vendor = Loader::new()
        .load_text("pump.eds", EDS)
        .unwrap()
        .description;
    assert_eq!(loaded.description.objects, vendor.objects);
    assert_eq!(loaded.description.device.vendor.as_deref(), Some("Example"));
    assert_eq!(loaded.description.device.product.as_deref(), Some("PD-10"));
    let files: Vec<_> = loaded
        .files
        .iter()
        .map(|file| file.file_name().unwrap())
        .collect();
    assert_eq!(files, ["test.yaml", "pump.eds"]);
}

#[test]
fn an_entry_is_renamed_retyped_and_limited() {
    let pump =
        corrected("correct: {0x2000: {name: Rate, type: i32, access: ro, default: -5, min: -10}}");
    let flow = entry(&pump, 0x2000, 0);
    assert_eq!(
        (&*pump.objects[&0x2000].name, &*flow.name),
        ("Rate", "Rate")
    );
    assert_eq!(
        (flow.data_type, flow.access, flow.mappable),
        (DataType::I32, Access::Ro, Mappable::Tpdo)
    );
    assert_eq!(
        (&flow.default, &flow.low, flow.low_enforced),
        (&int(-5), &int(-10), true)
    );
    assert_eq!((&flow.high, flow.high_enforced), (&int(50000), false));
}

#[test]
fn none_takes_away_and_advice_for_another_type_goes() {
    let pump = corrected("correct: {0x2000: {default: none, max: none}}");
    let flow = entry(&pump, 0x2000, 0);
    assert_eq!(
        (&flow.default, &flow.low, &flow.high),
        (&None, &int(0), &None)
    );

    let pump = corrected("correct: {0x2000: {type: i16, default: 0}}");
    let flow = entry(&pump, 0x2000, 0);
    assert_eq!((&flow.low, &flow.high), (&None, &None));
}

#[test]
fn entries_are_added_and_removed_and_the_count_follows() {
    let pump =
        corrected("objects: {0x2100:3: {name: D, type: u8, access: rw}}\nstandard: {0x1018:4: }");
    assert_eq!(
        (subs(&pump, 0x2100), &entry(&pump, 0x2100, 0).default),
        (vec![0, 1, 2, 3], &int(3))
    );
    assert_eq!(entry(&pump, 0x1018, 4).name, "Serial number");

    let pump = corrected(
        "remove: [0x2100:2, 0x2000]\nobjects: {0x2000: {name: New, type: u8, access: ro}}",
    );
    assert_eq!(
        (subs(&pump, 0x2100), &entry(&pump, 0x2100, 0).default),
        (vec![0, 1], &int(1))
    );
    assert_eq!(entry(&pump, 0x2000, 0).default, None);
}

#[test]
fn a_groups_keys_correct_every_entry_from_1_up() {
    let pump = corrected(
        "correct: {0x2100: {type: u16, entries: {1: {name: Kp}}}, 0x2100:2: {type: u32}}",
    );
    let types = [0, 1, 2].map(|sub| entry(&pump, 0x2100, sub).data_type);
    assert_eq!(types, [DataType::U8, DataType::U16, DataType::U32]);
    assert_eq!(entry(&pump, 0x2100, 1).name, "Kp");
}

#[test]
fn the_identity_and_1018h_are_corrected_together() {
    for body in [
        "correct: {0x1018:1: {default: 7}}",
        "device: {identity: {vendor_id: 7}}",
    ] {
        let pump = corrected(body);
        assert_eq!(
            (pump.identity.vendor_id, &entry(&pump, 0x1018, 1).default),
            (Some(7), &int(7))
        );
    }
    assert_eq!(
        corrected("device: {identity: {vendor_id: none}}")
            .identity
            .vendor_id,
        None
    );
}

#[test]
fn a_warning_goes_only_with_a_key_that_answers_it() {
    let eds = "[2000]\nParameterName=A\nDataType=0x99\nAccessType=rw\n\
               [2001]\nParameterName=B\nDataType=5\nAccessType=rw\nDefaultValue=4x0\n";
    let codes = |body| {
        let warnings = over(eds, body).unwrap().warnings;
        warnings
            .iter()
            .map(|found| found.code())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        codes("correct: {0x2000..0x2001: {name: 'C {n}'}}"),
        ["unknown-type", "bad-value"]
    );
    assert_eq!(codes("correct: {0x2000: {type: u8}}"), ["bad-value"]);
    assert_eq!(
        codes("correct: {0x2001: {default: none}}"),
        ["unknown-type"]
    );
    assert_eq!(codes("remove: [0x2000..0x2001]"), [""; 0]);
}

#[test]
fn a_correction_that_the_base_has_made_wrong_is_an_error_at_its_line() {
    let table = "
correct:
  0x2010: {unit: l}
=> no-such-entry: there is no 2010h (did you mean 2000h, `Flow`?)

correct:
  0x3456: {was: {name: Flow}, unit: l}
=> no-such-entry: there is no 3456h (did you mean 2000h:00, `Flow`?)

correct:
  0x2100:
    entries:
      3: {unit: s}
=> no-such-entry: there is no 2100h:03 (the sub-indices of `Gains` are 0, 1, 2)

remove:
  - 0x2000
  - 0x4567
=> no-such-entry: there is no 4567h

remove: [0x2000]
correct: {0x2000: {unit: l}}
=> no-such-entry: there is no 2000h (it is under `remove`)

objects:
  0x2100:2: {name: I, type: u8, access: rw}
=> already-exists: 2100h:02 exists already, as `I` (change it under `correct`, or `remove` it to describe it anew)

correct:
  0x2000:
    type: i32
    was: {type: u8}
=> outdated-correction: the base now has `type: u16` for 2000h:00 (check that the correction still holds, then bring `was` up to date)

correct: {0x2000: {unit: rpm, was: {name: Speed}}}
=> outdated-correction: the base now has `name: Flow` for 2000h (check that the correction still holds, then bring `was` up to date)

correct: {0x2100:1: {unit: s, was: {access: ro}}}
=> outdated-correction: the base now has `access: rw` for 2100h:01 (check that the correction still holds, then bring `was` up to date)

correct: {0x2000: {default: 1, was: {default: 2}}}
=> outdated-correction: the base now has `default: 40000` for 2000h:00 (check that the correction still holds, then bring `was` up to date)

correct: {0x2000: {max: 100}}
=> out-of-limits: the default 40000 of 2000h:00 is above its max 100 (the default is the base's; correct that too)

correct: {0x2000: {default: 60000}}
=> out-of-limits: the default 60000 of 2000h:00 is above its max 50000 (the limit is the base's; `max: none` takes it away)

correct: {0x2000: {type: i16}}
=> invalid-value: the default 40000 does not fit 2000h:00, which is of type i16 (that is the base's value; state `default` beside the type)

correct: {0x2100: {kind: variable}}
=> misplaced-key: a correction cannot make the record 2100h a variable (`remove` it, and describe it under `objects`)

objects: {0x2000:1: {name: A, type: u8, access: rw}}
=> misplaced-key: 2000h is a variable, so it takes no further entry (`remove` it, and describe the whole group under `objects`)";
    each_case(table, |body, expected| {
        let error = over(EDS, body).unwrap_err();
        assert_found(error.diagnostics(), &format!("\n{body}"), expected);
    });
}

#[test]
fn a_correction_that_the_base_has_made_needless_is_a_warning_at_its_line() {
    let table = "
correct:
  0x2000:
    unit: l
    type: u16
=> needless-correction: the base already has `type: u16` for 2000h:00 (delete this correction)

correct: {0x2000: {name: Flow}}
=> needless-correction: the base already has `name: Flow` for 2000h:00 (delete this correction)

correct: {0x2000: {default: 0x9C40}}
=> needless-correction: the base already has `default: 40000` for 2000h:00 (delete this correction)

correct: {0x2100: {name: Gains}}
=> needless-correction: the base already has `name: Gains` for 2100h (delete this correction)

correct: {0x2100: {access: rw}}
=> needless-correction: the base already has `access: rw` for 2100h:01 (delete this correction)";
    each_case(table, |body, expected| {
        assert_found(
            &over(EDS, body).unwrap().warnings,
            &format!("\n{body}"),
            expected,
        );
    });
    // Stating the vendor's own limit turns advice into a rule, and is not needless.
    let pump =
        corrected("correct: {0x2000: {max: 50000, was: {name: Flow, type: u16, default: 40000}}}");
    assert!(entry(&pump, 0x2000, 0).high_enforced);
}

#[test]
fn bases_chain_each_relative_to_its_own_file() {
    let middle = "version: 1\nbase: pump.eds\ntypes: {Gain: {values: {1: low}}}
correct: {0x2000: {unit: l}}\npresets: {calm: {values: {0x2100:2: 1}}}";
    let files = [("vendor/pump.eds", EDS), ("vendor/pump.yaml", middle)];
    let body =
        "base: vendor\\pump.yaml\ncorrect: {0x2100:1: {values: Gain}}\nremove: [0x2100:2] #!";
    let loaded = load_beside(&Loader::new(), &files, body).unwrap();
    assert_eq!(
        entry(&loaded.description, 0x2000, 0)
            .unit
            .as_ref()
            .unwrap()
            .symbol,
        "l"
    );
    assert_eq!(
        entry(&loaded.description, 0x2100, 1).meaning.as_deref(),
        Some("Gain")
    );
    assert!(loaded.description.presets.is_empty());
    assert_found(
        &loaded.warnings,
        body,
        "left-out: the preset `calm` of the base needs 2100h:02",
    );
}

#[test]
fn a_fault_in_a_base_is_reported_in_that_file() {
    let files = [("base.yaml", "version: 1\n\nstandrad: {}")];
    let error = load_beside(&Loader::new(), &files, "base: base.yaml").unwrap_err();
    let found = error.diagnostics().iter().next().unwrap();
    assert!(found.file().unwrap().ends_with("base.yaml"));
    assert_eq!((found.code(), found.line()), ("unknown-key", Some(3)));
}

#[test]
fn a_missing_base_names_a_similar_file() {
    let error = load_beside(&Loader::new(), &[("pump.eds", EDS)], "base: pmup.eds").unwrap_err();
    let found = error.diagnostics().iter().next().unwrap();
    assert_eq!((found.code(), found.line()), ("io", Some(2)));
    assert_eq!(found.help(), Some("did you mean `pump.eds`?"));
}

#[test]
fn a_cycle_of_bases_is_an_error_at_the_line_that_closes_it() {
    let files = [("sub/other.yaml", "version: 1\n\nbase: ../test.yaml")];
    for (body, file, line, steps) in [
        ("base: ./test.yaml", "test.yaml", 2, 1),
        ("base: sub/other.yaml", "other.yaml", 3, 2),
    ] {
        let error = load_beside(&Loader::new(), &files, body).unwrap_err();
        let found = error.diagnostics().iter().next().unwrap();
        assert!(found.file().unwrap().ends_with(file));
        assert_eq!((found.code(), found.line()), ("base-cycle", Some(line)));
        assert_eq!(told(found).matches(" -> ").count(), steps);
    }
}
