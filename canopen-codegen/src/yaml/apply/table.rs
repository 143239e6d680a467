//! The fault table and the presets.

use std::collections::HashMap;

use super::{Draft, entry::note, meaning::Names, object::repeated, reference::Use};
use crate::{
    model::{Fault, Preset},
    names::constant_spelling,
    yaml::{
        problem::Kind,
        syntax::{At, Changes, Text},
    },
};

impl<'a> Draft<'a> {
    pub(super) fn apply_faults(&mut self, all: &[Changes<'a>]) {
        let mut rows = HashMap::new();
        for (layer, changes) in all.iter().enumerate() {
            for row in changes.faults.items() {
                let fault = Fault {
                    code: row.code.value().map(|code| code.0),
                    vendor_byte: row.vendor_byte.value().map(|byte| byte.0),
                    number: row.number.value().map(|number| number.0),
                    label: row.label.value().map(Text::owned),
                    name: row.name.owned(),
                    description: row.description.value().map(Text::owned),
                    remedy: row.remedy.value().map(Text::owned),
                    corrected: row.corrected.value().and_then(|why| note(why, None)),
                    unverified: row.unverified.value().and_then(|why| note(why, None)),
                };
                let key = (
                    fault.code,
                    fault.vendor_byte,
                    fault.number,
                    fault.label.clone(),
                );
                match key {
                    (None, Some(_), ..) => self.found.report(
                        Kind::MissingKey,
                        row.span,
                        "`vendor_byte` needs a `code`",
                    ),
                    (None, _, None, None) => self.found.report(
                        Kind::MissingKey,
                        row.span,
                        "a fault needs a `code`, a `number` or a `label`",
                    ),
                    _ => {}
                }
                let faults = &mut self.description.faults;
                let (position, first_layer, first) =
                    *rows
                        .entry(key.clone())
                        .or_insert((faults.len(), layer, row.span));
                rows.insert(key, (position, layer, row.span));
                match faults.get_mut(position) {
                    None => faults.push(fault),
                    Some(_) if first_layer == layer => {
                        self.found.push(repeated("this fault", row.span, first))
                    }
                    Some(earlier) => *earlier = fault,
                }
            }
        }
    }

    pub(super) fn apply_presets(&mut self, all: &[Changes<'a>]) {
        let mut names = Names::new(constant_spelling);
        for (name, given) in by_name(all.iter().flat_map(|changes| changes.presets.pairs())) {
            self.found.ok(names.admit(&name.0, name.span));
            self.check_distinct(&given.values);
            let whole = format!("the preset `{}`", name.0);
            // Half a set of gains may be worse than none, so a preset stays or goes as a whole.
            let pairs = &given.values.0;
            if pairs
                .iter()
                .any(|(named, _)| self.is_left_out(named.0, named.span, &whole))
            {
                continue;
            }
            let preset = Preset {
                name: name.owned(),
                description: given.description.value().map(Text::owned),
                values: pairs
                    .iter()
                    .filter_map(|pair| self.entry_value(pair, Use::Write))
                    .collect(),
            };
            self.description.presets.push(preset);
        }
    }
}

/// The items in order, each in place of an earlier one of its name.
pub(super) fn by_name<'a, T>(
    items: impl Iterator<Item = &'a (At<Text>, T)>,
) -> Vec<&'a (At<Text>, T)> {
    let mut positions = HashMap::new();
    let mut list = Vec::new();
    for item in items {
        let position = *positions.entry(item.0.0.as_str()).or_insert(list.len());
        match list.get_mut(position) {
            Some(earlier) => *earlier = item,
            None => list.push(item),
        }
    }
    list
}
