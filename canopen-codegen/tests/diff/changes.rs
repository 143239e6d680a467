use canopen_codegen::Description;
use canopen_codegen::diff::{Change, ChangeKind, Diff};

use crate::{eds, mapping, sections, yaml};

fn verdict(change: &Change) -> String {
    let breaking = if change.breaking { " breaking" } else { "" };
    let silent = if change.silent { " silent" } else { "" };
    format!("{}{breaking}{silent}", change.kind)
}

fn verdicts(old: &Description, new: &Description) -> String {
    let diff = Diff::new(old, new);
    let verdicts: Vec<_> = diff.changes().iter().map(verdict).collect();
    verdicts.join(", ")
}

fn placed(old: &str, new: &str) -> Vec<String> {
    let diff = Diff::new(&eds(&sections(old)), &eds(&sections(new)));
    let line = |change: &Change| format!("{} {}", change.address.unwrap(), verdict(change));
    diff.changes().iter().map(line).collect()
}

/// Each row is the old keys of one entry, the new ones, and what is reported.
#[track_caller]
fn assert_entry(fixed: &str, rows: &[(&str, &str, &str)]) {
    let entry = |keys: &str| yaml(&format!("objects:\n  0x2000: {{{fixed}, {keys}}}"));
    for (old, new, expected) in rows {
        assert_eq!(
            verdicts(&entry(old), &entry(new)),
            *expected,
            "{old} -> {new}"
        );
    }
}

#[test]
fn losing_a_type_an_access_or_a_direction_breaks() {
    let retyped = [("type: u16", "type: i16", "retyped breaking")];
    assert_entry("name: A, access: rw", &retyped);
    assert_entry(
        "name: A, type: u8",
        &[
            ("access: rw", "access: ro", "access breaking"),
            ("access: rw", "access: wo", "access breaking"),
            ("access: ro", "access: rw", "access"),
            ("access: const", "access: ro", "access"),
        ],
    );
    assert_entry(
        "name: A, type: u8, access: rw",
        &[
            ("pdo: both", "pdo: tpdo", "mappability breaking"),
            ("pdo: rpdo", "pdo: none", "mappability breaking"),
            ("pdo: none", "pdo: rpdo", "mappability"),
        ],
    );
}

#[test]
fn what_compiles_but_behaves_differently_is_silent() {
    assert_entry(
        "name: A, type: u8, access: rw",
        &[
            ("default: 1", "default: 2", "default silent"),
            ("default: 1", "", "default silent"),
            ("default: $NODEID+1", "default: 1", "default silent"),
            (
                "unit: A, scale: 0.1",
                "unit: A, scale: 0.01",
                "scale silent",
            ),
            ("unit: A", "unit: mA", "scale silent"),
            ("", "unit: mA", "scale"),
            ("max: 9", "max: 8", "limits silent"),
            ("min: 1", "min: 2", "limits silent"),
            ("", "max: 8", "limits silent"),
            ("min: 2, max: 8", "min: 1, max: 9", "limits"),
            ("min: 2, max: 8", "min: 3, max: 9", "limits silent"),
            ("max: 8", "", "limits"),
            ("", "min: 0, max: 255", ""),
            ("", "effect: after_restart", "write_rules silent"),
            ("", "description: Words only.", ""),
        ],
    );
}

#[test]
fn a_rename_breaks_when_the_rust_name_goes() {
    assert_entry(
        "type: u8, access: rw",
        &[
            ("name: Max speed", "name: Top speed", "renamed breaking"),
            ("name: Max speed", "name: MAX_SPEED", "renamed"),
            (
                "name: Max speed",
                "name: Top speed, aliases: [MAX_SPEED]",
                "renamed",
            ),
            (
                "name: Max speed",
                "name: Top speed, rust_name: max_speed",
                "renamed",
            ),
            (
                "name: Speed",
                "name: Speed, rust_name: velocity",
                "rust_name breaking",
            ),
            (
                "name: Speed, aliases: [RPM]",
                "name: Speed",
                "rust_name breaking",
            ),
            ("name: Speed", "name: Speed, aliases: [RPM]", ""),
        ],
    );
}

