//! A CiA 406 encoder: its shaft, and the position that it makes of it.

use canopen_codegen::model::Address;
use canopen_runtime::Instant;

use crate::dictionary::Dictionary;

const OPERATING_PARAMETERS: u16 = 0x6000;
const COUNTS_PER_REVOLUTION: u16 = 0x6001;
const TOTAL_RANGE: u16 = 0x6002;
const CYCLIC_TIMER: u16 = 0x6200;
const STEPS_PER_REVOLUTION: u16 = 0x6501;
const REVOLUTIONS: u16 = 0x6502;

const POSITIONS: [(u16, u8); 3] = [(0x6004, 0), (0x6008, 0), (0x6020, 1)];
const PRESETS: [(u16, u8); 3] = [(0x6003, 0), (0x6009, 0), (0x6010, 1)];
const SPEED: (u16, u8) = (0x6030, 1);

/// The entry that the cyclic timer is another name for.
pub(crate) const FIRST_EVENT_TIMER: Address = Address::new(0x1800, 5);

/// The code sequence of a rotary encoder, and the direction of a linear one.
const REVERSED: i128 = 0b1001;
const SCALED: i128 = 0b100;

/// The steps in a revolution where nothing tells.
const STEPS: i128 = 4096;

pub(crate) struct Encoder {
    /// How far above 6000h its objects start.
    offset: u16,
    /// The clockwise revolutions of the shaft at `since`.
    revolutions: f64,
    since: Instant,
    /// In revolutions a second.
    speed: f64,
    /// What the last preset adds to the count. It outlasts the power.
    shift: i128,
}

/// How the shaft's angle becomes a count.
struct Scale {
    /// What the sensor tells apart in a revolution.
    steps: i128,
    /// The counts in a clockwise revolution; negative if it counts the other way.
    counts: i128,
    range: i128,
}

impl Encoder {
    /// `None` for a device without this profile.
    pub fn new(dictionary: &mut Dictionary) -> Option<Self> {
        let encoder = Self {
            offset: dictionary.description.profile_offset(406)?,
            revolutions: 0.0,
            since: Instant::ZERO,
            speed: 0.0,
            shift: 0,
        };
        let Scale { steps, range, .. } = encoder.unscaled(dictionary);
        for (index, number) in [
            (STEPS_PER_REVOLUTION, steps),
            (COUNTS_PER_REVOLUTION, steps),
            (REVOLUTIONS, range / steps),
            (TOTAL_RANGE, range),
        ] {
            dictionary.suggest(encoder.own((index, 0)), number);
        }
        Some(encoder)
    }

    fn own(&self, (index, sub): (u16, u8)) -> Address {
        Address::new(index + self.offset, sub)
    }

    fn unscaled(&self, dictionary: &Dictionary) -> Scale {
        let delivered = |index| {
            let entry = dictionary.entry(self.own((index, 0)))?;
            let number = entry.initial()?.as_integer()?;
            Some(number).filter(|number| (1..=u32::MAX.into()).contains(number))
        };
        let steps = delivered(STEPS_PER_REVOLUTION).or_else(|| delivered(COUNTS_PER_REVOLUTION));
        let steps = steps.unwrap_or(STEPS);
        let range = delivered(REVOLUTIONS).map(|revolutions| revolutions * steps);
        Scale {
            steps,
            counts: steps,
            range: (range.or_else(|| delivered(TOTAL_RANGE))).unwrap_or(steps * STEPS),
        }
    }

    fn scale(&self, dictionary: &Dictionary) -> Scale {
        let setting = |index| dictionary.effective(self.own((index, 0)));
        let positive = |index| setting(index).filter(|n| (1..=u32::MAX.into()).contains(n));
        let parameters = setting(OPERATING_PARAMETERS).unwrap_or(SCALED);
        let mut scale = self.unscaled(dictionary);
        if parameters & SCALED != 0 {
            scale.counts = positive(COUNTS_PER_REVOLUTION).unwrap_or(scale.counts);
            scale.range = positive(TOTAL_RANGE).unwrap_or(scale.range);
        }
        if parameters & REVERSED != 0 {
            scale.counts = -scale.counts;
        }
        scale
    }

