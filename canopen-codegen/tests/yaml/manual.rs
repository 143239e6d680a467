//! The manual's pages on the format are true.

use std::{collections::BTreeSet, fs};

use canopen_codegen::Loader;
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};
use serde_json::Value;

pub fn page(name: &str) -> String {
    fs::read_to_string(format!("{}/../docs/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The fenced blocks of a page that are in `language`.
pub fn blocks(page: &str, language: &str) -> Vec<String> {
    let mut blocks = Vec::new();
    let mut open = None;
    for event in Parser::new(page) {
        match event {
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(name))) if *name == *language => {
                open = Some(String::new());
            }
            Event::Text(text) => open.iter_mut().for_each(|block| *block += &text),
            _ => blocks.extend(open.take()),
        }
    }
    blocks
}

/// A block is a whole file, or the next part of one: it then has the blocks before it, up to
/// the last whole file, as its base. The page's `ini` block is vendor/pump.eds.
#[test]
fn every_snippet_loads_without_a_warning() {
    for name in ["yaml-format.md", "adding-a-drive.md"] {
        let page = page(name);
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("vendor")).unwrap();
        fs::write(
            folder.path().join("vendor/pump.eds"),
            blocks(&page, "ini").concat(),
        )
        .unwrap();
        let snippets = blocks(&page, "yaml");
        assert!(snippets.len() > 3, "{name}");
        for (n, snippet) in (1..).zip(snippets) {
            let text = match snippet.contains("version: 1") {
                true => snippet,
                false => format!("version: 1\nbase: {}.yaml\n{snippet}", n - 1),
            };
            let path = folder.path().join(format!("{n}.yaml"));
            fs::write(&path, &text).unwrap();
            let mut loader = Loader::new().strict(true);
            if text.contains("\nvariants:") {
                loader = loader.variant("large");
            }
            loader
                .load(path)
                .unwrap_or_else(|error| panic!("{name}: {error}"));
        }
    }
}

/// Every key and every fixed word under `schema`.
fn collect(schema: &Value, words: &mut BTreeSet<String>) {
    let keys = schema["properties"]
        .as_object()
        .into_iter()
        .flat_map(|map| map.keys());
    words.extend(keys.cloned());
    let fixed = schema["enum"].as_array().into_iter().flatten();
    words.extend(fixed.filter_map(Value::as_str).map(String::from));
    let members = schema.as_object().into_iter().flat_map(|map| map.values());
    for inner in members.chain(schema.as_array().into_iter().flatten()) {
        collect(inner, words);
    }
}

/// Checks that the page `name` has every key and word of `schema`, which are more than `least`.
#[track_caller]
pub fn assert_names_every_word(name: &str, schema: &str, least: usize) {
    let mut words = BTreeSet::new();
    collect(&serde_json::from_str(schema).unwrap(), &mut words);
    assert!(words.len() > least);
    let page = page(name);
    let named: BTreeSet<_> = page
        .split(|c: char| !c.is_alphanumeric() && !"_/".contains(c))
        .collect();
    words.retain(|word| !named.contains(word.as_str()));
    assert_eq!(words, BTreeSet::new());
}

#[test]
fn the_reference_names_every_key_and_word() {
    assert_names_every_word("yaml-format.md", canopen_codegen::yaml::SCHEMA, 150);
}

#[test]
fn the_reference_lists_every_code() {
    let source = include_str!("../../src/yaml/problem.rs");
    let codes = source
        .lines()
        .filter_map(|line| line.split_once(" = \"")?.1.strip_suffix("\","));
    let page = page("yaml-format.md");
    let (listed, missing): (Vec<_>, Vec<_>) =
        codes.partition(|code| page.contains(&format!("| `{code}` |")));
    assert!(listed.len() > 20 && missing.is_empty(), "{missing:?}");
}
