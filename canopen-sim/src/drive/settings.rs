//! A drive's parameters, read from its dictionary into counts and seconds.

use std::time::Duration;

use canopen_codegen::model::{
    Address, Axis, Blocks, DataType, EntryFunction, EntryValue, Event, LimitEntries, Quirk,
    RampReference, Resolution,
};

use super::addresses::own_address;
use super::counter::FULL_RANGE;
use super::signals::Signals;
use super::vl::VlSettings;
use crate::dictionary::Dictionary;

/// The counts in a revolution where nothing tells.
const COUNTS: f64 = 4096.0;

/// On a linear axis, the millimetres that stand in for a revolution.
const LINEAR_TURN_MM: f64 = 20.0;

/// Speeds that serve where a description gives none, in revolutions a second.
const SPEEDS: [(u16, u8, f64); 3] = [(0x6081, 0, 2.0), (0x6099, 1, 1.0), (0x6099, 2, 0.5)];

/// Ramps that serve where a description gives none, in revolutions a second squared.
const RAMPS: [(u16, f64); 4] = [
    (0x6083, 20.0),
    (0x6084, 20.0),
    (0x6085, 200.0),
    (0x609A, 20.0),
];

/// The top speed of a motor of which nothing is known, in revolutions a second.
const MOTOR_SPEED: f64 = 100.0;

/// What a motor gives where nothing limits it, in thousandths of its rated torque.
const PEAK_TORQUE: f64 = 3000.0;

/// The option codes, each with its default in CiA 402.
const OPTIONS: [(u16, i64); 6] = [
    (0x6007, 1),
    (0x605A, 2),
    (0x605B, 0),
    (0x605C, 1),
    (0x605D, 1),
    (0x605E, 2),
];

#[derive(Debug, Default)]
pub(super) struct Settings {
    /// The counts in a revolution, which is also the distance between index pulses.
    pub turn: f64,
    /// Counts a second in one unit of velocity.
    pub velocity_unit: f64,
    pub profile_speed: f64,
    /// The lower of 607Fh and 6080h.
    pub speed_limit: f64,
    /// What the motor can do when it is told to jump.
    pub motor_speed: f64,
    pub acceleration: f64,
    pub deceleration: f64,
    pub quick_stop_deceleration: f64,
    /// The ramp of pv, where a time gives it.
    pub velocity_ramp: Option<f64>,
    pub torque_slope: f64,
    pub torque_limit: f64,

    pub homing_method: i8,
    pub home_offset: f64,
    pub search_speed: f64,
    pub creep_speed: f64,
    pub homing_acceleration: f64,
    pub homing_deceleration: f64,
    pub homing_required: bool,
    /// In thousandths of the rated torque.
    pub homing_torque: f64,

    /// The window and the time for "target reached"; `None` if the bit is never set.
    pub position_window: Option<(f64, f64)>,
    pub following_window: f64,
    pub following_time: f64,
    pub software_limits: Option<(f64, f64)>,
    pub position_range: Option<(f64, f64)>,
    /// Whether the negative and the positive limit input are in use.
    pub limit_inputs: [bool; 2],
    /// Bits 0 and 1 of 60F2h.
    pub relative_option: u8,
    /// Bits 6 and 7 of 60F2h.
    pub rotary_option: u8,
    /// Whether 607Ah is signed and has 32 bits.
    pub has_plain_targets: bool,
    pub interpolation_period: Option<f64>,

    pub abort_connection_option: i64,
    pub quick_stop_option: i64,
    pub shutdown_option: i64,
    pub disable_operation_option: i64,
    pub halt_option: i64,
    pub fault_option: i64,
    /// Whether a lost host has any effect on the motor.
    pub watchdog_stops: bool,

    /// From the command to Operation Enabled, and from there to the first motion.
    pub enable_delay: Duration,
    pub start_delay: Duration,
    /// Seconds from standstill to the loss of torque.
    pub disable_delay: f64,
    pub enabling_is_blocked: bool,
    pub moving_is_blocked: bool,
    pub stall_speed: f64,
    /// The emergency code for each event, by the rules that hold at present.
    pub faults: Vec<(Event, u16)>,
    pub vl: VlSettings,
    pub signals: Signals,
}

struct Reader<'a> {
    axis: &'a Axis,
    dictionary: &'a Dictionary,
}

/// Counts in a revolution, in a unit of velocity and in a unit of acceleration.
struct Scales {
    known_turn: Option<f64>,
    turn: f64,
    velocity: f64,
    acceleration: f64,
}

