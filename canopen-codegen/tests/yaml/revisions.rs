//! Variants and firmware revisions.

use canopen_codegen::{Description, Loader, model::DataType};

use crate::fixture::{all_refused, assert_found, entry, int, load_beside, subs, told, versioned};

const FAMILY: &str = "
name: family
revisions:
  - {name: 1.9, revision: 0x00010009}
  - {name: 1.10, revision: 0x0001000A, correct: {0x2000: {type: u32}}}
  - {name: '2.0', revision: 0x00020000}
variants:
  small: {device: {product: PD-10}}
  large: {name: pd-20, correct: {0x2000: {max: 9000}}, faults: [{code: 1, name: Large}]}
standard: {0x1018: {subs: [1..3]}}
objects:
  0x2000: {name: Flow, type: u16, access: rw, max: 5000}
  0x2001: {name: Old, type: u8, access: rw, until: 1.9}
  0x2002: {name: Passing, type: u8, access: rw, since: 1.10, until: 1.10}
  0x2100: {name: Gains, kind: array, type: u8, access: rw, entries: {1: , 2: {since: 2.0}}}
faults: [{code: 1, name: Common}]
presets: {modern: {values: {0x2100:2: 1}}}
";

fn pick(variant: &str, revision: &str) -> Description {
    let loader = Loader::new()
        .strict(true)
        .variant(variant)
        .revision(revision);
    loader
        .load_text("a.yaml", versioned(FAMILY))
        .unwrap()
        .description
}

fn indices(description: &Description) -> Vec<u16> {
    description
        .objects
        .keys()
        .copied()
        .filter(|&index| index >= 0x2000)
        .collect()
}

#[test]
fn a_variant_changes_what_the_file_describes() {
    let (small, large) = (pick("small", "2.0"), pick("large", "2.0"));
    assert_eq!((&*small.name, &*large.name), ("family", "pd-20"));
    assert_eq!(large.device.variant.as_deref(), Some("large"));
    assert_eq!(
        (
            small.device.product.as_deref(),
            large.device.product.as_deref()
        ),
        (Some("PD-10"), None)
    );
    assert_eq!(
        (
            &entry(&small, 0x2000, 0).high,
            &entry(&large, 0x2000, 0).high
        ),
        (&int(5000), &int(9000))
    );
    assert_eq!(
        (&*small.faults[0].name, &*large.faults[0].name),
        ("Common", "Large")
    );
    assert_eq!(large.faults.len(), 1);
}

#[test]
fn entries_exist_since_and_until_a_revision() {
    let [old, middle, new] = ["1.9", "1.10", "2.0"].map(|name| pick("small", name));
    assert_eq!(indices(&old), [0x2000, 0x2001, 0x2100]);
    assert_eq!(indices(&middle), [0x2000, 0x2002, 0x2100]);
    assert_eq!(indices(&new), [0x2000, 0x2100]);
    assert_eq!(
        (subs(&old, 0x2100), &entry(&old, 0x2100, 0).default),
        (vec![0, 1], &int(1))
    );
    assert_eq!(
        (subs(&new, 0x2100), &entry(&new, 0x2100, 0).default),
        (vec![0, 1, 2], &int(2))
    );
    assert_eq!((old.presets.len(), new.presets.len()), (0, 1));
    let types = [&old, &middle, &new].map(|own| entry(own, 0x2000, 0).data_type);
    assert_eq!(types, [DataType::U16, DataType::U32, DataType::U32]);
}

#[test]
fn a_revision_sets_the_identity_and_the_last_is_the_default() {
    let middle = pick("small", "1.10");
    assert_eq!(
        (middle.identity.revision, middle.device.firmware.as_deref()),
        (Some(0x1_000A), Some("1.10"))
    );
    assert_eq!(entry(&middle, 0x1018, 3).default, int(0x1_000A));

    let loaded = Loader::new()
        .variant("small")
        .load_text("a.yaml", versioned(FAMILY))
        .unwrap();
    assert_eq!(loaded.description, pick("small", "2.0"));
    assert_eq!(loaded.variants, ["small", "large"]);
    assert_eq!(loaded.revisions, ["1.9", "1.10", "2.0"]);
}

