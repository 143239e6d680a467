//! The format's page is true.

use super::{file, load, with_bundled};
use crate::manual::{assert_names_every_word, blocks, page};

const PAGE: &str = "machine-file.md";

/// A block is a whole file, or keys of a node.
#[test]
fn every_snippet_loads() {
    let snippets = blocks(&page(PAGE), "yaml");
    assert!(snippets.len() > 3);
    for snippet in snippets {
        let node = match snippet.split(':').next().unwrap() {
            "version" => {
                let text = snippet.replace("devices/io", "io");
                with_bundled(file()).strict(true).load_text(text).unwrap();
                continue;
            }
            "inputs" => "device: io.yaml",
            _ => {
                "device: drive.yaml\naxis: {counts_per_revolution: 2000, mm_per_revolution: 4, velocity_unit: rpm, modes: []}"
            }
        };
        let keys = format!("\nid: 1\n{node}\n{snippet}").replace('\n', "\n  ");
        load(&format!("x:{keys}")).unwrap();
    }
}

#[test]
fn the_reference_names_every_key_word_and_code() {
    assert_names_every_word(PAGE, canopen_codegen::machine::SCHEMA, 60);
    let source = include_str!("../../../src/machine/reader/findings.rs");
    let codes = source.lines().filter(|line| line.contains(": Kind = "));
    let codes: Vec<_> = codes.filter_map(|line| line.split('"').nth(1)).collect();
    let page = page(PAGE);
    assert!(codes.len() > 5);
    for code in codes {
        assert!(page.contains(&format!("| `{code}` |")), "{code}");
    }
}
