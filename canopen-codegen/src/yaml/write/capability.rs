//! The `communication` and `drive` sections.

use super::{
    address, is_bit_rate,
    layout::{Item, Pairs},
    unusual, word,
};
use crate::{
    model::{
        Activation, Address, Communication, Description, Drive, ErrorHistory, KeyValue, PdoRules,
        Procedure, Remapping, Resolution, Units, runs,
    },
    yaml::syntax::{Acceleration, FactorGroup, Length, Velocity, Vocabulary},
};

impl Description {
    pub(super) fn communication_keys(&self) -> Pairs {
        let Communication {
            sdo_block,
            lss,
            bit_rates,
            pdo,
            error_history,
            store,
            restore,
            node_id,
            bit_rate,
        } = &self.communication;
        let PdoRules {
            max_entries,
            granularity,
            no_rtr_bit_required,
            transmission_types,
            inhibit_time_unit_us,
            remapping,
            mapping_reversed,
        } = pdo;
        let mut pdo = Pairs::default()
            .bare("max_entries", *max_entries)
            .bare("granularity", *granularity)
            .flag("no_rtr_bit_required", *no_rtr_bit_required)
            .flag("mapping_reversed", *mapping_reversed)
            .bare("inhibit_time_unit_us", *inhibit_time_unit_us)
            .maybe("remapping", unusual(*remapping, Remapping::AnyState));
        if let Some(types) = transmission_types {
            pdo = pdo.with("transmission_types", numbers(types));
        }
        let node_id = node_id.as_ref().map(|change| {
            self.change_keys(change.entry, &change.store, change.activation)
                .text("note", &change.note)
        });
        let bit_rate = bit_rate.as_ref().map(|change| {
            let codes = (change.codes.iter()).map(|(rate, code)| (rate, Item::bare(code)));
            self.change_keys(change.entry, &change.store, change.activation)
                .with("codes", codes.collect::<Pairs>())
                .text("note", &change.note)
        });
        let rates = bit_rates.iter().copied().filter(is_bit_rate);
        let history = unusual(*error_history, ErrorHistory::EmergencyCodes);
        Pairs::default()
            .bare("sdo_block", *sdo_block)
            .flag("lss", *lss)
            .unless_empty("bit_rates", Item::list(rates.map(Item::bare)))
            .maybe("error_history", history)
            .unless_empty("pdo", pdo)
            .maybe("store", self.procedure_keys(store))
            .maybe("restore", self.procedure_keys(restore))
            .maybe("node_id", node_id)
            .maybe("bit_rate", bit_rate)
    }

    fn change_keys(&self, at: Address, store: &Option<Procedure>, activation: Activation) -> Pairs {
        Pairs::default()
            .with("entry", entry(at))
            .maybe("store", self.procedure_keys(store))
            .with("activation", word(activation))
    }

    fn procedure_keys(&self, procedure: &Option<Procedure>) -> Option<Pairs> {
        let procedure = procedure.as_ref()?;
        let keys = Pairs::default()
            .with("write", self.entry_values(&procedure.writes))
            .unless_empty("confirm", self.entry_values(&procedure.confirm))
            .bare("timeout_ms", procedure.timeout_ms);
        Some(keys)
    }

    pub(super) fn drive_keys(&self, drive: &Drive) -> Pairs {
        let keys = drive.keys_led_by(&["modes", "homing_methods", "homing_to_block"]);
        self.named_items(keys.iter().map(|key| (key.name, &key.value)))
    }

    fn named_items<'a>(&self, values: impl Iterator<Item = (&'a str, &'a KeyValue<'a>)>) -> Pairs {
        let items = values.filter_map(|(name, value)| Some((name, self.item(value)?)));
        items.collect()
    }

    /// An empty list is kept, since it says "none", which is more than a missing key says.
    fn item(&self, value: &KeyValue<'_>) -> Option<Item> {
        Some(match value {
            KeyValue::Absent => return None,
            KeyValue::Scalar(text) => Item::bare(text),
            KeyValue::Text(text) => Item::text(text),
            KeyValue::Entry(at) => entry(*at),
            KeyValue::EntryValue(setting) => self.entry_values([*setting]).into(),
            KeyValue::Numbers(all) => numbers(all),
            KeyValue::List(items) => Item::list(items.iter().filter_map(|item| self.item(item))),
            KeyValue::Map(pairs) => {
                let pair = |(key, value): &_| Some((self.item(key)?.flow(), self.item(value)?));
                pairs.iter().filter_map(pair).collect::<Pairs>().into()
            }
            KeyValue::Record(parts) => {
                let parts = parts.iter().map(|(name, part)| (*name, part));
                self.named_items(parts).into()
            }
            KeyValue::Modes(modes) => Item::list(modes.iter().copied().map(word)),
            KeyValue::Quirks(quirks) => Item::list(quirks.iter().copied().map(word)),
            KeyValue::Units(units) => self.unit_keys(units).into(),
        })
    }

    /// A unit that the format has no word for is written as its number, so that loading the
    /// file fails at that line instead of moving an axis by the wrong distance.
    fn unit_keys(&self, units: &Units) -> Pairs {
        let lengths = || Length::VALUES.iter().copied();
        let position = lengths().find(|length| length.millimetres() == units.mm_per_count);
        let rate = |counts: Option<f64>, spell: fn(Option<Length>) -> Item| {
            let Some(counts) = counts else {
                return spell(None);
            };
            let fits = |own: &Length| position.and_then(|p| own.in_counts(p)) == Some(counts);
            let length = position.into_iter().chain(lengths()).find(fits);
            length.map_or(Item::bare(counts), |length| spell(Some(length)))
        };
        let unknown = Item::bare(units.mm_per_count.unwrap_or_default());
        let velocity = rate(units.velocity_in_counts, |own| word(Velocity(own)));
        let acceleration = rate(units.acceleration_in_counts, |own| word(Acceleration(own)));
        let sources = units.counts_per_revolution.iter().copied().map(resolution);
        Pairs::default()
            .with("position", position.map_or(unknown, word))
            .with("velocity", velocity)
            .with("acceleration", acceleration)
            .unless_empty("counts_per_revolution", Item::list(sources))
            .unless_empty("rates_require", self.entry_values(&units.rates_require))
    }
}

fn entry(at: Address) -> Item {
    Item::bare(address(at))
}

#[deny(clippy::wildcard_enum_match_arm)]
fn resolution(source: Resolution) -> Item {
    let keys = Pairs::default();
    Item::from(match source {
        Resolution::FactorGroup => return word(FactorGroup),
        Resolution::Fixed(counts) => keys.with("fixed", Item::bare(counts)),
        Resolution::Entry(at) => keys.with("entry", entry(at)),
        Resolution::Microsteps {
            full_steps,
            exponent,
        } => keys
            .with("full_steps", entry(full_steps))
            .with("exponent", entry(exponent)),
        _ => keys,
    })
}

fn numbers<T: Copy + Into<i64>>(all: &std::collections::BTreeSet<T>) -> Item {
    Item::list(runs(all, "..").into_iter().map(Item::bare))
}
