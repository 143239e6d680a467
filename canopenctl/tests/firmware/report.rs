//! What `diff` prints, and its exit status.

use serde_json::json;

use crate::{A, Folder};

#[test]
fn json_has_one_element_for_each_entry_and_kind() {
    let run = Folder::new().run("diff a.eds b.eds --json").exits(1);
    let fields = ["kind", "index", "sub", "breaking", "silent"];
    let changes = run.changes().into_iter();
    let changes: Vec<_> = changes.map(|c| fields.map(|f| c[f].clone())).collect();
    let expected = json!([
        ["default", 0x1018, 3, false, true],
        ["identity", 0x1018, 3, false, true],
        ["default_pdo", 0x1A00, 0, true, false],
        ["renamed", 0x2000, 0, true, false],
        ["retyped", 0x2001, 0, true, false],
        ["removed", 0x2002, 0, true, false],
        ["default", 0x2003, 0, false, true],
        ["added", 0x2004, 0, false, false],
        ["group_renamed", 0x2100, 0, true, false],
        ["renamed", 0x2100, 1, true, false],
    ]);
    assert_eq!(json!(changes), expected);
    let retyped = json!({
        "kind": "retyped", "index": 8193, "sub": 0, "breaking": true, "silent": false,
        "subject": "DOSE", "old": "u16", "new": "u32", "note": null,
    });
    assert!(run.changes().contains(&retyped));
    assert_eq!(run.err, "");
}

#[test]
fn what_still_compiles_but_behaves_differently_stands_out_and_exits_with_0() {
    let folder = Folder::new();
    folder.write(
        "slow.eds",
        A.replace("DefaultValue=500", "DefaultValue=900"),
    );
    let run = folder.run("diff a.eds slow.eds").exits(0);
    let report = "Still compiles, but behaves differently (1):\n\
        ! 2003h:00  default        RAMP_TIME: 500 -> 900\n\n\
        1 default; 0 breaking\n";
    assert_eq!(run.out, report);
}

#[test]
fn the_same_description_has_no_changes() {
    let folder = Folder::new();
    assert_eq!(folder.run("diff a.eds a.eds").exits(0).out, "No changes.\n");
    let run = folder.run("diff esimot esimot --json").exits(0);
    let report: serde_json::Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(report, json!({"breaking": false, "changes": []}));
}

#[test]
fn bundled_names_variants_and_revisions_are_compared() {
    let folder = Folder::new();
    let sizes = folder.run("diff zimmer-acs40 zimmer-acs60").exits(0).out;
    assert!(
        sizes.contains("TORQUE_ACTUAL_VALUE: 0.12 mNm -> 0.56 mNm"),
        "{sizes}"
    );

    let yaml = "version: 1\nrevisions: [{name: '1'}, {name: '2'}]\n\
        variants: {small: {}, large: {correct: {0x2000: {max: 9000}}}}\n\
        objects:\n  0x2000: {name: Speed, type: u16, access: rw, max: 3000}\n  \
        0x2001: {name: Purge, type: u16, access: rw, until: '1'}\n";
    folder.write("pump.yaml", yaml);
    let both = "diff pump.yaml pump.yaml --json --old-variant small --new-variant";
    let run = folder
        .run(&format!("{both} small --old-revision 1"))
        .exits(1);
    assert_eq!(run.breaking(), ["removed"]);
    let run = folder
        .run(&format!("{both} large --new-revision 1"))
        .exits(0);
    let kinds: Vec<_> = run.changes().iter().map(|c| c["kind"].clone()).collect();
    assert_eq!(kinds, ["limits", "added"]);
}

#[test]
fn a_file_that_cannot_be_read_is_named_and_gives_no_report() {
    let folder = Folder::new();
    folder.write("empty.eds", "");
    for (line, name) in [
        ("diff a.eds absent.eds --json", "absent.eds"),
        ("diff empty.eds a.eds", "empty.eds"),
        ("diff a.eds b.eds --old-revision 7", "a.eds"),
    ] {
        let run = folder.run(line).exits(1);
        assert!(run.out.is_empty() && run.err.contains(name), "{run:?}");
    }
    folder.run("diff a.eds").exits(2);
}

#[test]
fn warnings_stay_out_of_the_json() {
    let folder = Folder::new();
    folder.write(
        "junk.eds",
        A.replace("DefaultValue=500", "DefaultValue=4x0"),
    );
    let run = folder.run("diff a.eds junk.eds --json").exits(0);
    assert_eq!(run.changes()[0]["new"], "none");
    assert!(run.err.contains("junk.eds has 1 warning"), "{}", run.err);
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let folder = Folder::new();
    let name = "Speed\u{1B}[2J\u{7}\u{9B}31m";
    folder.write("odd.eds", A.replace("=Speed", &format!("={name}")));
    let text = folder
        .run("diff a.eds odd.eds --keep-names kept.yaml")
        .exits(1);
    let json = folder.run("diff a.eds odd.eds --json").exits(1);
    assert!(json.changes().iter().any(|change| change["new"] == name));
    assert!(text.out.contains("2J"));
    for shown in [text.out, text.err, json.out, folder.read("kept.yaml")] {
        assert!(
            !shown.contains(|c: char| c.is_control() && c != '\n'),
            "{shown:?}"
        );
    }
}

#[test]
fn the_old_description_is_not_used_on_new_firmware_unawares() {
    let folder = Folder::new();
    let node = "--bus sim:b.eds@1 --node 1 --device a.eds";
    let read = folder.run(&format!("read {node} 0x2000")).exits(0);
    let write = folder.run(&format!("write {node} 0x2000 5")).exits(1);
    for said in [read.err, write.err] {
        assert!(said.contains("10000") && said.contains("20000"), "{said}");
    }
    folder
        .run(&format!("write {node} --ignore-identity 0x2000 5"))
        .exits(0);
}
