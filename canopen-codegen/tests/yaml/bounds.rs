//! No file, however small, takes unbounded memory or stack, or makes the reader panic.

use canopen_codegen::{Error, Loader};
use proptest::{prelude::*, sample::Index, test_runner::RngSeed};

use crate::fixture::{EVERY_KEY, load_beside, versioned};

#[track_caller]
fn assert_limit(error: &Error, message: &str) {
    let mut found = error.diagnostics().iter();
    let limit = found.find(|found| found.code() == "expansion-limit");
    assert_eq!(limit.map(|found| found.message()), Some(message), "{error}");
    assert!(limit.unwrap().line().is_some());
}

fn failure(body: &str) -> Error {
    Loader::new()
        .load_text("a.yaml", versioned(body))
        .unwrap_err()
}

#[test]
fn nesting_is_bounded() {
    let by_alias = (1..100).map(|n| format!("a{n}: &a{n} [*a{}]\n", n - 1));
    for body in [
        format!("name: {}", "[".repeat(100_000)),
        format!("name: {}", "{a: ".repeat(100_000)),
        format!("name:\n{}a", "- ".repeat(100_000)),
        format!("a0: &a0 []\n{}", by_alias.collect::<String>()),
    ] {
        assert_limit(&failure(&body), "nested more than 32 levels deep");
    }
}

#[test]
fn aliases_are_bounded() {
    let level = |n: usize| format!("a{n}: &a{n} [{}]\n", format!("*a{},", n - 1).repeat(10));
    let laughs = format!("a0: &a0 ha\n{}", (1..20).map(level).collect::<String>());
    assert_limit(&failure(&laughs), "aliases expand to more than 8 MiB");
    assert_limit(
        &failure("device: &a {identity: *a}"),
        "this alias stands inside its own anchor",
    );
}

#[test]
fn a_list_is_bounded() {
    let error = failure(&format!("remove: [{}1]", "1,".repeat(250_000)));
    assert_limit(&error, "this has more than 200000 keys and values");
}

#[test]
fn runs_are_bounded() {
    let text = "x".repeat(10_000);
    let keys = format!("name: {text}, kind: array, type: u8, access: rw, entries: {{1..255: }}");
    let error = failure(&format!("objects: {{0x1000..0xFFFF: {{{keys}}}}}"));
    assert_limit(&error, "runs expand to more than 96 MiB");
}

#[test]
fn the_chain_of_bases_is_bounded() {
    let file = |n: usize| {
        (
            format!("{n}.yaml"),
            versioned(&format!("base: {}.yaml", n + 1)),
        )
    };
    let files: Vec<_> = (0..20).map(file).collect();
    let files: Vec<_> = files
        .iter()
        .map(|(name, text)| (&**name, &**text))
        .collect();
    let error = load_beside(&Loader::new(), &files, "base: 0.yaml").unwrap_err();
    assert_limit(&error, "a description is made of at most 16 files");
}

#[test]
fn the_findings_are_bounded() {
    let body: String = (0..5000).map(|n| format!("key{n}: 1\n")).collect();
    assert_eq!(failure(&body).diagnostics().len(), 200);
}

const WORDS: &[&str] = &[
    "0",
    "-1",
    "255",
    "64",
    "0xFFFF",
    "0..255",
    "0x1600",
    "0x2000",
    "0x2100:0",
    "none",
    "''",
    "~",
    "[]",
    "{}",
    "é",
    "1e308",
    ".nan",
    "bool",
    "string",
    "f32",
    "u64",
    "variable",
    "record",
    "ro",
    "$NODEID-0x7FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF",
    "0x7FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// Either there is an error with a line, or the description survives an export.
    #[test]
    fn a_changed_word_never_panics(place: Index, word in prop::sample::select(WORDS)) {
        let is_end = |c| matches!(c, ',' | '}' | ']' | '\n');
        let starts: Vec<_> = EVERY_KEY.match_indices(": ").map(|(at, _)| at + 2).collect();
        let (before, rest) = EVERY_KEY.split_at(*place.get(&starts));
        let text = format!("{before}{word}{}", &rest[rest.find(is_end).unwrap()..]);
        match Loader::new().load_text("a.yaml", text) {
            Ok(loaded) => {
                let again = Loader::new().load_text("b.yaml", loaded.description.to_yaml());
                prop_assert_eq!(again.unwrap().description.to_markdown(), loaded.description.to_markdown());
            }
            Err(error) => prop_assert!(error.diagnostics().iter().all(|own| own.line().is_some())),
        }
    }
}