#[test]
fn enum_values_and_bits_are_compared_by_name() {
    assert_entry(
        "name: A, type: u8, access: rw",
        &[
            (
                "values: {0: slow}",
                "values: {0: slow, 1: fast}",
                "enum_values",
            ),
            (
                "values: {0: slow, 1: fast}",
                "values: {0: slow}",
                "enum_values breaking",
            ),
            (
                "values: {0: slow, 1: fast}",
                "values: {1: slow, 0: fast}",
                "enum_values silent",
            ),
            ("values: {0: slow}", "values: {0: Slow}", ""),
            ("", "values: {0: slow}", "rust_type breaking, enum_values"),
            ("bits: {0: left}", "bits: {1: left}", "bits silent"),
            ("bits: {0: left}", "bits: {0: right}", "bits breaking"),
            ("bits: {0..1: gain}", "bits: {0..2: gain}", "bits silent"),
            (
                "bits: {0..1: gain}",
                "bits: {0..1: {name: gain, values: {0: low}}}",
                "bits breaking",
            ),
        ],
    );
}

#[test]
fn a_move_comes_on_top_of_added_and_removed() {
    assert_eq!(
        placed("2000 Speed", "2010 speed"),
        [
            "2000h:00 removed breaking",
            "2000h:00 moved breaking silent",
            "2010h:00 added",
        ]
    );
    let two_candidates = placed("2000 Speed", "2010 Speed; 2011 Speed");
    assert!(
        !two_candidates
            .iter()
            .any(|line| line.contains("moved b") && !line.contains("removed"))
    );
}

#[test]
fn a_name_that_reaches_another_entry_is_reported() {
    let retyped =
        sections("2000 Torque; 2001 Speed").replace("Speed\nDataType=6", "Speed\nDataType=7");
    assert_eq!(
        verdicts(&eds(&sections("2000 Speed")), &eds(&retyped)),
        "renamed breaking, name_reused breaking silent, added"
    );
}

#[test]
fn a_clash_changes_a_rust_name() {
    assert_eq!(
        placed("2000 Speed", "2000 Speed; 2001 Speed"),
        ["2000h:00 rust_name breaking", "2001h:00 added",]
    );
}

#[test]
fn a_group_is_renamed_once_and_its_members_are_not() {
    assert_eq!(
        placed("2000 Motor: Poles, Ratio", "2000 Drive: Poles, Ratio"),
        ["2000h:00 group_renamed breaking"]
    );
}

#[test]
fn an_array_that_can_no_longer_be_indexed_breaks() {
    let record = sections("2000 Inputs: A, B");
    let array = eds(&record.replace("ObjectType=9", "ObjectType=8"));
    assert_eq!(verdicts(&array, &eds(&record)), "object_kind breaking");
    assert_eq!(verdicts(&eds(&record), &array), "object_kind");
}

#[test]
fn default_pdos() {
    let (a, b) = ((0x2000, 0), (0x2001, 0));
    for (index, old, new, expected) in [
        ("1A00", &[a, b][..], &[b, a][..], "default_pdo silent"),
        ("1A00", &[a], &[a, b], "default_pdo silent"),
        ("1A00", &[], &[a], "default_pdo silent"),
        ("1A00", &[a, b], &[a], "default_pdo breaking silent"),
        ("1A00", &[a], &[], "default_pdo breaking silent"),
        ("1600", &[a], &[a, b], "default_pdo breaking silent"),
    ] {
        let [old, new] =
            [old, new].map(|m| eds(&(sections("2000 A; 2001 B") + &mapping(index, m))));
        let diff = Diff::new(&old, &new);
        let pdo = diff
            .changes()
            .iter()
            .find(|c| c.kind == ChangeKind::DefaultPdo);
        assert_eq!(pdo.map(verdict).as_deref(), Some(expected), "{diff}");
    }
}

