//! An axis that is enabled for jogging, with its watchdog armed.

use canopen_commission::motion::{ArmedWatchdog, Watchdog};
use canopen_runtime::cia402::{Mode, State};
use canopen_runtime::motion::{
    Axis, Cause, MotionError, Scale, Velocity, counts_per_s, mm_per_s, rpm,
};
use canopen_runtime::{Node, NodeId};

use super::{site::Site, words::why_not};
use crate::motion::machine_axis::{self, Homed};
use crate::top::device::Device;
use crate::top::messages::Control;

/// The speeds in each unit. A jog starts at the third, which is slow on any machine.
type Ladder = (fn(f64) -> Velocity, [f64; 8]);
const LADDERS: [Ladder; 3] = [
    (mm_per_s, [0.1, 1.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0]),
    (rpm, [1.0, 10.0, 30.0, 60.0, 120.0, 300.0, 600.0, 1200.0]),
    (counts_per_s, [10.0, 100.0, 500.0, 1e3, 5e3, 1e4, 5e4, 1e5]),
];
const USUAL: usize = 2;

/// The axis of the armed node.
pub struct Target<'a> {
    pub site: &'a Site,
    pub node: Node,
    pub device: &'static Device,
    pub axis: u8,
    pub taken: Vec<NodeId>,
}

/// Dropping it quick-stops the axis and ends the heartbeat.
pub struct Jogger {
    axis: Axis,
    watchdog: Option<ArmedWatchdog>,
    mode: Mode,
    velocity: Option<Velocity>,
    control: Control,
}

impl Target<'_> {
    pub fn open(&self) -> Result<Axis, MotionError> {
        let mut axis = self.node.axis_at(self.axis)?;
        axis.set_settings(self.site.settings(self.node.id(), self.axis))?;
        Ok(axis)
    }

    /// The armed watchdog, or why this drive can have none.
    pub fn guard(&self, axis: &mut Axis) -> Result<Result<ArmedWatchdog, String>, MotionError> {
        let mut watchdog = Watchdog::default();
        watchdog.usual_host = (self.site.bus.machine.as_ref()).map(|it| it.plan().host_id);
        let is_taken = |id: u8| self.taken.iter().any(|taken| taken.get() == id);
        if is_taken(127) || is_taken(126) {
            let is_free = |&id: &u8| !is_taken(id) && Some(id) != watchdog.usual_host;
            match (1..=127).rev().find(is_free) {
                None => return Ok(Err("no node id is free for this program's heartbeat".into())),
                host => watchdog.host = host,
            }
        }
        match watchdog.arm(&self.node, self.axis, axis) {
            Ok(armed) => Ok(armed.ok_or("it has no heartbeat consumer (1016h)".into())),
            Err(MotionError {
                cause: Cause::Unsupported(why),
                ..
            }) => Ok(Err(why.into())),
            Err(error) => Err(error),
        }
    }
}

/// The speeds that the axis can have, and the place of the usual one.
fn speeds(scale: &Scale, most: Option<Velocity>) -> (Vec<[Velocity; 2]>, usize) {
    let mut ladders = LADDERS.into_iter();
    let ladder = ladders.find(|(unit, _)| scale.velocity(unit(1.0)).is_ok());
    let (unit, steps) = ladder.unwrap_or(LADDERS[1]);
    let most = most.and_then(|most| scale.velocity(most).ok());
    let is_possible = |&step: &f64| {
        let raw = scale.velocity(unit(step));
        // Without a scale the axis itself says what is missing.
        raw.is_err() || raw.is_ok_and(|raw| raw != 0 && most.is_none_or(|most| raw <= most))
    };
    let possible = steps.into_iter().filter(is_possible);
    let slow = possible
        .clone()
        .filter(|&step| step <= steps[USUAL])
        .count();
    let speeds = possible.map(|step| [unit(-step), unit(step)]);
    (speeds.collect(), slow.saturating_sub(1))
}

