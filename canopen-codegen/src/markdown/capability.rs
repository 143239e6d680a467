//! What a device can do and how it departs from the standard, a sentence to a fact.

use canopen_core::Keyword;

use super::{
    assignments,
    page::{cell, joined, text},
};
use crate::model::{
    Activation, Communication, Description, ErrorHistory, KeyValue, Mode, PdoRules, Procedure,
    Remapping, Resolution, Units, runs,
};
use crate::rust::docs::escape;

pub(super) fn communication(description: &Description) -> Vec<String> {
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
    } = &description.communication;
    let PdoRules {
        max_entries,
        granularity,
        no_rtr_bit_required,
        transmission_types,
        inhibit_time_unit_us,
        remapping,
        mapping_reversed,
    } = pdo;
    let rates = joined(bit_rates.iter().map(u32::to_string), ", ");
    let say = |holds: bool, sentence: &str| holds.then(|| sentence.to_owned());
    let facts = [
        (!rates.is_empty()).then(|| format!("Bit rates: {rates} kbit/s.")),
        say(*lss, "It is an LSS slave."),
        say(*sdo_block == Some(true), "It has SDO block transfer."),
        say(*sdo_block == Some(false), "It has no SDO block transfer."),
        say(
            *error_history == ErrorHistory::VendorNumbers,
            "1003h holds the vendor's error numbers, not emergency codes.",
        ),
        max_entries.map(|count| format!("A PDO takes at most {count} entries.")),
        granularity.map(|bits| format!("PDOs are mapped in steps of {bits} bit.")),
        say(
            *no_rtr_bit_required,
            "Bit 30 of a PDO's COB-ID must be set.",
        ),
        transmission_types
            .as_ref()
            .map(|types| format!("Transmission types: {}.", runs(types, " to ").join(", "))),
        inhibit_time_unit_us.map(|unit| format!("The inhibit time counts in {unit} µs.")),
        say(
            *remapping == Remapping::PreOperational,
            "PDO mappings change only in Pre-operational.",
        ),
        say(*remapping == Remapping::Fixed, "PDO mappings are fixed."),
        say(
            *mapping_reversed,
            "A mapping entry has the length in its top byte, then the sub-index, then the index.",
        ),
        store
            .as_ref()
            .map(|how| format!("To store parameters, {}.", steps(how))),
        restore
            .as_ref()
            .map(|how| format!("To restore the defaults, {}.", steps(how))),
        node_id.as_ref().map(|how| {
            let then = activate(&how.store, how.activation, &how.note);
            format!("To change the node id, write it to {}, {then}", how.entry)
        }),
        bit_rate.as_ref().map(|how| {
            let codes = how.codes.iter();
            let codes = codes.map(|(rate, code)| format!("{code} for {rate} kbit/s"));
            let (entry, codes) = (how.entry, joined(codes, ", "));
            let then = activate(&how.store, how.activation, &how.note);
            format!("To change the bit rate, write its code ({codes}) to {entry}, {then}")
        }),
    ];
    facts.into_iter().flatten().collect()
}

fn steps(procedure: &Procedure) -> String {
    let confirm = procedure.confirm.as_ref();
    let confirm = confirm.map(|done| format!(" and wait for {}", assignments([done])));
    let timeout = procedure.timeout_ms.map(|ms| format!(" (up to {ms} ms)"));
    let writes = assignments(&procedure.writes);
    format!("write {writes}{}{}", cell(confirm), cell(timeout))
}

#[deny(clippy::wildcard_enum_match_arm)]
fn activate(store: &Option<Procedure>, activation: Activation, note: &Option<String>) -> String {
    let store = store.as_ref().map_or("store the parameters".into(), steps);
    let restart = match activation {
        Activation::ResetNode => "reset the node",
        Activation::PowerCycle => "switch it off and on",
        _ => activation.keyword(),
    };
    joined([format!("{store}, then {restart}."), text(note)], " ")
}

