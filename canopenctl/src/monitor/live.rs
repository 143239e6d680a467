//! Monitoring a bus, and recording it.

use std::collections::BTreeSet;
use std::time::{Duration, SystemTime};

use canopen_commission::{Recognition, recognise};
use canopen_runtime::{Event, Network, NodeId};

use super::{Devices, Monitor, decoder, printer::Printer, recording::Recording};
use crate::{
    bus::{Bus, BusArgs},
    device,
    failure::Outcome,
    interrupt, output,
};

/// How soon a signal or the end of `--duration` is noticed on a quiet bus.
const GLANCE: Duration = Duration::from_millis(50);

pub fn run(args: Monitor, bus_args: &BusArgs, mut devices: Devices) -> Outcome {
    let bus = bus_args.open_with(|sim| Ok(sim.real_time_network()?))?;
    let network = &bus.network;
    describe_simulated(&bus, &mut devices);
    let asked = match args.read_mappings {
        true => identify(network, &args, &mut devices)?,
        false => BTreeSet::new(),
    };
    // A log's interface is one word, and `canplayer` wants it short.
    let is_interface = bus
        .name
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c));
    let interface = if is_interface { &bus.name } else { "can0" };
    let mut recording = Recording::create(args.record.as_deref(), interface)?;
    let (tap, mut events) = (network.tap()?, network.events());
    let (opened, epoch) = (
        network.now(),
        SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default(),
    );
    let clock = |instant| epoch.saturating_add(instant - opened);

    let mut decoder = decoder(&devices);
    for node in asked {
        decoder.read_mappings(&network.node(node)?)?;
        // These reads are not shown, but the log needs them to be decoded alike.
        let read = network.now();
        while let Some(sample) = tap.try_next() {
            recording.add(clock(sample.arrived), sample.value.frame)?;
            if sample.arrived > read {
                break;
            }
        }
    }
    let interrupt = interrupt::catch()?;
    let start = network.now();
    let mut printer = Printer::new(args.view, Some(clock(start)));
    output::message(format!("listening to {}; Ctrl-C ends it", bus.name));

    let (mut frames, mut dropped) = (0_u64, 0);
    let mut end = args.duration.map(|duration| start + duration);
    while printer.is_read() {
        if interrupt.happened() {
            end = end.into_iter().chain([network.now()]).min();
        }
        // What came before the end is still shown and recorded.
        let sample = tap.next(GLANCE)?;
        let now = sample.map_or(network.now(), |sample| sample.arrived);
        if end.is_some_and(|end| now > end) {
            break;
        }
        printer.print(interface, decoder.overdue(clock(now)))?;
        if let Some(sample) = sample {
            let (time, frame) = (clock(now), sample.value.frame);
            frames += 1;
            recording.add(time, frame)?;
            printer.print(interface, decoder.decode(time, frame))?;
        }
        while let Some(event) = events.try_next() {
            if let Event::Bus(error) = event.value {
                output::message(format!("warning: {error}"));
            }
        }
        if tap.dropped() > dropped {
            output::message(format!(
                "warning: {} frames were lost, as the output is read too slowly",
                tap.dropped() - dropped
            ));
            dropped = tap.dropped();
        }
    }
    if frames == 0 {
        output::message(
            "no frame was seen: nodes without a heartbeat are silent until asked, and so is a bus at another bit rate",
        );
    }
    Ok(())
}

fn is_described(devices: &Devices, node: NodeId) -> bool {
    devices.iter().any(|(id, _)| id.is_none_or(|id| id == node))
}

fn describe_simulated(bus: &Bus, devices: &mut Devices) {
    for node in bus.sim.iter().flat_map(|sim| sim.nodes()) {
        if let Some(id) = NodeId::new(node.id())
            .ok()
            .filter(|&id| !is_described(devices, id))
        {
            devices.push((Some(id), (*node.description()).clone()));
        }
    }
}

/// The nodes of `--node`, or else all on the bus. Those that are recognised get their description.
fn identify(network: &Network, args: &Monitor, devices: &mut Devices) -> Outcome<BTreeSet<NodeId>> {
    let mut nodes: BTreeSet<_> = args
        .view
        .node
        .iter()
        .filter_map(|&id| NodeId::new(id).ok())
        .collect();
    if nodes.is_empty() {
        let found = network.scan(Duration::from_millis(args.timeout.unwrap_or(1000)))?;
        nodes.extend(found.iter().map(|found| found.id));
    }
    let unknown: Vec<_> = nodes
        .iter()
        .filter(|&&id| !is_described(devices, id))
        .collect();
    let bundled = if unknown.is_empty() {
        Vec::new()
    } else {
        device::bundled()?
    };
    for &id in unknown {
        match recognise(&network.node(id)?, &bundled)? {
            Recognition::Certain(description) => devices.push((Some(id), description.clone())),
            Recognition::Likely(likely) => {
                let name = likely
                    .first()
                    .map_or("DEVICE", |description| &description.name);
                output::message(format!(
                    "note: node {id} is not recognised; for names, say what it is, as in --device {name}@{id}"
                ));
            }
        }
    }
    Ok(nodes)
}
