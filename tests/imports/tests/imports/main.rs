//! No folder of any crate is in an import circle with a folder or file beside it, at any depth.
//!
//! A folder's `mod.rs` and the crate's root count as files of their own, for what they define
//! and use. Files of one folder may use each other.

#![allow(clippy::panic, clippy::unwrap_used)]

mod circles;
mod resolve;
mod scan;

use std::fs;
use std::path::{Path, PathBuf};

use scan::Crate;

/// The `lib.rs` and `main.rs` of each crate in `folder` and up to `depth` folders below it.
fn roots(folder: &Path, depth: u8) -> Vec<PathBuf> {
    let own = ["src/lib.rs", "src/main.rs"].map(|root| folder.join(root));
    let mut found = Vec::from_iter(own.into_iter().filter(|root| root.exists()));
    for inner in fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        if depth > 0 && inner.is_dir() && !inner.ends_with("target") {
            found.extend(roots(&inner, depth - 1));
        }
    }
    found
}

#[test]
fn no_crate_has_an_import_circle() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .nth(2)
        .unwrap();
    let roots = roots(workspace, 2);
    assert!(roots.contains(&workspace.join("canopen-codegen/src/lib.rs")));
    let mut report = String::new();
    for root in roots {
        let name = root.strip_prefix(workspace).unwrap();
        for circle in Crate::read(&root).circles() {
            let (members, steps) = (circle.members.join(", "), circle.steps.join("\n  "));
            report += &format!("\n{}: {members}\n  {steps}\n", name.display());
        }
    }
    assert!(report.is_empty(), "these import each other:\n{report}");
}

/// The members of each circle in a crate of these files.
fn circles_in(files: &[(&str, &str)]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let file = folder.path().join(name);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, text).unwrap();
    }
    let circles = Crate::read(&folder.path().join("lib.rs")).circles();
    circles.iter().map(|own| own.members.join(" ")).collect()
}

/// A crate in which `high/` uses `low/` and `top.rs` uses `high/`, with `text` in `low/part.rs`.
fn layered(text: &str) -> Vec<String> {
    circles_in(&[
        (
            "lib.rs",
            "mod high; mod low; mod top; pub use high::High as Renamed; pub use top::*;",
        ),
        ("top.rs", "pub struct Top(crate::Renamed);"),
        ("high/mod.rs", "mod part; pub use part::High;"),
        (
            "high/part.rs",
            "pub struct High(crate::low::Low); #[macro_export] macro_rules! high_up { () => {} }",
        ),
        ("low/mod.rs", "mod part; pub use self::part::Low;"),
        ("low/part.rs", &format!("pub struct Low; {text}")),
    ])
}

#[test]
fn a_use_that_points_back_is_caught_however_it_is_spelled() {
    for text in [
        "use crate::high::High;",
        "use crate::{low, high::{self}};",
        "use super::super::high::High;",
        "use crate::Renamed;",
        "pub use crate::high::High;",
        "use crate::*; fn f(_: Renamed) {}",
        "fn f() { let _ = vec![crate::high::High::new()]; }",
        "fn f() { crate::high_up!(); }",
        "mod inline { use super::super::super::Renamed; }",
    ] {
        assert_eq!(layered(text), ["high/ low/"], "{text}");
    }
    assert_eq!(layered("use crate::Top;"), ["high/ low/ top.rs"]);
}

#[test]
fn what_imports_nothing_is_no_circle() {
    for text in [
        "",
        "/// See [`crate::high::High`].\npub(in crate::low) fn f(high: u8) {}",
        "#[cfg(test)] mod tests { use crate::high::High; }",
        "use std::top::Top;",
    ] {
        assert_eq!(layered(text), [""; 0], "{text}");
    }
}

#[test]
fn a_circle_deeper_down_is_caught_and_one_among_files_is_not() {
    let nested = |text| {
        circles_in(&[
            ("lib.rs", "mod outer;"),
            (
                "outer/mod.rs",
                "mod a; mod b; mod inner; pub use inner::Inner; struct Outer(Inner);",
            ),
            ("outer/a.rs", "use super::{Inner, b::B}; pub struct A;"),
            ("outer/b.rs", "use super::a::A; pub struct B;"),
            ("outer/inner/mod.rs", "mod part; pub struct Inner;"),
            ("outer/inner/part.rs", text),
        ])
    };
    assert_eq!(nested(""), [""; 0]);
    assert_eq!(
        nested("use crate::outer::Outer;"),
        ["outer/inner/ outer/mod.rs"]
    );
    assert_eq!(
        nested("use crate::outer::b::B;"),
        ["outer/a.rs outer/b.rs outer/inner/"]
    );
}
