//! One CiA 402 axis: it takes commands and the time, and moves.
//!
//! Positions here are the machine's, in counts: they do not change with homing or a restart.
//! The drive's own counter is the machine's position less [`Drive::zero`].

mod addresses;
mod counter;
mod cyclic;
mod habits;
mod history;
mod homing;
mod homing_method;
mod inputs;
mod interlocks;
mod limits;
mod mechanics;
mod outputs;
mod position;
mod probe;
mod ramp;
mod settings;
mod signals;
mod state;
mod velocity;
mod vl;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use canopen_codegen::model::{Axis, Description, Mode, Quirk};
use canopen_runtime::Instant;
use canopen_runtime::cia402::State;

use self::cyclic::Segment;
pub(crate) use self::habits::NodeStatus;
use self::habits::Timers;
use self::history::History;
use self::homing::Homing;
use self::inputs::Inputs;
pub(crate) use self::inputs::Via;
pub(crate) use self::mechanics::{HomeSwitch, Mechanics};
use self::position::Positioning;
use self::probe::Probe;
use self::ramp::Motion;
use self::settings::Settings;
use self::state::Stop;
use crate::alarm::Alarm;
use crate::dictionary::Dictionary;
use crate::habit::{Habit, habit_value};
use crate::random::Random;

/// The control cycle of a drive that is busy.
const CYCLE: Duration = Duration::from_millis(1);

// The values of 6060h.
const PP: i8 = 1;
const VL: i8 = 2;
const PV: i8 = 3;
const PT: i8 = 4;
const HM: i8 = 6;
const IP: i8 = 7;
const CSP: i8 = 8;
const CSV: i8 = 9;
const CST: i8 = 10;

/// What a drive has to tell its node.
pub(crate) enum Report {
    Fault(Alarm),
    /// A fault for which the node has already sent the emergency.
    Latched(Alarm),
    FaultReset,
    Limit(Alarm),
    LimitLeft,
}

pub(crate) struct Drive {
    pub state: State,
    pub mechanics: Mechanics,
    /// How long a command takes to reach the drive's control cycle.
    pub reaction_delay: Duration,
    /// How often the drive looks at its commands; zero if it sees each one.
    pub sample_time: Duration,
    /// A fault whose cause is still there.
    pub lasting_fault: Option<Alarm>,
    pub accepted_set_points: u64,
    pub homed: bool,
    pub reports: Vec<Report>,
    /// The speed at each loss of torque.
    pub torque_losses: History<f64>,
    /// The method of each homing that succeeded.
    pub homings: History<i8>,
    /// With which the latest homing to a block pushed, in thousandths of the rated torque.
    pub block_torque: Option<f64>,
    pub probes: [Probe; 2],
    /// The bits of 60FDh that the machine has switched on.
    pub input_levels: u32,
    /// How often the load was left with neither torque nor brake.
    pub load_drops: u64,
    was_held: bool,

    description: Arc<Description>,
    axis: Axis,
    settings: Settings,
    settings_changed: bool,

    habits: Vec<Habit>,
    timers: Timers,
    node: NodeStatus,
    enabled_at: Instant,
    /// Whether bit 12 is set without a set-point.
    false_acknowledge: bool,
    random: Random,
    /// The error of the reported position.
    jitter: f64,

    /// The commands as last written, on their way, as they arrived, and as the drive acts on them.
    written: Inputs,
    written_changed: bool,
    on_their_way: VecDeque<(Instant, Inputs)>,
    commanded: Inputs,
    inputs: Inputs,
    last_sync: Option<Instant>,
    /// Seconds between the last two SYNCs.
    sync_interval: Option<f64>,

    /// The time up to which motion has been computed.
    clock: Instant,
    /// Whether the next cycle can change anything.
    busy: bool,
    /// The machine's position at which the drive's counter reads 0.
    zero: f64,
    demand: Motion,
    /// In thousandths of the rated torque.
    torque: f64,
    stop: Option<Stop>,
    error_code: u16,
    /// Whether a limit held the last cycle back.
    limited: bool,
    /// Whether the limit switch that stops the axis has been reported.
    limit_reported: bool,
    /// Seconds that the following error has been outside its window.
    lagging_for: Option<f64>,
    following_error: bool,