impl Reader<'_> {
    fn address(&self, index: u16, sub: u8) -> Address {
        own_address(self.axis, &self.dictionary.description, index, sub)
    }

    fn at(&self, address: Address) -> Option<f64> {
        self.dictionary.effective(address).map(|n| n as f64)
    }

    fn positive_at(&self, address: Address) -> Option<f64> {
        self.at(address).filter(|&number| number > 0.0)
    }

    fn positive(&self, index: u16, sub: u8) -> Option<f64> {
        self.positive_at(self.address(index, sub))
    }

    fn signed(&self, index: u16, sub: u8) -> Option<i64> {
        self.dictionary.signed(self.address(index, sub))
    }

    fn holds(&self, rule: &EntryValue) -> bool {
        self.dictionary.effective(rule.address) == rule.value.as_integer()
    }

    fn most(&self, limits: Option<LimitEntries>) -> Option<f64> {
        self.positive_at(limits?.max?)
    }

    fn travel(&self) -> Option<(f64, f64)> {
        let limits = self.axis.drive.travel_limits?;
        let end = |entry: Option<Address>| self.at(entry?);
        let low = end(limits.min).unwrap_or(f64::NEG_INFINITY);
        Some((low, end(limits.max).unwrap_or(f64::INFINITY))).filter(|(low, high)| low < high)
    }

    fn is_blocked(&self, blocks: Blocks) -> bool {
        let interlocks = self.axis.drive.interlocks.iter();
        interlocks.filter(|own| own.blocks == blocks).any(|own| {
            let reading = self.dictionary.effective(own.entry);
            reading.is_some_and(|reading| reading as u32 & own.mask == own.value)
        })
    }

    fn delay(&self, function: EntryFunction) -> Duration {
        milliseconds(self.dictionary.values_of(function).sum())
    }

    /// The ramp in the object at `index`, in counts a second squared.
    fn ramp(&self, index: u16, scales: &Scales) -> Option<f64> {
        let reference = match self.axis.drive.ramps_as_times {
            None => return Some(self.positive(index, 0)? * scales.acceleration),
            Some(RampReference::Velocity(velocity)) => velocity.into(),
            Some(RampReference::Entry(address)) => self.positive_at(address)?,
            Some(_) => return None,
        };
        let seconds = self.at(self.address(index, 0))?.max(1.0) / 1000.0;
        Some(reference * scales.velocity / seconds)
    }

    fn resolution(&self, source: Resolution) -> Option<f64> {
        let ratio = |index| Some(self.positive(index, 1)? / self.positive(index, 2).unwrap_or(1.0));
        match source {
            Resolution::Fixed(counts) => Some(counts.into()),
            Resolution::Entry(address) => self.at(address),
            Resolution::Microsteps {
                full_steps,
                exponent,
            } => Some(self.at(full_steps)? * self.at(exponent)?.min(32.0).exp2()),
            _ => (ratio(0x6092).map(|feed| feed / ratio(0x6091).unwrap_or(1.0)))
                .or_else(|| ratio(0x608F)),
        }
        .filter(|&counts| counts >= 1.0)
    }

    fn scales(&self) -> Scales {
        let Some(units) = &self.axis.drive.units else {
            // A feed constant of 1 says nothing of the motor, and would make every ramp crawl.
            let counts = self.resolution(Resolution::FactorGroup);
            let turn = counts.filter(|&counts| counts >= 64.0).unwrap_or(COUNTS);
            // CiA 303-2: B4h is a revolution and 47h a minute.
            let rpm = self.signed(0x60A9, 0) == Some(0x00B4_4700);
            let scale = if rpm { turn / 60.0 } else { 1.0 };
            return Scales {
                known_turn: None,
                turn,
                velocity: scale,
                acceleration: scale,
            };
        };
        let mut sources = units.counts_per_revolution.iter();
        let known_turn = (sources.find_map(|&source| self.resolution(source)))
            .or(units.mm_per_count.map(|mm| LINEAR_TURN_MM / mm));
        let turn = known_turn.unwrap_or(COUNTS);
        // No description tells the other units; what counts is that they differ.
        let units_hold = units.rates_require.as_ref().is_none_or(|r| self.holds(r));
        let factor = if units_hold { 1.0 } else { 0.5 };
        Scales {
            known_turn,
            turn,
            velocity: factor * units.velocity_in_counts.unwrap_or(turn / 60.0),
            acceleration: factor * units.acceleration_in_counts.unwrap_or(turn / 60.0),
        }
    }
}

fn milliseconds(count: i128) -> Duration {
    Duration::from_millis(count.clamp(0, u32::MAX.into()) as u64)
}

