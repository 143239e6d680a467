//! The rules of a description's `simulation` section, held against the present values.

use canopen_codegen::model::{Address, EntryFunction, EntryValue, Rule};

use super::{Dictionary, decode};

impl Dictionary {
    /// Whether each entry has been given its value. What rules make of it does not count.
    pub fn holds(&self, conditions: &[EntryValue]) -> bool {
        conditions.iter().all(|condition| {
            let entry = self.entry(condition.address);
            let given = entry.and_then(|e| decode(&self.given(&self.written, e), e.data_type));
            given == self.number_in(condition)
        })
    }

    pub fn number_in(&self, setting: &EntryValue) -> Option<i128> {
        setting.value.resolve(self.node_id).as_integer()
    }

    /// What a rule makes the entry read as. A value that a test has put there wins.
    pub fn reading(&self, address: Address) -> Option<i128> {
        self.ruled(address, |rule| &rule.reads)
            .filter(|_| !self.is_pinned(address))
    }

    /// What a rule makes the device take the entry for.
    pub(super) fn acting(&self, address: Address) -> Option<i128> {
        self.ruled(address, |rule| &rule.acts_as)
    }

    fn ruled(&self, address: Address, values: fn(&Rule) -> &[EntryValue]) -> Option<i128> {
        self.description
            .simulation
            .rules
            .iter()
            .rev()
            .find_map(|rule| {
                let value = values(rule).iter().find(|value| value.address == address)?;
                self.number_in(value).filter(|_| self.holds(&rule.when))
            })
    }

    pub fn function_of(&self, address: Address) -> Option<EntryFunction> {
        self.description.simulation.entries.get(&address).copied()
    }

    /// The values of the entries that have `function`.
    pub fn values_of(&self, function: EntryFunction) -> impl Iterator<Item = i128> {
        let entries = self.description.simulation.entries.iter();
        let entries = entries.filter(move |(_, own)| **own == function);
        entries.filter_map(|(&address, _)| self.effective(address))
    }
}
