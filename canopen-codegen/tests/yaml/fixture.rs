//! Loads YAML that a test gives as text, and checks what is said about it.
//!
//! The text gets its `version` line here. The line that a finding must point at ends in `#!`.

use std::{fs, path::Path};

use canopen_codegen::{
    Description, Diagnostic, Diagnostics, Error, Loaded, Loader,
    model::{Address, Entry, Value},
};

/// A file that uses every key of the format.
pub const EVERY_KEY: &str = include_str!("every-key.yaml");

pub fn versioned(body: &str) -> String {
    format!("version: 1\n{body}")
}

/// Loads `body` as test.yaml in a folder that also holds `files`.
pub fn load_beside(loader: &Loader, files: &[(&str, &str)], body: &str) -> Result<Loaded, Error> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let path = folder.path().join("test.yaml");
    fs::write(&path, versioned(body)).unwrap();
    loader.load(path)
}

/// Loads YAML that must draw no warning.
#[track_caller]
pub fn load(body: &str) -> Description {
    let loader = Loader::new().strict(true);
    loader
        .load_text("test.yaml", versioned(body))
        .unwrap()
        .description
}

#[track_caller]
pub fn entry(description: &Description, index: u16, sub: u8) -> &Entry {
    description.entry(Address::new(index, sub)).unwrap()
}

pub fn subs(description: &Description, index: u16) -> Vec<u8> {
    let entries = description.objects[&index].entries.iter();
    entries.map(|entry| entry.address.sub).collect()
}

pub fn int(number: i128) -> Option<Value> {
    Some(Value::Integer(number))
}

/// A finding as `code: message (help)`.
pub fn told(found: &Diagnostic) -> String {
    let help = found.help().map(|help| format!(" ({help})"));
    format!(
        "{}: {}{}",
        found.code(),
        found.message(),
        help.unwrap_or_default()
    )
}

/// Checks that the only finding is `expected`, at the marked line of test.yaml.
#[track_caller]
pub fn assert_found(found: &Diagnostics, body: &str, expected: &str) {
    let text = versioned(body);
    let line = text.lines().position(|line| line.ends_with("#!")).unwrap() + 1;
    let all = found.iter().map(|found| {
        let file = found.file().and_then(Path::file_name);
        (
            file.and_then(|name| name.to_str()),
            found.line(),
            told(found),
        )
    });
    let wanted = (Some("test.yaml"), Some(line), expected.to_owned());
    assert_eq!(all.collect::<Vec<_>>(), [wanted], "in:\n{text}");
}

#[track_caller]
pub fn refused(body: &str, expected: &str) {
    let Err(error) = Loader::new().load_text("test.yaml", versioned(body)) else {
        panic!("this loads:\n{body}");
    };
    assert_found(error.diagnostics(), body, expected);
}

/// Checks each case in a table: YAML, then `=>` and the finding. Every case follows `prelude`.
#[track_caller]
pub fn all_refused(prelude: &str, table: &str) {
    each_case(table, |body, expected| {
        refused(&format!("{prelude}\n{body}"), expected)
    });
}

/// Runs every case, so that one failure does not hide the next.
#[track_caller]
pub fn each_case(table: &str, check: impl Fn(&str, &str) + std::panic::RefUnwindSafe) {
    let mut failures = 0;
    for case in table.trim_matches('\n').split("\n\n") {
        let (body, expected) = case.split_once("\n=> ").unwrap();
        let body = match body.contains("#!") {
            true => body.to_owned(),
            false => format!("{body} #!"),
        };
        failures += usize::from(std::panic::catch_unwind(|| check(&body, expected)).is_err());
    }
    assert_eq!(failures, 0);
}