#[test]
fn the_device_as_a_whole() {
    let device = |text: &str| {
        yaml(&format!(
            "standard: {{0x6040: , 0x6041: , 0x6060: , 0x6061: , 0x6064: , 0x607A: , 0x60FF: }}\n{text}"
        ))
    };
    let identity = |keys: &str| format!("device: {{identity: {{{keys}}}}}");
    let drive = |keys: &str| format!("device: {{profile: 402}}\ndrive: {{{keys}}}");
    let preset =
        |name: &str, value| format!("presets: {{{name}: {{values: {{0x607A: {value}}}}}}}");
    let layout = |entries| format!("pdo_layouts: {{fed: {{direction: tpdo, entries: {entries}}}}}");
    let fault = |name| format!("faults: [{{code: 0xFF01, name: {name}}}]");
    for (old, new, expected) in [
        (
            identity("product_code: 1"),
            identity("product_code: 2"),
            "identity breaking silent",
        ),
        (
            identity("revision: 0x10001"),
            identity("revision: 0x20000"),
            "identity silent",
        ),
        (
            identity("revision: 0x10001"),
            identity("revision: 0x10002"),
            "identity",
        ),
        (identity("vendor_id: 1"), String::new(), "identity silent"),
        (
            drive("modes: [pp, pv]"),
            drive("modes: [pp]"),
            "drive_modes breaking",
        ),
        (
            drive("modes: [pp]"),
            drive("modes: [pp, pv]"),
            "drive_modes",
        ),
        (
            drive("modes: [pp]"),
            drive("modes: [pp], quirks: [no_mode_rewrite]"),
            "drive silent",
        ),
        (
            String::new(),
            "communication: {lss: true}".into(),
            "communication silent",
        ),
        (preset("light", 1), preset("light", 2), "preset silent"),
        (
            preset("light", 1),
            preset("soft", 1),
            "preset breaking, preset",
        ),
        (
            layout("[0x6041, 0x6064]"),
            layout("[0x6064, 0x6041]"),
            "pdo_layout silent",
        ),
        (layout("[0x6041]"), String::new(), "pdo_layout breaking"),
        (fault("Hot"), fault("Cold"), "faults silent"),
        (String::new(), fault("Cold"), "faults"),
    ] {
        assert_eq!(
            verdicts(&device(&old), &device(&new)),
            expected,
            "{old} -> {new}"
        );
    }
}

#[test]
fn layout_order_spelling_and_format_make_no_difference() {
    let tidy = eds(
        "[2000]\nParameterName=Gain\nDataType=0x0008\nAccessType=rw\nDefaultValue=0.1\n\
        [2001]\nParameterName=Offset\nDataType=0x0003\nAccessType=ro\nDefaultValue=-1\n\
        [2002]\nParameterName=Id\nDataType=0x0007\nAccessType=ro\nDefaultValue=$NODEID+0x180\n",
    );
    let sloppy = eds("\u{FEFF}; saved again\r\n\
        [2002]\r\ndefaultvalue = 384 + $nodeid\r\nACCESSTYPE=RO\r\ndatatype=7\r\nparametername=Id\r\n\
        [2001]\r\nParameterName = Offset \r\nDataType=3\r\nAccessType=Ro\r\nDefaultValue=0xFFFF\r\n\
        [2000]\r\nParameterName=Gain\r\nDataType=8\r\nAccessType=rw\r\nDefaultValue=1e-1\r\n");
    let curated = yaml(
        "objects:\n  \
        2000h: {name: Gain, type: f32, access: rw, default: 0.1}\n  \
        2001h: {name: Offset, type: i16, access: ro, default: -1}\n  \
        2002h: {name: Id, type: u32, access: ro, default: $NODEID+0x180}",
    );
    assert_eq!(Diff::new(&tidy, &sloppy).to_string(), "No changes.\n");
    assert_eq!(Diff::new(&tidy, &curated).to_string(), "No changes.\n");
}

#[test]
fn the_report_sets_silent_changes_apart_and_keeps_text_on_its_line() {
    let old = yaml(
        "objects:\n  0x2000: {name: A, type: u8, access: rw, default: 1}\n  \
        0x2001: {name: B, type: u8, access: rw}",
    );
    let mut new = yaml(
        "objects:\n  0x2000: {name: A, type: u8, access: rw, default: 2}\n  \
        0x2001: {name: B, type: u16, access: rw}",
    );
    new.objects.get_mut(&0x2000).unwrap().entries[0].name = "A\n".into();
    let report = Diff::new(&old, &new).to_string();
    let lines: Vec<_> = report.lines().collect();
    assert!(
        lines[1].starts_with("  2000h:00  renamed        A: \"A\" -> \"A"),
        "{report}"
    );
    assert_eq!(
        lines[2..],
        [
            "",
            "Breaking (1):",
            "  2001h:00  retyped        B: u8 -> u16",
            "",
            "Still compiles, but behaves differently (1):",
            "! 2000h:00  default        A: 1 -> 2",
            "",
            "1 retyped, 1 renamed, 1 default; 1 breaking",
        ]
    );
}
