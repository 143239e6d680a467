//! The identifiers of SYNC, TIME, emergencies and SDO, wherever the settings put them.

use std::ops::RangeInclusive;

use canopen_core::wire::is_reserved;

use super::held::{Held, description};
use super::kinds;
use crate::machine::stated::{Machine, Node};
use crate::model::Address;
use crate::yaml::{Problem, Span};

const SYNC: u16 = 0x1005;
const SYNC_PERIOD: u16 = 0x1006;
const TIME: u16 = 0x1012;
const EMERGENCY: u16 = 0x1014;
const SYNC_COUNTER: u16 = 0x1019;
const SERVERS: u16 = 0x1200;
const CLIENTS: u16 = 0x1280;

const SYNC_ID: i128 = 0x80;
/// Reserved for emergencies, and so free for any of them.
const EMERGENCY_IDS: RangeInclusive<u16> = 0x81..=0xFF;

/// An identifier that a node uses, other than for a PDO.
pub struct Service {
    pub can_id: u16,
    pub name: String,
    address: Address,
    /// The setting that has moved it from its usual identifier.
    moved_by: Option<Span>,
}

pub fn of(node: &Node) -> Vec<Service> {
    let (id, name) = (i128::from(node.id.value), &node.name.value);
    let channel = format!("an SDO channel of `{name}`");
    let mut all = vec![
        ((SYNC, 0), Some(SYNC_ID), "SYNC".to_owned()),
        ((TIME, 0), Some(0x100), "TIME".to_owned()),
        (
            (EMERGENCY, 0),
            Some(0x80 + id),
            format!("the emergency of `{name}`"),
        ),
    ];
    for (&index, _) in description(node).objects.range(SERVERS..0x1300) {
        all.extend([1, 2].map(|sub| ((index, sub), None, channel.clone())));
    }
    let used = all.into_iter().filter_map(|(address, usual, name)| {
        let address = Address::from(address);
        let raw = Held::at(node, address).value.or(usual)?;
        // In 1005h and 1012h, bit 31 does not say that the service is off.
        let is_off = raw & 1 << 31 != 0 && address.index > TIME;
        (!is_off && raw & 1 << 29 == 0).then(|| Service {
            can_id: (raw & 0x7FF) as u16,
            name,
            address,
            moved_by: setting(node, address).filter(|_| usual != Some(raw & 0x7FF)),
        })
    });
    used.collect()
}

/// Reports the settings that give a service the identifier of another, or upset the cycle.
pub fn check(machine: &Machine) -> Vec<Problem> {
    // A client has the identifiers of its server.
    let mut all: Vec<_> = machine.nodes.iter().flat_map(of).collect();
    all.retain(|service| service.address.index < CLIENTS);
    let clash = |own: &Service| {
        let (Service { can_id, name, .. }, index) = (own, own.address.index);
        let span = own.moved_by?;
        // SYNC and TIME are for all nodes.
        let is_shared = |other: &Service| {
            std::ptr::eq(other, own) || index <= TIME && other.address == own.address
        };
        let message = match all.iter().find(|it| it.can_id == *can_id && !is_shared(it)) {
            Some(other) => format!(
                "{name} has the COB-ID {can_id:03X}h, and so has {}",
                other.name
            ),
            None if index == EMERGENCY
                && is_reserved(*can_id)
                && !EMERGENCY_IDS.contains(can_id) =>
            {
                format!("{name} cannot have the COB-ID {can_id:03X}h, which CiA 301 reserves")
            }
            None => return None,
        };
        Some(Problem::new(kinds::COB_ID, span, message))
    };
    let cyclic = machine.nodes.iter().filter(|_| machine.cycle.is_some());
    let clashes = all.iter().filter_map(clash);
    clashes.chain(cyclic.filter_map(out_of_step)).collect()
}

/// The host's SYNC is the only one, has the usual identifier and carries no counter.
fn out_of_step(node: &Node) -> Option<Problem> {
    let value = |index| Held::at(node, (index, 0)).value;
    let set = |index| setting(node, Address::new(index, 0));
    let sync = value(SYNC).unwrap_or(SYNC_ID);
    let is_the_hosts = sync & 0x3FFF_FFFF == SYNC_ID;
    let follows = !(node.axes.is_empty() && node.inputs.is_empty() && node.outputs.is_empty());
    let (span, fault, remedy) =
        if is_the_hosts && sync & 1 << 30 != 0 && value(SYNC_PERIOD) != Some(0) {
            let span = set(SYNC).or(set(SYNC_PERIOD))?;
            (span, "would send SYNC beside the host", "0x1005: 0x80")
        } else if follows && !is_the_hosts {
            (set(SYNC)?, "would not hear the host's SYNC", "0x1005: 0x80")
        } else if follows && value(SYNC_COUNTER) > Some(1) {
            let fault = "would expect a counter, which the host's SYNC lacks";
            (set(SYNC_COUNTER)?, fault, "0x1019: 0")
        } else {
            return None;
        };
    let problem = Problem::new(
        kinds::COB_ID,
        span,
        format!("`{}` {fault}", node.name.value),
    );
    Some(problem.help(format!("set `{remedy}` under `settings`")))
}

/// Where the file last sets the entry.
fn setting(node: &Node, address: Address) -> Option<Span> {
    let last = node.settings.iter().rfind(|it| it.value.0 == address);
    last.map(|setting| setting.span)
}
