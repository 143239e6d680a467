//! What the programs ask for, and how far each command may move a motor.

use canopen_runtime::cia402::Mode;
use canopen_runtime::motion::*;

use super::Dice;
use super::judge::Step;
use super::machine::Machine;
use crate::modes::HOMING;
use crate::rig::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Command {
    MoveTo,
    MoveBy,
    HaltedMove,
    CancelledMove,
    DisabledMove,
    QueuedMoves,
    Jog,
    Home,
    Run,
    Push,
    Positions,
    Gear,
    Velocities,
    Together,
    Line,
    Path,
}

/// Revolutions a second at `PROFILE`.
const SPEED: i64 = 5;

impl Command {
    pub const ALL: [Self; 14] = [
        Self::MoveTo,
        Self::MoveBy,
        Self::HaltedMove,
        Self::CancelledMove,
        Self::DisabledMove,
        Self::QueuedMoves,
        Self::Home,
        Self::Run,
        Self::Push,
        Self::Positions,
        Self::Velocities,
        Self::Together,
        Self::Line,
        Self::Path,
    ];

    pub fn pick(machine: &Machine, axes: &[Axis], dice: &mut Dice) -> Self {
        let has = |mode| axes[0].supports(mode);
        let has_sync = machine.carrier != Carrier::EventPdos;
        let streams = has(Mode::CyclicPosition) || has(Mode::InterpolatedPosition);
        let possible = Self::ALL.into_iter().filter(|command| match command {
            Self::Home => has(Mode::Homing),
            Self::Run => has(Mode::ProfileVelocity),
            Self::Push => has(Mode::ProfileTorque),
            Self::Positions => has_sync && streams,
            Self::Velocities => has_sync && has(Mode::CyclicVelocity),
            Self::Together => axes.len() > 1,
            Self::Line | Self::Path => axes.len() > 1 && streams,
            _ => true,
        });
        dice.pick(&possible.collect::<Vec<_>>())
    }

    /// Whether a failure stops it by a quick stop, and not by a halt.
    pub fn is_quick_stopped(self) -> bool {
        self >= Self::Push
    }

    /// Gives the command, and asserts that what is called done is done.
    pub fn give(
        self,
        step: &mut Step,
        axes: &mut [Axis],
        dice: &mut Dice,
    ) -> Result<(), MotionError> {
        let machine = step.machine;
        let (motor, turn) = (&machine.rigs[0].motor, machine.turns[0]);
        let share = dice.pick(&[0, 1, 250, -250, 1000, -1000]);
        let distance = turn * share / 1000;
        let target = counts(motor.reported_position() + distance);
        let pause = ms(dice.roll(100));
        println!(
            "  {self:?} over {distance} at {:?}",
            machine.rigs[0].network.now()
        );
        let axis = &mut axes[0];
        match self {
            Self::MoveTo => {
                step.allow(0, &[distance]);
                axis.move_to(target, PROFILE)?.wait()?;
            }
            Self::MoveBy => {
                step.allow(0, &[distance]);
                axis.move_by(counts(distance), PROFILE)?.wait()?;
            }
            Self::HaltedMove => {
                step.allow(0, &[distance]);
                let mut motion = axis.move_by(counts(distance), PROFILE)?;
                motion.watch(pause)?;
                motion.halt()?;
                assert_eq!(motor.velocity(), 0.0, "halted, and still running");
                motion.resume()?;
                motion.wait()?;
            }
            Self::CancelledMove => {
                step.allow(0, &[distance]);
                let mut motion = axis.move_by(counts(distance), PROFILE)?;
                motion.watch(pause)?;
                return motion.cancel().map(|()| step.assert_at_rest());
            }
            Self::DisabledMove => {
                step.allow(0, &[distance]);
                axis.move_by(counts(distance), PROFILE)?.watch(pause)?;
                axis.disable()?;
                assert!(!motor.has_torque(), "disabled, and still powered");
                return axis.enable().map(|()| step.assert_at_rest());
            }
            Self::QueuedMoves => {
                let legs = [distance, -distance / 2, distance];
                step.allow(0, &legs);
                for leg in legs {
                    axis.move_by(counts(leg), PROFILE)?;
                }
                axis.current_move().wait()?;
            }
            Self::Jog => return super::following::jog(step, axis, share >= 0),
            Self::Gear => super::following::gear(step, axis, distance / 10)?,
            Self::Home => {
                // It runs past the switch while it brakes, and creeps back.
                step.allow(0, &[turn / 3, turn / 4 - turn / 3]);
                let switch = motor.position() + turn / 4;
                motor.set_home_switch(switch..=switch + 100 * turn);
                let homings = motor.homings().len();
                axis.home(HOMING)?.wait()?;
                assert_eq!(
                    (motor.position(), &motor.homings()[homings..]),
                    (switch, &[19][..]),
                    "a false homing"
                );
                step.assert_at_rest();
                return Ok(());
            }
            Self::Run => {
                step.allow_speed(SPEED * turn);
                let mut run = axis.run_at(PROFILE)?;
                run.wait()?;
                let share = motor.velocity() / (SPEED * turn) as f64;
                assert!(share > 0.9 || step.was_struck(), "a false velocity");
                run.watch(pause)?;
                return run.cancel().map(|()| step.assert_at_rest());
            }
            Self::Push => {
                step.allow_speed(100 * turn);
                let mut push = axis.apply_torque(percent(1.0), percent(50.0))?;
                push.wait()?;
                push.watch(pause)?;
                return push.cancel().map(|()| step.assert_at_rest());
            }
            Self::Positions => {
                step.allow(0, &[distance / 10]);
                // The quick stop of a stream is the program's to set.
                let ramp = axis.scale()?.acceleration(rpm_per_s(3000.0)).unwrap();
                machine.rigs[0].device.set((0x6085, 0), ramp).ok();
                let mut stream = match axis.supports(Mode::CyclicPosition) {
                    true => axis.stream_positions(rpm(60.0))?,
                    false => axis.stream_interpolated(rpm(60.0))?,
                };
                let start = stream.start().counts();
                for cycle in 1..=20 {
                    stream.send(counts(start + distance / 10 * cycle / 20))?;
                }
                stream.finish()?;
            }
            Self::Velocities => {
                step.allow_speed(turn);
                let mut stream = axis.stream_velocities()?;
                for _ in 0..10 {
                    stream.send(rpm(60.0))?;
                }
                return stream.finish().map(|()| step.assert_at_rest());
            }
            Self::Path => super::path::follow(step, axes, share, pause)?,
            Self::Together | Self::Line => {
                let moves = [0, 1].map(|n| {
                    let distance = machine.turns[n] * share / 1000;
                    step.allow(n, &[distance]);
                    (
                        counts(machine.rigs[n].motor.reported_position() + distance),
                        PROFILE,
                    )
                });
                let [x, y] = axes else { unreachable!() };
                let mut group = Group::new([x.member(), y.member()])?;
                match self {
                    Self::Line => group.move_linear(moves)?.wait()?,
                    _ => group.start_together(moves)?.wait()?,
                }
            }
        }
        step.assert_arrived();
        Ok(())
    }
}
