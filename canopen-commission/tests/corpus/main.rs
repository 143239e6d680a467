//! Backups and restores of vendors' files, which the suite `restore-corpus` runs.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod figures;
mod replacement;

use std::path::PathBuf;
use std::{env, fs};

use canopen_codegen::model::{Address, DataType, Entry, Value};
use canopen_codegen::{Description, Loader};

/// The vendors' descriptions.
fn files() -> Vec<PathBuf> {
    let shared = env::var_os("CANOPEN_SHARED").expect("CANOPEN_SHARED names the shared folder");
    let folders = ["corpus/files", "faults/real"].map(|name| PathBuf::from(&shared).join(name));
    let files = folders.iter().flat_map(|f| fs::read_dir(f).unwrap());
    let paths = files.map(|file| file.unwrap().path());
    let is_sheet = |path: &PathBuf| {
        path.extension()
            .is_some_and(|e| e == "eds" || e == "dcf" || e == "xdd")
    };
    paths.filter(is_sheet).collect()
}

/// The one file whose name ends so, after its owner or its repository.
fn path(name: &str) -> PathBuf {
    let ends = [format!("__{name}"), format!("+{name}")];
    let is_meant = |path: &PathBuf| ends.iter().any(|end| path.to_str().unwrap().ends_with(end));
    let mut found = files().into_iter().filter(is_meant);
    match (found.next(), found.next()) {
        (Some(path), None) => path,
        _ => panic!("{name} is not exactly one file"),
    }
}

fn load(name: &str) -> Description {
    Loader::new().load(path(name)).unwrap().description
}

/// Whether the entry is a vendor's or a profile's, and can be written and read back.
fn is_labelled(entry: &Entry) -> bool {
    entry.address.index >= 0x2000
        && entry.access.is_writable()
        && entry.access.is_readable()
        && entry.data_type != DataType::Domain
}

/// Another value than `held`.
fn other(held: &Value) -> Value {
    match held {
        Value::Integer(number) => Value::Integer(number ^ 1),
        Value::Real(real) => Value::Real(if *real == 1.0 { 2.0 } else { 1.0 }),
        Value::Text(_) => Value::Text("other".into()),
        Value::Bytes(_) => Value::Bytes(b"other".into()),
        _ => panic!("a node does not hold {held}"),
    }
}

/// Another value that the entry at `at` can have. A count cannot pass its object's entries.
fn changed(description: &Description, at: Address, held: &Value) -> Value {
    let entries = &description.objects[&at.index].entries;
    let last = entries.last().map_or(0, |entry| entry.address.sub);
    match *held {
        Value::Integer(count) if at.sub == 0 && last > 0 && count == last.into() => {
            Value::Integer(count - 1)
        }
        _ => other(held),
    }
}
