//! One PDO of a node: what the device allows, and what the machine makes of it.

use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

use super::held::{Held, MILLISECOND, count, description};
use crate::machine::stated::{Node, Placed};
use crate::model::{Address, LayoutField, PdoDirection, PdoRules, Remapping};
use crate::yaml::Span;

const INVALID: i128 = 1 << 31;
const EXTENDED: i128 = 1 << 29;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Nothing has been decided, or else it is switched off.
    Unused,
    Stated,
    Packed,
    /// It stays as the node has it.
    Kept,
}

pub struct Pdo<'a> {
    pub node: &'a Node,
    pub direction: PdoDirection,
    pub number: u16,
    /// The mapping that it starts with; `None` if the description's is unusable.
    pub default_fields: Option<Vec<LayoutField>>,
    /// The most entries of a new mapping; 0 if it takes none.
    pub capacity: usize,

    pub origin: Origin,
    pub span: Span,
    pub enabled: bool,
    pub can_id: Option<Placed<u16>>,
    pub listens: Option<Span>,
    pub no_rtr: Option<bool>,
    pub transmission: Option<u8>,
    pub inhibit_time: Option<Duration>,
    pub event_timer: Option<Duration>,
    pub sync_start: Option<u8>,
    pub fields: Option<Vec<LayoutField>>,
}

/// When a PDO is sent. What is `None` stays as the node has it.
#[derive(Clone, Copy)]
pub struct Timing {
    pub transmission: u8,
    pub inhibit_time: Option<Duration>,
    pub event_timer: Option<Duration>,
}

/// Every PDO that the node's description has, RPDOs first.
pub fn of(node: &Node) -> Vec<Pdo<'_>> {
    let description = description(node);
    let mut defaults = BTreeMap::new();
    for mapping in description.default_mappings() {
        match mapping {
            Ok(pdo) => {
                let index = pdo.direction.first_mapping() + pdo.number - 1;
                defaults.insert(index, Some(pdo.fields))
            }
            Err(unusable) => defaults.insert(unusable.address.index, None),
        };
    }
    let mut pdos = Vec::new();
    for direction in [PdoDirection::Rpdo, PdoDirection::Tpdo] {
        let first = direction.first_mapping() - 0x200;
        let records = description.objects.range(first..first + 0x200);
        for (&index, _) in records.filter(|(_, record)| record.entry(1).is_some()) {
            pdos.push(Pdo {
                node,
                direction,
                number: index - first + 1,
                default_fields: defaults
                    .remove(&(index + 0x200))
                    .unwrap_or(Some(Vec::new())),
                capacity: capacity(node, index + 0x200),
                origin: Origin::Unused,
                span: node.name.span,
                enabled: false,
                can_id: None,
                listens: None,
                no_rtr: None,
                transmission: None,
                inhibit_time: None,
                event_timer: None,
                sync_start: None,
                fields: None,
            });
        }
    }
    pdos
}

fn capacity(node: &Node, mapping: u16) -> usize {
    let rules = &description(node).communication.pdo;
    // A mapping changes only while its PDO is off.
    if rules.remapping == Remapping::Fixed || !Held::at(node, (mapping - 0x200, 1)).is_writable() {
        return 0;
    }
    let count = Held::at(node, (mapping, 0));
    (1..=rules.max_entries.unwrap_or(64).min(64))
        .take_while(|&sub| count.takes(sub.into()) && Held::at(node, (mapping, sub)).is_writable())
        .count()
}

pub fn bits(fields: &[LayoutField]) -> u32 {
    fields.iter().map(|field| u32::from(field.bits)).sum()
}

pub const fn kind(direction: PdoDirection) -> &'static str {
    match direction {
        PdoDirection::Rpdo => "RPDO",
        PdoDirection::Tpdo => "TPDO",
    }
}

impl<'a> Pdo<'a> {
    pub fn transmits(&self) -> bool {
        self.direction == PdoDirection::Tpdo
    }

