//! Monitoring a bus, and recording it.

use std::collections::BTreeSet;
use std::time::{Duration, SystemTime};

use canopen_runtime::{Event, NodeId};

use super::{Known, Monitor, printer::Printer, recording::Recording};
use crate::{bus::Bus, failure::Outcome, interrupt, output};

/// How soon a signal or the end of `--duration` is noticed on a quiet bus.
const GLANCE: Duration = Duration::from_millis(50);

pub fn run(args: &Monitor, mut known: Known) -> Outcome {
    let mut printer = Printer::new(&args.view, known.machine.as_deref())?;
    let bus = args.bus.open_with(|sim| Ok(sim.real_time_network()?))?;
    let network = &bus.network;
    describe_simulated(&bus, &mut known);
    let asked = match args.read_mappings {
        true => identify(&bus, args, printer.nodes().clone(), &mut known)?,
        false => {
            known.note_if_empty("--device, --machine or --read-mappings");
            BTreeSet::new()
        }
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

    let mut decoder = known.decoder();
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
    printer.count_from(clock(start));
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

fn describe_simulated(bus: &Bus, known: &mut Known) {
    for node in bus.sim.iter().flat_map(|sim| sim.nodes()) {
        let id = NodeId::new(node.id()).ok();
        if id.is_some_and(|id| !known.describes(id)) {
            known.devices.push((id, node.description()));
        }
    }
}

/// The `nodes` of `--node`, or else all on the bus. Those that are recognised get their description.
fn identify(
    bus: &Bus,
    args: &Monitor,
    mut nodes: BTreeSet<NodeId>,
    known: &mut Known,
) -> Outcome<BTreeSet<NodeId>> {
    if nodes.is_empty() {
        let patience = Duration::from_millis(args.bus.timeout.unwrap_or(1000));
        nodes.extend(bus.network.scan(patience)?.iter().map(|found| found.id));
    }
    for &id in &nodes {
        if known.describes(id) {
            continue;
        }
        match bus.catalogue.find(&bus.network.node(id)?)? {
            Ok(fit) => known.devices.push((Some(id), fit.description)),
            Err(likely) => {
                let name = likely.first().map_or("DEVICE", String::as_str);
                // The node follows the name itself, and not its --variant.
                let (name, options) = name.split_at(name.find(" --").unwrap_or(name.len()));
                output::message(format!(
                    "note: node {id} is not recognised; for names, say what it is, as in --device {name}@{id}{options}"
                ));
            }
        }
    }
    Ok(nodes)
}
