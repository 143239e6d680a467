//! SDO, a PDO each way, SYNC and heartbeats.

#![no_std]
#![no_main]

use core::time::Duration;

use canopen_devices::tmcm_1240 as drive;
use canopen_runtime::cia402::Statusword;
use canopen_runtime::{NmtState, Rpdo, Tpdo, Transmission};

#[derive(Tpdo)]
#[pdo(device = drive::Device)]
struct Feedback {
    #[pdo(drive::STATUSWORD)]
    status: Statusword,
    #[pdo(drive::POSITION_ACTUAL_VALUE)]
    position: i32,
}

#[derive(Rpdo)]
#[pdo(device = drive::Device)]
struct Target(#[pdo(drive::TARGET_POSITION)] i32);

const HEARTBEAT: Duration = Duration::from_millis(500);
const PATIENCE: Duration = Duration::from_secs(5);

board::program!(nodes: 1, pdos: 2, async |network| {
    let node = network.connect::<drive::Device>(1).await.ok()?;
    node.write(drive::PROFILE_VELOCITY, 2_000).await.ok()?;
    let feedback = node.subscribe(3, Transmission::EverySync).await.ok()?;
    let targets = node.publish(3, Transmission::EverySync).await.ok()?;
    node.start_heartbeat(HEARTBEAT).await.ok()?;
    network.start_heartbeat(127, HEARTBEAT).ok()?;
    node.start().ok()?;
    node.wait_for_state(NmtState::Operational, PATIENCE).await.ok()?;

    network.start_sync(Duration::from_millis(20)).ok()?;
    for cycle in 0..20 {
        let Feedback { status, position } = feedback.next(PATIENCE).await.ok()?.value;
        if !status.state().is_fault() {
            targets.send(&Target(position + cycle.min(7))).ok()?;
        }
    }
    Some(node.read(drive::TARGET_POSITION).await.ok()? as u32)
});
