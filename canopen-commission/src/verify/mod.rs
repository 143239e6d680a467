//! Holding a live node against its description.

mod corrections;

use canopen_codegen::model::{Address, DataType, Description, Entry};
use canopen_codegen::rust::expected_identity;
use canopen_runtime::{AbortCode, Identity, IdentityPolicy, Node, Uploaded};

use crate::Error;
use crate::transfer::{decode, optional};

/// How an entry on a node departs from its description.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Departure {
    /// The node does not have it.
    Missing,
    /// It has this many bytes, which its type has not.
    Size(usize),
    /// It cannot be read.
    WriteOnly,
}

/// What holding a node against a description showed.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Verification {
    /// What the node reports in 1018h.
    pub identity: Identity,
    /// Whether that is another vendor, product or major revision than the description states.
    pub wrong_identity: bool,
    /// The node's device profile, if it is not the description's.
    pub wrong_profile: Option<u16>,
    /// The entries that depart from the description.
    pub departures: Vec<(Address, Departure)>,
    /// How many entries are there, with the size described.
    pub confirmed: usize,
    /// Entries that reading can neither confirm nor refute, each with the reason.
    pub unchecked: Vec<(Address, String)>,
}

impl Verification {
    /// Whether nothing speaks against the description.
    pub fn passed(&self) -> bool {
        !self.wrong_identity && self.wrong_profile.is_none() && self.departures.is_empty()
    }
}

/// Reads every entry of `description` from `node`, and calls `progress` with the entries done and
/// the total. This only reads.
///
/// # Errors
/// If the node stops answering.
pub fn verify(
    node: &Node,
    description: &Description,
    mut progress: impl FnMut(usize, usize),
) -> Result<Verification, Error> {
    let identity = optional(node.identity())?.unwrap_or_default();
    let profile = optional(node.upload_as::<u32>((0x1000, 0)))?.map(|word| word as u16);
    let differs = |found: &u16| {
        description
            .profile
            .is_some_and(|expected| expected != *found)
    };
    let mut report = Verification {
        identity,
        wrong_identity: !IdentityPolicy::MajorRevision
            .accepts(&expected_identity(description), &identity),
        // 0 and FFFFh name no profile.
        wrong_profile: profile
            .filter(|found| !matches!(found, 0 | 0xFFFF))
            .filter(differs),
        ..Verification::default()
    };
    let total = description.entries().count();
    for (done, entry) in description.entries().enumerate() {
        progress(done, total);
        match examine(node, entry)? {
            Verdict::Confirmed => report.confirmed += 1,
            Verdict::Departs(how) => report.departures.push((entry.address, how)),
            Verdict::Unchecked(why) => report.unchecked.push((entry.address, why)),
        }
    }
    Ok(report)
}

enum Verdict {
    Confirmed,
    Departs(Departure),
    Unchecked(String),
}

fn examine(node: &Node, entry: &Entry) -> Result<Verdict, Error> {
    let unchecked = |why: &str| Verdict::Unchecked(why.to_owned());
    if entry.refuse_scan || entry.data_type == DataType::Domain {
        return Ok(unchecked("it is bulk data, or marked as not to be read"));
    }
    // A read takes a padded number, but here its size is the only sign of a wider type.
    let has_other_size = |read: &Uploaded| {
        read.exact
            && entry
                .data_type
                .size()
                .is_some_and(|size| size != read.data.len())
    };
    let error = match node.upload_with_progress(entry.address, |_| {}) {
        Ok(read) if has_other_size(&read) || decode(node, entry, &read).is_err() => {
            return Ok(Verdict::Departs(Departure::Size(read.data.len())));
        }
        Ok(read) if !read.exact && entry.data_type.size().is_some() => {
            return Ok(unchecked(
                "it is there, but the node does not tell its size",
            ));
        }
        Ok(_) => return Ok(Verdict::Confirmed),
        Err(error) => Error::from(error),
    };
    // CiA 301 lets a device deny these although it has the object.
    let Address { index, sub } = entry.address;
    let may_be_denied =
        matches!((index, sub), (0x1003, 1..) | (0x1400..=0x15FF | 0x1800..=0x19FF, 4));
    Ok(match error.abort_code() {
        Some(AbortCode::NO_SUB_INDEX | AbortCode::NO_DATA) if may_be_denied => {
            unchecked("it is not in use")
        }
        _ if error.is_absent() => Verdict::Departs(Departure::Missing),
        Some(_) if !entry.access.is_readable() => unchecked("it is write-only"),
        Some(AbortCode::WRITE_ONLY) => Verdict::Departs(Departure::WriteOnly),
        _ => Verdict::Unchecked(error.about_entry()?),
    })
}