impl Jogger {
    /// Enables the axis. Nothing moves.
    pub fn enable(target: &Target<'_>) -> Result<Self, String> {
        let (site, id) = (target.site, target.node.id());
        let mut axis = target.open().map_err(why_not)?;
        let plan = machine_axis::axis_plan(site.bus.machine.as_deref(), id, target.axis);
        let stated = plan.map(|plan| plan.settings).unwrap_or_default();
        let homed = (site.bus.network).block_on(machine_axis::bound(axis.as_async(), &stated));
        let homed = homed.map_err(why_not)?;
        let scale = axis.scale().map_err(why_not)?;
        let (speeds, usual_speed) = speeds(&scale, stated.max_velocity.map(Velocity::from));
        let &[_, speed] = (speeds.get(usual_speed)).ok_or("the axis has no speed to jog at")?;
        let modes = [Mode::ProfilePosition, Mode::ProfileVelocity, Mode::Velocity];
        let mode = modes.into_iter().find(|&mode| axis.supports(mode));
        let mode = mode.ok_or("the drive has no mode to jog in: pp, pv or vl")?;
        // An axis that is not enabled checks a command's units and rates, and goes no further.
        match go(&mut axis, mode, speed) {
            Err(error) if !matches!(error.cause, Cause::NotEnabled(_)) => {
                return Err(why_not(error));
            }
            _ => {}
        }
        if site.stated(id).is_some_and(|it| it.ignores_limit_switches) {
            axis.ignore_limit_switches().map_err(why_not)?;
        }
        let watchdog = target.guard(&mut axis).map_err(why_not)?;
        let unguarded = watchdog.as_ref().err().cloned();
        // A jog in pp ends at its target, a short way ahead. A run has no end of its own.
        if let Some(why) = unguarded.as_ref().filter(|_| mode != Mode::ProfilePosition) {
            return Err(format!(
                "the drive would run on if this program died: {why}"
            ));
        }
        let mut jogger = Self {
            axis,
            watchdog: watchdog.ok(),
            mode,
            velocity: None,
            control: Control {
                unguarded,
                travel: match (stated.travel, homed) {
                    (None, _) => "no travel is stated",
                    (_, Homed::No) => "NOT HOMED, so no ends",
                    (_, Homed::Unknown) => "travel from present zero",
                    (_, Homed::Yes) => "within its travel",
                },
                speeds,
                usual_speed,
                is_jogging: false,
            },
        };
        if let Err(error) = jogger.axis.enable_in(mode) {
            // The first failure is the one to tell.
            jogger.release().ok();
            return Err(why_not(error));
        }
        Ok(jogger)
    }

    pub fn control(&self) -> Control {
        Control {
            is_jogging: self.velocity.is_some(),
            ..self.control.clone()
        }
    }

    /// Keeps the axis going at `velocity`, or brakes it and waits until it stands.
    pub fn jog(&mut self, velocity: Option<Velocity>) -> Result<(), MotionError> {
        match (std::mem::replace(&mut self.velocity, velocity), velocity) {
            (None, None) => Ok(()),
            (Some(_), None) => self.axis.current_move().cancel(),
            (before, Some(_)) if before == velocity && self.mode != Mode::ProfilePosition => {
                self.axis.current_move().poll().map(drop)
            }
            (_, Some(velocity)) => go(&mut self.axis, self.mode, velocity),
        }
    }

    /// Fails if the drive has left Operation Enabled.
    pub fn check(&mut self) -> Result<(), String> {
        let state = self.axis.status().map_err(why_not)?.state();
        if state == State::OperationEnabled {
            return Ok(());
        }
        Err(match self.axis.fault().map_err(why_not)? {
            Some(fault) => format!("the drive has a fault: {fault}"),
            None => format!("the drive left Operation Enabled for {state}"),
        })
    }

    pub fn disable(&mut self) -> Result<(), MotionError> {
        self.velocity = None;
        self.axis.disable()
    }

    /// Brings the axis to rest and gives it up. Tells whether the motor holds: a load that is held
    /// stays held. After a failure the watchdog stays armed, and stops the drive.
    pub fn release(mut self) -> Result<bool, MotionError> {
        if self.axis.current_move().cancel().is_err() && self.axis.status()?.state().is_powered() {
            self.axis.quick_stop()?;
        }
        let state = self.axis.status()?.state();
        let disarmed = (self.watchdog).map_or(Ok(()), |watchdog| watchdog.disarm(&mut self.axis));
        self.axis.detach();
        disarmed.map(|()| state == State::OperationEnabled)
    }
}

fn go(axis: &mut Axis, mode: Mode, velocity: Velocity) -> Result<(), MotionError> {
    match mode {
        Mode::ProfilePosition => axis.jog(Some(velocity)),
        _ => axis.run_at(velocity).map(drop),
    }
}
