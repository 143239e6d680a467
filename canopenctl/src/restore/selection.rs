//! The entries that `--include` and `--skip` name.

use std::{collections::BTreeSet, ops::RangeInclusive};

use canopen_codegen::model::{Address, Description};
use canopen_commission::{find_entry, parse_address};

use crate::failure::{Failure, Outcome};

/// The entries in `lists`, each of which has entries, indices and ranges with commas between.
/// A range over several objects leaves out the indices below `least`.
pub fn addresses(
    lists: &[String],
    least: u16,
    file: &Description,
    description: &Description,
) -> Outcome<BTreeSet<Address>> {
    let known = Known([description, file]);
    let mut addresses = BTreeSet::new();
    for list in lists {
        // A name may have commas and dots of its own.
        let items = match known.one(list) {
            Ok(_) => vec![list.as_str()],
            Err(_) => list.split(',').map(str::trim).collect(),
        };
        for item in items {
            let range = known.item(item)?;
            let entries = known.0.iter().flat_map(|source| source.entries());
            let all = entries.map(|entry| entry.address);
            let found: Vec<_> = all.filter(|at| range.contains(at)).collect();
            if found.is_empty() {
                let device = &description.name;
                return Err(Failure::error(format!(
                    "neither the file nor the description of {device} has an entry in {item}"
                )));
            }
            let is_named = range.start().index == range.end().index;
            addresses.extend(found.into_iter().filter(|at| is_named || at.index >= least));
        }
    }
    Ok(addresses)
}

struct Known<'a>([&'a Description; 2]);

impl Known<'_> {
    fn item(&self, item: &str) -> Outcome<RangeInclusive<Address>> {
        let dashed = || {
            let ends = item.split_once('-');
            ends.filter(|(first, _)| parse_address(first).is_some())
        };
        let (one, ends) = (self.one(item), item.split_once("..").or_else(dashed));
        let Some((first, last)) = ends.filter(|_| one.is_err()) else {
            return one;
        };
        // In `0x2100:1..4` the end is a sub-index.
        let index = first.split_once(':').map(|(index, _)| index);
        let short = index.and_then(|index| parse_address(&format!("{index}:{}", last.trim())));
        let end = short.map_or_else(|| self.one(last).map(|last| *last.end()), Ok)?;
        let start = *self.one(first)?.start();
        if start > end {
            return Err(Failure::usage(format!("the range {item} runs backwards")));
        }
        Ok(start..=end)
    }

    /// One entry, or all those of an index that has no sub-index.
    fn one(&self, object: &str) -> Outcome<RangeInclusive<Address>> {
        let has_sub = object.contains([':', '.']) || object.to_lowercase().contains("sub");
        let [description, file] = self.0;
        Ok(match parse_address(object) {
            Some(at) if has_sub => at..=at,
            Some(at) => at..=Address::new(at.index, u8::MAX),
            None => {
                let entry =
                    find_entry(description, object).or_else(|_| find_entry(file, object))?;
                entry.address..=entry.address
            }
        })
    }
}
