//! `canopenctl diff` from end to end, and what a program sees of a firmware upgrade.

#![allow(missing_docs, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod compiling;
mod corpus;
mod formats;
mod keep_names;
mod report;

use std::{fs, path::PathBuf, process::Command};

use serde_json::Value;

/// Two revisions of one device. From A to B, 2000h, 2100h and 2100h:01 are renamed, 2001h is
/// retyped, 2002h is removed, 2003h has another default and 2004h is added.
const A: &str = include_str!("a.eds");
const B: &str = include_str!("b.eds");

/// A temporary folder that `canopenctl` runs in.
struct Folder(tempfile::TempDir);

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    /// A folder with `a.eds` and `b.eds`.
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("a.eds", A);
        folder.write("b.eds", B);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs `canopenctl` with the words of `line`.
    fn run(&self, line: &str) -> Run {
        self.execute(Command::new(env!("CARGO_BIN_EXE_canopenctl")).args(line.split(' ')))
    }

    fn execute(&self, command: &mut Command) -> Run {
        let output = command.current_dir(self.0.path()).output().unwrap();
        Run {
            status: output.status.code().unwrap(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    #[track_caller]
    fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        self
    }

    /// The `changes` of `diff --json`.
    fn changes(&self) -> Vec<Value> {
        let report: Value = serde_json::from_str(&self.out).unwrap();
        report["changes"].as_array().unwrap().clone()
    }

    /// The kind of each breaking change.
    fn breaking(&self) -> Vec<Value> {
        let changes = self.changes().into_iter();
        let breaking = changes.filter(|change| change["breaking"] == true);
        breaking.map(|change| change["kind"].clone()).collect()
    }
}
