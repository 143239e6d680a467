//! The `simulation` section.

use super::{
    address,
    layout::{Item, Pairs},
    word,
};
use crate::model::{Address, Description, Rule, Simulation};

impl Description {
    pub(super) fn simulation_keys(&self) -> Pairs {
        let Simulation { entries, rules } = &self.simulation;
        let entries = entries
            .iter()
            .map(|(&at, &function)| (address(at), word(function)));
        Pairs::default()
            .unless_empty("entries", entries.collect::<Pairs>())
            .unless_empty(
                "rules",
                Item::list(rules.iter().map(|rule| self.rule_keys(rule))),
            )
    }

    fn rule_keys(&self, rule: &Rule) -> Item {
        let Rule {
            event,
            when,
            reads,
            acts_as,
            fault,
            resets_fault,
            stores,
            restores,
        } = rule;
        let list = |all: &[Address]| Item::list(all.iter().map(|&at| Item::bare(address(at))));
        Pairs::default()
            .maybe("event", event.map(word))
            .unless_empty("when", self.entry_values(when))
            .unless_empty("reads", self.entry_values(reads))
            .unless_empty("acts_as", self.entry_values(acts_as))
            .bare("fault", fault.map(|code| format!("{code:#06X}")))
            .flag("resets_fault", *resets_fault)
            .unless_empty("stores", list(stores))
            .unless_empty("restores", list(restores))
            .into()
    }
}
