//! Enables an axis, homes it and moves it by one revolution, which is 51,200 counts.

#![no_std]
#![no_main]

use canopen_devices::tmcm_1240 as drive;
use canopen_runtime::motion::{Homing, Profile, revolutions, rpm, rpm_per_s};

board::program!(nodes: 1, pdos: 4, async |network| {
    let node = network.connect::<drive::Device>(1).await.ok()?;
    node.apply(drive::presets::NO_LIMIT_SWITCHES).await.ok()?;
    let mut axis = node.axis().await.ok()?;
    axis.enable().await.ok()?;
    axis.home(Homing::here()).await.ok()?.wait().await.ok()?;
    let profile = Profile::new(rpm(120.0)).with_ramp(rpm_per_s(600.0));
    axis.move_to(revolutions(1.0), profile).await.ok()?.wait().await.ok()?;
    axis.disable().await.ok()?;
    Some(node.read(drive::POSITION_ACTUAL_VALUE).await.ok()? as u32)
});
