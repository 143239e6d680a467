//! Backups and restores of vendors' files, which the suite `restore-corpus` runs.

#![allow(clippy::unwrap_used, clippy::panic)]

mod figures;

use std::path::PathBuf;
use std::{env, fs};

use canopen_codegen::model::{DataType, Entry, Value};
use canopen_codegen::{Description, Loader};

/// The vendors' files, each with the part of its name after `__`.
fn files() -> Vec<(String, PathBuf)> {
    let shared = env::var_os("CANOPEN_SHARED").expect("CANOPEN_SHARED names the shared folder");
    let folders = ["corpus/files", "faults/real"].map(|name| PathBuf::from(&shared).join(name));
    let paths = folders.iter().flat_map(|f| fs::read_dir(f).unwrap());
    let named = paths.filter_map(|file| {
        let path = file.unwrap().path();
        let name = path.file_name()?.to_str()?.split_once("__")?.1.to_owned();
        Some((name, path))
    });
    named.collect()
}

fn path(name: &str) -> PathBuf {
    let mut found = files().into_iter().filter(|(own, _)| own == name);
    match (found.next(), found.next()) {
        (Some((_, path)), None) => path,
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
