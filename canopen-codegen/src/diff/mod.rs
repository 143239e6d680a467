//! What changed between two descriptions, and what that does to a program.
//!
//! Descriptions are compared, not files, so format, layout, order and the spelling of keys and
//! numbers make no difference. [`KeptNames`] carries the old Rust names over to the new one.
//!
//! ```
//! use canopen_codegen::Loader;
//! use canopen_codegen::diff::{ChangeKind, Diff};
//!
//! let load = |keys: &str| {
//!     let eds = format!("[2000]\nParameterName=Speed\nAccessType=rw\n{keys}");
//!     Loader::new().load_text("pump.eds", eds).map(|loaded| loaded.description)
//! };
//! let diff = Diff::new(&load("DataType=0x0006")?, &load("DataType=0x0007")?);
//!
//! assert_eq!(diff.changes()[0].kind, ChangeKind::Retyped);
//! assert!(diff.is_breaking());
//! # Ok::<(), canopen_codegen::Error>(())
//! ```

mod change;
mod device;
mod entries;
mod keep;
mod kept_file;
mod meanings;
mod naming;
mod pdos;
mod report;

use std::collections::BTreeMap;

pub use change::{Change, ChangeKind};
pub use keep::{KeptNames, NameConflict};
pub use kept_file::BaseFile;

use crate::model::{Address, Description};
use crate::names::Names;

/// The changes from one description to another. `Display` gives a report for people.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diff {
    changes: Vec<Change>,
}

impl Diff {
    /// Compares `old` with `new`.
    pub fn new(old: &Description, new: &Description) -> Self {
        let (old, new) = (Bindings::new(old), Bindings::new(new));
        let mut changes = entries::compare(&old, &new);
        changes.extend(naming::compare(&old, &new));
        changes.extend(pdos::compare(&old, &new));
        changes.extend(device::compare(&old, &new));
        changes.sort_by_key(|change| (change.address.is_none(), change.address, change.kind));
        Self { changes }
    }

    /// The changes in the order of their address, at most one for each address and kind.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// Whether any change is [breaking](Change::breaking).
    pub fn is_breaking(&self) -> bool {
        self.changes.iter().any(|change| change.breaking)
    }

    /// The number of changes of one kind.
    pub fn count(&self, kind: ChangeKind) -> usize {
        self.changes.iter().filter(|c| c.kind == kind).count()
    }
}

/// One side of a comparison: a description and the Rust names that it is generated with.
struct Bindings<'a> {
    description: &'a Description,
    names: Names,
    /// The entry that each path reaches, deprecated paths included.
    targets: BTreeMap<String, Address>,
}

impl<'a> Bindings<'a> {
    fn new(description: &'a Description) -> Self {
        let names = Names::new(description);
        let paths = |(address, _)| names.paths(address).map(move |path| (path, address));
        let targets = names.entries().flat_map(paths).collect();
        Self {
            description,
            names,
            targets,
        }
    }

    /// The path of the entry at `address`.
    fn path(&self, address: Address) -> String {
        self.names.paths(address).next().unwrap_or_default()
    }

    /// A change to the entry at `address`, which goes by the path that it has here.
    fn change(&self, kind: ChangeKind, address: Address) -> Change {
        Change::new(kind, Some(address), self.path(address))
    }
}

/// Every key of either map in order, with what each has under it.
fn paired<K: Ord, V>(
    old: impl IntoIterator<Item = (K, V)>,
    new: impl IntoIterator<Item = (K, V)>,
) -> BTreeMap<K, (Option<V>, Option<V>)> {
    let old = old.into_iter().map(|(key, old)| (key, (Some(old), None)));
    let mut pairs: BTreeMap<_, _> = old.collect();
    for (key, new) in new {
        pairs.entry(key).or_insert((None, None)).1 = Some(new);
    }
    pairs
}

/// The items with commas between them, or `none`.
fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    match items.is_empty() {
        true => "none".into(),
        false => items.join(", "),
    }
}
