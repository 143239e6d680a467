//! Faults in the form of a file.

use canopen_codegen::Loader;

use crate::fixture::{all_refused, told, versioned};

fn findings(text: &str) -> Vec<(usize, String)> {
    let error = Loader::new().load_text("test.yaml", text).unwrap_err();
    let all = error.diagnostics().iter();
    all.map(|found| (found.line().unwrap(), told(found)))
        .collect()
}

#[test]
fn a_slip_is_refused_with_a_suggestion() {
    all_refused(
        "",
        "
objetcs: {}
=> unknown-key: unknown key `objetcs` (did you mean `objects`?)

standard: {0x6081: {defualt: 1}}
=> unknown-key: unknown key `defualt` (did you mean `default`?)

standard: {0x6081: {HighLimit: 1}}
=> unknown-key: unknown key `HighLimit` (did you mean `max`?)

device: {identity: {colour: red}}
=> unknown-key: unknown key `colour` (expected one of: vendor_id, product_code, revision)

standard: {0x6081: {description: Fast, or slow}}
=> unknown-key: unknown key `or slow` (inside `{...}`, quote a text that holds a comma)

standard: {0x6081: {type: UNSIGNED16}}
=> invalid-value: unknown value `UNSIGNED16` (did you mean `u16`?)

standard: {0x6081: {access: RW}}
=> invalid-value: unknown value `RW` (did you mean `rw`?)

standard: {0x6081: {pdo: true}}
=> invalid-value: unknown value `true` (expected one of: none, rpdo, tpdo, both)

standard: {6040: }
=> invalid-value: an index is written in hex: `0x6040` or `6040h`

standard: {0x60400: }
=> invalid-value: `0x60400` is not an index from 0x0000 to 0xFFFF

standard: {0x6081: {corrected: {section: 1}}}
=> missing-key: `reason` is missing

standard: [0x6040]
=> invalid-value: expected keys and values, found a list

remove: 0x2000
=> invalid-value: expected a list such as `[a, b]`, found `0x2000`

name:
=> invalid-value: expected a single value, found nothing",
    );
}

#[test]
fn a_repeated_key_is_refused_however_it_is_spelled() {
    all_refused(
        "standard:\n  0x6081:\n    max: 1",
        "
    max: 2
=> repeated-key: `max` is repeated (it is also on line 4)

  0x6081:
=> repeated-key: `0x6081` is repeated (it is also on line 3)

  6081h:
=> repeated-key: 6081h is repeated (it is also on line 3)

standard:
=> repeated-key: `standard` is repeated (it is also on line 2)",
    );
}

#[test]
fn what_is_not_this_kind_of_yaml_is_refused() {
    for (body, line, help) in [
        ("device:\n\tvendor: A", 3, "indent with spaces"),
        ("device:\n  vendor: A: B", 3, "quote a text"),
        ("name: !pump a", 2, "quote a text that starts with `!`"),
        ("name: a\n---\nname: b", 4, "remove the `---` above"),
        ("device: {<<: 1}", 2, "`<<` merges maps only"),
        ("name: *nowhere", 2, "not YAML"),
    ] {
        let [(at, text)] = &findings(&versioned(body))[..] else {
            panic!("{body}");
        };
        assert!(
            text.starts_with("yaml-syntax") && text.contains(help),
            "{text}"
        );
        assert_eq!(*at, line, "{body}");
    }
}

#[test]
fn the_version_is_needed_and_judged_first() {
    let start = "(a description starts with `version: 1`)";
    assert_eq!(
        findings("name: a"),
        [(1, format!("missing-key: `version` is missing {start}"))]
    );
    assert_eq!(
        findings("# To do."),
        [(
            1,
            format!("missing-key: the file describes nothing {start}")
        )]
    );
    let refusal = "unsupported-version: format version `2` is not supported \
                   (this release reads `version: 1`; firmware goes under `revisions`)";
    assert_eq!(findings("future: key\nversion: 2"), [(2, refusal.into())]);
}

#[test]
fn one_run_reports_every_fault() {
    let lines = |body| {
        findings(&versioned(body))
            .into_iter()
            .map(|found| found.0)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        lines("nmae: a\nstandard:\n  6040:\n  0x6041: {tpye: u8}"),
        [2, 4, 5]
    );
    assert_eq!(
        lines("standard:\n  0x2000:\n  0x6081: {max: -1}\nremove: [0x3000]"),
        [3, 4, 5]
    );
}

#[test]
fn an_error_is_drawn_under_its_place() {
    let text = versioned("standard:\n  0x6081: {unit: µm/s, mxa: 3}\n");
    let error = Loader::new().load_text("pump.yaml", text).unwrap_err();
    let drawn = "\
error[unknown-key]: unknown key `mxa`
 --> pump.yaml:3:24
  |
3 |   0x6081: {unit: µm/s, mxa: 3}
  |                        ^^^
  |
  = help: did you mean `max`?";
    assert_eq!(error.diagnostics().to_string(), drawn);
}
