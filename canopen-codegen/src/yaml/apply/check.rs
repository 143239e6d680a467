//! Holds each entry's parts against one another, once all corrections are in.

use std::collections::BTreeMap;

use super::{Draft, EntrySpans, Findings, literal};
use crate::{
    model::{Entry, NamedType, TypeKind, Value},
    yaml::problem::{Kind, Problem, Span},
};

impl Draft<'_> {
    pub(super) fn check_entries(&mut self) {
        let description = &mut self.description;
        for entry in description
            .objects
            .values_mut()
            .flat_map(|object| &mut object.entries)
        {
            let Some(&spans) = self.spans.get(&entry.address) else {
                continue;
            };
            let found = &mut self.found;
            check_types(entry, spans, found);
            check_limits(entry, spans, found);
            check_meaning(entry, spans, &description.types, found);
            check_allowed(entry, spans, &description.types, found);
            check_direction(entry, spans, found);
        }
    }
}

/// Of two statements that clash, the one to point at: that of the file nearest the user.
fn blame(first: Option<Span>, second: Option<Span>) -> Option<Span> {
    first.into_iter().chain(second).min_by_key(|span| span.file)
}

fn check_types(entry: &mut Entry, spans: EntrySpans, found: &mut Findings) {
    let data_type = entry.data_type;
    let unfit = |value: &Option<Value>| {
        value
            .clone()
            .filter(|value| !literal::fits(value, data_type))
    };
    // The standard's default and the vendor's advice were meant for the type it had before.
    if spans.standard && spans.default.is_none() && unfit(&entry.default).is_some() {
        entry.default = None;
    }
    let stale = |limit, span: Option<Span>| span.is_none() && unfit(limit).is_some();
    if spans.data_type.is_some() && (stale(&entry.low, spans.low) || stale(&entry.high, spans.high))
    {
        entry.low = entry.low.take().filter(|_| spans.low.is_some());
        entry.high = entry.high.take().filter(|_| spans.high.is_some());
    }
    for (key, value, span, binding) in [
        ("default", &entry.default, spans.default, true),
        ("configured", &entry.configured, spans.configured, true),
        ("min", &entry.low, spans.low, entry.low_enforced),
        ("max", &entry.high, spans.high, entry.high_enforced),
    ] {
        if let (Some(value), Some(at)) = (
            unfit(value).filter(|_| binding),
            blame(span, spans.data_type),
        ) {
            let problem = literal::misfit(&format!("the {key}"), &value, entry, at);
            found.push(match span == Some(at) {
                true => problem,
                false => problem.help(format!(
                    "that is the base's value; state `{key}` beside the type"
                )),
            });
        }
    }
}

fn check_limits(entry: &mut Entry, spans: EntrySpans, found: &mut Findings) {
    let address = entry.address;
    // A limit that YAML calls advisory binds nothing; a vendor's binds what YAML states.
    let low = entry
        .low
        .as_ref()
        .filter(|_| entry.low_enforced || spans.low.is_none());
    let high = entry
        .high
        .as_ref()
        .filter(|_| entry.high_enforced || spans.high.is_none());
    if let (Some(low), Some(high)) = (low, high)
        && literal::below(high, low)
    {
        if let Some(span) = blame(spans.low, spans.high) {
            let message = format!("the minimum {low} of {address} is above its maximum {high}");
            found.report(Kind::OutOfLimits, span, message);
        }
        return;
    }
    let Some(default) = &entry.default else {
        return;
    };
    let below = low
        .filter(|low| literal::below(default, low))
        .map(|low| ("below", "min", low, spans.low));
    let above = high
        .filter(|high| literal::below(high, default))
        .map(|high| ("above", "max", high, spans.high));
    let Some((side, key, limit, limit_span)) = below.or(above) else {
        return;
    };
    if spans.standard && spans.default.is_none() {
        entry.default = None;
    } else if let Some(span) = blame(spans.default, limit_span) {
        let message = format!("the default {default} of {address} is {side} its {key} {limit}");
        let help = match (spans.default, limit_span) {
            (None, _) => Some("the default is the base's; correct that too".into()),
            (_, None) => Some(format!(
                "the limit is the base's; `{key}: none` takes it away"
            )),
            _ => None,
        };
        found.push(Problem::new(Kind::OutOfLimits, span, message).maybe_help(help));
    }
}

