//! Follows a path of two lines, and then reads a string without an allocator.

#![no_std]
#![no_main]

use core::time::Duration;

use canopen_devices::tmcm_1240 as drive;
use canopen_runtime::asynch::Group;
use canopen_runtime::motion::path::{Limits, PathSettings, Segment};
use canopen_runtime::motion::revolutions;

board::program!(nodes: 1, pdos: 4, async |network| {
    let node = network.connect::<drive::Device>(1).await.ok()?;
    node.apply(drive::presets::NO_LIMIT_SWITCHES).await.ok()?;
    let mut axis = node.axis().await.ok()?;
    network.start_sync(Duration::from_millis(50)).ok()?;
    axis.map_pdos().await.ok()?;
    axis.enable().await.ok()?;
    let settings = PathSettings::new(revolutions(1.0), [Limits::new(1.0, 10.0, 200.0)], 0.01);
    let segments = [Segment::line([1.0]), Segment::line([0.5])];
    let mut group = Group::new([axis.member()]).ok()?;
    group.follow(&settings, &segments).await.ok()?.finish().await.ok()?;

    let mut name = [0; 16];
    node.read_into(drive::MANUFACTURER_DEVICE_NAME, &mut name).await.ok()?;
    Some(node.read(drive::POSITION_ACTUAL_VALUE).await.ok()? as u32)
});
