//! Holding one command against what the motors did.

use canopen_runtime::motion::*;
use canopen_runtime::{Error, Instant};
use canopen_sim::{Habit, SimAxis};

use super::commands::Command;
use super::machine::{DEAF, LATE, Machine};
use super::{Dice, Tally};
use crate::rig::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Threat {
    Fault,
    Restart,
}

/// A motor at the start of a step, and what it was asked for.
#[derive(Default)]
struct Leave {
    from: i64,
    travelled: f64,
    torque_losses: usize,
    /// The distances, one after another.
    legs: Vec<i64>,
    /// The counts a second at which it may run forward.
    speed: i64,
}

pub struct Step<'a> {
    pub machine: &'a Machine,
    began: Instant,
    motors: Vec<Leave>,
    /// What strikes which drive, and when.
    threat: Option<(Threat, usize, Instant)>,
    upsets: u64,
    lost_stops: u64,
    reorders: u64,
}

impl<'a> Step<'a> {
    /// Lets a fault or a restart strike soon, now and then.
    pub(super) fn begin(machine: &'a Machine, dice: &mut Dice, tally: &mut Tally) -> Self {
        // A frame that is late now holds up those of this step.
        let upsets = machine.upsets();
        machine.sleep(160);
        let victim = dice.roll(machine.rigs.len() as u64) as usize;
        let (rig, delay) = (&machine.rigs[victim], ms(dice.roll(600)));
        let threat = match dice.roll(8) {
            0 => {
                tally.faults += 1;
                rig.after(delay, |motor| motor.raise_fault(0x3210));
                rig.after(delay + ms(30), SimAxis::clear_fault);
                Some(Threat::Fault)
            }
            1 => {
                tally.restarts += 1;
                rig.after(delay, |motor| motor.node().reboot());
                Some(Threat::Restart)
            }
            _ => None,
        };
        let began = rig.network.now();
        let leave = |rig: &Rig| Leave {
            from: rig.motor.position(),
            travelled: rig.motor.distance_travelled(),
            torque_losses: rig.motor.torque_losses().len(),
            ..Leave::default()
        };
        Self {
            machine,
            began,
            motors: machine.rigs.iter().map(leave).collect(),
            threat: threat.map(|threat| (threat, victim, began + delay)),
            upsets,
            lost_stops: machine.lost_stops(),
            reorders: machine.reorders(),
        }
    }

    pub fn allow(&mut self, motor: usize, legs: &[i64]) {
        self.motors[motor].legs = legs.to_vec();
    }

    pub fn allow_speed(&mut self, speed: i64) {
        self.motors[0].speed = speed;
    }

    fn now(&self) -> Instant {
        self.machine.rigs[0].network.now()
    }

    fn struck(&self) -> Option<(Threat, usize)> {
        let threat = self.threat.filter(|threat| threat.2 <= self.now());
        threat.map(|(threat, victim, _)| (threat, victim))
    }

    pub fn was_struck(&self) -> bool {
        self.struck().is_some()
    }

    fn motors(&self) -> impl Iterator<Item = (&SimAxis, &Leave)> {
        self.machine
            .rigs
            .iter()
            .map(|rig| &rig.motor)
            .zip(&self.motors)
    }

    #[track_caller]
    pub fn assert_at_rest(&self) {
        // A position that was read with jitter is a short move.
        let creeps = self.machine.slack() > 0;
        assert!(
            creeps || self.motors().all(|(motor, _)| motor.velocity() == 0.0),
            "still running"
        );
    }

    #[track_caller]
    pub fn assert_arrived(&self) {
        // A late PDO may bring the target before the last back, which is done if within tolerance.
        let slack = if self.machine.upsets() > self.upsets {
            20
        } else {
            2 * self.machine.slack()
        };
        for (motor, leave) in self.motors() {
            let miss = motor.position() - leave.from - leave.legs.iter().sum::<i64>();
            assert!(miss.abs() <= slack, "a false done, by {miss} counts");
            let way: i64 = leave.legs.iter().map(|leg| leg.abs()).sum();
            let moved = motor.distance_travelled() - leave.travelled;
            assert!(moved >= (way - 3 - 2 * slack) as f64, "a move was left out");
        }
        self.assert_at_rest();
    }

