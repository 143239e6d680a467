//! What the keys of an odd drive become in the runtime.

use std::time::Duration;

use canopen_codegen::{Description, Loader};
use canopen_runtime::cia402::{Blocks, HomingTorque, Interlock, LimitEntries, Mode, RampReference};
use canopen_runtime::typed::Mapping;
use canopen_runtime::{Address, Device, PdoId, Transmission};
use generated_code_tests::odd_drive;

fn at(index: u16) -> Address {
    Address::new(index, 0)
}

fn description() -> Description {
    Description::load(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/descriptions/odd-drive.yaml"
    ))
    .unwrap()
}

#[test]
fn each_key_reaches_each_motor_with_its_entries() {
    let axes = odd_drive::Device::INFO.axes;
    let places: Vec<_> = axes.iter().map(|axis| (axis.offset, axis.motor)).collect();
    assert_eq!(places, [(0, Some(1)), (0, Some(2))]);
    for axis in axes {
        let times = [
            axis.reaction_timeout,
            axis.transition_timeout,
            axis.motion_timeout,
            axis.start_delay,
        ];
        assert_eq!(
            times,
            [900, 8000, 120_000, 300].map(|ms| Some(Duration::from_millis(ms)))
        );
        assert_eq!(axis.position_tolerance, Some(40));
        assert_eq!(axis.ramps_as_times, Some(RampReference::Entry(at(0x6080))));
        assert_eq!(axis.homing_torque, Some(HomingTorque::new(at(0x2003), 2.5)));
        let travel = LimitEntries::NONE.with_min(at(0x2004)).with_max(at(0x2005));
        assert_eq!(axis.travel_limits, Some(travel));
        assert_eq!(axis.watchdog_reaction, Some((at(0x200B), 3)));
        let clamp = Interlock::new(at(0x200A), 0xFFFF, 2, Blocks::Moving, "the clamp is locked");
        assert_eq!(axis.interlocks[1], clamp);
        assert_eq!(
            [0x1F, 0x3F].map(|bits| axis.interlocks[0].is_active(bits)),
            [true, false]
        );
        assert!(axis.modes.contains(&Mode::InterpolatedPosition));
        let named = (0x2000..=0x200B).chain([0x6080]).map(at);
        for address in named.chain([1, 2].map(|sub| Address::new(0x607A, sub))) {
            assert!(axis.entry(address).is_some(), "{address}");
        }
    }
}

#[test]
fn the_keys_survive_an_export_and_the_simulation_stays_out_of_the_code() {
    let description = description();
    let again = Loader::new()
        .strict(true)
        .load_text("a.yaml", description.to_yaml());
    assert_eq!(again.unwrap().description, description);
    assert_eq!(description.simulation.rules.len(), 2);
    let page = description.to_markdown();
    assert!(page.contains("While 2009h:00 masked with 0x30 is 16, that blocks enabling: the door"));

    let mut bare = description.clone();
    bare.simulation = Default::default();
    assert_eq!(
        canopen_commission::device_info(&bare),
        odd_drive::Device::INFO
    );
}

#[test]
fn a_reversed_mapping_is_read_and_written_in_the_order_of_the_device() {
    let sim = canopen_sim::Simulator::new();
    let drive = sim.add(description(), 1).unwrap();
    let node = sim.network().connect::<odd_drive::Device>(1).unwrap();
    let found = node.pdo_config(PdoId::Receive(1)).unwrap();
    assert_eq!(
        found.mapping(),
        <odd_drive::Rpdo1 as canopen_runtime::typed::Rpdo>::MAPPING
    );
    assert_eq!(drive.get((0x1600, 2)).unwrap(), 0x2002_607A);

    let target = [Mapping::new(0x607A, 1, 32)];
    node.configure_pdo(PdoId::Receive(1), &target, Transmission::OnEvent)
        .unwrap();
    assert_eq!(drive.get((0x1600, 1)).unwrap(), 0x2001_607A);
}

#[test]
fn a_drive_with_only_vl_can_be_asked_to_run() {
    fn modes<D: canopen_runtime::cia402::HasProfileVelocity>() -> &'static [Mode] {
        D::INFO.axes[0].modes
    }
    assert_eq!(
        modes::<generated_code_tests::inverter::Device>(),
        [Mode::Velocity]
    );
}
