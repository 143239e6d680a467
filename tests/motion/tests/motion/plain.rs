//! Drives that are known only from an EDS.

use canopen_codegen::model::Remapping;
use canopen_codegen::{Description, Loader};
use canopen_commission::device_info;
use canopen_runtime::cia402::Mode;
use canopen_runtime::cia402::State;
use canopen_runtime::motion::{Cause, Homing, revolutions, rpm};
use canopen_sim::Simulator;

use crate::rig::*;

const OBJECTS: &str = "
version: 1
name: plain
device: {profile: 402}
standard:
  0x1000: {default: 0x20192}
  0x1001:
  0x1016: {subs: [1..2]}
  0x1017:
  0x1018: {subs: [1]}
  0x1400..0x1403: {subs: [1, 2]}
  0x1600..0x1603: {subs: [1..4]}
  0x1800..0x1803: {subs: [1, 2, 3, 5]}
  0x1A00..0x1A03: {subs: [1..4]}
  0x6007: {default: 0}
  0x603F..0x6041:
  0x605A: {default: 6}
  0x6060..0x6061:
  0x6064:
  0x606C:
  0x6071..0x6072:
  0x6077:
  0x607A..0x607D:
  0x6081:
  0x6083..0x6084:
  0x6087:
  0x6092: {entries: {1: {default: 3600}, 2: {default: 1}}}
  0x6098..0x609A:
  0x60B0..0x60B2:
  0x60C1: {subs: [1]}
  0x60C2:
  0x60C5..0x60C6:
  0x60FF:
  0x6502: {default: 0x3ED}
";

fn eds() -> String {
    eds_of(OBJECTS)
}

/// The drive with each pair's first text in its list of objects replaced by the second, and with
/// `yaml` on top of its EDS.
pub fn altered(changes: &[(&str, &str)], yaml: &str) -> Description {
    let objects = changes
        .iter()
        .fold(OBJECTS.to_owned(), |objects, (old, new)| {
            assert!(objects.contains(old), "{old}");
            objects.replace(old, new)
        });
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("plain.eds"), eds_of(&objects)).unwrap();
    let path = folder.path().join("plain.yaml");
    std::fs::write(&path, format!("version: 1\nbase: plain.eds\n{yaml}\n")).unwrap();
    Description::load(&path).unwrap()
}

fn eds_of(objects: &str) -> String {
    Loader::new()
        .load_text("plain.yaml", objects)
        .unwrap()
        .description
        .to_eds()
}

pub fn drive() -> Description {
    Loader::new()
        .load_text("plain.eds", eds())
        .unwrap()
        .description
}

/// The same, with its profile objects again at 6800h and up.
pub fn with_axes(count: u16) -> Description {
    let eds = eds();
    let mut text = eds.clone();
    for section in eds.split("\n[").filter(|section| section.starts_with('6')) {
        let index = u16::from_str_radix(&section[..4], 16).unwrap();
        for axis in 1..count {
            text += &format!("\n[{:04X}{}", index + 0x800 * axis, &section[4..]);
        }
    }
    Loader::new()
        .load_text("twin.eds", text)
        .unwrap()
        .description
}

#[test]
fn each_axis_of_a_device_moves_on_its_own() {
    for with_pdos in [false, true] {
        let description = with_axes(2);
        let info = device_info(&description);
        let rig = Rig::of(Simulator::new(), description.into(), info);
        let mut axes = [0, 1].map(|number| rig.node.axis_at(number).unwrap());
        for axis in axes.iter_mut().filter(|_| with_pdos) {
            axis.map_pdos().unwrap();
        }
        axes.iter_mut().for_each(|axis| axis.enable().unwrap());
        let [mut first, mut second] = axes;
        first.move_to(revolutions(2.0), PROFILE).unwrap();
        second
            .move_to(revolutions(-1.0), PROFILE)
            .unwrap()
            .wait()
            .unwrap();
        first.current_move().wait().unwrap();
        let motors = rig.device.axes();
        assert_eq!([motors[0].position(), motors[1].position()], [7200, -3600]);

        motors[1].raise_fault(0x2310);
        rig.network.sleep(ms(20));
        let error = second.move_by(revolutions(1.0), PROFILE).unwrap_err();
        assert!(
            error
                .to_string()
                .starts_with("node 1, axis 1: the drive has a fault: 2310h"),
            "{error}"
        );
        assert_eq!(motors[0].state(), State::OperationEnabled);
        assert_eq!(cause(rig.node.axis_at(2)), Cause::NoAxis);
    }
}

#[test]
fn mapping_one_axis_does_not_take_the_pdos_from_another() {
    let mut description = with_axes(2);
    description.communication.pdo.remapping = Remapping::PreOperational;
    let info = device_info(&description);
    let rig = Rig::of(Simulator::new(), description.into(), info);
    let mut first = rig.enabled(Carrier::EventPdos);
    let mut second = rig.node.axis_at(1).unwrap();
    assert!(matches!(cause(second.map_pdos()), Cause::Unsupported(_)));
    assert!(rig.node.is_operational());
    first.disable().unwrap();
    second.map_pdos().unwrap();
}

#[test]
fn a_target_that_a_modulo_axis_would_wrap_is_refused() {
    let rig = Rig::new(PLAIN);
    rig.device.set((0x607B, 2), 3599).unwrap();
    let mut axis = rig.enabled(Carrier::Sdo);
    let refused = rig.stays(|| cause(axis.move_by(revolutions(1.5), PROFILE)));
    assert!(matches!(refused, Cause::OutOfRange { max: 3599, .. }));
    axis.move_by(revolutions(0.5), PROFILE)
        .unwrap()
        .wait()
        .unwrap();
    rig.assert_rests_at(1800);
}

#[test]
fn the_nodes_own_list_of_modes_narrows_what_the_eds_suggests() {
    let rig = Rig::new(PLAIN);
    rig.device.set((0x6502, 0), 1).unwrap();
    let mut axis = rig.enabled(Carrier::Sdo);
    assert_eq!(
        cause(axis.run_at(rpm(10.0))),
        Cause::NoMode(Mode::ProfileVelocity)
    );
    assert_eq!(
        cause(axis.home(Homing::here())),
        Cause::NoMode(Mode::Homing)
    );
}

#[test]
fn a_node_without_a_description_has_no_axis() {
    let rig = Rig::new(PLAIN);
    assert_eq!(cause(rig.network.node(1).unwrap().axis()), Cause::NoAxis);
}
