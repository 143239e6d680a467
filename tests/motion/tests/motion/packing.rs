//! What the packer plans, a simulated node accepts and an axis can use.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use canopen_codegen::machine::{Machine, MachineFile};
use canopen_codegen::model::{Description, Entry};
use canopen_runtime::machine::configure;
use canopen_runtime::machine::plan::{NodePlan, Signal};
use canopen_runtime::{CanId, Frame, Network};
use canopen_sim::{SimNode, Simulator};

use crate::rig::*;

const NODE: u8 = 5;

/// How much was tried.
#[derive(Debug, Default)]
struct Tally {
    devices: usize,
    inputs: usize,
    outputs: usize,
    axes: usize,
    axes_on_pdos: usize,
}

fn load(device: &str, keys: &str) -> Result<Machine, canopen_codegen::Error> {
    let bus = "bus: {bit_rate: 125, cycle: 50ms}";
    let text = format!(
        "version: 1\nmachine: cell\n{bus}\nnodes:\n n:\n  id: {NODE}\n  device: '{device}'\n{keys}"
    );
    let file = MachineFile::new("cell.yaml").bundled(canopen_devices::DESCRIPTIONS);
    let rate = |error: &canopen_codegen::Error| error.to_string().contains("unsupported-bit-rate");
    let rates = ["125", "250", "500", "1000"].into_iter();
    let mut tries = rates.map(|kbit| file.load_text(text.replacen("125", kbit, 1)));
    tries.find(|it| !it.as_ref().is_err_and(rate)).unwrap()
}

/// A node with all its axes, and those of a few signals that its PDOs can carry.
fn machine(device: &str, description: &Description) -> Machine {
    let axes = description.axes().into_iter().enumerate();
    let axes = axes.filter(|(_, axis)| !axis.modes.is_empty());
    let axes = axes.map(|(number, _)| format!("a{number}: {{number: {number}}}"));
    let axes = format!("  axes: {{{}}}\n", axes.collect::<Vec<_>>().join(", "));
    let signals = |is_fit: fn(&Entry) -> bool, most, more: &'static str| {
        let entries = description.entries().filter(move |entry| {
            let is_state = description.profile == Some(402) && entry.address.index >= 0x6000;
            entry.address.index >= 0x2000
                && !is_state
                // A controlword may not keep its value, whatever profile its device names.
                && !(entry.address.index >= 0x6000 && entry.address.index % 0x800 == 0x40)
                && entry.data_type.range().is_some()
                && is_fit(entry)
        });
        let lines = entries.take(most).map(move |entry| {
            let (index, sub) = (entry.address.index, entry.address.sub);
            format!("   s{index:x}_{sub}_{most}: {{entry: \"{index:#X}:{sub:#X}\"{more}}}\n")
        });
        lines.collect::<String>()
    };
    let inputs = signals(|it| it.mappable.in_tpdo() && !it.mappable.in_rpdo(), 5, "");
    let outputs = signals(
        |it| it.mappable.in_rpdo() && it.allowed.is_empty() && !it.low_enforced,
        3,
        ", on_loss: keep",
    );
    let mut keys = format!("  identity: any\n{axes}  inputs:\n{inputs}  outputs:\n{outputs}");
    loop {
        let error = match load(device, &keys) {
            Ok(machine) => return machine,
            Err(error) => error,
        };
        let refused = error
            .diagnostics()
            .iter()
            .filter(|it| it.code() == "unmappable-signal");
        let refused: Vec<_> = refused.filter_map(|it| it.line()).collect();
        assert!(!refused.is_empty(), "{error}");
        let lines = (8..).zip(keys.split_inclusive('\n'));
        keys = lines
            .filter(|(number, _)| !refused.contains(number))
            .map(|(_, line)| line)
            .collect();
    }
}

fn mask(signal: &Signal) -> u64 {
    u64::MAX >> (64 - signal.bits)
}

fn held(device: &SimNode, signal: &Signal) -> u64 {
    let bytes = device.get_bytes(signal.address).unwrap();
    bytes
        .iter()
        .rfold(0, |value, &byte| value << 8 | u64::from(byte))
        & mask(signal)
}

fn can_id(plan: &NodePlan, signal: &Signal) -> CanId {
    CanId::standard(plan.pdos[signal.pdo].can_id.unwrap()).unwrap()
}

