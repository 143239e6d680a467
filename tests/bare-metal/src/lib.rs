//! A generated device, derived PDOs, a node, an axis and a machine, as firmware would use them.
//!
//! A static library must be complete. So this one fails to build if any crate in it needs `std`,
//! which has a panic handler of its own, or `alloc`, which needs an allocator.

#![no_std]
#![deny(warnings)]

mod controller;

use core::time::Duration;

use canopen_devices::tmcm_1240;
use canopen_runtime::asynch::{Group, Network, Node};
use canopen_runtime::cia402::Statusword;
use canopen_runtime::host::{Host, PolledHost};
use canopen_runtime::machine::MachineError;
use canopen_runtime::motion::path::{Limits, PathSettings, Segment};
use canopen_runtime::motion::{MotionError, revolutions, rpm};
use canopen_runtime::{Error, Instant, Rpdo, Tpdo, Transmission};

canopen_runtime::include_machine!(cell);

#[derive(Tpdo)]
#[pdo(device = tmcm_1240::Device)]
struct Feedback {
    #[pdo(tmcm_1240::STATUSWORD)]
    status: Statusword,
    #[pdo(tmcm_1240::POSITION_ACTUAL_VALUE)]
    position: i32,
}

#[derive(Rpdo)]
#[pdo(device = tmcm_1240::Device)]
struct Target(#[pdo(tmcm_1240::TARGET_POSITION)] i32);

async fn set_up<H: Host>(network: Network<H>) -> Result<Node<tmcm_1240::Device, H>, Error> {
    let node = network.connect(1).await?;
    let mut name = [0; 16];
    node.read_into(tmcm_1240::MANUFACTURER_DEVICE_NAME, &mut name)
        .await?;
    node.apply(tmcm_1240::presets::NO_BRAKE).await?;
    let velocity = node.read(tmcm_1240::PROFILE_VELOCITY).await?;
    node.write(tmcm_1240::PROFILE_VELOCITY, velocity / 2)
        .await?;

    let feedback = node.subscribe(3, Transmission::EverySync).await?;
    let targets = node.publish(3, Transmission::EverySync).await?;
    node.start()?;
    network.start_sync(Duration::from_millis(10))?;
    let Feedback { status, position } = feedback.next(Duration::from_secs(1)).await?.value;
    if !status.state().is_fault() {
        targets.send(&Target(position))?;
    }
    Ok(node)
}

async fn turn_once<H: Host>(node: Node<tmcm_1240::Device, H>) -> Result<(), MotionError> {
    let mut axis = node.axis().await?;
    axis.enable().await?;
    axis.move_by(revolutions(1.0), rpm(60.0))
        .await?
        .wait()
        .await?;
    axis.disable().await
}

async fn follow_a_path<H: Host>(network: Network<H>) -> Option<()> {
    let node = network.connect::<tmcm_1240::Device>(1).await.ok()?;
    let mut axis = node.axis().await.ok()?;
    axis.enable().await.ok()?;
    let settings = PathSettings::new(revolutions(1.0), [Limits::new(1.0, 10.0, 200.0)], 0.01);
    let segments = [Segment::line([1.0]), Segment::line([0.0])];
    let mut group = Group::new([axis.member()]).ok()?;
    let mut path = group.follow(&settings, &segments).await.ok()?;
    path.finish().await.ok()
}

/// Exported like [`run`], and apart from it so that the size of each can be seen.
#[unsafe(no_mangle)]
pub extern "C" fn run_path(micros: extern "C" fn() -> u64) -> bool {
    let clock = || Instant::from_start(Duration::from_micros(micros()));
    let host = PolledHost::<_, _, 1, 4>::new(controller::Unwired, clock);
    host.block_on(follow_a_path(host.network())).is_some()
}

/// Exported, so that all the code behind it is compiled. `micros` is the firmware's clock.
#[unsafe(no_mangle)]
pub extern "C" fn run(micros: extern "C" fn() -> u64) -> bool {
    let clock = || Instant::from_start(Duration::from_micros(micros()));
    let host = PolledHost::<_, _, 1, 4>::new(controller::Unwired, clock);
    let node = host.block_on(set_up(host.network()));
    node.is_ok_and(|node| host.block_on(turn_once(node)).is_ok())
}

async fn grip<H: Host>(cell: &mut cell::AsyncMachine<H>) -> Result<(), MachineError> {
    cell.enable_and_home().await?;
    let mut cycle = cell.next_cycle().await?;
    cycle.outputs.io.gripper = cycle.inputs.io.door_closed?;
    cycle.x.move_by(revolutions(1.0))?;
    cycle.send()
}

/// As [`run`], for a whole machine.
#[unsafe(no_mangle)]
pub extern "C" fn run_machine(micros: extern "C" fn() -> u64) -> bool {
    let clock = || Instant::from_start(Duration::from_micros(micros()));
    let host = PolledHost::<_, _, 5, 24>::new(controller::Unwired, clock);
    let (network, mut memory) = (host.network(), cell::Memory::default());
    let program = cell::AsyncMachine::run(&network, &mut memory, async |cell, booted| {
        booted?;
        grip(cell).await
    });
    host.block_on(program).is_ok()
}

#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
