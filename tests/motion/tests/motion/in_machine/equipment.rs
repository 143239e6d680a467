//! Endless axes, inverters, probes, outputs, the brake and the electronic axle in a machine.

use canopen_codegen::Description;
use canopen_codegen::machine::MachineFile;
use canopen_runtime::NmtCommand;
use canopen_runtime::machine::{Blocking, Machine, Unnamed, boot};
use canopen_runtime::motion::*;
use canopen_sim::Simulator;

use super::{Cell, load_plan};
use crate::inverters::{RPM, inverter_without};
use crate::rig::*;
use crate::signals::{BRAKE, equipped};

/// An enabled axis of the drive in `rig`, which `description` describes.
fn described_as(rig: Rig, description: &Description, axis: &str) -> Cell {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("drive.yaml"), description.to_yaml()).unwrap();
    let text = format!(
        "version: 1\nmachine: cell\nbus: {{bit_rate: 1000, cycle: 5ms, hang_timeout: 60s}}
nodes:\n  x: {{id: 1, device: drive.yaml, identity: any, axis: {{{axis}}}}}\n"
    );
    let cell = Cell::booted(rig, load_plan(folder.path(), &text));
    cell.x.enable().unwrap().wait().unwrap();
    cell
}

fn with_signals(yaml: &str) -> Cell {
    let rig = equipped(0, yaml);
    let description = rig.device.description();
    described_as(
        rig,
        &description,
        "max_velocity: 300rpm, max_acceleration: 3000rpm/s",
    )
}

#[test]
fn a_table_takes_its_way_and_keeps_its_laps_while_its_node_is_away() {
    let rig = Rig::new(ISV2);
    let start = i64::from(i32::MAX) - 1000;
    rig.motor.place(start);
    let mut cell = Cell::on(rig, ISV2, 5, "modulo: 360deg");
    cell.x.enable().unwrap();
    // 2³² is no whole number of turns, so the counter alone would not tell the place.
    cell.x
        .rotate_to(degrees(90.0), Way::Positive)
        .unwrap()
        .wait()
        .unwrap();
    let there = 2_147_492_500;
    cell.rig.node.nmt(NmtCommand::EnterPreOperational).unwrap();
    cell.sleep(1000);
    cell.resume();
    assert_eq!(cell.rig.motor.position(), there);
    assert_eq!(cell.x.total_position().unwrap().counts(), there);
    assert_eq!(cell.x.position_in_turn().unwrap().degrees(), Ok(90.0));
    cell.x.enable().unwrap();
    cell.x
        .rotate_to(degrees(0.0), Way::Shortest)
        .unwrap()
        .wait()
        .unwrap();
    cell.sleep(100);
    assert_eq!(cell.rig.motor.position(), there - 2500);
    for _ in 0..200 {
        cell.next_cycle();
        cell.x.jog(Some(rpm(-300.0))).unwrap();
    }
    cell.x.jog(None).unwrap().wait().unwrap();
    assert!(cell.rig.motor.position() < start);
    assert_eq!(
        cell.x.total_position().unwrap().counts(),
        cell.rig.motor.position()
    );
}

#[test]
fn an_axis_without_a_modulo_says_so() {
    let cell = Cell::enabled(PLAIN);
    let turned = cell
        .x
        .rotate_to(degrees(90.0), Way::Shortest)
        .unwrap()
        .wait();
    assert!(cause(turned).to_string().contains("`modulo`"));
    assert!(
        cause(cell.x.total_position())
            .to_string()
            .contains("`modulo`")
    );
}

#[test]
fn an_inverter_runs_and_jogs_within_its_limits() {
    let rig = inverter_without(0, &[]);
    let description = rig.device.description();
    let mut cell = described_as(
        rig,
        &description,
        "max_velocity: 900rpm, max_acceleration: 3000rpm/s",
    );
    cell.x.run_at(rpm(600.0)).unwrap().wait().unwrap();
    let fast = cell.x.run_at(rpm(1000.0)).unwrap().wait();
    assert!(matches!(cause(fast), Cause::OutOfRange { .. }));
    for _ in 0..300 {
        cell.next_cycle();
        cell.x.jog(Some(rpm(-300.0))).unwrap();
    }
    assert_eq!((cell.rig.motor.velocity() / RPM).round(), -300.0);
    cell.sleep(300);
    assert!(cell.rig.motor.velocity() == 0.0 && cell.rig.motor.has_torque());
}

