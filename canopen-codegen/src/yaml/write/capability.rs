//! The `communication` and `drive` sections.

use super::{
    address, is_bit_rate,
    layout::{Item, Pairs},
    unusual, word,
};
use crate::{
    model::{
        Activation, Address, Description, Drive, ErrorHistory, Procedure, Remapping, Resolution,
        Units, runs,
    },
    yaml::syntax::{Acceleration, FactorGroup, Length, Velocity, Vocabulary},
};

impl Description {
    pub(super) fn communication_keys(&self) -> Pairs {
        let own = &self.communication;
        let mut pdo = Pairs::default()
            .bare("max_entries", own.pdo.max_entries)
            .bare("granularity", own.pdo.granularity)
            .flag("no_rtr_bit_required", own.pdo.no_rtr_bit_required)
            .bare("inhibit_time_unit_us", own.pdo.inhibit_time_unit_us)
            .maybe("remapping", unusual(own.pdo.remapping, Remapping::AnyState));
        if let Some(types) = &own.pdo.transmission_types {
            pdo = pdo.with("transmission_types", numbers(types));
        }
        let node_id = own.node_id.as_ref().map(|change| {
            self.change_keys(change.entry, &change.store, change.activation)
                .text("note", &change.note)
        });
        let bit_rate = own.bit_rate.as_ref().map(|change| {
            let codes = (change.codes.iter()).map(|(rate, code)| (rate, Item::bare(code)));
            self.change_keys(change.entry, &change.store, change.activation)
                .with("codes", codes.collect::<Pairs>())
                .text("note", &change.note)
        });
        let rates = own.bit_rates.iter().copied().filter(is_bit_rate);
        let history = unusual(own.error_history, ErrorHistory::EmergencyCodes);
        Pairs::default()
            .bare("sdo_block", own.sdo_block)
            .flag("lss", own.lss)
            .unless_empty("bit_rates", Item::list(rates.map(Item::bare)))
            .maybe("error_history", history)
            .unless_empty("pdo", pdo)
            .maybe("store", self.procedure_keys(&own.store))
            .maybe("restore", self.procedure_keys(&own.restore))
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
        // An empty list says "none", which is more than a missing key says.
        let modes = (drive.modes.iter())
            .map(|modes| ("modes", Item::list(modes.iter().copied().map(word))));
        let methods = (drive.homing_methods.iter()).map(|all| ("homing_methods", numbers(all)));
        let to_block = (drive.homing_to_block.iter()).map(|(method, way)| (method, word(*way)));
        let window = drive.position_window.map(|(window, time)| {
            Pairs::from_iter([("window", entry(window)), ("time", entry(time))])
        });
        let switches = self.entry_values(&drive.limit_switches_off);
        Pairs::from_iter(modes.chain(methods))
            .unless_empty("homing_to_block", to_block.collect::<Pairs>())
            .bare("electronic_axle", drive.electronic_axle)
            .maybe("units", drive.units.as_ref().map(|own| self.unit_keys(own)))
            .maybe("position_window", window)
            .unless_empty("limit_switches_off", switches)
            .maybe("homing_required", drive.homing_required.map(entry))
            .maybe("velocity_ramp_time", drive.velocity_ramp_time.map(entry))
            .maybe("homing_ramp_time", drive.homing_ramp_time.map(entry))
            .bare("velocity_rpdo", drive.velocity_rpdo)
            .unless_empty("quirks", Item::list(drive.quirks.iter().copied().map(word)))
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
    })
}

fn numbers<T: Copy + Into<i64>>(all: &std::collections::BTreeSet<T>) -> Item {
    Item::list(runs(all, "..").into_iter().map(Item::bare))
}