    positioning: Positioning,
    homing: Homing,
    /// The method of the latest homing.
    homing_method: i8,
    /// The velocity that pv aims at, in the drive's unit.
    target_velocity: i64,
    segment: Segment,
}

impl Drive {
    /// A drive that is off until its first [`restart`](Self::restart).
    pub fn new(axis: Axis, dictionary: &mut Dictionary, random: Random) -> Self {
        settings::suggest_defaults(&axis, dictionary);
        vl::suggest_defaults(&axis, dictionary);
        Self {
            state: State::NotReadyToSwitchOn,
            mechanics: Mechanics::default(),
            reaction_delay: CYCLE,
            sample_time: Duration::ZERO,
            lasting_fault: None,
            accepted_set_points: 0,
            homed: false,
            reports: Vec::new(),
            torque_losses: History::default(),
            homings: History::default(),
            block_torque: None,
            probes: Default::default(),
            input_levels: 0,
            load_drops: 0,
            was_held: true,
            description: dictionary.description.clone(),
            axis,
            settings: Settings::default(),
            settings_changed: false,
            habits: Vec::new(),
            timers: Timers::default(),
            node: NodeStatus::default(),
            enabled_at: Instant::ZERO,
            false_acknowledge: false,
            random,
            jitter: 0.0,
            written: Inputs::default(),
            written_changed: false,
            on_their_way: VecDeque::new(),
            commanded: Inputs::default(),
            inputs: Inputs::default(),
            last_sync: None,
            sync_interval: None,
            clock: Instant::ZERO,
            busy: false,
            zero: 0.0,
            demand: Motion::default(),
            torque: 0.0,
            stop: None,
            error_code: 0,
            limited: false,
            limit_reported: false,
            lagging_for: None,
            following_error: false,
            positioning: Positioning::default(),
            homing: Homing::default(),
            homing_method: 0,
            target_velocity: 0,
            segment: Segment::default(),
        }
    }

    pub fn power_off(&mut self) {
        self.enter(State::NotReadyToSwitchOn);
        self.timers = Timers::default();
        self.on_their_way.clear();
        self.reports.clear();
    }

    /// Starts the drive anew. One that can be homed forgets where it is; any other is absolute.
    pub fn restart(&mut self, dictionary: &Dictionary, now: Instant) {
        self.power_off();
        self.read_settings(dictionary);
        self.written = Inputs::at_start(&self.axis, dictionary);
        self.written_changed = false;
        (self.commanded, self.inputs) = (self.written, self.written);
        (self.last_sync, self.sync_interval) = (None, None);
        self.clock = now;
        if self.axis.modes.contains(&Mode::Homing) {
            self.zero = self.mechanics.position;
        }
        self.homed = false;
        self.homing = Homing::default();
        self.restart_probes();
        self.error_code = 0;
        self.following_error = false;
        self.limit_reported = false;
        self.enter(State::SwitchOnDisabled);
        if let Some(alarm) = self.lasting_fault {
            self.fault(alarm);
        }
    }

    fn has(&self, quirk: Quirk) -> bool {
        self.axis.drive.quirks.contains(&quirk)
    }

    /// Does all that is due by `now`, and returns when there is more to do.
    pub fn run(&mut self, dictionary: &Dictionary, now: Instant) -> Instant {
        if std::mem::take(&mut self.settings_changed) {
            self.catch_up(now);
            self.read_settings(dictionary);
            self.follow_acting_mode(dictionary);
        }
        self.dispatch(now);
        while self.on_their_way.front().is_some_and(|(at, _)| *at <= now) {
            self.catch_up(now);
            if let Some((_, inputs)) = self.on_their_way.pop_front() {
                self.take_command(inputs);
            }
        }
        let mut due = Instant::NEVER;
        if self.busy {
            due = self.clock + CYCLE;
            if due <= now {
                self.cycle(now);
                due = if self.busy {
                    now + CYCLE
                } else {
                    Instant::NEVER
                };
            }
        }
        match self.on_their_way.front() {
            Some((at, _)) => due.min(*at),
            None => due,
        }
    }

