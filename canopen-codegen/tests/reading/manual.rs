//! docs/eds.md is true.

use std::{collections::BTreeSet, fs, path::Path};

use canopen_codegen::{
    MAX_ENTRIES, MAX_FILE_SIZE,
    model::{Address, DataType},
};

use crate::sample::{load, section};

const PAGE: &str = include_str!("../../../docs/eds.md");

/// The cells of the table rows under `heading` that start with code.
fn rows(heading: &str) -> impl Iterator<Item = Vec<&'static str>> {
    let (_, rest) = PAGE.split_once(&format!("# {heading}\n")).unwrap();
    let lines = rest.lines().take_while(|line| !line.starts_with('#'));
    let rows = lines.filter_map(|line| line.strip_prefix("| `"));
    rows.map(|row| {
        row.split('|')
            .map(|cell| cell.trim_matches([' ', '`']))
            .collect()
    })
}

/// Every quoted word with a hyphen in the source at `path`.
fn collect_codes(path: &Path, codes: &mut BTreeSet<String>) {
    if path.is_dir() {
        let files = fs::read_dir(path).unwrap().map(|file| file.unwrap().path());
        // The YAML and machine readers have tables of their own, and the emitters report nothing.
        let others = ["yaml", "machine", "rust"];
        let readers = files.filter(|file| !others.iter().any(|other| file.ends_with(other)));
        return readers.for_each(|file| collect_codes(&file, codes));
    }
    let is_word = |word: &str| {
        !word.is_empty()
            && word
                .bytes()
                .all(|b| b.is_ascii_lowercase() || b.is_ascii_digit())
    };
    let source = fs::read_to_string(path).unwrap_or_default();
    let quoted = source
        .split('"')
        .filter(|text| text.contains('-') && text.split('-').all(is_word));
    codes.extend(quoted.map(String::from));
}

#[test]
fn the_tables_list_every_code_and_no_other() {
    let mut codes = BTreeSet::from(["io".to_owned()]);
    collect_codes(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        &mut codes,
    );
    // A spelling of `$NODEID`.
    codes.remove("node-id");
    let listed = rows("Warnings").chain(rows("Errors"));
    let listed: BTreeSet<_> = listed.map(|row| row[0].to_owned()).collect();
    let differing: Vec<_> = codes.symmetric_difference(&listed).collect();
    assert!(differing.is_empty(), "{differing:?}");
}

#[test]
fn the_codes_of_a_machine_file_are_on_its_page_or_that_of_yaml() {
    let mut codes = BTreeSet::new();
    collect_codes(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("src/machine"),
        &mut codes,
    );
    // A kind of bus.
    assert!(codes.remove("slcan-tcp"));
    let pages = [
        include_str!("../../../docs/machine-file.md"),
        include_str!("../../../docs/yaml-format.md"),
    ];
    codes.retain(|code| {
        !pages
            .iter()
            .any(|page| page.contains(&format!("| `{code}` |")))
    });
    assert_eq!(codes, BTreeSet::new());
}

#[test]
fn values_are_read_as_the_table_says() {
    assert!(rows("Values").count() > 10);
    for row in rows("Values") {
        let data_type = DataType::ALL
            .iter()
            .find(|known| known.to_string() == row[1]);
        let default = format!("DefaultValue={}", row[0]);
        let loaded = load(section("2000", *data_type.unwrap(), &default));
        let entry = loaded.description.entry(Address::new(0x2000, 0)).unwrap();
        let read = entry.default.as_ref().map(ToString::to_string);
        assert_eq!(read.as_deref().unwrap_or("nothing"), row[2], "{default}");
        assert!(read.is_some() || !loaded.warnings.is_empty(), "{default}");
    }
}

#[test]
fn the_limits_are_those_of_the_reader() {
    assert!(PAGE.contains(&format!("over {} MiB", MAX_FILE_SIZE >> 20)));
    assert!(PAGE.contains(&format!("over {MAX_ENTRIES} entries")));
}
