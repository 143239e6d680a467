//! Real firmware pairs, against the counts in the corpus's README.

use std::{env, fs, path::Path};

use crate::Folder;

/// How the names of the old and the new file end, and the entries added, removed, retyped and
/// renamed.
const PAIRS: [(&str, &str, [usize; 4]); 5] = [
    (
        "1636-CANopen_Hw1.1_Fw1.09",
        "1636-CANopen_Hw1.1_Fw1.12",
        [8, 14, 0, 5],
    ),
    (
        "TMCC160-CANopen_Hw1.00_Fw3.00",
        "TMCC_160_Hw1.0_Fw3.14",
        [7, 25, 0, 0],
    ),
    (
        "605.3150.67-A-EK-2-60",
        "605.3150.67-B-EK-2-60",
        [13, 0, 0, 0],
    ),
    ("umc1bd90_v1.0.3", "umc1bd90_v1.0.4", [0, 0, 1, 0]),
    ("uio8ad_v1.0.1", "uio8ad_v1.0.3", [121, 199, 5, 385]),
];

fn folder_with(old: &str, new: &str) -> Folder {
    let shared = env::var_os("CANOPEN_SHARED").expect("CANOPEN_SHARED names the shared folder");
    let folder = Folder::new();
    for (name, end) in [("old.eds", old), ("new.eds", new)] {
        let files = fs::read_dir(Path::new(&shared).join("corpus/files")).unwrap();
        let mut paths = files.map(|file| file.unwrap().path());
        let path = paths.find(|path| path.file_stem().unwrap().to_string_lossy().ends_with(end));
        folder.write(name, fs::read(path.expect(end)).unwrap());
    }
    folder
}

#[test]
#[ignore = "needs the corpus in CANOPEN_SHARED"]
fn each_pair_gives_its_counts_both_ways() {
    for (old, new, [added, removed, retyped, renamed]) in PAIRS {
        let folder = folder_with(old, new);
        for (files, expected) in [
            ("old.eds new.eds", [added, removed, retyped, renamed]),
            ("new.eds old.eds", [removed, added, retyped, renamed]),
        ] {
            let breaks = expected[1] + expected[2] > 0;
            let run = folder.run(&format!("diff {files} --json"));
            let changes = run.exits(breaks.into()).changes();
            let count = |kind| changes.iter().filter(|c| c["kind"] == kind).count();
            let counts = ["added", "removed", "retyped", "renamed"].map(count);
            assert_eq!(counts, expected, "{old}: {files}");
        }
    }
}

#[test]
#[ignore = "needs the corpus in CANOPEN_SHARED"]
fn with_kept_names_no_renaming_breaks_unless_it_was_warned_of() {
    for (old, new, _) in PAIRS {
        let folder = folder_with(old, new);
        let warnings = folder
            .run("diff old.eds new.eds --keep-names kept.yaml")
            .err;
        for change in folder.run("diff old.eds kept.yaml --json").changes() {
            let is_naming = ["renamed", "group_renamed", "rust_name", "name_reused"]
                .contains(&change["kind"].as_str().unwrap());
            if is_naming && change["breaking"] == true {
                let warning = format!("{} cannot be kept", change["subject"].as_str().unwrap());
                assert!(warnings.contains(&warning), "{old}: {change}");
            }
        }
    }
}
