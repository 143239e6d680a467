//! The `simulation` section. What a file, its revisions and its variant say adds up.

use super::{Draft, literal, reference::Use};
use crate::{
    model::{Address, EntryValue, Event, Rule},
    yaml::{
        problem::Kind,
        syntax::{self, At, Changes, EntryAddress, EntryValues, Key, List},
    },
};

impl Draft<'_> {
    pub(super) fn apply_simulation(&mut self, all: &[Changes<'_>]) {
        for section in all.iter().filter_map(|changes| changes.simulation) {
            for (named, function) in section.entries.pairs() {
                if let Some(address) = self.simulated_entry(named) {
                    self.description
                        .simulation
                        .entries
                        .insert(address, function.0);
                }
            }
            for given in section.rules.items() {
                self.check_rule(given);
                let rule = self.rule(given);
                self.description.simulation.rules.extend(rule);
            }
        }
    }

    fn check_rule(&mut self, given: &At<syntax::Rule>) {
        let event = given.event.value().map(|event| event.0);
        let lasting = given.reads.span().or(given.acts_as.span());
        let on_write = given
            .resets_fault
            .span()
            .or(given.stores.span())
            .or(given.restores.span());
        let misplaced = [
            (
                lasting.filter(|_| event.is_some()),
                "a rule with `event` does not last",
            ),
            (
                given.fault.span().filter(|_| event.is_none()),
                "this needs `event`",
            ),
            (
                on_write.filter(|_| event != Some(Event::Write)),
                "this needs `event: write`",
            ),
        ];
        for (span, message) in misplaced {
            if let Some(span) = span {
                self.found.report(Kind::MisplacedKey, span, message);
            }
        }
        if lasting.or(on_write).or(given.fault.span()).is_none() {
            self.found
                .report(Kind::MissingKey, given.span, "this rule does nothing");
        } else if event == Some(Event::Write) && given.when.pairs().is_empty() {
            let message = "`event: write` needs the entry and its value under `when`";
            self.found.report(Kind::MissingKey, given.span, message);
        }
    }

    /// The rule, unless it needs an entry that is left out. Such an entry under `reads` or
    /// `stores` takes only itself away.
    fn rule(&mut self, given: &syntax::Rule) -> Option<Rule> {
        let rule = Rule {
            event: given.event.value().map(|event| event.0),
            when: self.simulated_values(&given.when),
            reads: self.simulated_values(&given.reads),
            acts_as: self.simulated_values(&given.acts_as),
            fault: given.fault.value().map(|code| code.0),
            resets_fault: given.resets_fault.value() == Some(&true),
            stores: self.simulated_entries(&given.stores),
            restores: self.simulated_entries(&given.restores),
        };
        let idle = Rule {
            event: rule.event,
            when: rule.when.clone(),
            ..Rule::default()
        };
        (rule.when.len() == given.when.pairs().len() && rule != idle).then_some(rule)
    }

    /// An integer entry of any access.
    fn simulated_entry(&mut self, named: &At<EntryAddress>) -> Option<Address> {
        if self.is_left_out(named.0, named.span, "the simulation") {
            return None;
        }
        self.integer_entry(named, Use::Any)
    }

    fn simulated_entries(&mut self, given: &Key<List<EntryAddress>>) -> Vec<Address> {
        let named = given.items().iter();
        named
            .filter_map(|named| self.simulated_entry(named))
            .collect()
    }

    /// Values that fit their entries' types. No master writes them, so limits do not count.
    fn simulated_values(&mut self, given: &Key<EntryValues>) -> Vec<EntryValue> {
        if let Some(values) = given.value() {
            self.check_distinct(values);
        }
        let pairs = given.pairs().iter().filter_map(|(named, text)| {
            let address = self.simulated_entry(named)?;
            let entry = self.description.entry(address)?;
            let value = self
                .value_for(entry, &text.text, text.span)
                .and_then(|value| match literal::fits(&value, entry.data_type) {
                    true => Ok(value),
                    false => Err(literal::misfit("the value", &value, entry, text.span)),
                });
            Some(EntryValue {
                address,
                value: self.found.ok(value)?,
            })
        });
        pairs.collect()
    }
}
