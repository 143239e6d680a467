//! The settings that would move a drive which still has torque.

use canopen_core::sdo_value::little_endian;

use crate::cia402::{State, Statusword};
use crate::typed::Setting;
use crate::{Address, DeviceInfo};

const STATUSWORD: u16 = 0x6041;

/// The number and the statusword of the axis that `setting` would move.
pub(super) fn moved_axis(device: &DeviceInfo, setting: &Setting) -> Option<(usize, Address)> {
    let value = little_endian(setting.data.get(..8).unwrap_or(setting.data));
    let mut axes = device.axes.iter().enumerate();
    let (number, axis) = axes.find(|(_, axis)| {
        match setting.address.index.wrapping_sub(axis.offset) {
            // pp and hm wait for a start, and the plan has a velocity of 0 before vl, pv and csv.
            0x6060 => !matches!(value, 1 | 2 | 3 | 6 | 9),
            0x6042 | 0x60FF => value != 0,
            0x6071 | 0x607A | 0x60B0..=0x60B2 | 0x60C1 => true,
            _ => false,
        }
    })?;
    Some((number, Address::new(STATUSWORD + axis.offset, 0)))
}

pub(super) fn has_torque(statusword: u64) -> bool {
    let state = Statusword::from_raw(statusword as u16).state();
    matches!(state, State::OperationEnabled | State::QuickStopActive)
}
