//! `diff --keep-names` and the file that it writes.

use std::fs;

use crate::{B, Folder};

#[test]
fn only_real_changes_still_break() {
    let folder = Folder::new();
    let run = folder
        .run("diff a.eds b.eds --json --keep-names pump.yaml")
        .exits(1);
    assert_eq!(run.breaking().len(), 6);
    assert!(run.err.contains("leaves 2 breaking changes"), "{}", run.err);
    folder.run("check --strict pump.yaml").exits(0);
    let rest = folder.run("diff a.eds pump.yaml --json").exits(1);
    assert_eq!(rest.breaking(), ["retyped", "removed"]);
    assert_eq!(folder.read("b.eds"), B);
}

#[test]
fn the_file_moves_together_with_its_base() {
    let folder = Folder::new();
    folder.write("before/vendor/b.eds", B);
    fs::create_dir(folder.path("before/ours")).unwrap();
    folder
        .run("diff a.eds before/vendor/b.eds --keep-names before/ours/pump.yaml")
        .exits(1);
    fs::rename(folder.path("before"), folder.path("after")).unwrap();
    folder.run("check --strict after/ours/pump.yaml").exits(0);
}

#[test]
fn the_next_upgrade_replaces_the_file_and_keeps_both_old_names() {
    let folder = Folder::new();
    folder.write("c.eds", B.replace("Target speed", "Speed demand"));
    folder
        .run("diff a.eds b.eds --keep-names pump.yaml")
        .exits(1);
    folder.write("before.yaml", folder.read("pump.yaml"));
    folder
        .run("diff pump.yaml c.eds --keep-names pump.yaml")
        .exits(1);
    folder.run("diff before.yaml pump.yaml").exits(0);
    let rest = folder.run("diff a.eds pump.yaml --json");
    assert_eq!(rest.breaking(), ["retyped", "removed"]);
    let yaml = folder.read("pump.yaml");
    assert!(
        yaml.contains(r#"aliases: ["SPEED", "TARGET_SPEED"]"#),
        "{yaml}"
    );
}

#[test]
fn a_bundled_name_is_no_file_to_refer_to() {
    let folder = Folder::new();
    let run = folder
        .run("diff a.eds esimot --keep-names pump.yaml")
        .exits(2);
    assert!(run.err.contains("canopenctl export esimot"), "{}", run.err);
    assert!(!folder.path("pump.yaml").exists());
}

#[test]
fn no_other_file_is_overwritten() {
    let folder = Folder::new();
    folder
        .run("diff a.eds b.eds --keep-names pump.yaml")
        .exits(1);
    let curated = folder.read("pump.yaml") + "  0x2003:\n    unit: ms\n";
    folder.write("curated.yaml", curated);
    for (line, file) in [
        ("diff a.eds b.eds --keep-names", "a.eds"),
        ("diff a.eds b.eds --keep-names", "b.eds"),
        ("diff a.eds pump.yaml --keep-names", "pump.yaml"),
        ("diff curated.yaml b.eds --keep-names", "curated.yaml"),
    ] {
        let before = folder.read(file);
        let run = folder.run(&format!("{line} {file}")).exits(2);
        assert!(run.err.contains("would overwrite"), "{}", run.err);
        assert_eq!(folder.read(file), before);
    }
}

#[test]
fn a_folder_that_does_not_exist_is_named() {
    let run = Folder::new()
        .run("diff a.eds a.eds --keep-names absent/pump.yaml")
        .exits(1);
    assert!(run.err.contains("absent"), "{}", run.err);
}

#[test]
fn a_name_given_to_another_entry_is_a_warning() {
    let folder = Folder::new();
    folder.write("c.eds", B.replace("=Pressure", "=Speed"));
    let run = folder
        .run("diff a.eds c.eds --keep-names pump.yaml")
        .exits(1);
    let warning = "SPEED was 2000h:00, and the new file gives it to 2004h:00";
    assert!(run.err.contains(warning), "{}", run.err);
}

#[test]
fn a_dash_is_no_file_name() {
    let run = Folder::new()
        .run("diff a.eds b.eds --keep-names -")
        .exits(2);
    assert!(run.err.contains("needs a file"), "{}", run.err);
}