    pub fn revolutions(&self, now: Instant) -> f64 {
        self.revolutions + self.speed * (now - self.since).as_secs_f64()
    }

    /// The count before the preset and the range.
    fn count(&self, scale: &Scale, now: Instant) -> i128 {
        let steps = (self.revolutions(now) * scale.steps as f64).round() as i64;
        (i128::from(steps) * scale.counts).div_euclid(scale.steps)
    }

    pub fn position(&self, dictionary: &Dictionary, now: Instant) -> i128 {
        let scale = self.scale(dictionary);
        (self.count(&scale, now) + self.shift).rem_euclid(scale.range)
    }

    pub fn is_turning(&self) -> bool {
        self.speed != 0.0
    }

    pub fn is_position(&self, address: Address) -> bool {
        POSITIONS.iter().any(|&at| self.own(at) == address)
    }

    /// Whether the entry changes as the shaft turns.
    pub fn follows_shaft(&self, address: Address) -> bool {
        self.is_position(address) || address == self.own(SPEED)
    }

    /// Turns the shaft at once, and gives it a new speed if there is one.
    pub fn turn(&mut self, dictionary: &mut Dictionary, now: Instant, by: f64, speed: Option<f64>) {
        (self.revolutions, self.since) = (self.revolutions(now) + by, now);
        self.speed = speed.unwrap_or(self.speed);
        dictionary.unpin(|address| self.follows_shaft(address));
    }

    /// Turns the shaft to the first step at which the position is `position` or more. `None` if
    /// that is beyond the range.
    pub fn turn_to(
        &mut self,
        dictionary: &mut Dictionary,
        now: Instant,
        position: i128,
    ) -> Option<()> {
        let scale = self.scale(dictionary);
        (0..scale.range).contains(&position).then_some(())?;
        let count = self.count(&scale, now) + position - self.position(dictionary, now);
        let steps = -(-count)
            .saturating_mul(scale.steps)
            .div_euclid(scale.counts.abs());
        let goal = steps as f64 * scale.counts.signum() as f64 / scale.steps as f64;
        self.turn(dictionary, now, goal - self.revolutions(now), None);
        Some(())
    }

    pub fn read(&self, dictionary: &Dictionary, address: Address, now: Instant) -> Option<i128> {
        match (address.index.checked_sub(self.offset)?, address.sub) {
            at if POSITIONS.contains(&at) => Some(self.position(dictionary, now)),
            SPEED => {
                let speed = self.speed * self.scale(dictionary).counts as f64;
                let range = dictionary.entry(address)?.data_type.range()?;
                Some((speed.round() as i128).clamp(*range.start(), *range.end()))
            }
            (0x6500, 0) => dictionary.effective(self.own((OPERATING_PARAMETERS, 0))),
            (0x6509, 0) | (0x650C, 1) => Some(self.shift),
            _ => None,
        }
    }

    pub fn cyclic_timer(&self) -> Address {
        self.own((CYCLIC_TIMER, 0))
    }

    pub fn written(&mut self, dictionary: &mut Dictionary, address: Address, now: Instant) {
        let Some(value) = dictionary.integer(address) else {
            return;
        };
        if PRESETS.iter().any(|&at| self.own(at) == address) {
            let scale = self.scale(dictionary);
            self.shift = value - self.count(&scale, now).rem_euclid(scale.range);
        } else if address == self.cyclic_timer() {
            dictionary.put_integer(FIRST_EVENT_TIMER, value);
        } else if address == FIRST_EVENT_TIMER {
            dictionary.put_integer(self.cyclic_timer(), value);
        }
    }
}
