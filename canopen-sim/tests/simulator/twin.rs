//! The twin of a machine file.

use std::sync::{Arc, LazyLock};

use canopen_codegen::machine::{Machine, MachineFile};
use canopen_sim::Simulator;

use crate::rig::{Rig, ms};

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/simulator/cell.yaml");

static CELL: LazyLock<Machine> = LazyLock::new(|| {
    let file = MachineFile::new(FILE).bundled(canopen_devices::DESCRIPTIONS);
    file.load().unwrap()
});

/// A master of bytes for one node of a twin, on a bus without a wire.
fn rig(name: &str) -> Rig {
    let sim = Simulator::from_machine(&CELL);
    sim.remove_wire();
    let (node, port) = (sim.node_named(name).unwrap(), sim.port());
    Rig { sim, node, port }
}

#[test]
fn each_node_is_there_with_its_identity_on_a_wire_at_the_bit_rate() {
    let sim = Simulator::load_machine(FILE).unwrap();
    let nodes = sim.nodes();
    assert_eq!(
        nodes.iter().map(|node| node.id()).collect::<Vec<_>>(),
        [1, 2, 10, 32, 33]
    );
    assert!(nodes.iter().all(|node| node.bit_rate() == Some(250_000)));
    sim.node_named("io").unwrap().reboot();
    sim.advance(ms(1));
    let io = sim.network().node(10).unwrap();
    let read = |sub| io.upload_as::<u32>((0x1018, sub)).unwrap();
    assert_eq!([1, 2, 3, 4].map(read), [0x77, 5, 0x2_0001, 42]);
    assert!(sim.now().since_start() > ms(1) + ms(4) * 8 * 111 / 1000);
}

#[test]
fn twins_share_their_descriptions_and_nothing_else() {
    let [a, b] = [1, 2].map(|seed| Simulator::from_machine_with_seed(&CELL, seed));
    let [a_io, b_io] = [&a, &b].map(|sim| sim.node_named("io").unwrap());
    assert!(Arc::ptr_eq(&a_io.description(), &b_io.description()));
    a.set_input("door", true).unwrap();
    assert_eq!([a_io, b_io].map(|io| io.get((0x6000, 2)).unwrap()), [2, 0]);
}

#[test]
fn an_input_reaches_pins_a_shaft_or_an_entry() {
    let sim = Simulator::from_machine(&CELL);
    let read = |id, index, sub| sim.node(id).unwrap().get((index, sub)).unwrap();
    for (name, value) in [
        ("io.door", 1),
        ("tray", 9),
        ("io.level", -300),
        ("position", 512),
        ("pump.level", -1),
        ("mode", 2),
    ] {
        sim.set_input(name, value).unwrap();
    }
    assert_eq!((read(10, 0x6100, 1), read(10, 0x6401, 1)), (0x290, -300));
    assert_eq!(sim.node(32).unwrap().encoder().unwrap().revolutions(), 0.5);
    assert_eq!(read(33, 0x2002, 0), !0x280);
}

#[test]
fn an_output_is_its_pin_or_its_entry_and_is_off_without_power() {
    let rig = rig("io");
    let outputs = || ["gripper", "io.valve", "trim"].map(|name| rig.sim.output(name).unwrap());
    rig.write(0x6200, 2, 0xFE);
    rig.write(0x6411, 2, -5);
    rig.sim.node(33).unwrap().set((0x2001, 0), -7).unwrap();
    assert_eq!(outputs(), [0, -5, -7]);
    rig.write(0x6202, 2, 1);
    assert_eq!(outputs(), [1, -5, -7]);
    rig.sim.nodes().iter().for_each(|node| node.power_off());
    assert_eq!(outputs(), [0; 3]);
}

#[test]
fn a_drive_counts_in_the_stated_units() {
    let rig = rig("table").enabled(3);
    assert_eq!(rig.read(0x608F, 1), 2000);
    // 100 mm/s² and 300 rpm, at 200 counts in a millimetre.
    rig.write(0x6083, 0, 100);
    rig.write(0x60FF, 0, 3000);
    let axis = rig.sim.axis("table").unwrap();
    let ramp = rig.until(|_| axis.velocity() > 9999.0);
    crate::rig::assert_near(ramp, 500, 3);
    rig.wait(100);
    assert!((axis.velocity() - 10_000.0).abs() < 1e-6);
}

#[test]
fn a_wrong_name_or_value_is_an_error_that_says_what_would_do() {
    let sim = Simulator::from_machine(&CELL);
    let errors = [
        (sim.axis("y").unwrap_err(), "use one of x, table"),
        (
            sim.set_input("level", 1).unwrap_err(),
            "use one of io.level, pump.level",
        ),
        (
            sim.output("door").unwrap_err(),
            "io.gripper, io.valve, pump.trim",
        ),
        (
            sim.set_input("tray", 16).unwrap_err(),
            "4 bits cannot be 16",
        ),
        (sim.set_input("door", -1).unwrap_err(), "cannot be -1"),
        (
            sim.set_input("io.level", 40_000).unwrap_err(),
            "cannot be 40000",
        ),
        (
            Simulator::new().node_named("x").unwrap_err(),
            "from a machine file",
        ),
    ];
    for (error, words) in errors {
        assert!(error.to_string().ends_with(words), "{error}");
    }
}