    /// Brings the motion up to `now`, before something changes that the next cycle must see.
    pub fn catch_up(&mut self, now: Instant) {
        if self.busy && self.clock < now {
            self.cycle(now);
        }
        self.clock = now;
        self.busy = true;
    }

    fn cycle(&mut self, now: Instant) {
        let dt = (now - self.clock).as_secs_f64();
        self.clock = now;
        let from = self.mechanics.position;
        self.busy = match self.state.is_powered() {
            true => self.run_motor(dt),
            false => self.coast(dt),
        };
        self.watch_probes(from);
        if self.hesitates() {
            let phase = |drive: &Self| {
                let inputs = &drive.inputs;
                (
                    drive.state,
                    inputs.controlword,
                    inputs.mode,
                    drive.is_homing(),
                )
            };
            let before = phase(self);
            self.busy |= self.follow_habits();
            self.busy |= before != phase(self);
        }
    }

    /// One cycle without torque. Tells whether the load still moves.
    fn coast(&mut self, dt: f64) -> bool {
        if self.mechanics.velocity == 0.0 {
            return false;
        }
        let friction = habit_value!(self.habits, Coasts).map_or(f64::INFINITY, f64::from);
        self.demand = self.mechanics.motion();
        self.demand.brake(friction, dt);
        self.mechanics.follow(self.demand, f64::INFINITY, dt);
        if self.mechanics.velocity == 0.0 {
            self.mechanics.release();
        }
        self.demand = self.mechanics.motion();
        true
    }

    /// One cycle with torque. Tells whether the next can change anything.
    fn run_motor(&mut self, dt: f64) -> bool {
        let (before, actual, torque) = (self.demand, self.mechanics.position, self.torque);
        self.limited = false;
        let mut top_speed = f64::INFINITY;
        let waiting = self.waits_for_brake();
        match (self.stop, self.inputs.mode) {
            (Some(stop), _) => self.demand.brake(stop.deceleration, dt),
            _ if waiting => self.demand.brake(self.settings.deceleration, dt),
            (_, IP | CSP | CSV | CST) if self.has_habit(Habit::IgnoresCyclicTargets) => {
                self.demand.brake(self.settings.deceleration, dt);
            }
            (_, PP) => self.run_position(dt),
            (_, VL) => self.run_vl(dt),
            (_, PV) => self.run_velocity(dt),
            (_, HM) => self.run_homing(dt),
            (_, PT | CST) => self.run_torque(dt),
            (_, CSV) => self.run_cyclic_velocity(dt),
            (_, IP | CSP) => {
                top_speed = self.settings.motor_speed;
                self.run_segment(dt);
            }
            _ if self.follows_pulses() => self.run_segment(dt),
            _ => self.demand.brake(self.settings.deceleration, dt),
        }
        self.respect_limit_switches(before, dt);
        if self.demand.velocity == 0.0 {
            self.demand.position = self.demand.position.round();
        }
        self.mechanics.follow(self.demand, top_speed, dt);
        self.wrap_counter();
        self.watch_stall();
        let settling = self.watch_target(dt);
        let lagging = self.watch_following_error(dt);
        let closing = self.close_brake(dt);
        self.finish_stop();
        settling
            || lagging
            || waiting
            || closing
            || self.is_homing()
            || self.demand.velocity != 0.0
            || self.demand != before
            || self.mechanics.position != actual
            || self.torque != torque
    }

    /// Forgets what the mode was doing, and lets the present one start from the motor's motion.
    fn begin_mode(&mut self) {
        self.demand = self.mechanics.motion();
        self.lagging_for = None;
        self.limited = false;
        self.torque = 0.0;
        self.positioning = Positioning::at(self.demand);
        self.interrupt_homing();
        self.target_velocity = self.inputs.velocity;
        self.segment = Segment::at(self.demand.position.round());
    }

    /// Puts the axis elsewhere, as if it had always been there.
    pub fn relocate(&mut self, position: f64) {
        self.mechanics.place(position);
        self.mechanics.extremes = (position, position);
        self.wrap_counter();
        self.begin_mode();
    }
}
