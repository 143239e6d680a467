//! The `AxisInfo` of a CiA 402 axis.

use canopen_core::cia402 as rt402;

use super::constant::{Constant, boolean, constant, decimal, hex, pair, slice, unless};
use super::lower::{Lower, index_and_sub, key};
use crate::model::{Axis, AxisEntry};

/// Declares `axis`, which calls the setter of each `drive` key that is set.
macro_rules! axis {
    ($($(#[$doc:meta])* $key:ident $(= $spelling:literal)? {
        yaml: $syntax:ty as $kind:ident,
        model: $model:ty,
        runtime: $setter:ident $($rest:tt)*
    })*) => {
        pub(super) fn axis(axis: &Axis) -> Constant<rt402::AxisInfo> {
            let Axis { offset, motor, modes, drive, entries } = axis;
            let offset = hex(*offset, 1);
            let modes = slice(modes.iter().filter_map(Lower::lower));
            let entries = slice(entries.iter().map(entry));
            constant!(
                rt402::AxisInfo::new(offset, modes, entries)
                    .with_modes_stated(unless(false, drive.modes.is_some()))
                    .with_motor(key(motor))
                    $(.$setter(key(&drive.$key)))*
            )
        }
    };
}

canopen_core::drive_keys!(axis);

fn entry(entry: &AxisEntry) -> Constant<rt402::AxisEntry> {
    let AxisEntry {
        address,
        size,
        signed,
        readable,
        writable,
        mappable,
        after_restart,
        limits,
    } = *entry;
    let (index, sub) = index_and_sub(address);
    let (size, signed) = (decimal(size), boolean(signed));
    constant!(
        rt402::AxisEntry::new(index, sub, size, signed)
            .with_readable(unless(true, readable))
            .with_writable(unless(true, writable))
            .with_in_rpdo(unless(false, mappable.in_rpdo()))
            .with_in_tpdo(unless(false, mappable.in_tpdo()))
            .with_after_restart(unless(false, after_restart))
            .with_limits(limits.map(|(min, max)| pair(decimal(min), decimal(max))))
    )
}
