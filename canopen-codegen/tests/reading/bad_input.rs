//! What cannot be read gets an error that names the cause, and nothing causes a panic.

use canopen_codegen::{Description, Loader, MAX_ENTRIES, MAX_FILE_SIZE, model::DataType::*, rust};
use proptest::{prelude::*, sample::Index, test_runner::RngSeed};

use crate::sample::*;

#[test]
fn a_missing_file_or_a_folder() {
    let folder = tempfile::tempdir().unwrap();
    for path in [folder.path().join("absent.eds"), folder.path().into()] {
        let error = Description::load(&path).unwrap_err();
        assert_eq!(error.code(), "io");
        assert!(
            error
                .to_string()
                .contains(&format!("cannot read {}", path.display()))
        );
    }
}

#[test]
fn files_of_other_kinds() {
    let ethernet_ip = "$ EZ-EDS\n[File]\n  DescText = \"Valve\";\n[Device]\n  VendCode = 1;\n";
    let noise: Vec<u8> = (0..=255).cycle().take(4096).collect();
    for (bytes, code, cause) in [
        (&b""[..], "empty-file", "empty"),
        (b"\xEF\xBB\xBF \r\n", "empty-file", "empty"),
        (&[0; 512], "binary-file", "binary"),
        (&noise, "binary-file", "binary"),
        (
            b"PK\x03\x04\x14\0\0\0\x08\0pump.eds",
            "binary-file",
            "unpack",
        ),
        (ethernet_ip.as_bytes(), "not-canopen", "EtherNet/IP"),
        (b"<!DOCTYPE html>\n<p>[1000]", "not-canopen", "web page"),
        (b"%PDF-1.7\n1 0 obj", "not-canopen", "PDF"),
        (
            b"{\\rtf1\\ansi\n[1000]\\par\nDataType=7\\par\n}",
            "not-canopen",
            "rich text",
        ),
        (
            b"version https://git-lfs.github.com/spec/v1\n",
            "not-canopen",
            "Git LFS",
        ),
        (b"Dear customer,\n", "no-objects", "no CANopen objects"),
        (
            b"[FileInfo]\nFileName=a.eds\n",
            "no-objects",
            "no CANopen objects",
        ),
    ] {
        let error = refusal("pump.eds", bytes);
        assert_eq!(
            (error.code(), error.diagnostics().len()),
            (code, 1),
            "{error}"
        );
        let text = error.to_string();
        assert!(text.contains(cause) && text.contains("pump.eds"), "{text}");
    }
}

#[test]
fn a_file_over_the_limit() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(MAX_FILE_SIZE as u64 + 1).unwrap();
    let error = Description::load(file.path()).unwrap_err();
    assert_eq!(error.code(), "file-too-large");
    assert!(error.to_string().contains("32 MiB"));
}

#[test]
fn compact_objects_that_expand_past_the_limit() {
    let arrays = |count: usize, keys: &str| -> std::string::String {
        let names = (0x2000..).take(count).map(|index| format!("{index:X}"));
        names.map(|name| section(&name, String, keys)).collect()
    };
    let long = format!("CompactSubObj=254\nDefaultValue={}", "x".repeat(200_000));
    for (text, limit) in [
        (
            arrays(MAX_ENTRIES / 254 + 1, "CompactSubObj=254"),
            "100000 entries",
        ),
        (arrays(1, &long), "32 MiB"),
        (arrays(1, "CompactSubObj=0xFFFFFFFF"), "255 sub-entries"),
    ] {
        let error = refusal("pump.eds", text);
        assert_eq!(error.code(), "too-many-entries");
        assert!(error.to_string().contains(limit), "{error}");
    }
}

#[test]
fn a_file_that_was_cut_short_names_what_is_missing() {
    let loaded = load(PUMP.split("[2001]").next().unwrap());
    assert_eq!(loaded.codes(), ["missing-object"]);
}

#[test]
fn a_vendors_file_has_no_variants() {
    let error = Loader::new()
        .variant("big")
        .load_text("pump.eds", PUMP)
        .unwrap_err();
    assert_eq!(error.code(), "no-such-choice");
}

const SPLINTERS: &[&str] = &[
    "",
    "\n",
    "[",
    "]",
    "=",
    "-",
    "\"",
    "\\",
    "<",
    "&",
    "é",
    "\0",
    "\x1B",
    "sub",
    "0x",
    "$NODEID",
    "FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF",
    "\nCompactSubObj=3\n",
    "\nCompactPDO=255\nNrOfTXPDO=2\n",
];

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(306),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_file_is_refused_or_can_be_used(
        clean in prop::sample::select(&[PUMP, include_str!("pump.xdd")][..]),
        edits in prop::collection::vec((any::<Index>(), 0..9_usize, prop::sample::select(SPLINTERS)), 1..6),
    ) {
        let mut bytes = clean.as_bytes().to_vec();
        for (at, length, splinter) in edits {
            let at = at.index(bytes.len() - length);
            bytes.splice(at..at + length, splinter.bytes());
        }
        let messages = match Loader::new().load_text("pump.eds", bytes) {
            Ok(loaded) => {
                prop_assert!(!rust::generate(&loaded.description).contains("compile_error"));
                let again = load(loaded.description.to_eds()).description;
                prop_assert_eq!(again.entries().count(), loaded.description.entries().count());
                loaded.warnings.to_string()
            }
            Err(error) => error.to_string(),
        };
        prop_assert!(!messages.contains(|c: char| c.is_control() && c != '\n'));
    }
}