    /// Whether something has happened that explains `error`.
    fn explains(&self, command: Command, error: &MotionError) -> bool {
        let victim = usize::from(error.node.get()) - 1;
        let struck = |threat| self.struck() == Some((threat, victim));
        let is_upset = self.machine.upsets() > self.upsets;
        let has = |habit| victim == 0 && self.machine.has(habit);
        match &error.cause {
            Cause::Fault(_) => struck(Threat::Fault),
            Cause::Network(Error::Rebooted { .. }) => struck(Threat::Restart),
            // The boot-up message may be lost or late.
            Cause::NotEnabled(_)
            | Cause::NotKept { .. }
            | Cause::Network(Error::Sdo { .. } | Error::ShortPdo { .. })
                if struck(Threat::Restart) =>
            {
                is_upset
            }
            Cause::Network(Error::NoReply { .. }) | Cause::Silent { .. } => {
                is_upset || struck(Threat::Restart)
            }
            // A late PDO brings an old target back, and a lost one has no SDO beside it.
            Cause::NotKept { address, .. } => {
                let is_target = [0x607A, 0x60FF].contains(&address.index);
                is_upset && (is_target || has(Habit::RefusesMappedWrites))
            }
            Cause::HaltIgnored(_) if command == Command::Velocities && is_upset => true,
            Cause::ModeNotTaken { .. } if has(Habit::RefusesMappedWrites) && is_upset => true,
            // A halt has overtaken its end.
            Cause::Stalled(_)
            | Cause::Timeout {
                awaited: "end of the torque ramp",
                ..
            } if self.machine.reorders() > self.reorders => true,
            // A late statusword has passed for the answer to a start that was lost, or for news.
            Cause::StoppedShort { .. } | Cause::IgnoresTargets(_) => is_upset,
            // The counter of a table runs round in 200 ms, and nobody looks during a start.
            Cause::CountLost => {
                is_upset || has(Habit::NeverAcknowledges) || has(Habit::AcknowledgesAtEnable)
            }
            Cause::HomingFailed(_) => is_upset && has(LATE),
            Cause::Network(Error::Sdo { .. }) => is_upset && has(Habit::RefusesMappedWrites),
            Cause::HaltIgnored(_) => has(Habit::IgnoresHalt),
            // By SDO, a new velocity acts on the esiMot only at the end of a halt.
            Cause::Stalled(_) => {
                has(Habit::IgnoresHalt)
                    && self.machine.rigs[0].node.info().axes[0]
                        .velocity_rpdo
                        .is_some()
            }
            // A start that all must take together is not given twice.
            Cause::StartIgnored(_) => {
                command == Command::Together
                    && (has(DEAF)
                        || has(LATE)
                            && (has(Habit::NeverAcknowledges) || has(Habit::AcknowledgesAtEnable)))
            }
            Cause::Unsupported(reason) if reason.contains("cannot drop its set-points") => {
                has(Habit::NoModeChangeInHalt) || has(Habit::RefusesMappedWrites) && is_upset
            }
            Cause::Timeout {
                awaited: "set-point acknowledge",
                ..
            } => is_upset,
            _ => false,
        }
    }

    /// Asserts what must hold after any command, and tells whether the axes can go on.
    pub fn judge(self, command: Command, outcome: Result<(), MotionError>) -> bool {
        let machine = self.machine;
        assert!(self.now() - self.began < ms(15_000), "a hang");
        if let Err(error) = &outcome {
            println!("  {error}");
            assert!(self.explains(command, error), "nothing explains: {error}");
            machine.sleep(1500);
            // A write is not repeated, so it is the program that makes up for a lost stop.
            if machine.lost_stops() > self.lost_stops {
                for rig in &machine.rigs {
                    machine.insist(|| rig.node.axis()?.quick_stop());
                }
            }
        }
        let ended = self.now();
        machine.stays("after the command", || ());
        let stopped_quickly = outcome.as_ref().is_err_and(|error| {
            let is_halted = matches!(
                error.cause,
                Cause::StoppedShort { .. }
                    | Cause::Stalled(_)
                    | Cause::NotKept { .. }
                    | Cause::Unsupported(_)
            );
            // The halt itself may have been lost.
            command.is_quick_stopped() || !is_halted || machine.upsets() > self.upsets
        });
        for (number, (motor, leave)) in self.motors().enumerate() {
            // A drive that has missed a target of a stream catches up, and may be stopped while
            // it is faster than the stream. One that gets two in the wrong order goes back.
            let is_stream = matches!(
                command,
                Command::Positions | Command::Gear | Command::Line | Command::Path
            );
            let overrun = if is_stream && (outcome.is_err() || machine.reorders() > self.reorders) {
                machine.turns[number]
            } else {
                0
            };
            self.check_travel(motor, leave, ended, overrun);
            let losses = &motor.torque_losses()[leave.torque_losses..];
            if self.struck().is_none_or(|struck| struck.1 != number) {
                assert!(
                    losses.iter().all(|&speed| speed == 0.0),
                    "let go while it moved: {losses:?}"
                );
                let was_asked = command == Command::DisabledMove;
                assert!(
                    losses.is_empty() || was_asked || stopped_quickly,
                    "dropped the load"
                );
            }
        }
        outcome.is_ok() && !self.was_struck()
    }

    fn check_travel(&self, motor: &SimAxis, leave: &Leave, ended: Instant, overrun: i64) {
        let run = (leave.speed as f64 * (ended - self.began).as_secs_f64()) as i64;
        let slack = overrun + 2 + 3 * self.machine.slack();
        let way = run + leave.legs.iter().map(|leg| leg.abs()).sum::<i64>();
        let moved = motor.distance_travelled() - leave.travelled;
        assert!(
            moved <= (way + slack) as f64,
            "{moved} counts where {way} were asked for"
        );
        let stops = leave.legs.iter().scan(0, |at, leg| {
            *at += leg;
            Some(*at)
        });
        let stops: Vec<_> = stops.chain([0, run]).collect();
        let range = stops.iter().min().unwrap() - slack..=stops.iter().max().unwrap() + slack;
        assert!(
            range.contains(&(motor.position() - leave.from)),
            "a move the wrong way"
        );
    }
}