#[test]
fn each_revision_may_have_its_own_vendor_file() {
    let a = "[2000]\nParameterName=Flow\nDataType=5\nAccessType=rw\n";
    let b = "[2000]\nParameterName=Flow\nDataType=6\nAccessType=rw\n[2001]\nParameterName=New\nDataType=5\nAccessType=rw\n";
    let body = "
revisions:
  - {name: a, base: a.eds, correct: {0x2000: {type: i8}}}
  - {name: b, base: b.eds}
correct: {0x2000: {unit: l}, 0x2001: {unit: s, since: b}}";
    for (revision, data_type, count) in [("a", DataType::I8, 1), ("b", DataType::U16, 2)] {
        let loader = Loader::new().strict(true).revision(revision);
        let pump = load_beside(&loader, &[("a.eds", a), ("b.eds", b)], body)
            .unwrap()
            .description;
        assert_eq!(entry(&pump, 0x2000, 0).data_type, data_type);
        assert_eq!(
            pump.entries().filter(|entry| entry.unit.is_some()).count(),
            count
        );
    }
}

#[test]
fn a_file_picks_from_its_base_or_leaves_the_choice_open() {
    let family = versioned(FAMILY);
    let files = [("family.yaml", family.as_str())];
    let pinned = "base: {file: family.yaml, variant: large, revision: 1.9}";
    let loaded = load_beside(&Loader::new(), &files, pinned).unwrap();
    assert_eq!(loaded.description.objects, pick("large", "1.9").objects);

    let loader = Loader::new().variant("large").revision("2.0");
    let open = "base: family.yaml\ncorrect: {0x2001: {unit: s}}";
    let loaded = load_beside(&loader, &files, open).unwrap();
    assert_eq!(loaded.description.objects, pick("large", "2.0").objects);

    let slip = "base: {file: family.yaml, variant: lagre} #!";
    let error = load_beside(&Loader::new(), &files, slip).unwrap_err();
    let expected = "no-such-choice: there is no variant `lagre` (did you mean `large`?)";
    assert_found(error.diagnostics(), slip, expected);
}

#[test]
fn a_choice_that_is_not_on_offer_never_passes() {
    let small = || Loader::new().variant("small");
    for (loader, body, expected) in [
        (
            Loader::new().variant("huge"),
            FAMILY,
            "no variant `huge` (the variants are: small, large)",
        ),
        (
            small().revision("seven"),
            FAMILY,
            "no revision `seven` (the revisions are: 1.9, 1.10, 2.0)",
        ),
        (
            small(),
            "",
            "no variant `small` (the description has no variants)",
        ),
    ] {
        let error = loader.load_text("a.yaml", versioned(body)).unwrap_err();
        let found: Vec<_> = error.diagnostics().iter().map(told).collect();
        assert_eq!(found, [format!("no-such-choice: there is {expected}")]);
    }
}

#[test]
fn a_faulty_choice_in_the_file_is_refused() {
    all_refused(
        "revisions:\n  - {name: alpha}\n  - {name: beta}",
        "
standard: {0x1000: {since: btea}}
=> no-such-choice: there is no revision `btea` (did you mean `beta`?)

standard: {0x1000: {since: beta, until: alpha}}
=> invalid-value: `until` names an older revision than `since`

  - {name: alpha}
=> repeated-key: revision `alpha` is repeated (it is also on line 3)

standard: {0x1017: {until: alpha}}
drive: {homing_required: 0x1017}
=> no-such-entry: there is no 1017h:00 (only other revisions have it; state this under those)

variants: {a: , b: }
=> variant-needed: pick one of the variants: a, b (name it in build.rs, with `--variant`, or in `base: {file, variant}`)",
    );
}
