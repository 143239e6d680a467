//! What holds for every file.

use std::{collections::BTreeSet, fs};

use canopen_codegen::{
    Loader,
    model::{Entry, Mappable},
    names::Names,
};
use encoding_rs::WINDOWS_1252;

use crate::corpus::CORPUS;

/// What an EDS can say about an entry.
fn as_in_eds(entry: &Entry) -> Entry {
    let mut as_in_eds = entry.clone();
    (as_in_eds.description, as_in_eds.unit) = (None, None);
    if as_in_eds.mappable != Mappable::No {
        as_in_eds.mappable = Mappable::Both;
    }
    as_in_eds
}

#[test]
#[ignore = "needs the corpus"]
fn survives_export_to_eds_and_dcf() {
    for (path, loaded) in CORPUS.iter() {
        let first = &loaded.description;
        let again = Loader::new().load_text("again.eds", first.to_dcf());
        let again = again.unwrap().description;
        assert_eq!(first.entries().count(), again.entries().count(), "{path:?}");
        for (first, again) in first.entries().zip(again.entries()) {
            assert_eq!(as_in_eds(first), as_in_eds(again), "{path:?}");
        }
        for (first, again) in first.objects.values().zip(again.objects.values()) {
            assert_eq!(
                (&first.name, first.kind),
                (&again.name, again.kind),
                "{path:?}"
            );
        }
        assert_eq!(first.default_pdos(), again.default_pdos(), "{path:?}");
        assert_eq!(first.identity, again.identity, "{path:?}");

        let sheet = Loader::new().load_text("again.eds", first.to_eds());
        let unconfigured = first.entries().map(|entry| {
            let mut entry = as_in_eds(entry);
            entry.configured = None;
            entry
        });
        let sheet = sheet.unwrap().description;
        assert!(sheet.entries().map(as_in_eds).eq(unconfigured), "{path:?}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn reads_the_same_as_notepad_saves_it_in_utf_16() {
    for (path, loaded) in CORPUS.iter() {
        let bytes = fs::read(path).unwrap();
        let text =
            str::from_utf8(&bytes).map_or_else(|_| WINDOWS_1252.decode(&bytes).0, Into::into);
        let text = format!("\u{FEFF}{}", text.lines().collect::<Vec<_>>().join("\r\n"));
        let saved: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let again = Loader::new().load_text(path, saved).unwrap();
        assert!(again.description == loaded.description, "{path:?}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn each_entry_has_a_name_of_its_own_and_limits_that_are_advice() {
    for (path, loaded) in CORPUS.iter() {
        let names = Names::new(&loaded.description);
        let mut taken = BTreeSet::new();
        for entry in loaded.description.entries() {
            let name = names.entry(entry.address).unwrap().path();
            assert!(
                syn::parse_str::<syn::Path>(&name).is_ok(),
                "{path:?}: {name}"
            );
            assert!(taken.insert(name), "{path:?}: {}", entry.address);
            assert!(!entry.low_enforced && !entry.high_enforced);
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn each_warning_has_its_file_and_line() {
    for (path, loaded) in CORPUS.iter() {
        for warning in &loaded.warnings {
            assert_eq!(warning.file(), Some(&**path));
            assert!(warning.line().is_some(), "{warning}");
        }
    }
}