    pub fn rules(&self) -> &'a PdoRules {
        &description(self.node).communication.pdo
    }

    /// An entry of its communication record.
    pub fn parameter(&self, sub: u8) -> Held<'a> {
        let index = self.direction.first_mapping() - 0x200 + self.number - 1;
        Held::at(self.node, (index, sub))
    }

    pub fn has_fixed_id(&self) -> bool {
        !self.parameter(1).is_writable()
    }

    /// Its identifier in the predefined connection set.
    pub fn predefined_id(&self) -> Option<u16> {
        let first = if self.transmits() { 0x80 } else { 0x100 };
        (self.number <= 4).then(|| first + self.number * 0x100 + u16::from(self.node.id.value))
    }

    /// The identifier that it starts with, on or off, if that has 11 bits.
    pub fn default_id(&self) -> Option<u16> {
        match self.parameter(1).value {
            None => self.predefined_id(),
            Some(raw) if raw & EXTENDED != 0 => None,
            Some(raw) => Some((raw & 0x7FF) as u16).filter(|&id| id != 0),
        }
    }

    pub fn starts_extended(&self) -> bool {
        self.parameter(1)
            .value
            .is_some_and(|raw| raw & EXTENDED != 0)
    }

    pub fn starts_enabled(&self) -> bool {
        self.parameter(1).value.is_none_or(|raw| raw & INVALID == 0)
            && (self.default_id().is_some() || self.starts_extended())
    }

    pub fn can_be_enabled(&self) -> bool {
        !self.has_fixed_id() || self.starts_enabled() && self.default_id().is_some()
    }

    /// Leaves it as the node has it.
    pub fn keep(&mut self) {
        self.origin = Origin::Kept;
        self.enabled = self.starts_enabled();
        self.transmission = self.default_transmission();
        self.fields = self.default_fields.clone();
    }

    pub fn default_transmission(&self) -> Option<u8> {
        u8::try_from(self.parameter(2).value?).ok()
    }

    pub fn allows_transmission(&self, transmission: u8) -> bool {
        let types = self.rules().transmission_types.as_ref();
        types.is_none_or(|types| types.contains(&transmission))
    }

    pub fn is_synchronous(&self) -> bool {
        self.transmission.is_some_and(|it| it <= 240)
    }

    pub fn inhibit_unit(&self) -> Duration {
        Duration::from_micros(self.rules().inhibit_time_unit_us.unwrap_or(100).into())
    }

    /// The least time between two frames that are sent on change.
    pub fn least_gap(&self) -> Option<Duration> {
        let default = || self.parameter(3).time(self.inhibit_unit());
        self.inhibit_time
            .or_else(default)
            .filter(|it| !it.is_zero())
    }

    /// The most time between two frames that are sent on change.
    pub fn longest_gap(&self) -> Option<Duration> {
        let default = || self.parameter(5).time(MILLISECOND);
        let timer = self
            .event_timer
            .or_else(default)
            .filter(|it| !it.is_zero())?;
        Some(timer.max(self.least_gap().unwrap_or_default()))
    }

    /// How old the last frame of a TPDO may be, with a cycle for its way over the bus. `None` if
    /// there is no bound.
    pub fn max_age(&self, cycle: Duration) -> Option<Duration> {
        let gap = match self.transmission? {
            syncs @ 1..=240 => cycle.saturating_mul(syncs.into()),
            // The node's clock is its own, and may be coarse.
            254 | 255 => self.longest_gap()?.saturating_mul(3) / 2,
            _ => return None,
        };
        Some(gap.saturating_add(cycle))
    }

    /// The best timing that the device allows for one frame in each cycle. `on_event` asks for
    /// an RPDO that acts at once.
    pub fn timing(&self, cycle: Duration, on_event: bool) -> Option<Timing> {
        let order: &[u8] = match (self.transmits(), on_event) {
            (true, _) => &[1, 255, 254],
            (false, false) => &[1, 0, 255, 254],
            (false, true) => &[255, 254],
        };
        let types = || order.iter().copied().chain((2..=240).filter(|_| !on_event));
        let held = self.parameter(2);
        let advised = types().filter(|&it| held.suits(it.into()));
        let possible = types().filter(|&it| held.takes(it.into()));
        (advised.chain(possible))
            .filter(|&it| self.allows_transmission(it))
            .find_map(|it| self.timers(it, cycle))
    }

    fn timers(&self, transmission: u8, cycle: Duration) -> Option<Timing> {
        let (inhibit, timer) = (self.parameter(3), self.parameter(5));
        let set = |held: Held, count: i128, unit: Duration| {
            let count = u16::try_from(count).ok().filter(|_| held.suits(count))?;
            Some(unit * count.into())
        };
        if !self.transmits() || transmission <= 240 {
            // Some devices let these times act on a synchronous TPDO. In an RPDO the timer is a
            // deadline, which an axis at rest does not meet.
            let cleared = |held: Held| set(held, 0, MILLISECOND).filter(|_| held.value > Some(0));
            return Some(Timing {
                transmission,
                inhibit_time: cleared(inhibit).filter(|_| self.transmits()),
                event_timer: cleared(timer),
            });
        }
        let unit = self.inhibit_unit();
        let within_cycle = (cycle.as_nanos() / unit.as_nanos().max(1)).clamp(1, 0xFFFF) as i128;
        let event_timer = set(timer, count(cycle, MILLISECOND), MILLISECOND);
        event_timer.or(timer.time(MILLISECOND))?;
        Some(Timing {
            transmission,
            inhibit_time: set(inhibit, within_cycle, unit),
            event_timer,
        })
    }

    /// Its fields, each with the place of its lowest bit. None while it is off.
    pub fn placed_fields(&self) -> impl Iterator<Item = (u8, LayoutField)> {
        let fields = self.fields.iter().flatten().filter(|_| self.enabled);
        fields.scan(0_u8, |next, &field| {
            let shift = std::mem::replace(next, next.saturating_add(field.bits));
            Some((shift, field))
        })
    }

    /// The place of the entry, if at least `wanted` of it is mapped.
    pub fn shift_of(&self, wanted: LayoutField) -> Option<u8> {
        let mut fields = self.placed_fields();
        Some(fields.find(|&(_, field)| covers(field, wanted))?.0)
    }

    pub fn maps(&self, address: Address) -> bool {
        self.shift_of(LayoutField { address, bits: 1 }).is_some()
    }

    /// The length of its frame; 0 if there is none, and 8 if the mapping is not known.
    pub fn bytes(&self) -> u32 {
        match &self.fields {
            _ if !self.enabled => 0,
            Some(fields) => bits(fields).div_ceil(8),
            None => 8,
        }
    }
}

pub fn covers(field: LayoutField, wanted: LayoutField) -> bool {
    field.address == wanted.address && field.bits >= wanted.bits
}

impl fmt::Display for Pdo<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, node) = (kind(self.direction), &self.node.name.value);
        write!(f, "{kind} {} of `{node}`", self.number)
    }
}
