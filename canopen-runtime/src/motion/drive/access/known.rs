//! What an axis knows of its drive without asking again.

use core::time::Duration;

use crate::cia402::Mode;
use crate::motion::drive::objects::{Object, keys};
use crate::motion::units::{Scale, VlFactors};

// The fields of 60F2h.
const RELATIVE_OPTION: u16 = 0x03;
const FROM_DEMAND: u16 = 1;
const ROTARY_OPTION: u16 = 0xC0;

/// The drive's settings that bear on motion. A limit of 0 is none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Parameters {
    pub scale: Scale,
    /// 6502h, where the description does not state the modes.
    pub supported_modes: Option<u32>,
    pub software_limits: Option<(i64, i64)>,
    /// 607Bh, beyond which positions wrap around.
    pub position_range: Option<(i64, i64)>,
    pub vl_factors: VlFactors,
    /// 60F2h, or 0.
    pub positioning_option: u16,
    pub home_offset: i64,
    pub position_window: Option<i64>,
    pub max_velocity: Option<i64>,
    pub max_torque: Option<i64>,
    pub max_acceleration: Option<i64>,
    pub max_deceleration: Option<i64>,
    pub acceleration: Option<i64>,
    pub deceleration: Option<i64>,
    pub quick_stop_deceleration: Option<i64>,
    pub homing_required: bool,
    /// The least velocity, acceleration and deceleration.
    pub least_rates: [i64; 3],
    /// Which of their upper limits are from entries of the drive's own.
    pub own_tops: [bool; 3],
    /// The velocity that a ramp's time leads to, where ramps are times.
    pub ramp_reference: Option<i64>,
    /// The ends of the travel, where the drive has entries of its own for them.
    pub travel: Option<(i64, i64)>,
    /// The time that the drive's brake is set to take.
    pub brake_time: Duration,
    /// Whether its only position is 6063h, and that is not in the unit of the targets.
    pub has_only_increments: bool,
}

impl Parameters {
    pub(super) fn update(&mut self, object: Object, value: i64) {
        match object.key() {
            keys::ACCELERATION => self.acceleration = Some(value),
            keys::DECELERATION => self.deceleration = Some(value),
            keys::QUICK_STOP_DECELERATION => self.quick_stop_deceleration = Some(value),
            keys::POSITIONING_OPTION => self.positioning_option = value as u16,
            keys::HOME_OFFSET => self.home_offset = value,
            keys::POSITION_WINDOW => self.position_window = Some(value),
            _ => {}
        }
    }

    /// Whether 60F2h has the drive choose its own way to an absolute target.
    pub const fn chooses_way(&self) -> bool {
        self.positioning_option & ROTARY_OPTION != 0
    }

    /// What 60F2h must become, if anything, for a move to go exactly as it is sent. A distance
    /// that counts from the actual position would keep each error of that position.
    pub fn plain_positioning(&self, is_distance: bool) -> Option<i64> {
        let mut option = self.positioning_option & !ROTARY_OPTION;
        if is_distance && option & RELATIVE_OPTION > FROM_DEMAND {
            option = option & !RELATIVE_OPTION | FROM_DEMAND;
        }
        (option != self.positioning_option).then_some(option.into())
    }

    pub fn allows(&self, mode: Mode) -> bool {
        self.supported_modes
            .is_none_or(|modes| modes & mode.supported_bit() != 0)
    }

    /// The software limits in both readings: CiA 402 takes the home offset from them, and some
    /// drives do not.
    pub fn limit_readings(&self) -> Option<[(i64, i64); 2]> {
        let (min, max) = self.software_limits?;
        let shifted = |limit: i64| limit.saturating_sub(self.home_offset);
        Some([(min, max), (shifted(min), shifted(max))])
    }
}

/// How fast the last command moves the axis, as far as that is known.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pace {
    pub counts_per_s: Option<f64>,
    /// The same in the drive's velocity unit.
    pub velocity: Option<i64>,
    pub distance: Option<u64>,
}
