//! Written against release 0.1.0. No file in this folder is ever edited: if one of these tests
//! fails, so does a user's program.

// A later release may deprecate what is used here, and a later Rust may have more lints.
#![allow(warnings, clippy::all)]

mod backup;
mod every_key;
mod futures;
mod program;

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn path(name: &str) -> String {
    format!("{}/frozen/{name}", env!("CARGO_MANIFEST_DIR"))
}
