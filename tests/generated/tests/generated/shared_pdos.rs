//! PDO structs that serve every device with their entries.

use std::time::Duration;

use canopen_devices::{esimot, isv2_can, tmcm_1240, zimmer_acs40};
use canopen_runtime::cia402::{Controlword, State, Statusword};
use canopen_runtime::standard::{self, DigitalInputs};
use canopen_runtime::typed::SameDevice;
use canopen_runtime::{Device, Network, Publisher, Rpdo, Subscription, Tpdo, Transmission};
use canopen_sim::Simulator;
use generated_code_tests::{io_module, twin_drive};

const SECOND: Duration = Duration::from_secs(1);

#[derive(Debug, PartialEq, Tpdo)]
#[pdo(standard)]
struct Feedback<const AXIS: u8 = 1> {
    #[pdo(standard::STATUSWORD)]
    status: Statusword,
    #[pdo(standard::POSITION_ACTUAL_VALUE)]
    position: i32,
}

#[derive(Rpdo)]
#[pdo(standard)]
struct Command<const AXIS: u8 = 1> {
    #[pdo(standard::CONTROLWORD)]
    control: Controlword,
    #[pdo(standard::TARGET_POSITION)]
    target: i32,
}

fn set_up<D: Device>(network: &Network, id: u8) -> (Subscription<Feedback>, Publisher<Command>)
where
    <Feedback as Tpdo>::Device: SameDevice<D>,
    <Command as Rpdo>::Device: SameDevice<D>,
{
    let node = network.connect::<D>(id).unwrap();
    let feedback = node.subscribe(2, Transmission::EverySync).unwrap();
    let commands = node.publish(2, Transmission::OnEvent).unwrap();
    node.start().unwrap();
    (feedback, commands)
}

#[test]
fn one_struct_serves_the_drives_of_four_vendors() {
    let sim = Simulator::new();
    let files = ["tmcm-1240", "isv2-can", "esimot", "zimmer-acs"];
    let devices = [1, 2, 3, 4].map(|id: u8| {
        let mut loader = canopen_codegen::Loader::new();
        if id == 4 {
            loader = loader.variant("acs40");
        }
        let file = format!("../../devices/{}.yaml", files[usize::from(id) - 1]);
        sim.add(loader.load(file).unwrap().description, id).unwrap()
    });
    let network = Network::stepped(sim.port());
    let drives = [
        set_up::<tmcm_1240::Device>(&network, 1),
        set_up::<isv2_can::Device>(&network, 2),
        set_up::<esimot::Device>(&network, 3),
        set_up::<zimmer_acs40::Device>(&network, 4),
    ];
    network.start_sync(Duration::from_millis(10)).unwrap();

    for (target, ((feedback, commands), device)) in (1000..).zip(drives.iter().zip(&devices)) {
        let control = Controlword::from_raw(6);
        commands.send(&Command { control, target }).unwrap();
        network.sleep(SECOND);
        assert_eq!(device.get((0x607A, 0)).unwrap(), target.into());

        feedback.clear();
        let Feedback { status, position } = feedback.next(SECOND).unwrap().value;
        assert_eq!(status.state(), State::ReadyToSwitchOn);
        assert_eq!(device.get((0x6064, 0)).unwrap(), position.into());
    }
}

#[test]
fn one_struct_serves_each_axis_within_that_axiss_limits() {
    let sim = Simulator::new();
    let device = sim.add("descriptions/twin-drive.yaml", 5).unwrap();
    let node = Network::stepped(sim.port())
        .connect::<twin_drive::Device>(5)
        .unwrap();
    let first = node.publish::<Command>(1, Transmission::OnEvent).unwrap();
    let second = node
        .publish::<Command<2>>(2, Transmission::OnEvent)
        .unwrap();
    node.start().unwrap();

    let control = Controlword::from_raw(0);
    first
        .send(&Command {
            control,
            target: 50,
        })
        .unwrap();
    second
        .send(&Command {
            control,
            target: -5,
        })
        .unwrap();
    let refused = second
        .send(&Command {
            control,
            target: 50,
        })
        .unwrap_err();
    assert!(refused.to_string().contains("687Ah"), "{refused}");
    sim.advance(SECOND);
    assert_eq!(device.get((0x607A, 0)).unwrap(), 50);
    assert_eq!(device.get((0x687A, 0)).unwrap(), -5);
}

#[test]
fn flags_may_be_taken_as_a_number_and_cia_301_is_on_no_axis() {
    #[derive(Tpdo)]
    #[pdo(standard)]
    struct Pins<const AXIS: u8>(
        #[pdo(standard::DIGITAL_INPUTS)] u32,
        #[pdo(standard::ERROR_REGISTER)] u8,
    );

    #[derive(Tpdo)]
    #[pdo(standard)]
    struct Switches<const AXIS: u8>(#[pdo(standard::DIGITAL_INPUTS, bits = 8)] DigitalInputs);

    fn serves<T: Tpdo<Device: SameDevice<twin_drive::Device>>>() -> Vec<u32> {
        T::MAPPING.iter().map(|field| field.to_raw()).collect()
    }
    assert_eq!(serves::<Pins<1>>(), [0x60FD_0020, 0x1001_0008]);
    assert_eq!(serves::<Pins<2>>(), [0x68FD_0020, 0x1001_0008]);
    assert_eq!(serves::<Switches<2>>(), [0x68FD_0008]);
}

#[test]
fn a_numbered_name_takes_its_number() {
    #[derive(Debug, PartialEq, Tpdo)]
    #[pdo(standard)]
    struct Inputs(
        #[pdo(standard::INPUT_BYTE<2>)] u8,
        #[pdo(standard::ANALOG_INPUT<1>)] i16,
    );

    let sim = Simulator::new();
    sim.add("descriptions/io-module.yaml", 5).unwrap();
    let network = Network::stepped(sim.port());
    let node = network.connect::<io_module::Device>(5).unwrap();
    let inputs = node
        .subscribe::<Inputs>(1, Transmission::EverySync)
        .unwrap();
    node.start().unwrap();
    network.start_sync(Duration::from_millis(10)).unwrap();
    assert_eq!(inputs.next(SECOND).unwrap().value, Inputs(0x5A, -3));
}