fn check_meaning(
    entry: &mut Entry,
    spans: EntrySpans,
    types: &BTreeMap<String, NamedType>,
    found: &mut Findings,
) {
    let Some(named) = entry.meaning.as_ref().and_then(|key| types.get(key)) else {
        return;
    };
    let (address, data_type) = (entry.address, entry.data_type);
    let range = data_type.range().filter(|_| data_type.is_integer());
    let fault = match (&named.kind, range) {
        (_, None) => Some("`values` and `bits` need an integer".into()),
        (TypeKind::Enum(values), Some(range)) => {
            let mut ends = values.first().into_iter().chain(values.last());
            let outside = ends.find(|value| !range.contains(&value.value));
            outside.map(|value| format!("`{}` is {}", value.name, value.value))
        }
        (TypeKind::Bits(fields), Some(_)) => {
            let outside = fields
                .last()
                .filter(|last| Some(last.offset + last.width) > data_type.bits());
            outside.map(|last| {
                format!(
                    "`{}` reaches bit {}",
                    last.name,
                    last.offset + last.width - 1
                )
            })
        }
    };
    let Some(fault) = fault else { return };
    match blame(spans.meaning, spans.data_type).filter(|_| spans.meaning.is_some()) {
        Some(span) => found.report(
            Kind::Value,
            span,
            format!("{address} is of type {data_type}, but {fault}"),
        ),
        // The standard's names do not suit the type that this device gives the object.
        None => entry.meaning = None,
    }
}

fn check_allowed(
    entry: &mut Entry,
    spans: EntrySpans,
    types: &BTreeMap<String, NamedType>,
    found: &mut Findings,
) {
    let Some(span) = spans.allowed else { return };
    let (address, data_type) = (entry.address, entry.data_type);
    if spans.named_only {
        let kind = entry.meaning.as_ref().and_then(|key| types.get(key));
        match kind.map(|named| &named.kind) {
            Some(TypeKind::Enum(values)) if entry.standard_type.is_none() => {
                if found.charge(16 * values.len(), span) {
                    let numbers = values
                        .iter()
                        .filter_map(|own| i64::try_from(own.value).ok());
                    entry.allow(numbers.map(|number| number..=number));
                }
            }
            // A file built on this one has taken the enum away.
            _ if spans
                .meaning
                .is_some_and(|meaning| meaning.file < span.file) => {}
            _ => {
                let message = format!("{address} has no enum that names all its values");
                let problem = Problem::new(Kind::Value, span, message);
                found.push(problem.help("list the numbers, as in `allowed: [0, 2..15]`"));
            }
        }
    }
    let range = data_type.range().filter(|_| data_type.is_integer());
    let fits = |number: &i64| {
        range
            .as_ref()
            .is_some_and(|r| r.contains(&(*number).into()))
    };
    let mut ends = entry
        .allowed
        .iter()
        .flat_map(|run| [run.start(), run.end()]);
    if let Some(number) = ends.find(|number| !fits(number)) {
        let message = format!("{address} is of type {data_type}, so {number} cannot be allowed");
        let span = blame(spans.allowed, spans.data_type).unwrap_or(span);
        found.report(Kind::Value, span, message);
    }
}

fn check_direction(entry: &mut Entry, spans: EntrySpans, found: &mut Findings) {
    let (address, access) = (entry.address, entry.access);
    let fault = if entry.mappable.in_rpdo() && !access.is_writable() {
        "an RPDO cannot write it"
    } else if entry.mappable.in_tpdo() && !access.is_readable() {
        "a TPDO cannot read it"
    } else {
        return;
    };
    if let Some(span) = blame(spans.pdo, spans.access) {
        found.report(
            Kind::PdoAccess,
            span,
            format!("{address} is {access}, so {fault}"),
        );
    }
}