impl Settings {
    pub fn read(axis: &Axis, dictionary: &Dictionary) -> Self {
        let reader = Reader { axis, dictionary };
        let drive = &axis.drive;
        let scales = reader.scales();
        let turn = scales.turn;
        let [profile_speed, search_speed, creep_speed] = SPEEDS.map(|(index, sub, workable)| {
            // A speed of 0 from the factory still moves; one that a master wrote does not.
            let written = (dictionary.written()).contains_key(&reader.address(index, sub));
            let otherwise = if written { 0.0 } else { workable * turn };
            (reader.positive(index, sub)).map_or(otherwise, |speed| speed * scales.velocity)
        });
        let [
            acceleration,
            deceleration,
            quick_stop_deceleration,
            homing_acceleration,
        ] = RAMPS.map(|(index, workable)| {
            let most = reader.most(match index {
                0x6083 | 0x609A => drive.acceleration_limits,
                _ => drive.deceleration_limits,
            });
            let most = most.map(|most| most * scales.acceleration);
            // A drive without 6085h stops as hard as it may.
            let ramp = reader
                .ramp(index, &scales)
                .or(most.filter(|_| index == 0x6085));
            ramp.unwrap_or(workable * turn)
                .min(most.unwrap_or(f64::INFINITY))
        });
        let [
            abort_connection_option,
            quick_stop_option,
            shutdown_option,
            disable_operation_option,
            halt_option,
            fault_option,
        ] = OPTIONS.map(|(index, default)| reader.signed(index, 0).unwrap_or(default));

        let profile_limit = reader.positive(0x607F, 0).map(|v| v * scales.velocity);
        let motor_limit = reader.positive(0x6080, 0).zip(scales.known_turn);
        let motor_limit = motor_limit.map(|(rpm, turn)| rpm * turn / 60.0);
        let guessed_limit = scales.known_turn.map(|turn| MOTOR_SPEED * turn);
        let unlimited = |limit: Option<f64>| limit.unwrap_or(f64::INFINITY);
        let timed_ramp = |address: Option<Address>| {
            let seconds = reader.at(address?)?.max(1.0) / 1000.0;
            Some(profile_limit.unwrap_or(MOTOR_SPEED * turn) / seconds)
        };
        let position_window = match drive.position_window {
            Some((window, time)) => reader.positive_at(window).zip(reader.positive_at(time)),
            None => Some((
                reader.positive(0x6067, 0).unwrap_or(0.0),
                reader.positive(0x6068, 0).unwrap_or(0.0),
            )),
        };
        let own_limit = reader
            .most(drive.velocity_limits)
            .map(|v| v * scales.velocity);
        let torque_limit = reader.positive(0x6072, 0);
        let homing_torque = drive
            .homing_torque
            .and_then(|own| Some(reader.at(own.entry)? * own.per_mille));
        let start_delay = drive
            .start_delay_entry
            .and_then(|at| dictionary.effective(at));
        let stall_speed = dictionary
            .values_of(EntryFunction::StallVelocity)
            .find(|&v| v > 0);
        let rules = dictionary.description.simulation.rules.iter();
        let faults = rules.filter_map(|rule| {
            rule.event
                .zip(rule.fault)
                .filter(|_| dictionary.holds(&rule.when))
        });
        let range = |index| {
            let (low, high) = reader.signed(index, 1).zip(reader.signed(index, 2))?;
            (low < high).then_some((low as f64, high as f64))
        };
        let exponent = reader.signed(0x60C2, 2).unwrap_or(-3).clamp(-9, 0);
        Self {
            turn,
            velocity_unit: scales.velocity,
            profile_speed,
            speed_limit: unlimited(profile_limit)
                .min(unlimited(motor_limit))
                .min(unlimited(own_limit)),
            motor_speed: unlimited(motor_limit.or(guessed_limit)),
            acceleration,
            deceleration,
            quick_stop_deceleration,
            velocity_ramp: timed_ramp(drive.velocity_ramp_time),
            torque_slope: unlimited(reader.positive(0x6087, 0)),
            torque_limit: unlimited(torque_limit),
            homing_method: reader.signed(0x6098, 0).unwrap_or(0) as i8,
            home_offset: reader.signed(0x607C, 0).unwrap_or(0) as f64,
            search_speed,
            creep_speed,
            homing_acceleration,
            homing_deceleration: timed_ramp(drive.homing_ramp_time).unwrap_or(homing_acceleration),
            homing_required: (drive.homing_required)
                .is_some_and(|a| reader.positive_at(a).is_some()),
            homing_torque: unlimited(homing_torque).min(torque_limit.unwrap_or(PEAK_TORQUE)),
            position_window: position_window.map(|(window, ms)| (window, ms / 1000.0)),
            following_window: reader.positive(0x6065, 0).unwrap_or(turn),
            following_time: reader.positive(0x6066, 0).unwrap_or(0.0) / 1000.0,
            // Limits at the ends of the counter are none.
            software_limits: range(0x607D)
                .filter(|&(low, high)| low > FULL_RANGE.0 + 1.0 || high < FULL_RANGE.1)
                .or(reader.travel()),
            position_range: range(0x607B),
            limit_inputs: limit_inputs(drive.limit_switches_off.as_ref(), dictionary),
            relative_option: reader.signed(0x60F2, 0).unwrap_or(0) as u8 & 3,
            rotary_option: reader.signed(0x60F2, 0).unwrap_or(0) as u8 >> 6,
            has_plain_targets: (dictionary.entry(reader.address(0x607A, 0)))
                .is_some_and(|entry| entry.data_type == DataType::I32),
            interpolation_period: (drive.interpolation_time)
                .and_then(|at| Some(reader.positive_at(at)? / 1000.0))
                .or(reader
                    .positive(0x60C2, 1)
                    .map(|count| count * 10_f64.powi(exponent as i32))),
            abort_connection_option,
            quick_stop_option,
            shutdown_option,
            disable_operation_option,
            halt_option,
            fault_option,
            watchdog_stops: !drive.quirks.contains(&Quirk::NoWatchdog)
                && dictionary.holds(drive.watchdog_reaction.as_slice()),
            enable_delay: reader.delay(EntryFunction::EnableDelay),
            start_delay: milliseconds(start_delay.unwrap_or(0))
                .saturating_add(drive.start_delay.unwrap_or_default()),
            disable_delay: reader.delay(EntryFunction::DisableDelay).as_secs_f64(),
            enabling_is_blocked: reader.is_blocked(Blocks::Enabling),
            moving_is_blocked: reader.is_blocked(Blocks::Moving),
            stall_speed: unlimited(stall_speed.map(|speed| speed as f64 * scales.velocity)),
            faults: faults.collect(),
            vl: VlSettings::read(axis, dictionary, turn),
            signals: Signals::read(axis, dictionary),
        }
    }
}