/// Boots the node, and finds each signal where the plan has it.
fn run(name: &str, description: Description, tally: &mut Tally) -> Result<(), String> {
    let machine = machine(name, &description);
    let sim = Simulator::new();
    let device = sim.add(Arc::new(description), NODE).unwrap();
    let network = Network::stepped(sim.port()).with_timeout(ms(100));
    let report = configure(&network, machine.plan()).unwrap();
    if !report.is_ready() {
        return Err(report.to_string());
    }
    let plan = &machine.plan().nodes[0];
    for (input, pattern) in plan.inputs.iter().zip(0xA1_u8..) {
        let mut bytes = device.get_bytes(input.address).unwrap();
        bytes.fill(if input.bits == 1 { 1 } else { pattern });
        device.set_bytes(input.address, &bytes).unwrap();
    }
    network.start_sync(ms(50)).unwrap();
    network.sleep(ms(200));
    let of_axes = plan
        .axes
        .iter()
        .flat_map(|axis| [&axis.status, &axis.position]);
    for input in plan.inputs.iter().chain(of_axes.flatten()) {
        let last = sim
            .log()
            .into_iter()
            .rfind(|it| it.frame.id() == can_id(plan, input));
        let frame = last.ok_or(format!("{} does not come", input.name))?.frame;
        let word = frame
            .data()
            .iter()
            .rfold(0, |value, &byte| value << 8 | u64::from(byte));
        if word >> input.shift & mask(input) != held(&device, input) {
            return Err(format!("{} is not at its place in {frame:?}", input.name));
        }
    }
    for output in plan.outputs.iter().map(|output| &output.signal) {
        for value in [1_u64, 0] {
            let data = (value << output.shift).to_le_bytes();
            network
                .send(Frame::new(can_id(plan, output), &data).unwrap())
                .unwrap();
            network.sleep(ms(100));
            if held(&device, output) != value {
                return Err(format!("{} does not become {value}", output.name));
            }
        }
    }
    let node = network.node(NODE).unwrap().with_info(plan.device);
    for axis in plan.axes {
        let offset = plan.device.axes[usize::from(axis.number)].offset;
        let mut mapped = plan
            .pdos
            .iter()
            .flat_map(|pdo| pdo.mapping.unwrap_or_default());
        if mapped.any(|raw| raw >> 16 == u32::from(0x6040 + offset)) {
            let adopted = node
                .axis_at(axis.number)
                .and_then(|mut axis| axis.use_pdos());
            adopted.map_err(|error| format!("{}: {error}", axis.name))?;
            tally.axes_on_pdos += 1;
        }
    }
    tally.devices += 1;
    tally.inputs += plan.inputs.len();
    tally.outputs += plan.outputs.len();
    tally.axes += plan.axes.len();
    Ok(())
}

#[test]
fn each_bundled_drive_takes_its_packing() {
    let mut tally = Tally::default();
    for drive in canopen_devices::DESCRIPTIONS {
        let description = Description::clone(&described(drive.name).0);
        assert_eq!(
            run(drive.name, description, &mut tally),
            Ok(()),
            "{}",
            drive.name
        );
    }
    assert_eq!(tally.axes_on_pdos, canopen_devices::DESCRIPTIONS.len());
}

#[test]
#[ignore = "needs the corpus of vendor files in $CANOPEN_SHARED"]
fn every_corpus_device_takes_its_packing() {
    let corpus = Path::new(&std::env::var("CANOPEN_SHARED").unwrap()).join("corpus/files");
    let files = corpus.read_dir().unwrap().map(|file| file.unwrap().path());
    let (mut tally, mut wrong) = (Tally::default(), Vec::new());
    for path in BTreeSet::from_iter(files) {
        let (name, description) = (path.to_str().unwrap(), Description::load(&path).unwrap());
        // One file numbers its types wrongly, so that its node has COB-IDs of two bytes.
        if name.ends_with("espAC_pc0x0502f014_rev0x00030001.eds") {
            continue;
        }
        wrong.extend(
            run(name, description, &mut tally)
                .map_err(|why| format!("{name}: {why}"))
                .err(),
        );
    }
    println!("{tally:?}");
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert!(
        tally.devices >= 123 && tally.inputs > 0 && tally.outputs > 0 && tally.axes_on_pdos > 0
    );
}
