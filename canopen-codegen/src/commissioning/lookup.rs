//! Finding the entry that a user means.

use std::fmt;

use crate::model::{Address, Description, Entry, Object, ObjectKind};
use crate::names::{Names, StandardNames};
use crate::printable;
use canopen_core::parse::{self, AddressDialect};

use crate::commissioning::spelling::{fold, nearest};

/// The most entries that an error lists.
const LISTED: usize = 8;

/// Why a name or an address stands for no single entry.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LookupError {
    /// What went wrong.
    problem: String,
    /// The entries that may have been meant, the likeliest first, each with a name that finds it.
    pub suggestions: Vec<(Address, String)>,
}

impl fmt::Display for LookupError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.problem))?;
        let shown = |(at, name): &(Address, String)| format!("{name} ({at})");
        match self.suggestions.as_slice() {
            [] => Ok(()),
            [only] => write!(f, "\ndid you mean {}?", shown(only)),
            several => {
                f.write_str("\ndid you mean one of these?")?;
                let mut lines = several.iter().map(shown);
                lines.try_for_each(|line| write!(f, "\n  {line}"))
            }
        }
    }
}

impl std::error::Error for LookupError {}

/// Reads `0x6041`, `6041h`, `0x1018:2`, `0x1018.2`, `6410h:0A`, or `6410subA` as in an EDS.
///
/// After an index in the form `0x…` the sub-index is decimal unless marked as hex. After one in the
/// form `…h` two digits are hex, so that an address can be typed as messages print it.
pub fn parse_address(text: &str) -> Option<Address> {
    parse::address(text, AddressDialect::CommandLine)
}

/// An entry's name in words, with that of its array or record: `Identity: Vendor-ID`.
pub fn entry_name(description: &Description, entry: &Entry) -> String {
    let name = match description.objects.get(&entry.address.index) {
        Some(group) if group.kind != ObjectKind::Variable && !entry.name.contains(&group.name) => {
            format!("{}: {}", group.name, entry.name)
        }
        _ => entry.name.clone(),
    };
    printable(&name).into_owned()
}

/// The entry that `object` stands for: an [address](parse_address), a Rust name, or a name as the
/// description spells it. Case and punctuation do not matter. An entry of a record is found as
/// `record.entry`, or by its own name if no other has it.
///
/// A [standard name](StandardNames) finds its entry too, unless the description calls another one
/// so. `standard.` before it always means the standard's.
///
/// # Errors
/// If there is no such entry, or several. The error suggests the nearest names.
pub fn find_entry<'a>(
    description: &'a Description,
    object: &str,
) -> Result<&'a Entry, LookupError> {
    let (object, standard) = (object.trim(), StandardNames::new(description));
    find_own(description, object, &standard).or_else(|error| {
        let entry = standard.find(object).and_then(|at| description.entry(at));
        entry.ok_or(error)
    })
}

/// The record or array that has this name, where [`find_entry`] finds no single entry.
pub fn find_group<'a>(description: &'a Description, name: &str) -> Option<&'a Object> {
    group_named(description, &Names::new(description), &fold(name))
}

fn group_named<'a>(
    description: &'a Description,
    names: &Names,
    folded: &str,
) -> Option<&'a Object> {
    description.objects.values().find(|group| {
        let module = names.group(group.index).map(|name| fold(&name.module));
        module.is_some_and(|module| module == folded || fold(&group.name) == folded)
    })
}

/// The entry with this address, or with this name in the description.
fn find_own<'a>(
    description: &'a Description,
    object: &str,
    standard: &StandardNames,
) -> Result<&'a Entry, LookupError> {
    let names = Names::new(description);
    let path = |entry: &Entry| {
        let path = names.entry(entry.address).map(|name| name.path());
        path.unwrap_or_default().replace("::", ".").to_lowercase()
    };
    let error = |problem: String, entries: Vec<&Entry>| LookupError {
        problem,
        suggestions: (entries.into_iter().take(LISTED))
            .map(|entry| (entry.address, path(entry)))
            .collect(),
    };
    let members = |index: u16| {
        let entries = description.objects.get(&index).map(|group| &group.entries);
        let entries = entries.into_iter().flatten();
        entries.filter(|entry| entry.address.sub > 0).collect()
    };
    let device = &description.name;

    if let Some(address) = parse_address(object) {
        let problem = || format!("the description of {device} has no entry {address}");
        let entry = description.entry(address);
        return entry.ok_or_else(|| error(problem(), members(address.index)));
    }
    if let Some(entry) = names.find(object).and_then(|at| description.entry(at)) {
        return Ok(entry);
    }

    let wanted = fold(object);
    let spellings = |entry: &Entry| {
        let full = entry_name(description, entry);
        [fold(&path(entry)), fold(&full), fold(&entry.name)]
    };
    let named = |entry: &&Entry| !wanted.is_empty() && spellings(entry).contains(&wanted);
    let found: Vec<_> = description.entries().filter(named).collect();
    match (found.as_slice(), group_named(description, &names, &wanted)) {
        ([entry], None) => Ok(entry),
        (_, Some(group)) => {
            let problem = format!("`{object}` is a group of entries");
            Err(error(problem, members(group.index)))
        }
        ([], None) => {
            let unmarked = parse_address(&format!("0x{object}"));
            let near = match unmarked.and_then(|at| description.entry(at)) {
                Some(entry) => vec![entry],
                None => nearest(&wanted, description.entries(), |entry| {
                    let name = standard.entry(entry.address).map(|name| fold(&name.path()));
                    spellings(entry).into_iter().chain(name)
                }),
            };
            let problem = format!("{device} has no entry named `{object}`");
            Err(error(problem, near))
        }
        _ => {
            let problem = format!("{} entries are named `{object}`", found.len());
            Err(error(problem, found))
        }
    }
}
