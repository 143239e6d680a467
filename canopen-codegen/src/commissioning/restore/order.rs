//! The writes that take a node from the values it has to the values wanted, in an order that
//! CiA 301 allows.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Address, Description, Resolution, Value};

use crate::commissioning::settings::{count_of, first_axis, is_mapping};

pub type Values = BTreeMap<Address, Value>;

/// Bit 31 of a COB-ID: the object does not exist, and its identifier may change.
pub const INVALID: i128 = 1 << 31;
/// Bit 30 of a PDO's COB-ID.
const NO_RTR: i128 = 1 << 30;
/// Bit 31 of the COB-ID of TIME: the node consumes it.
const CONSUMER: i128 = 1 << 31;
/// Bit 30 of the COB-IDs of SYNC and TIME: the node produces it.
const PRODUCER: i128 = 1 << 30;

/// One write of a restore.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RestoreStep {
    /// The entry.
    pub address: Address,
    /// What it holds before.
    pub old: Value,
    /// What is written.
    pub new: Value,
    /// Whether the value only makes way for later steps, as when a PDO is switched off.
    pub interim: bool,
}

/// The communication object of the PDO that `index` belongs to.
pub const fn pdo_of(index: u16) -> Option<u16> {
    match index {
        0x1400..=0x1BFF => Some(index & !0x200),
        _ => None,
    }
}

pub fn changes_pdos(steps: &[RestoreStep]) -> bool {
    let mut indices = steps.iter().map(|step| step.address.index);
    indices.any(|index| pdo_of(index).is_some())
}

/// The entries whose value on the node is not the one wanted. Mapping entries beyond the count do
/// nothing, and many devices refuse the 0 that they read as, so they are no difference.
pub fn differences(live: &Values, wanted: &Values) -> BTreeSet<Address> {
    let in_use = |at: &Address| {
        let count = Address::new(at.index, 0);
        let count = wanted
            .get(&count)
            .or(live.get(&count))
            .and_then(Value::as_integer);
        let is_mapping = pdo_of(at.index).is_some_and(|pdo| pdo != at.index);
        !is_mapping || count.is_none_or(|count| i128::from(at.sub) <= count)
    };
    let differs = |at: &Address| {
        live.get(at)
            .is_some_and(|held| Some(held) != wanted.get(at))
    };
    wanted
        .keys()
        .copied()
        .filter(differs)
        .filter(in_use)
        .collect()
}

/// `live` holds the writable entries only, so a guard that a device has read-only is left out.
/// `lists` are the vendor's objects whose count must be 0 while they change.
pub fn steps(
    description: &Description,
    live: &Values,
    wanted: &Values,
    lists: &BTreeSet<u16>,
) -> Vec<RestoreStep> {
    let changed = differences(live, wanted);
    let mut held = live.clone();
    let mut steps = Vec::new();
    let mut write = |address: Address, new: Value, interim| {
        if let Some(old) = held.insert(address, new.clone()).filter(|old| *old != new) {
            steps.push(RestoreStep {
                address,
                old,
                new,
                interim,
            });
        }
    };
    let last = |at: &Address| wanted.get(at).or(live.get(at)).cloned();

    // Everything is opened before anything is closed, so that two PDOs can swap identifiers.
    let mut guarded = BTreeSet::new();
    let mut opening: Vec<_> = changed.iter().flat_map(|&at| guards(at, lists)).collect();
    opening.sort_by_key(|&(at, _)| (!is_pdo_cob_id(at), at));
    for (address, open) in opening {
        if let Some(number) = live.get(&address).and_then(Value::as_integer) {
            // A COB-ID of 0 is not in use, and no device need take it back once it is invalid.
            let is_cob_id = is_pdo_cob_id(address) || address.index == 0x1014;
            if is_cob_id && number & !NO_RTR == 0 && !changed.contains(&address) {
                continue;
            }
            let new = Value::Integer(open(number));
            // Some devices keep a COB-ID in 16 bits, and so have no way to make it invalid.
            let entry = description.entry(address);
            if entry.is_some_and(|entry| new.encode(entry.data_type).is_none()) {
                continue;
            }
            guarded.insert(address);
            let interim = last(&address).as_ref() != Some(&new);
            write(address, new, interim);
        }
    }
    for address in in_order(description, &(&changed | &guarded)) {
        if let Some(new) = last(&address) {
            write(address, new, false);
        }
    }
    steps
}

