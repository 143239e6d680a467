//! Putting a question to a node. Nothing here writes.

use std::time::Duration;

use canopen_codegen::model::{Address, Unit};
use canopen_commission::{Error, read_value, scan};
use canopen_runtime::motion::{Cause, MotionError, counts_per_s, mm_per_s, rpm};
use canopen_runtime::{Error as NodeError, Node, NodeId, PdoId};

use super::{site::Site, words::in_words};
use crate::drive_status::{Errors, Measure};
use crate::failure::Outcome;
use crate::read::as_typed;
use crate::top::device::{AxisEntries, Device};
use crate::top::messages::{Answer, Question, Told, Topic};
use crate::top::model::Units;

const SCAN_TIMEOUT: Duration = Duration::from_millis(600);
/// The most bytes of one value. A node's other entries wait while it is read.
const LONGEST_UPLOAD: usize = 4096;

pub fn answer(site: &Site, question: Question) -> Answer {
    let network = &site.bus.network;
    match question {
        Question::Scan => Answer::Scan(match scan(network, SCAN_TIMEOUT, &[]) {
            Ok(found) => Ok(found.iter().map(|node| (node.id, node.state)).collect()),
            Err(error) => Err(error.to_string()),
        }),
        Question::About(id, device, topic) => {
            let told = ask(site, id, device, topic).map_err(in_words);
            Answer::About(id, network.now(), told)
        }
    }
}

fn ask(site: &Site, id: NodeId, device: &'static Device, topic: Topic) -> Outcome<Told> {
    let node = site.node(id, device)?.with_upload_limit(LONGEST_UPLOAD);
    Ok(match topic {
        Topic::Identity => identity(site, &node)?,
        Topic::Units => Told::Units(units(site, &node, device)?),
        Topic::Mappings => {
            read_mappings(&node, device)?;
            Told::Mappings
        }
        Topic::History => {
            let errors = site.bus.network.block_on(Errors::read(node.as_async()))?;
            let words = |records: Vec<_>| records.iter().map(ToString::to_string).collect();
            Told::History(errors.history.map(words))
        }
        Topic::Entry(address) => {
            let Some(item) = device.item(address) else {
                return Ok(Told::Entry(address, Err("not described".into())));
            };
            let value = match read_value(&node, item.entry) {
                Ok(value) => Ok(as_typed(value, item.entry.data_type)),
                // Some nodes say nothing to an entry that they lack.
                Err(Error::Runtime(NodeError::NoReply { .. })) => {
                    device_type(&node)?;
                    Err("no reply".into())
                }
                Err(Error::Runtime(error)) if !is_refusal(&error) => return Err(error.into()),
                Err(error) => Err(error
                    .abort_code()
                    .map_or_else(|| error.to_string(), |code| code.to_string())),
            };
            Told::Entry(address, value)
        }
    })
}

/// Whether the node is there, and has only not given what was asked for.
fn is_refusal(error: &NodeError) -> bool {
    matches!(error, NodeError::Sdo { .. } | NodeError::Value { .. })
}

fn device_type(node: &Node) -> Result<Option<u32>, NodeError> {
    match node.upload_as((0x1000, 0)) {
        Err(error) if is_refusal(&error) => Ok(None),
        outcome => outcome.map(Some),
    }
}

fn identity(site: &Site, node: &Node) -> Outcome<Told> {
    let profile = device_type(node)?.map(|word| word as u16);
    let (device, mismatch) = match site.check(node) {
        Err(other @ Error::OtherDevice { .. }) => (None, Some(other.to_string())),
        checked => (checked.map(|()| site.known(node.id()))?, None),
    };
    let device = match device {
        Some(known) => known,
        None => match site.bus.catalogue.find(node)? {
            Ok(fit) => site.devices.described(fit.description),
            Err(_) => site.devices.generic(profile),
        },
    };
    let name = device
        .is_generic
        .then(|| node.upload(Address::new(0x1008, 0)).ok());
    let name = name.flatten().map(|bytes| {
        let text = String::from_utf8_lossy(&bytes);
        text.split('\0')
            .next()
            .unwrap_or_default()
            .trim()
            .to_owned()
    });
    Ok(Told::Identity {
        device,
        own_name: name.filter(|name| !name.is_empty()),
        mismatch,
    })
}

fn units(site: &Site, node: &Node, device: &Device) -> Result<Units, NodeError> {
    let mut units = Units::new();
    for (number, &entries) in (0..).zip(&device.axes).filter(|_| !device.is_generic) {
        // An axis without a scale is shown in its drive's own units.
        let added = add_units(site, node, number, entries, &mut units);
        if let Err(Cause::Network(error @ NodeError::Bus(_))) = added.map_err(|error| error.cause) {
            return Err(error);
        }
    }
    Ok(units)
}

fn add_units(
    site: &Site,
    node: &Node,
    number: u8,
    entries: AxisEntries,
    units: &mut Units,
) -> Result<(), MotionError> {
    let mut axis = node.axis_at(number)?;
    axis.set_settings(site.settings(node.id(), number))?;
    let scale = axis.scale()?;
    let count = Measure::position(1, Some(&scale));
    units.extend((entries.position).map(|at| (at, Unit::new(count.unit, count.value))));
    // The scale converts only toward the drive's units, and rounds, so much is converted.
    const MUCH: f64 = 1e10;
    let known = [
        (mm_per_s(MUCH), "mm/s"),
        (rpm(MUCH), "rpm"),
        (counts_per_s(MUCH), "counts/s"),
    ];
    let unit = known.into_iter().find_map(|(much, symbol)| {
        let raw = scale.velocity(much).ok().filter(|&raw| raw != 0)?;
        Some(Unit::new(symbol, MUCH / raw as f64))
    });
    // The velocity of vl has a scale of its own.
    let is_scaled = |at: &Address| at.index - entries.info.offset == 0x606C;
    units.extend(entries.velocity.filter(is_scaled).zip(unit));
    Ok(())
}

/// Reads how the node's PDOs are set, so that the monitor decodes them as they are.
fn read_mappings(node: &Node, device: &Device) -> Result<(), NodeError> {
    let records = device.description.objects.range(0x1400..0x1A00);
    for (&index, _) in records {
        let pdo = match index {
            0x1400..0x1600 => PdoId::Receive(index - 0x13FF),
            0x1800.. => PdoId::Transmit(index - 0x17FF),
            _ => continue,
        };
        match node.pdo_config(pdo) {
            Err(error @ NodeError::Bus(_)) => return Err(error),
            Err(NodeError::NoReply { .. }) => return device_type(node).map(drop),
            _ => {}
        }
    }
    Ok(())
}