#[test]
fn an_inverter_runs_and_stops_by_pdo_on_the_twin() {
    for (removed, axis, is_fixed) in [
        (&[][..], "", false),
        (&[], "modes: [vl]", false),
        (&[0x6043], "", false),
        (&[0x6044], "", false),
        (&[], "", true),
    ] {
        println!("without {removed:04X?}, {axis:?}, fixed: {is_fixed}");
        let folder = tempfile::tempdir().unwrap();
        let mut description = (*inverter_without(0, removed).device.description()).clone();
        if is_fixed {
            description.communication.pdo.granularity = Some(0);
        }
        std::fs::write(folder.path().join("drive.eds"), description.to_eds()).unwrap();
        let text = format!(
            "version: 1\nmachine: cell\nbus: {{bit_rate: 500, cycle: 5ms, hang_timeout: 60s}}
nodes:\n  pump: {{id: 1, device: drive.eds, identity: any, axis: {{{axis}}}}}\n"
        );
        let file = MachineFile::new(folder.path().join("cell.yaml"));
        let loaded = (file.load_text(&text)).unwrap_or_else(|error| panic!("{error}"));
        let twin = Simulator::from_machine(&loaded);
        let network = twin.network();
        let machine: Machine<Unnamed, Blocking> = boot(&network, loaded.plan()).unwrap();
        let (pump, motor) = (
            machine.axis("pump").unwrap(),
            twin.nodes()[0].axis(0).unwrap(),
        );
        twin.take_log();

        pump.enable().unwrap().wait().unwrap();
        assert!(motor.has_torque() && motor.velocity() == 0.0);
        let profile = Profile::new(rpm(600.0)).with_ramp(rpm_per_s(3000.0));
        pump.run_at(profile).unwrap().wait().unwrap();
        network.sleep(ms(200));
        assert_eq!((motor.velocity() / RPM).round(), 600.0);
        pump.halt().unwrap().wait().unwrap();
        assert!(motor.has_torque() && motor.velocity() == 0.0);
        pump.disable().unwrap().wait().unwrap();
        assert_eq!(motor.torque_losses(), [0.0]);

        let log = twin.take_log();
        let data = |id| {
            let frames = log.iter().filter(move |it| it.frame.id().raw() == id);
            frames.map(|it| it.frame.data())
        };
        assert!(data(0x201).any(|data| data == [0x7F, 0, 0x58, 0x02]));
        assert!(data(0x181).any(|data| data[2..] == [0x58, 0x02]));
        assert!(data(0x201).any(|data| data[..2] == [0x3F, 0x01]));
    }
}

#[test]
fn a_probe_latches_beside_a_move_and_a_homing_switches_it_off() {
    let cell = with_signals("");
    cell.rig.motor.set_probe_marks(1, [1234..=1300]);
    let take = || {
        cell.x
            .take_latch()
            .map(|latch| latch.map(|latch| latch.position.counts()))
    };
    assert!(take().is_err());
    cell.x.arm_probe(Probe::FIRST.on_both_edges()).unwrap();
    assert_eq!(take(), Ok(None));
    cell.x.move_to(counts(5000)).unwrap().wait().unwrap();
    assert_eq!(
        [take(), take(), take()],
        [Ok(Some(1234)), Ok(Some(1300)), Ok(None)]
    );
    cell.x.home_with(Homing::here()).unwrap().wait().unwrap();
    assert!(take().is_err());
}

#[test]
fn outputs_and_the_brake_take_their_turns() {
    let cell = with_signals(BRAKE);
    let outputs = || cell.rig.device.get((0x60FE, 1)).unwrap();
    cell.x.open_brake().unwrap();
    let moving = cell.x.move_to(counts(5000)).unwrap();
    cell.x.set_outputs(1 << 16, 1 << 16).unwrap();
    let closing = cell.x.close_brake().unwrap();
    assert_eq!(
        (moving.wait_for(ms(200)), outputs()),
        (Ok(MoveState::Running), 0)
    );
    closing.wait().unwrap();
    assert_eq!((cell.rig.motor.position(), outputs()), (5000, 0x1_0001));
}

#[test]
fn an_electronic_axle_follows_until_the_machine_stops() {
    let mut cell = Cell::of(ESIMOT, "");
    cell.x.enable().unwrap();
    cell.x.follow_pulses_at(2.0).unwrap().wait().unwrap();
    cell.rig.motor.feed_pulses(100);
    cell.sleep(500);
    assert!(cell.x.is_busy());
    cell.machine.stop();
    cell.sleep(500);
    cell.rig.motor.feed_pulses(100);
    cell.rig.assert_rests_at(200);
}

#[test]
fn a_drive_s_inputs_and_its_homed_flag_are_signals_of_the_machine() {
    let signals = [
        (ISV2, "switch: {entry: 0x60FD, bit: 2}"),
        (ISV2, "homed: {entry: 0x6041, bit: 15}"),
        (TMCM, "switch: {entry: 0x60FD, bit: 2}"),
        (ESIMOT, "homed: {entry: 0x1002, bit: 1}"),
    ];
    for (name, signal) in signals {
        println!("{name}: {signal}");
        let text = format!(
            "version: 1\nmachine: cell\nbus: {{bit_rate: 1000, cycle: 5ms, hang_timeout: 60s}}
nodes:\n  x: {{id: 1, device: {name}, identity: any, axis: {{}}, inputs: {{{signal}}}}}\n"
        );
        let cell = Cell::booted(Rig::new(name), load_plan(".".as_ref(), &text));
        cell.x.enable().unwrap().wait().unwrap();
    }
}

#[test]
fn a_conveyor_on_each_rotary_drive_passes_32_bits_without_losing_a_count() {
    for name in [TMCM, ISV2, ESIMOT] {
        println!("{name}");
        let rig = Rig::new(name);
        rig.motor.place(i64::from(i32::MAX) - 1000);
        let mut cell = Cell::on(rig, name, 5, "modulo: 360deg");
        let offset =
            |cell: &Cell| cell.x.total_position().unwrap().counts() - cell.rig.motor.position();
        let before = offset(&cell);
        cell.x.enable().unwrap();
        cell.x.move_by(revolutions(2.0)).unwrap().wait().unwrap();
        for _ in 0..300 {
            cell.next_cycle();
            cell.x.jog(Some(rpm(-300.0))).unwrap();
        }
        cell.x.jog(None).unwrap().wait().unwrap();
        cell.sleep(100);
        assert!(cell.rig.motor.position() < i64::from(i32::MAX));
        assert_eq!(offset(&cell), before);
    }
}
