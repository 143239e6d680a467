//! A machine on its twin, in virtual time: its boot, its bus load and the CPU time of its cycle.

mod file;
mod timed;

use std::time::Duration;

use canopen_codegen::machine::{Machine as Loaded, MachineFile};
use canopen_runtime::machine::{self, Blocking, Layout, Machine};
use canopen_runtime::motion::counts;
use canopen_runtime::{Network, PdoId};
use canopen_sim::{LoggedFrame, Simulator, Wire};

use crate::figures::Outcome;
use timed::Timed;

canopen_runtime::include_machine!(of_8);
canopen_runtime::include_machine!(of_80);

const CYCLES: u32 = 200;

fn load(nodes: u32, kbit: u32) -> Outcome<Loaded> {
    let file = MachineFile::new("machine.yaml").bundled(canopen_devices::DESCRIPTIONS);
    Ok(file.load_text(file::text(nodes, kbit))?)
}

fn wire_time(frames: impl IntoIterator<Item = LoggedFrame>, kbit: u32) -> Duration {
    let wire = Wire::new(kbit * 1000);
    frames
        .into_iter()
        .map(|line| wire.time_of(&line.frame))
        .sum()
}

/// The time of a boot of 32 nodes, resets included, and that of its NMT and SDO frames on the wire.
fn boot(kbit: u32) -> Outcome<(Duration, Duration)> {
    let loaded = load(32, kbit)?;
    let twin = Simulator::from_machine(&loaded);
    twin.advance(Duration::from_secs(1));
    twin.take_log();
    let start = twin.now();
    let _machine = machine::boot(&twin.network(), loaded.plan())?;
    let mut frames = twin.take_log();
    frames.retain(|line| matches!(line.frame.id().raw(), 0 | 0x580..=0x67F));
    Ok((twin.now() - start, wire_time(frames, kbit)))
}

struct Cycling {
    computed: f64,
    measured: f64,
    micros: f64,
}

/// Every axis streams positions, every input is read and every output is sent.
fn cycle<L: Layout>(nodes: u32) -> Outcome<Cycling> {
    let loaded = load(nodes, 1000)?;
    let twin = Simulator::from_machine(&loaded);
    let (bus, mut clock) = Timed::new(twin.port());
    let mut machine = Machine::<L, Blocking>::boot(&Network::stepped(bus))?;
    machine.enable_and_home()?;
    let axes: Vec<_> = loaded
        .nodes()
        .filter_map(|node| machine.axis(node.name()))
        .collect();
    for axis in &axes {
        axis.stream_positions()?;
    }
    let (mut targets, mut start) = (vec![0; axes.len()], None);
    while clock.laps() < CYCLES {
        let cycle = machine.next_cycle()?;
        std::hint::black_box(&cycle.inputs);
        for (axis, target) in axes.iter().zip(&mut targets) {
            axis.check()?;
            if axis.stream_start().is_some() {
                *target += 7;
                axis.send_position(counts(*target))?;
            }
        }
        cycle.send()?;
        if start.is_some() {
            clock.lap();
        } else if targets.iter().all(|&target| target > 70) {
            twin.take_log();
            start = Some(twin.now());
            clock.restart();
        }
    }
    let elapsed = twin.now() - start.unwrap_or_default();
    Ok(Cycling {
        computed: loaded.bus_load().total,
        measured: wire_time(twin.take_log(), 1000).div_duration_f64(elapsed),
        micros: clock.median_micros(),
    })
}

/// The same frames through subscriptions and publishers, with no image, axes or supervision.
fn bare(nodes: u32) -> Outcome<f64> {
    let loaded = load(nodes, 1000)?;
    let (twin, plan) = (Simulator::from_machine(&loaded), loaded.plan());
    let (bus, mut clock) = Timed::new(twin.port());
    let (network, period) = (Network::stepped(bus), plan.cycle.unwrap_or_default());
    machine::configure(&network, plan)?;
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    for plan in plan.nodes {
        let node = network.node(plan.id)?;
        for pdo in plan.pdos.iter().filter(|pdo| pdo.enabled) {
            if pdo.transmits {
                inputs.push(node.subscribe_raw(&node.pdo_config(PdoId::Transmit(pdo.number))?)?);
            } else {
                let config = node.pdo_config(PdoId::Receive(pdo.number))?;
                outputs.push((node.publish_raw(&config)?, config.bytes()));
            }
        }
    }
    network.start_sync(period)?;
    for _ in 0..CYCLES {
        network.next_sync(period * 2)?;
        network.sleep(period / 2);
        for input in &inputs {
            std::hint::black_box(input.latest()?);
        }
        for (output, bytes) in &outputs {
            output.send(&[0; 8][..*bytes])?;
        }
        clock.lap();
    }
    Ok(clock.median_micros())
}

pub fn measure() -> Outcome {
    for kbit in [1000, 125] {
        let (took, wire) = boot(kbit)?;
        println!(
            "boot_{kbit} {}\nwire_{kbit} {}",
            took.as_millis(),
            wire.as_millis()
        );
    }
    for (nodes, run) in [
        (8, cycle::<of_8::Layout>(8)?),
        (80, cycle::<of_80::Layout>(80)?),
    ] {
        println!(
            "computed_{nodes} {}\nmeasured_{nodes} {}",
            run.computed, run.measured
        );
        println!(
            "cycle_{nodes} {}\nbare_{nodes} {}",
            run.micros,
            bare(nodes)?
        );
    }
    Ok(())
}

/// What does not depend on the computer is held to its goal.
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_boot_takes_little_more_than_its_frames() {
        let (took, wire) = boot(1000).unwrap();
        assert!(took <= wire.mul_f64(1.5), "{took:?} for {wire:?}");
    }

    #[test]
    fn the_nodes_that_run_on_are_not_lost_while_many_others_are_configured() {
        let loaded = load(32, 1000).unwrap();
        let twin = Simulator::from_machine(&loaded);
        let network = twin.network();
        let mut machine = machine::boot(&network, loaded.plan()).unwrap();
        twin.nodes()
            .iter()
            .step_by(2)
            .for_each(canopen_sim::SimNode::reboot);
        for _ in 0..200 {
            network.sleep(Duration::from_millis(10));
            assert!(
                machine
                    .status()
                    .skip(1)
                    .step_by(2)
                    .all(|io| io.fault.is_none())
            );
        }
        machine.resume(Duration::ZERO).unwrap();
    }

    #[test]
    fn the_computed_load_is_a_close_upper_bound() {
        let run = cycle::<of_8::Layout>(8).unwrap();
        assert!((run.measured..=1.25 * run.measured).contains(&run.computed));
    }
}