/// Of the bits that switch both inputs off, the lowest is the negative input's.
fn limit_inputs(off: Option<&EntryValue>, dictionary: &Dictionary) -> [bool; 2] {
    let Some((value, both)) = off.and_then(|off| {
        dictionary
            .effective(off.address)
            .zip(off.value.as_integer())
    }) else {
        return [true; 2];
    };
    if both.count_ones() != 2 {
        return [value != both; 2];
    }
    let negative = 1 << both.trailing_zeros();
    [value & negative == 0, value & (both ^ negative) == 0]
}

/// Gives the entries that motion needs a workable value where the description has no default.
pub(super) fn suggest_defaults(axis: &Axis, dictionary: &mut Dictionary) {
    let description = dictionary.description.clone();
    let own = |index: u16, sub| own_address(axis, &description, index, sub);
    let drive = &axis.drive;
    for source in drive.units.iter().flat_map(|u| &u.counts_per_revolution) {
        match *source {
            Resolution::Entry(address) => dictionary.suggest(address, COUNTS as i128),
            Resolution::Microsteps {
                full_steps,
                exponent,
            } => {
                dictionary.suggest(full_steps, 200);
                dictionary.suggest(exponent, 8);
            }
            _ => {}
        }
    }
    for (index, first) in [(0x608F, COUNTS), (0x6091, 1.0), (0x6092, COUNTS)] {
        dictionary.suggest(own(index, 1), first as i128);
        dictionary.suggest(own(index, 2), 1);
    }
    for (index, default) in OPTIONS {
        dictionary.suggest(own(index, 0), default.into());
    }
    for address in [drive.velocity_ramp_time, drive.homing_ramp_time]
        .into_iter()
        .flatten()
    {
        dictionary.suggest(address, 500);
    }
    if let Some(rule) = drive.units.as_ref().and_then(|u| u.rates_require.as_ref()) {
        dictionary.suggest(rule.address, rule.value.as_integer().unwrap_or(0));
    }

    let scales = Reader { axis, dictionary }.scales();
    let mut suggest = |address, number: f64| dictionary.suggest(address, number.ceil() as i128);
    for (index, sub, speed) in SPEEDS {
        suggest(own(index, sub), speed * scales.turn / scales.velocity);
    }
    for (index, ramp) in RAMPS {
        let value = match drive.ramps_as_times {
            Some(_) => 10_000.0 / ramp,
            None => ramp * scales.turn / scales.acceleration,
        };
        suggest(own(index, 0), value);
    }
    if let Some(torque) = drive.homing_torque {
        suggest(torque.entry, 1000.0 / torque.per_mille);
    }
    if let Some(ratio) = drive.electronic_axle_ratio {
        suggest(ratio.entry, ratio.one_to_one.into());
    }
    suggest(own(0x6065, 0), scales.turn);
    suggest(own(0x6072, 0), PEAK_TORQUE);
    suggest(own(0x607F, 0), MOTOR_SPEED * scales.turn / scales.velocity);
    suggest(own(0x6080, 0), MOTOR_SPEED * 60.0);
    suggest(own(0x6087, 0), 10_000.0);
    suggest(own(0x60C2, 1), 1.0);
    suggest(own(0x60C2, 2), -3.0);
}