/// The writes that give `wanted` to a node whose values are not known, in the order of [`steps`].
///
/// An entry for which something must make way is written only if it differs from its `default`,
/// since a device may refuse even the value that it holds. Every other entry is written.
pub fn writes_unseen(
    description: &Description,
    wanted: &Values,
    counted: &BTreeSet<u16>,
    default: impl Fn(Address) -> Option<Value>,
) -> Vec<(Address, Value)> {
    let all: BTreeSet<_> = wanted.keys().copied().collect();
    let is_new = |at: &Address| default(*at).as_ref() != wanted.get(at);
    let changed: BTreeSet<_> = all.iter().copied().filter(is_new).collect();
    let mappings = lists(
        description,
        counted,
        &all.iter().copied().filter(|at| at.sub > 0).collect(),
    );
    let lists = lists(description, counted, &changed);
    let is_due = |at: &Address| {
        changed.contains(at) || lists.contains(&at.index) || guards(*at, &mappings).is_empty()
    };

    let mut opened = Values::new();
    for (at, open) in changed.iter().flat_map(|&at| guards(at, &lists)) {
        let held = default(at).or(wanted.get(&at).cloned());
        let new = held.and_then(|held| Some(Value::Integer(open(held.as_integer()?))));
        let fits = |new: &Value| {
            description
                .entry(at)
                .is_some_and(|entry| new.encode(entry.data_type).is_some())
        };
        opened.extend(new.filter(fits).map(|new| (at, new)));
    }
    let due = all.into_iter().filter(is_due).chain(opened.keys().copied());
    let closing = in_order(description, &due.collect())
        .into_iter()
        .filter_map(|at| {
            let new = wanted.get(&at).cloned().or_else(|| default(at))?;
            (opened.get(&at) != Some(&new)).then_some((at, new))
        });
    opened.clone().into_iter().chain(closing).collect()
}

fn in_order(description: &Description, entries: &BTreeSet<Address>) -> Vec<Address> {
    let (mut entries, units) = (
        Vec::from_iter(entries.iter().copied()),
        unit_entries(description),
    );
    entries.sort_by_key(|&at| (rank(at, &units), at.index, at.sub == 0, at.sub));
    entries
}

/// The vendor's objects to change as a PDO mapping is, with the count at 0 meanwhile. Many files
/// call a constant count writable, so it takes a mapping's name or a count that differs.
pub fn lists(
    description: &Description,
    counted: &BTreeSet<u16>,
    changed: &BTreeSet<Address>,
) -> BTreeSet<u16> {
    let is_list = |index: &u16| {
        let object = description.objects.get(index);
        object
            .zip(object.and_then(count_of))
            .is_some_and(|(object, count)| {
                let low = count.low.as_ref().and_then(Value::as_integer);
                let mut others = changed.iter().filter(|at| at.index == *index && at.sub > 0);
                low.is_none_or(|low| low <= 0)
                    && others.next().is_some()
                    && (is_mapping(object) || changed.contains(&count.address))
            })
    };
    counted.iter().copied().filter(is_list).collect()
}

/// From the value that an entry holds to one that is out of the way.
pub type Opener = fn(i128) -> i128;

/// The entries that must be out of the way while `at` changes, and how to get them there.
pub fn guards(at: Address, lists: &BTreeSet<u16>) -> Vec<(Address, Opener)> {
    let (off, zero): (Opener, Opener) = (|cob_id| cob_id | INVALID, |_| 0);
    match (at.index, pdo_of(at.index)) {
        (_, Some(pdo)) if pdo == at.index => vec![(Address::new(pdo, 1), off)],
        (_, Some(pdo)) => vec![
            (Address::new(pdo, 1), off),
            (Address::new(at.index, 0), zero),
        ],
        (0x1005, _) => vec![(at, |cob_id| cob_id & !PRODUCER)],
        (0x1012, _) => vec![(at, |cob_id| cob_id & !(PRODUCER | CONSUMER))],
        (0x1014 | 0x1028, _) => vec![(at, off)],
        (0x1015, _) => vec![(Address::new(0x1014, 0), off)],
        // Two entries may not watch one node, even for a moment.
        (0x1016, _) => vec![(at, zero)],
        (0x1019, _) => vec![(Address::new(0x1006, 0), zero)],
        (0x1201..=0x12FF, _) if at.sub <= 2 => vec![(at, off)],
        (index, _) if lists.contains(&index) => vec![(Address::new(index, 0), zero)],
        _ => Vec::new(),
    }
}

pub fn is_pdo_cob_id(at: Address) -> bool {
    pdo_of(at.index) == Some(at.index) && at.sub == 1
}

/// What gives other values their meaning comes first, and what starts traffic or a watch last.
fn rank(at: Address, units: &[Address]) -> u8 {
    match first_axis(at.index) {
        _ if units.contains(&at) => 0,
        0x6089..=0x6097 | 0x60A8..=0x60AB => 1,
        0x2000.. => 2,
        _ if is_pdo_cob_id(at) => 4,
        0x1005 | 0x1006 | 0x1014 => 5,
        0x100C | 0x100D | 0x1016 => 6,
        _ => 3,
    }
}

fn unit_entries(description: &Description) -> Vec<Address> {
    let Some(units) = description
        .drive
        .as_ref()
        .and_then(|drive| drive.units.as_ref())
    else {
        return Vec::new();
    };
    let sources = units
        .counts_per_revolution
        .iter()
        .flat_map(|source| match *source {
            Resolution::Entry(entry) => vec![entry],
            Resolution::Microsteps {
                full_steps,
                exponent,
            } => vec![full_steps, exponent],
            _ => Vec::new(),
        });
    sources
        .chain(units.rates_require.as_ref().map(|rule| rule.address))
        .collect()
}
