//! Holds the layouts that a file states against the device's rules.

use std::time::Duration;

use super::held::{MILLISECOND, count, description};
use super::pdo::{self, Origin, Pdo};
use crate::machine::stated::{self, Node, Placed};
use crate::model::{Address, DataType, LayoutField, PdoDirection};
use crate::yaml::{Kind, Problem, Span};

const NO_RTR: i128 = 1 << 30;

pub fn apply(node: &Node, pdos: &mut [Pdo], problems: &mut Vec<Problem>) {
    for Placed { value, span } in &node.pdos {
        let direction = match value.transmits {
            true => PdoDirection::Tpdo,
            false => PdoDirection::Rpdo,
        };
        let mut own = pdos.iter_mut();
        match own.find(|pdo| (pdo.direction, pdo.number) == (direction, value.number)) {
            Some(pdo) => Check { pdo, problems }.apply(value, *span),
            // What a device lacks is as good as off.
            None if !value.enabled => {}
            None => {
                let (name, kind) = (&node.name.value, pdo::kind(direction));
                let message = format!("`{name}` has no {kind} {}", value.number);
                problems.push(Problem::new(Kind::Pdo, *span, message));
            }
        }
    }
}

struct Check<'c, 'a> {
    pdo: &'c mut Pdo<'a>,
    problems: &'c mut Vec<Problem>,
}

impl Check<'_, '_> {
    fn refuse(&mut self, span: Span, what: impl AsRef<str>) {
        let message = format!("{} {}", self.pdo, what.as_ref());
        self.problems.push(Problem::new(Kind::Pdo, span, message));
    }

    fn apply(&mut self, stated: &stated::Pdo, span: Span) {
        self.pdo.origin = Origin::Stated;
        self.pdo.span = span;
        self.pdo.enabled = stated.enabled;
        self.pdo.listens = stated.listens;
        self.cob_id(stated);
        let mapping = stated.mapping.as_ref().map(Vec::len);
        // A PDO without entries is off, unless the file insists on a valid COB-ID.
        if stated.enabled && mapping.or(self.pdo.default_fields.as_ref().map(Vec::len)) == Some(0) {
            self.pdo.enabled = stated.states_enabled;
            if self.pdo.has_fixed_id() && self.pdo.default_fields == Some(Vec::new()) {
                return self.pdo.keep();
            }
        }
        self.transmission(stated.transmission);
        let unit = self.pdo.inhibit_unit();
        self.pdo.inhibit_time = self.time(stated.inhibit_time, 3, unit, "an inhibit time");
        self.pdo.event_timer = self.time(stated.event_timer, 5, MILLISECOND, "an event timer");
        self.pdo.sync_start = stated.sync_start.and_then(|Placed { value, span }| {
            let what = format!("the SYNC start value {value}");
            self.parameter(6, value.into(), span, &what)
                .then_some(value)
        });
        self.pdo.fields = match &stated.mapping {
            Some(mapping) => self.mapping(mapping),
            None if !self.pdo.enabled => None,
            None => self.pdo.default_fields.clone().or_else(|| {
                self.refuse(
                    span,
                    "needs a `mapping`: that of the description is unusable",
                );
                None
            }),
        };
    }

    fn cob_id(&mut self, stated: &stated::Pdo) {
        let span = self.pdo.span;
        (self.pdo.can_id, self.pdo.no_rtr) = (stated.can_id, stated.no_rtr);
        if stated.no_rtr == Some(false) && self.pdo.rules().no_rtr_bit_required {
            self.refuse(
                span,
                "must have `no_rtr`: the device takes no COB-ID without it",
            );
        }
        if !self.pdo.has_fixed_id() {
            return;
        }
        let no_rtr = self.pdo.parameter(1).value.map(|raw| raw & NO_RTR != 0);
        let moved = (stated.can_id).filter(|id| Some(id.value) != self.pdo.default_id());
        let (span, change) = if stated.enabled && !self.pdo.can_be_enabled() {
            (span, "be switched on")
        } else if !stated.enabled && self.pdo.starts_enabled() {
            (span, "be switched off")
        } else if let Some(id) = moved {
            (id.span, "get another identifier")
        } else if stated
            .no_rtr
            .zip(no_rtr)
            .is_some_and(|(new, old)| new != old)
        {
            (span, "get another `no_rtr`")
        } else {
            return;
        };
        self.refuse(span, format!("cannot {change}: its COB-ID is read-only"));
    }

