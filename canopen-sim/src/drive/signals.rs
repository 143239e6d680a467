//! The digital outputs, a brake that the master works, the electronic axle's ratio, and the flag
//! for "homed".

use canopen_codegen::model::{Address, Axis};

use super::Drive;
use super::addresses::own_address;
use crate::dictionary::Dictionary;

#[derive(Debug, Default)]
pub(super) struct Signals {
    /// The bits of 60FEh that are set and enabled.
    outputs: u32,
    /// Whether the master has the brake open. Any other brake closes when the torque goes.
    brake_is_open: bool,
    /// The counts for each pulse of the electronic axle.
    pub axle_ratio: f64,
}

impl Signals {
    pub fn read(axis: &Axis, dictionary: &Dictionary) -> Self {
        let at = |sub| own_address(axis, &dictionary.description, 0x60FE, sub);
        let bits = |address| dictionary.effective(address).map(|number| number as u32);
        let enabled = bits(at(2)).unwrap_or(u32::MAX);
        let brake_is_open = axis.drive.brake_closed.is_some_and(|brake| {
            let is_masked_off = brake.entry == at(1) && enabled & brake.mask == 0;
            !is_masked_off && bits(brake.entry).unwrap_or(0) & brake.mask != brake.value
        });
        let axle_ratio = axis.drive.electronic_axle_ratio.and_then(|ratio| {
            let size = dictionary.effective(ratio.entry)? as f64 / f64::from(ratio.one_to_one);
            let is_reversed = ratio.reverse.and_then(bits).is_some_and(|value| value != 0);
            Some(if is_reversed { -size } else { size })
        });
        Self {
            outputs: bits(at(1)).or(bits(at(0))).unwrap_or(0) & enabled,
            brake_is_open,
            axle_ratio: axle_ratio.unwrap_or(1.0),
        }
    }
}

impl Drive {
    pub fn outputs(&self) -> u32 {
        self.settings.signals.outputs
    }

    /// Whether the torque or a brake holds the load.
    pub fn holds_load(&self) -> bool {
        self.state.is_powered() || !self.settings.signals.brake_is_open
    }

    /// Counts each moment from which nothing holds the load.
    pub(super) fn watch_load(&mut self) {
        let is_held = self.holds_load();
        self.load_drops += u64::from(std::mem::replace(&mut self.was_held, is_held) && !is_held);
    }

    /// `value` of the entry at `address`, with the flag for "homed" if that is there.
    pub(super) fn with_homed_flag(&self, address: Address, value: Option<i64>) -> Option<i64> {
        let Some(flag) = self.axis.drive.homed.filter(|flag| flag.entry == address) else {
            return value;
        };
        // Any other value will do for "no", so one bit differs.
        let lowest = flag.mask & flag.mask.wrapping_neg();
        let bits = if self.homed {
            flag.value
        } else {
            flag.value ^ lowest
        };
        Some(value.unwrap_or(0) & !i64::from(flag.mask) | i64::from(bits))
    }
}
