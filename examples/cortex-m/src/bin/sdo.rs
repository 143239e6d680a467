//! Connects to a drive and reads one entry.

#![no_std]
#![no_main]

use canopen_devices::tmcm_1240 as drive;

board::program!(nodes: 1, pdos: 0, async |network| {
    let node = network.connect::<drive::Device>(1).await.ok()?;
    node.read(drive::PROFILE_VELOCITY).await.ok()
});
