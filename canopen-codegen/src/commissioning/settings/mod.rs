//! Which entries are settings, and so safe to write back.
//!
//! A description's `role` decides. Where it has none, the standards do. A vendor's own entry in a
//! plain EDS has neither, so its role is a guess.

mod count;
mod guess;
mod names;
mod omission;
mod profile;
mod standard;
mod vocabulary;

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Access, Address, DataType, Description, Entry, Object, Role, TypeKind, Value};

pub use count::{count_of, is_mapping};
use guess::Evidence;
pub use guess::Guess;
pub use omission::Omission;
use profile::Profiles;
pub use profile::{axis_offsets, every_axis, first_axis};
use standard::Defined;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Verdict {
    /// What the description or a standard says: a setting, or else why it is none.
    Known(Option<Omission>),
    Guessed(Guess),
}

impl Verdict {
    fn omission(self) -> Option<Omission> {
        match self {
            Self::Known(omission) => omission,
            Self::Guessed(Guess::Setting) => None,
            Self::Guessed(_) => Some(Omission::Doubtful),
        }
    }
}

/// What each entry of a description is to a backup and a restore.
pub struct Roles(BTreeMap<Address, Verdict>);

impl Roles {
    pub fn of(description: &Description) -> Self {
        let (profiles, evidence) = (Profiles::of(description), Evidence::of(description));
        let mut verdicts = BTreeMap::new();
        for object in description.objects.values() {
            let names = Evidence::names(object);
            // The count comes last, since it follows the entries that it counts.
            for entry in object.entries.iter().rev() {
                let verdict = stated(entry).unwrap_or_else(|| {
                    let is_count = count_of(object) == Some(entry);
                    let verdict = match standard::defined(&profiles, object, entry.address) {
                        Defined::As(omission) => Verdict::Known(omission),
                        Defined::Foreign => Verdict::Guessed(Guess::Unknown),
                        _ if is_count => of_count(object, &verdicts),
                        // Whoever cites the manual for an entry would have given it a role.
                        _ if entry.section.is_some() || entry.unverified.is_some() => {
                            Verdict::Known(None)
                        }
                        defined => {
                            let expected = defined == Defined::LikelySetting;
                            Verdict::Guessed(evidence.weigh(entry, &names, expected))
                        }
                    };
                    unless_refused(entry, verdict)
                });
                verdicts.insert(entry.address, verdict);
            }
        }
        Self(verdicts)
    }

    /// Why the entry is not to be restored, or `None` if it is a setting.
    pub fn omission(&self, address: Address) -> Option<Omission> {
        let verdict = self.0.get(&address);
        verdict.map_or(Some(Omission::NoSetting), |verdict| verdict.omission())
    }

    /// Why `configured`, the value of a file's entry `saved`, is not to be restored.
    pub fn omission_of(
        &self,
        description: &Description,
        saved: &Entry,
        configured: &Value,
    ) -> Option<Omission> {
        let entry = description.entry(saved.address).unwrap_or(saved);
        match self.omission(saved.address) {
            None if is_command_value(description, entry, configured) => Some(Omission::Command),
            None if saved.refuse_download && entry.role.is_none() => Some(Omission::Doubtful),
            omitted => omitted,
        }
    }

    /// What the entry is taken for, if neither the description nor a standard says what it is.
    pub fn guess(&self, address: Address) -> Option<Guess> {
        match self.0.get(&address)? {
            Verdict::Guessed(guess) => Some(*guess),
            Verdict::Known(_) => None,
        }
    }

    /// The vendor's objects whose count is a setting.
    pub fn counted(&self, description: &Description) -> BTreeSet<u16> {
        let objects = description.objects.range(0x2000..);
        let counts = objects.filter_map(|(_, object)| Some(count_of(object)?.address));
        let settings = counts.filter(|&at| self.omission(at).is_none());
        settings.map(|at| at.index).collect()
    }

    /// Whether the entry's name suggests the node id.
    pub fn may_be_node_id(&self, address: Address) -> bool {
        self.0.get(&address) == Some(&Verdict::Guessed(Guess::NodeId))
    }

    /// Whether a backup without the entry lacks something: it is a setting, or nothing speaks
    /// against that.
    pub fn may_be_setting(&self, address: Address) -> bool {
        self.omission(address).is_none()
            || self.0.get(&address) == Some(&Verdict::Guessed(Guess::Unknown))
    }
}

/// Why the entry is no setting, where its `role` or a standard says so. Nothing is guessed.
pub(crate) fn known_omission(description: &Description, entry: &Entry) -> Option<Omission> {
    if entry.role.is_some() {
        return stated(entry)?.omission();
    }
    let object = description.objects.get(&entry.address.index)?;
    match standard::defined(&Profiles::of(description), object, entry.address) {
        Defined::As(omission) => omission,
        _ => None,
    }
}

/// What the entry's own access and role say.
fn stated(entry: &Entry) -> Option<Verdict> {
    if !entry.access.is_writable() || entry.data_type == DataType::Domain {
        return Some(Verdict::Known(Some(Omission::NoSetting)));
    }
    Some(Verdict::Known(match entry.role {
        Some(Role::Command) => Some(Omission::Command),
        Some(Role::SetPoint) => Some(Omission::SetPoint),
        Some(Role::NodeId) => Some(Omission::NodeId),
        Some(Role::BitRate) => Some(Omission::BitRate),
        _ if entry.access == Access::Wo => Some(Omission::Command),
        Some(Role::Setting) => None,
        Some(Role::Calibration) => Some(Omission::Calibration),
        None => return None,
    }))
}

/// A count is restored if one of its entries is, and is as sure as the surest of them.
fn of_count(object: &Object, verdicts: &BTreeMap<Address, Verdict>) -> Verdict {
    let counted = object.entries.iter();
    let counted = counted.filter_map(|entry| verdicts.get(&entry.address).copied());
    let rank = |verdict: &Verdict| match verdict {
        Verdict::Known(None) => Some(0),
        Verdict::Guessed(Guess::Setting) => Some(1),
        Verdict::Guessed(_) => Some(2),
        Verdict::Known(Some(Omission::Calibration)) => Some(3),
        Verdict::Known(Some(_)) => None,
    };
    let best = counted.filter(|verdict| rank(verdict).is_some());
    best.min_by_key(rank)
        .unwrap_or(Verdict::Guessed(Guess::Unknown))
}

/// `ObjFlags` say that a tool must keep off the entry, and not what it is.
fn unless_refused(entry: &Entry, verdict: Verdict) -> Verdict {
    let is_open = verdict.omission().is_none() || verdict == Verdict::Guessed(Guess::Unknown);
    if is_open && (entry.refuse_download || entry.refuse_scan) {
        Verdict::Guessed(Guess::Refused)
    } else {
        verdict
    }
}

/// Whether `value` is one that sets off an action, in an entry that otherwise holds a setting.
pub fn is_command_value(description: &Description, entry: &Entry, value: &Value) -> bool {
    let named = entry
        .meaning
        .as_ref()
        .and_then(|name| description.types.get(name));
    let Some(TypeKind::Enum(values)) = named.map(|named| &named.kind) else {
        return false;
    };
    let mut values = values.iter();
    values.any(|named| Some(named.value) == value.as_integer() && named.command)
}
