//! The PDOs that a file lays out itself. Whether the device can have them is the packer's matter.

use std::collections::BTreeMap;

use super::findings::{Findings, placed};
use super::{entries, syntax, values};
use crate::machine::stated::{Pdo, Placed};
use crate::model::{Address, DataType, Description};
use crate::yaml::syntax::{At, Form, Int, Text, integer};
use crate::yaml::{Kind, Problem, Span};

const MAX_NUMBER: u16 = 512;
const MAX_CAN_ID: u32 = 0x7FF;

pub(super) fn read(
    keys: &syntax::Node,
    description: &Description,
    findings: &mut Findings,
) -> Vec<Placed<Pdo>> {
    let mut all = Vec::new();
    for (transmits, section) in [(false, &keys.rpdos), (true, &keys.tpdos)] {
        let mut lines = BTreeMap::new();
        for (key, stated) in section.pairs() {
            let (number, span) = (key.0, key.span);
            if !(1..=MAX_NUMBER).contains(&number) {
                findings.add(Problem::new(
                    Kind::Pdo,
                    span,
                    format!("PDOs are numbered from 1 to {MAX_NUMBER}"),
                ));
            } else if let Some(line) = lines.insert(number, span.line) {
                let problem =
                    Problem::new(Kind::Repeated, span, format!("PDO {number} is repeated"));
                findings.add(problem.help(format!("it is also on line {line}")));
            }
            let mut pdo = Pdo {
                transmits,
                number,
                enabled: false,
                states_enabled: false,
                can_id: None,
                listens: None,
                no_rtr: None,
                transmission: None,
                inhibit_time: None,
                event_timer: None,
                sync_start: None,
                mapping: None,
            };
            match &stated.value {
                Form::Short(word) => {
                    let off = values::word_or_map(&word.0, "off");
                    findings.ok(off.map_err(|why| Problem::new(Kind::Value, stated.span, why)));
                }
                Form::Long(keys) => lay_out(&mut pdo, keys, description, findings),
            }
            all.push(Placed { value: pdo, span });
        }
    }
    all
}

fn lay_out(pdo: &mut Pdo, keys: &syntax::Pdo, description: &Description, findings: &mut Findings) {
    pdo.enabled = keys.enabled.value() != Some(&false);
    pdo.states_enabled = keys.enabled.value().is_some();
    pdo.can_id = placed(&keys.cob_id, |id| (id.0 & MAX_CAN_ID) as u16);
    if let Some(id) = keys.cob_id.get().filter(|id| id.0 > MAX_CAN_ID) {
        let message = format!("{:#X} is no identifier of 11 bits", id.0);
        let help = "bits 31 and 30 of a COB-ID are the keys `enabled` and `no_rtr`";
        findings.add(Problem::new(Kind::Pdo, id.span, message).help(help));
    }
    let listens = placed(&keys.listens, |&listens| listens);
    pdo.listens = listens.filter(|it| it.value).map(|it| it.span);
    pdo.no_rtr = keys.no_rtr.value().copied();
    pdo.transmission = placed(&keys.transmission, |number| number.0);
    pdo.inhibit_time = findings.key(&keys.inhibit_time, values::time_or_zero);
    pdo.event_timer = findings.key(&keys.event_timer, values::millis_or_zero);
    pdo.sync_start = placed(&keys.sync_start, |number| number.0);
    pdo.mapping = keys.mapping.value().map(|list| {
        let fields = list.0.iter().filter_map(|item| {
            let value = findings.ok(field(item, description))?;
            Some(Placed {
                value,
                span: item.span,
            })
        });
        fields.collect()
    });
}

fn field(
    item: &At<Form<Text, syntax::Mapped>>,
    description: &Description,
) -> Result<(Address, u8), Problem> {
    let mapped = match &item.value {
        Form::Short(name) => return entry(&name.0, item.span, None, description),
        Form::Long(mapped) => mapped,
    };
    match (mapped.entry.get(), mapped.bits.get(), mapped.padding.get()) {
        (Some(name), bits, None) => entry(&name.0, name.span, bits, description),
        (None, None, Some(bits)) => padding(bits, description),
        _ => Err(Problem::new(
            Kind::Pdo,
            item.span,
            "give `entry` with or without `bits`, or `padding` alone",
        )),
    }
}

/// An entry of the device, or the index of a data type as padding.
fn entry(
    name: &str,
    span: Span,
    bits: Option<&At<Int<u8>>>,
    description: &Description,
) -> Result<(Address, u8), Problem> {
    let code = integer(name).and_then(|code| u16::try_from(code).ok());
    let (address, data_type) = match code.and_then(DataType::from_code) {
        Some(data_type) => (Address::new(data_type.code(), 0), data_type),
        None => {
            entries::find(description, name, span).map(|entry| (entry.address, entry.data_type))?
        }
    };
    // A `bool` may take up a whole byte.
    let most = data_type.bits().map_or(64, |bits| bits.next_multiple_of(8));
    match (bits, data_type.bits()) {
        (Some(bits), _) if (1..=most).contains(&bits.0) => Ok((address, bits.0)),
        (Some(bits), _) => Err(Problem::new(
            Kind::Pdo,
            bits.span,
            format!("{address} is mapped with 1 to {most} bits"),
        )),
        (None, Some(bits)) => Ok((address, bits)),
        (None, None) => Err(Problem::new(
            Kind::Pdo,
            span,
            format!("{address} is a {data_type}, and needs `bits`"),
        )),
    }
}

/// The narrowest type that is wide enough, and among those one that the device takes.
fn padding(bits: &At<Int<u8>>, description: &Description) -> Result<(Address, u8), Problem> {
    let types = DataType::ALL
        .iter()
        .filter(|own| own.is_integer() || **own == DataType::Bool);
    let wide = types.filter(|own| bits.0 > 0 && own.bits() >= Some(bits.0));
    let best = wide.min_by_key(|own| {
        (
            own.bits(),
            !description.dummy_usage.contains(own),
            own.is_signed(),
        )
    });
    best.map(|own| (Address::new(own.code(), 0), bits.0))
        .ok_or_else(|| Problem::new(Kind::Pdo, bits.span, "padding has 1 to 64 bits"))
}