pub(super) fn drive(description: &Description) -> Vec<String> {
    let Some(drive) = &description.drive else {
        return Vec::new();
    };
    let keys = drive.keys_led_by(&["modes", "homing_methods", "homing_to_block", "units"]);
    let sentences = keys.iter().flat_map(|key| {
        let fill = |parts: Vec<String>| {
            let mut pieces = key.sentence.split("{}");
            let start = pieces.next().unwrap_or_default().to_owned();
            let gaps = parts.iter().zip(pieces);
            gaps.fold(start, |sentence, (part, rest)| sentence + part + rest)
        };
        parts(&key.value).into_iter().map(fill)
    });
    sentences.collect()
}

/// For each sentence about `value`, the texts that fill its gaps.
fn parts(value: &KeyValue<'_>) -> Vec<Vec<String>> {
    let one = |text: String| vec![vec![text]];
    let flat = |value| parts(value).concat();
    match value {
        KeyValue::Absent => one("none".into()),
        KeyValue::Scalar(text) => one(text.clone()),
        KeyValue::Text(text) => one(escape(text.trim_end_matches('.'))),
        KeyValue::Entry(at) => one(at.to_string()),
        KeyValue::EntryValue(setting) => one(assignments([*setting])),
        KeyValue::Numbers(all) => one(listed(runs(all, " to "))),
        KeyValue::List(items) if matches!(items[..], [KeyValue::Record(_), ..]) => {
            items.iter().flat_map(parts).collect()
        }
        KeyValue::List(items) => one(listed(items.iter().flat_map(flat).collect())),
        KeyValue::Map(pairs) => (pairs.iter())
            .map(|(key, value)| [flat(key), flat(value)].concat())
            .collect(),
        KeyValue::Record(named) => vec![named.iter().flat_map(|(_, part)| flat(part)).collect()],
        KeyValue::Modes(modes) => {
            let name = |mode: &Mode| format!("{} ({})", mode.to_mode(), mode.keyword());
            one(listed(modes.iter().map(name).collect()))
        }
        KeyValue::Quirks(quirks) => (quirks.iter())
            .map(|quirk| vec![quirk.sentence().into()])
            .collect(),
        KeyValue::Units(own) => units(own).into_iter().map(|fact| vec![fact]).collect(),
    }
}

fn listed(items: Vec<String>) -> String {
    match items.is_empty() {
        true => "none".into(),
        false => items.join(", "),
    }
}

#[deny(clippy::wildcard_enum_match_arm)]
fn units(units: &Units) -> Vec<String> {
    let rate = |counts: Option<f64>, per: &str, rotary: &str| {
        counts.map_or(format!("1 {rotary}"), |n| {
            format!("{n} position counts/{per}")
        })
    };
    let velocity = rate(units.velocity_in_counts, "s", "rpm");
    let acceleration = rate(units.acceleration_in_counts, "s²", "rpm/s");
    let condition = units.rates_require.as_ref();
    let condition = cell(condition.map(|rule| format!(", while {}", assignments([rule]))));
    let sources = units.counts_per_revolution.iter().map(|own| match own {
        Resolution::Fixed(counts) => counts.to_string(),
        Resolution::Entry(at) => at.to_string(),
        Resolution::Microsteps {
            full_steps,
            exponent,
        } => format!("{full_steps} times 2 to the power of {exponent}"),
        Resolution::FactorGroup => "the factor group".into(),
        _ => "another source".into(),
    });
    let sources = joined(sources, ", or if that is 0, ");
    let facts = [
        (units.mm_per_count).map(|mm| format!("One count of position is {mm} mm.")),
        (!sources.is_empty()).then(|| format!("Counts in a revolution: {sources}.")),
        Some(format!(
            "One count of velocity is {velocity} and one of acceleration {acceleration}{condition}."
        )),
    ];
    facts.into_iter().flatten().collect()
}
