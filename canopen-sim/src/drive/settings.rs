//! A drive's parameters, read from its dictionary into counts and seconds.

use canopen_codegen::model::{Address, Axis, EntryValue, Resolution};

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
    pub interpolation_period: Option<f64>,

    pub abort_connection_option: i64,
    pub quick_stop_option: i64,
    pub shutdown_option: i64,
    pub disable_operation_option: i64,
    pub halt_option: i64,
    pub fault_option: i64,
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
        Address::new(index + self.axis.offset, sub)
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
            (reader.positive(index, 0)).map_or(workable * turn, |r| r * scales.acceleration)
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
        let range = |index| {
            let (low, high) = reader.signed(index, 1).zip(reader.signed(index, 2))?;
            (low < high).then_some((low as f64, high as f64))
        };
        let exponent = reader.signed(0x60C2, 2).unwrap_or(-3).clamp(-9, 0);
        Self {
            turn,
            velocity_unit: scales.velocity,
            profile_speed,
            speed_limit: unlimited(profile_limit).min(unlimited(motor_limit)),
            motor_speed: unlimited(motor_limit.or(guessed_limit)),
            acceleration,
            deceleration,
            quick_stop_deceleration,
            velocity_ramp: timed_ramp(drive.velocity_ramp_time),
            torque_slope: unlimited(reader.positive(0x6087, 0)),
            torque_limit: unlimited(reader.positive(0x6072, 0)),
            homing_method: reader.signed(0x6098, 0).unwrap_or(0) as i8,
            home_offset: reader.signed(0x607C, 0).unwrap_or(0) as f64,
            search_speed,
            creep_speed,
            homing_acceleration,
            homing_deceleration: timed_ramp(drive.homing_ramp_time).unwrap_or(homing_acceleration),
            homing_required: (drive.homing_required)
                .is_some_and(|a| reader.positive_at(a).is_some()),
            position_window: position_window.map(|(window, ms)| (window, ms / 1000.0)),
            following_window: reader.positive(0x6065, 0).unwrap_or(turn),
            following_time: reader.positive(0x6066, 0).unwrap_or(0.0) / 1000.0,
            software_limits: range(0x607D),
            position_range: range(0x607B),
            limit_inputs: limit_inputs(drive.limit_switches_off.as_ref(), dictionary),
            relative_option: reader.signed(0x60F2, 0).unwrap_or(0) as u8 & 3,
            interpolation_period: (reader.positive(0x60C2, 1))
                .map(|count| count * 10_f64.powi(exponent as i32)),
            abort_connection_option,
            quick_stop_option,
            shutdown_option,
            disable_operation_option,
            halt_option,
            fault_option,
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
    let own = |index: u16, sub| Address::new(index + axis.offset, sub);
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
        suggest(own(index, 0), ramp * scales.turn / scales.acceleration);
    }
    suggest(own(0x6065, 0), scales.turn);
    suggest(own(0x6072, 0), 3000.0);
    suggest(own(0x607F, 0), MOTOR_SPEED * scales.turn / scales.velocity);
    suggest(own(0x6080, 0), MOTOR_SPEED * 60.0);
    suggest(own(0x6087, 0), 10_000.0);
    suggest(own(0x60C2, 1), 1.0);
    suggest(own(0x60C2, 2), -3.0);
}
