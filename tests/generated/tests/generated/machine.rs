//! The process image of a generated machine, for each kind of signal.

use canopen_runtime::typed::I24;
use canopen_runtime::Network;
use canopen_sim::Simulator;
use generated_code_tests::rig::devices::signals::LevelU24 as Level;
use generated_code_tests::rig::{self, Machine};

fn booted() -> (Simulator, Network, Machine) {
    let twin = Simulator::load_machine("descriptions/rig.yaml").unwrap();
    let network = twin.network();
    let machine = Machine::boot(&network).unwrap();
    (twin, network, machine)
}

#[test]
fn the_bus_has_its_bit_rate_where_its_name_takes_one() {
    assert_eq!(rig::BUS, "pcan:usb1@500000");
}

#[test]
fn each_type_goes_out_and_comes_back() {
    let (twin, _, mut machine) = booted();
    let mut cycle = machine.next_cycle().unwrap();
    let outputs = &mut cycle.outputs.devices;
    let safe = (outputs.narrow, outputs.real, outputs.level);
    assert_eq!(safe, (I24::wrapping(-2), 1.5, Level::High));
    (outputs.flag, outputs.narrow, outputs.real) = (true, I24::wrapping(-70_000), -0.0625);
    (outputs.wide, outputs.level) = (i64::MIN + 1, Level::Low);
    (outputs.field, outputs.top) = (0x7FF_u16, true);
    cycle.send().unwrap();
    machine.next_cycle().unwrap();

    let inputs = machine.next_cycle().unwrap().inputs.devices;
    assert_eq!((inputs.flag, inputs.real), (Ok(true), Ok(-0.0625)));
    assert_eq!(inputs.narrow, Ok(I24::wrapping(-70_000)));
    assert_eq!(
        (inputs.wide, inputs.level),
        (Ok(i64::MIN + 1), Ok(Level::Low))
    );
    assert_eq!(inputs.image, Ok(0x8000_7FF0));
    let node = twin.node(1).unwrap();
    assert_eq!(node.get_bytes((0x2006, 0)).unwrap(), [0x90, 0xEE, 0xFE]);
    assert_eq!(node.get_bytes((0x2011, 0)).unwrap(), [0, 0, 0x80, 0xBD]);
}

#[test]
fn a_value_beyond_its_limits_or_its_bits_is_refused_and_the_others_go_out() {
    let (twin, _, mut machine) = booted();
    let mut cycle = machine.next_cycle().unwrap();
    (cycle.outputs.devices.limited, cycle.outputs.devices.top) = (6, true);
    let error = cycle.send().unwrap_err().to_string();
    assert!(
        error.starts_with("devices.limited was not written: 6 is out of range"),
        "{error}"
    );
    let mut cycle = machine.next_cycle().unwrap();
    cycle.outputs.devices.field = 0x800;
    assert_eq!(
        cycle.send().unwrap_err().to_string(),
        "devices.field was not written: 2048 does not fit in 11 bits"
    );
    machine.next_cycle().unwrap();
    let held = [0x2100, 0x2101].map(|index| twin.node(1).unwrap().get((index, 0)).unwrap());
    assert_eq!(held, [0, 0x8000_0000]);
}

#[test]
fn each_axis_of_a_node_has_its_own_handle() {
    let (twin, _, machine) = booted();
    machine.clock.enable().unwrap().wait().unwrap();
    assert_eq!(
        ["a_b", "clock"].map(|name| twin.axis(name).unwrap().has_torque()),
        [false, true]
    );
}