    fn transmission(&mut self, stated: Option<Placed<u8>>) {
        let Some(Placed { value, span }) = stated else {
            if self.pdo.enabled {
                self.pdo.transmission = self.pdo.default_transmission();
                if self.pdo.transmission.is_none() {
                    let what = "needs a `transmission`: the description has no default";
                    self.refuse(self.pdo.span, what);
                }
            }
            return;
        };
        self.pdo.transmission = Some(value);
        let held = self.pdo.parameter(2);
        let cause = match value {
            241..=251 => "CiA 301 reserves it".into(),
            252 | 253 if !self.pdo.transmits() => "it is only for TPDOs".into(),
            _ if !self.pdo.allows_transmission(value) => "the device does not have it".into(),
            _ if !held.may_be(value.into()) => held.refusal(),
            _ => return,
        };
        self.refuse(
            span,
            format!("cannot have the transmission type {value}: {cause}"),
        );
    }

    fn time(
        &mut self,
        stated: Option<Placed<Duration>>,
        sub: u8,
        unit: Duration,
        name: &str,
    ) -> Option<Duration> {
        let Placed { value, span } = stated?;
        let what = format!("{name} of {value:?}");
        if !value.as_nanos().is_multiple_of(unit.as_nanos()) || count(value, unit) > 0xFFFF {
            let cause = format!("the device counts up to 65535 steps of {unit:?}");
            self.refuse(span, format!("cannot have {what}: {cause}"));
            return Some(value);
        }
        self.parameter(sub, count(value, unit), span, &what)
            .then_some(value)
    }

    /// Tells whether the plan has to hold the value.
    fn parameter(&mut self, sub: u8, number: i128, span: Span, what: &str) -> bool {
        let held = self.pdo.parameter(sub);
        // A device without the entry behaves as if it were 0.
        if held.entry.is_none() && number == 0 {
            return false;
        }
        if !held.may_be(number) {
            self.refuse(span, format!("cannot have {what}: {}", held.refusal()));
        }
        true
    }

    fn mapping(&mut self, stated: &[Placed<(Address, u8)>]) -> Option<Vec<LayoutField>> {
        let field = |&Placed {
                         value: (address, bits),
                         ..
                     }| LayoutField { address, bits };
        let fields: Vec<_> = stated.iter().map(field).collect();
        if self.pdo.default_fields.as_ref() == Some(&fields) {
            return Some(fields);
        }
        let capacity = self.pdo.capacity;
        if capacity == 0 {
            let what = match self.pdo.has_fixed_id() {
                true => "cannot be switched off for a new mapping: its COB-ID is read-only",
                false => "has a fixed mapping, and this is another",
            };
            self.refuse(self.pdo.span, what);
            return Some(fields);
        }
        let mut bits = 0_usize;
        for (place, (&field, at)) in fields.iter().zip(stated).enumerate() {
            if let Err(cause) = self.field(field) {
                self.refuse(at.span, format!("cannot have this entry: {cause}"));
            }
            bits += usize::from(field.bits);
            if bits > 64 {
                let all = pdo::bits(&fields);
                self.refuse(at.span, format!("has {all} bits, and a frame holds 64"));
                return None;
            }
            if place == capacity {
                let all = fields.len();
                self.refuse(
                    at.span,
                    format!("has {all} entries, and the device allows {capacity}"),
                );
            }
        }
        Some(fields)
    }

    fn field(&self, field: LayoutField) -> Result<(), String> {
        let description = description(self.pdo.node);
        let LayoutField { address, bits } = field;
        description.check_field(field, self.pdo.direction)?;
        let width = match description.entry(address).filter(|_| !field.is_padding()) {
            Some(entry) => entry.data_type.size().map(|size| size * 8),
            None => Some(self.dummy(field)?.into()),
        };
        match self.pdo.rules().granularity {
            Some(unit @ 2..) if !bits.is_multiple_of(unit) && width != Some(bits.into()) => Err(
                format!("the device maps multiples of {unit} bits, not {bits}"),
            ),
            _ => Ok(()),
        }
    }

    /// The width of a dummy entry that the device has.
    fn dummy(&self, field: LayoutField) -> Result<u8, String> {
        let description = description(self.pdo.node);
        let data_type = DataType::from_code(field.address.index);
        let width = data_type
            .and_then(DataType::bits)
            .filter(|&width| field.bits <= width);
        let (Some(data_type), Some(width)) = (data_type, width) else {
            return Err(format!(
                "{} is no dummy entry of {} bits",
                field.address, field.bits
            ));
        };
        let laid_out = description.layouts.iter().flat_map(|layout| &layout.fields);
        let mut known = laid_out.chain(self.pdo.default_fields.iter().flatten());
        if description.dummy_usage.contains(&data_type)
            || known.any(|it| it.address == field.address)
        {
            return Ok(width);
        }
        Err(format!("the device takes no {data_type} as padding"))
    }
}
