//! The `communication` section.

use std::collections::BTreeMap;

use super::{Draft, latest, literal, object::repeated, reference::Use};
use crate::{
    model::{Activation, Address, BitRateChange, NodeIdChange, Procedure, Role, Value},
    yaml::{
        problem::{Kind, Problem},
        syntax::{self, At, Changes, Text},
    },
};

impl<'a> Draft<'a> {
    pub(super) fn apply_communication(&mut self, all: &[Changes<'a>]) {
        let sections: Vec<_> = all
            .iter()
            .filter_map(|changes| changes.communication)
            .collect();
        for section in &sections {
            // The keys that name entries are taken below, from their last statement.
            let syntax::Communication {
                sdo_block,
                lss,
                bit_rates,
                error_history,
                pdo,
                store: _,
                restore: _,
                node_id: _,
                bit_rate: _,
            } = section;
            let own = &mut self.description.communication;
            sdo_block.assign(&mut own.sdo_block, |&has| Some(has));
            lss.assign(&mut own.lss, |&has| has);
            bit_rates.assign(&mut own.bit_rates, |rates| {
                rates.0.iter().map(|rate| rate.0).collect()
            });
            error_history.assign(&mut own.error_history, |word| word.0);
            (bit_rates.items().iter()).for_each(|rate| self.check_bit_rate(rate));
            if let Some(rules) = pdo.value() {
                self.apply_pdo_rules(rules);
            }
        }
        let store = latest(&sections, |section| &section.store).map(|store| self.procedure(store));
        let restore =
            latest(&sections, |section| &section.restore).map(|restore| self.procedure(restore));
        let node_id =
            latest(&sections, |section| &section.node_id).and_then(|change| self.node_id(change));
        let bit_rate =
            latest(&sections, |section| &section.bit_rate).and_then(|change| self.bit_rate(change));
        let own = &mut self.description.communication;
        (own.store, own.restore, own.node_id, own.bit_rate) = (store, restore, node_id, bit_rate);
    }

    fn apply_pdo_rules(&mut self, rules: &syntax::PdoRules) {
        let syntax::PdoRules {
            max_entries,
            granularity,
            no_rtr_bit_required,
            transmission_types,
            inhibit_time_unit_us,
            remapping,
            mapping_reversed,
        } = rules;
        let own = &mut self.description.communication.pdo;
        max_entries.assign(&mut own.max_entries, |count| Some(count.0));
        granularity.assign(&mut own.granularity, |bits| Some(bits.0));
        no_rtr_bit_required.assign(&mut own.no_rtr_bit_required, |&required| required);
        transmission_types.assign(&mut own.transmission_types, |runs| {
            Some(runs.0.iter().flat_map(|run| run.0.clone()).collect())
        });
        inhibit_time_unit_us.assign(&mut own.inhibit_time_unit_us, |unit| Some(unit.0));
        mapping_reversed.assign(&mut own.mapping_reversed, |&reversed| reversed);
        remapping.assign(&mut own.remapping, |word| word.0);
        if let Some(count) = max_entries
            .get()
            .filter(|count| !(1..=64).contains(&count.0))
        {
            self.found.report(
                Kind::Value,
                count.span,
                "a PDO has room for 1 to 64 entries",
            );
        }
        if let Some(bits) = granularity.get().filter(|bits| !(1..=64).contains(&bits.0)) {
            let problem = Problem::new(Kind::Value, bits.span, "the granularity is 1 to 64 bits");
            self.found
                .push(problem.help("for mappings that cannot change, state `remapping: fixed`"));
        }
        if let Some(unit) = inhibit_time_unit_us.get().filter(|unit| unit.0 == 0) {
            self.found.report(
                Kind::Value,
                unit.span,
                "the unit of the inhibit time cannot be 0",
            );
        }
    }

    fn procedure(&mut self, given: &syntax::Procedure) -> Procedure {
        if given.write.0.is_empty() {
            self.found.report(
                Kind::Value,
                given.write.span,
                "`write` needs an entry and its value",
            );
        }
        self.check_distinct(&given.write);
        let writes: Vec<_> = given
            .write
            .0
            .iter()
            .filter_map(|pair| self.entry_value(pair, Use::Write))
            .collect();
        // The last write is the trigger; those before it may be settings that prepare it.
        if let Some(last) = writes.last() {
            self.imply_role(last.address, Role::Command);
        }
        Procedure {
            writes,
            confirm: given
                .confirm
                .get()
                .and_then(|confirm| self.single_value(confirm, Use::Read)),
            timeout_ms: given.timeout_ms.value().map(|timeout| timeout.0),
        }
    }

    fn node_id(&mut self, given: &syntax::NodeIdChange) -> Option<NodeIdChange> {
        let store = given.store.value().map(|store| self.procedure(store));
        let entry = self.integer_entry(&given.entry, Use::Write)?;
        self.imply_role(entry, Role::NodeId);
        Some(NodeIdChange {
            entry,
            store,
            activation: activation(&given.activation),
            note: given.note.value().map(Text::owned),
        })
    }

    fn bit_rate(&mut self, given: &At<syntax::BitRateChange>) -> Option<BitRateChange> {
        let store = given.store.value().map(|store| self.procedure(store));
        let entry = self.integer_entry(&given.entry, Use::Write)?;
        self.imply_role(entry, Role::BitRate);
        let mut codes = BTreeMap::new();
        for (rate, code) in &given.codes.0 {
            self.check_bit_rate(rate);
            let value = Value::Integer(code.0.into());
            let fits = literal::check(
                "the code",
                &value,
                self.description.entry(entry)?,
                code.span,
            );
            self.found.ok(fits);
            if let Some((_, first)) = codes.insert(rate.0, (code.0, rate.span)) {
                self.found
                    .push(repeated(&format!("{} kbit/s", rate.0), rate.span, first));
            }
        }
        Some(BitRateChange {
            entry,
            codes: codes
                .into_iter()
                .map(|(rate, (code, _))| (rate, code))
                .collect(),
            store,
            activation: activation(&given.activation),
            note: given.note.value().map(Text::owned),
        })
    }

    /// Keeps a restore from replaying an entry whose use this section gives away.
    fn imply_role(&mut self, address: Address, role: Role) {
        if let Some(entry) = self.description.entry_mut(address) {
            entry.role.get_or_insert(role);
        }
    }
}

fn activation(given: &syntax::Key<syntax::Word<Activation>>) -> Activation {
    given.value().map(|word| word.0).unwrap_or_default()
}
