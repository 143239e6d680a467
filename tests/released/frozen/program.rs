//! A user's program: generated names, derives, SDO, PDO, motion and the simulator.

use std::time::Duration;

use canopen_devices::tmcm_1240;
use canopen_runtime::cia402::{Mode, State, Statusword};
use canopen_runtime::motion::{Homing, Profile, counts, revolutions, rpm, rpm_per_s};
use canopen_runtime::{Address, Device, Network, Node, Rpdo, Tpdo, Transmission};
use canopen_sim::{SimNode, Simulator};

use crate::{Outcome, path};

canopen_runtime::include_device!(feeder);
canopen_runtime::include_device!(pub(crate) old_press);

const PATIENCE: Duration = Duration::from_secs(1);

#[derive(Debug, PartialEq, Tpdo)]
#[pdo(device = feeder::Device)]
struct Feedback {
    #[pdo(feeder::STATUSWORD)]
    status: Statusword,
    #[pdo(feeder::FEED_RATE, bits = 8)]
    rate: u8,
    #[pdo(feeder::POSITION_ACTUAL_VALUE)]
    position: i32,
}

#[derive(Rpdo)]
#[pdo(device = feeder::Device)]
struct Command(#[pdo(feeder::GATE)] feeder::Gate, #[pdo(feeder::FEED_RATE)] u16);

#[derive(Rpdo)]
#[pdo(device = feeder::Device)]
struct Padded {
    #[pdo(padding = 8)]
    unused: (),
    #[pdo(feeder::FEED_RATE)]
    rate: u16,
}

struct Bench {
    network: Network,
    node: Node<feeder::Device>,
    simulated: SimNode,
}

fn bench() -> Result<Bench, Box<dyn std::error::Error>> {
    let sim = Simulator::new();
    let simulated = sim.add(path("feeder.yaml"), 3)?;
    let network = sim.network();
    let node = network.connect::<feeder::Device>(3)?;
    Ok(Bench { network, node, simulated })
}

#[test]
fn generated_names_mean_what_they_did() {
    assert_eq!(feeder::FEED_RATE.address(), Address::new(0x2000, 0));
    assert_eq!(feeder::RATE.address(), Address::new(0x2000, 0));
    assert_eq!(feeder::temperatures::BOARD.address(), Address::new(0x2100, 2));
    assert_eq!(feeder::Device::INFO.identity.vendor_id, Some(0x77));
    assert_eq!(feeder::Gate::from_raw(9), feeder::Gate::Unknown(9));
    let sensors = feeder::Sensors::JAMMED.with_level(5).unwrap();
    assert_eq!((sensors.to_raw(), sensors.level()), (0x52, 5));
    assert_eq!(old_press::HEATER.address(), Address::new(0x2008, 0));
    assert_eq!(old_press::Device::INFO.firmware, Some("a"));
}

#[test]
fn entries_are_read_and_written() -> Outcome {
    let Bench { node, simulated, .. } = bench()?;
    assert_eq!(node.read(feeder::MANUFACTURER_DEVICE_NAME)?, "Feeder");
    assert_eq!(node.read(feeder::temperatures::BOARD)?, -5);

    node.write(feeder::FEED_RATE, 250)?;
    assert!(node.write(feeder::FEED_RATE, 501).is_err());
    assert_eq!(simulated.get(feeder::FEED_RATE)?, 250);

    node.write(feeder::LABEL, "longer than one frame")?;
    assert_eq!(node.read(feeder::LABEL)?, "longer than one frame");

    simulated.set(feeder::SENSORS, 0x31)?;
    let sensors = node.read(feeder::SENSORS)?;
    assert!(sensors.contains(feeder::Sensors::EMPTY) && sensors.level() == 3);

    node.apply(feeder::presets::FAST)?;
    assert_eq!(node.read(feeder::GATE)?, feeder::Gate::Open);
    assert_eq!(node.upload_as::<u16>((0x2000, 0))?, 450);
    assert!(node.upload_as::<u16>((0x2FFF, 0)).is_err());
    Ok(())
}

#[test]
fn layouts_have_the_same_bytes() -> Outcome {
    assert_eq!(&Padded { unused: (), rate: 0x1F4 }.pack()?[..], [0, 0xF4, 1]);
    assert_eq!(&Command(feeder::Gate::Open, 0x102).pack()?[..], [1, 2, 1]);
    let feedback = Feedback::unpack(&[0x37, 0x02, 7, 0xFE, 0xFF, 0xFF, 0xFF])?;
    assert_eq!(feedback, Feedback { status: Statusword::from_raw(0x237), rate: 7, position: -2 });
    let feeder::Gauge { gate, rate } = feeder::Gauge::unpack(&[1, 0x10, 0])?;
    assert_eq!((gate, rate), (feeder::Gate::Open, 16));
    Ok(())
}

#[test]
fn process_data_flows_both_ways() -> Outcome {
    let Bench { network, node, simulated } = bench()?;
    let default_in = node.subscribe_default::<feeder::Tpdo1>()?;
    let default_out = node.publish_default::<feeder::Rpdo1>()?;
    let feedback = node.subscribe::<Feedback>(2, Transmission::EverySync)?;
    let commands = node.publish::<Command>(2, Transmission::OnEvent)?;
    node.start()?;

    commands.send(&Command(feeder::Gate::Open, 77))?;
    network.sleep(Duration::from_millis(5));
    assert_eq!(simulated.get(feeder::GATE)?, 1);

    network.start_sync(Duration::from_millis(10))?;
    assert_eq!(feedback.next(PATIENCE)?.value.rate, 77);
    assert_eq!(default_in.next(PATIENCE)?.value.statusword.state(), State::SwitchOnDisabled);

    default_out.send(&feeder::Rpdo1 { rate: 300 })?;
    network.sleep(Duration::from_millis(5));
    assert_eq!(simulated.get(feeder::FEED_RATE)?, 300);
    Ok(())
}

#[test]
fn an_axis_homes_moves_and_reports_its_fault() -> Outcome {
    let Bench { network, node, simulated } = bench()?;
    let motor = simulated.axis(0)?;
    let mut axis = node.axis()?;
    axis.enable()?;
    assert_eq!((motor.state(), motor.distance_travelled()), (State::OperationEnabled, 0.0));

    axis.home(Homing::here())?.wait()?;
    let profile = Profile::new(rpm(120.0)).with_ramp(rpm_per_s(600.0));
    axis.move_to(revolutions(2.0), profile)?.wait()?;
    axis.move_by(counts(-500), profile)?.wait()?;
    assert_eq!((axis.position()?.revolutions()?, motor.position()), (1.5, 1500));
    assert_eq!(node.read(feeder::MODES_OF_OPERATION_DISPLAY)?, Mode::ProfilePosition);

    motor.raise_fault(0x3210);
    network.sleep(PATIENCE);
    assert_eq!(node.read(feeder::ERROR_CODE)?, 0x3210);
    assert!(axis.move_to(revolutions(0.0), profile).is_err());
    assert_eq!(motor.position(), 1500);
    Ok(())
}

#[test]
fn a_bundled_drive_moves_from_async_code() -> Outcome {
    let sim: Simulator = "tmcm-1240@1".parse()?;
    let network = sim.network();
    let node = network.connect::<tmcm_1240::Device>(1)?;
    let profile = Profile::new(rpm(60.0)).with_ramp(rpm_per_s(600.0));
    network.block_on(async {
        let mut axis = node.as_async().axis().await?;
        axis.ignore_limit_switches().await?;
        axis.enable().await?;
        axis.move_to(revolutions(1.0), profile).await?.wait().await?;
        axis.disable().await
    })?;
    assert_eq!(node.read(tmcm_1240::POSITION_ACTUAL_VALUE)?, 51_200);
    Ok(())
}
