//! Seeded programs on a bus that drops and delays frames, with drives that fault and restart.

use std::sync::{Arc, Mutex};

use canopen_runtime::cia402::Mode;
use canopen_runtime::motion::*;
use canopen_sim::{Disturbance, SimAxis};

use crate::modes::HOMING;
use crate::rig::*;

const RUNS: u64 = 1000;
const STEPS: usize = 6;

struct Dice(u64);

impl Dice {
    /// SplitMix64, reduced to `0..sides`.
    fn roll(&mut self, sides: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mut z = self.0;
        z = (z ^ z >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        (z ^ z >> 31) % sides
    }
}

#[derive(Debug, Default)]
struct Tally {
    done: u64,
    failed: u64,
    faults: u64,
    restarts: u64,
}

struct Run {
    rig: Rig,
    dice: Dice,
    turn: i64,
    /// When the drive last restarted, if it did.
    restarted: Arc<Mutex<Option<canopen_runtime::Instant>>>,
}

impl Run {
    /// Lets a fault or a restart strike soon, now and then.
    fn threaten(&mut self, tally: &mut Tally) {
        let delay = ms(self.dice.roll(400));
        match self.dice.roll(8) {
            0 => {
                tally.faults += 1;
                self.rig.after(delay, |motor| motor.raise_fault(0x3210));
                self.rig.after(delay + ms(30), SimAxis::clear_fault);
            }
            1 => {
                tally.restarts += 1;
                *self.restarted.lock().unwrap() = Some(self.rig.network.now() + delay);
                self.rig.after(delay, |motor| motor.node().reboot());
            }
            _ => {}
        }
    }

    /// Gives one command, and checks how far the motor may have gone for it.
    fn command(&mut self, axis: &mut Axis) -> Result<(), MotionError> {
        let (motor, turn) = (self.rig.motor.clone(), self.turn);
        let (from, origin) = (motor.position(), motor.reported_position());
        let (travelled, set_points) = (motor.distance_travelled(), motor.accepted_set_points());
        let began = self.rig.network.now();
        let distance = [0, 2, turn / 4, -turn / 4, turn, -turn][self.dice.roll(6) as usize];
        let pause = ms(self.dice.roll(100));
        let kind = self.dice.roll(7);
        println!("  command {kind} over {distance} at {began:?}");
        let outcome = match kind {
            0 if axis.supports(Mode::Homing) => return self.home(axis),
            1 if axis.supports(Mode::ProfileVelocity) => return self.run(axis, pause),
            2 => axis
                .move_to(counts(origin + distance), PROFILE)
                .and_then(|mut motion| motion.wait()),
            3 => axis
                .move_by(counts(distance), PROFILE)
                .and_then(|mut motion| {
                    motion.watch(pause)?;
                    motion.halt()?;
                    motion.resume()?;
                    motion.wait()
                }),
            4 => axis
                .move_by(counts(distance), PROFILE)
                .and_then(|mut motion| {
                    motion.watch(pause)?;
                    motion.cancel()
                }),
            _ => axis
                .move_by(counts(distance), PROFILE)
                .and_then(|mut motion| motion.wait()),
        };
        if outcome.is_ok() && kind != 4 {
            assert_eq!(
                (motor.position(), motor.velocity()),
                (from + distance, 0.0),
                "a false done"
            );
            assert!(
                motor.accepted_set_points() > set_points,
                "done without a set-point"
            );
        }
        self.rig.network.sleep(ms(600));
        let moved = motor.distance_travelled() - travelled;
        assert!(
            moved <= distance.abs() as f64 + 2.0,
            "{moved} counts for a move of {distance}"
        );
        assert!(
            (motor.position() - from) * distance.signum() >= 0,
            "a move the wrong way"
        );
        outcome
    }

    fn home(&self, axis: &mut Axis) -> Result<(), MotionError> {
        let motor = &self.rig.motor;
        let switch = motor.position() + self.turn / 4;
        motor.set_home_switch(switch..=switch + 100 * self.turn);
        axis.home(HOMING)?.wait()?;
        let restarted = self
            .restarted
            .lock()
            .unwrap()
            .is_some_and(|at| at <= self.rig.network.now());
        assert!(motor.is_homed() || restarted, "a false homing");
        assert_eq!(motor.position(), switch, "a false homing");
        Ok(())
    }

    fn run(&self, axis: &mut Axis, pause: std::time::Duration) -> Result<(), MotionError> {
        let mut run = axis.run_at(PROFILE)?;
        run.wait()?;
        run.watch(pause)?;
        run.cancel()?;
        assert_eq!(
            self.rig.motor.velocity(),
            0.0,
            "cancelled, and still running"
        );
        Ok(())
    }

    /// What a program does after an error: stop, and enable a new axis, until that works.
    fn recover(&self, link: Link) -> Axis {
        let rig = &self.rig;
        let attempts = |step: &dyn Fn() -> Result<Axis, MotionError>| {
            let axis =
                (0..200).find_map(|_| step().inspect_err(|_| rig.network.sleep(ms(50))).ok());
            axis.unwrap_or_else(|| panic!("no recovery: {:?}", step().err()))
        };
        attempts(&|| {
            let mut axis = rig.node.axis()?;
            axis.disable().map(|()| axis)
        });
        rig.stays(|| {
            attempts(&|| {
                let mut axis = rig.node.axis()?;
                axis.set_settings(
                    AxisSettings::DEFAULT
                        .with_mm_per_revolution(10.0)
                        .with_motion_timeout(ms(3000)),
                )?;
                axis.disable()?;
                axis.reset_fault()?;
                if link != Link::Sdo {
                    axis.map_pdos()?;
                }
                axis.enable().map(|()| axis)
            })
        })
    }
}

fn run(seed: u64, tally: &mut Tally) {
    let mut dice = Dice(seed);
    let name = [ACS, TMCM, ISV2, ESIMOT, PLAIN][seed as usize % 5];
    let link = LINKS[dice.roll(3) as usize];
    println!("seed {seed}: {name} over {link:?}");
    let rig = Rig::seeded(name, seed);
    rig.motor.set_limit_switches(-(1 << 30)..=1 << 30);
    if link == Link::SyncPdos {
        rig.network.start_sync(ms(10)).unwrap();
    }
    rig.motor
        .set_reaction_delay(ms([1, 1, 5, 30][dice.roll(4) as usize]));
    rig.sim
        .inject(Disturbance::drop().with_probability([0.001, 0.005, 0.02][dice.roll(3) as usize]));
    rig.sim.inject(
        Disturbance::delay_up_to(ms([5, 40, 150][dice.roll(3) as usize])).with_probability(0.02),
    );
    let mut run = Run {
        rig,
        dice,
        turn: 0,
        restarted: Arc::default(),
    };
    let mut axis = run.recover(link);
    run.turn = (0..100)
        .find_map(|_| axis.scale().ok())
        .unwrap()
        .position(revolutions(1.0))
        .unwrap();
    for _ in 0..STEPS {
        run.threaten(tally);
        let began = run.rig.network.now();
        let outcome = run.command(&mut axis);
        assert!(run.rig.network.now() - began < ms(8000), "a hang");
        run.rig.network.sleep_until(began + ms(500));
        match outcome {
            Ok(()) => {
                tally.done += 1;
                run.rig.stays(|| ());
            }
            Err(error) => {
                println!("  {error}");
                tally.failed += 1;
                drop(axis);
                axis = run.recover(link);
            }
        }
    }
}

fn runs(quarter: u64) {
    let mut tally = Tally::default();
    (quarter * RUNS / 4..(quarter + 1) * RUNS / 4).for_each(|seed| run(seed, &mut tally));
    println!("{tally:?}");
    // The runs prove something only if both outcomes and both threats are common.
    let Tally {
        done,
        failed,
        faults,
        restarts,
    } = tally;
    assert!(
        done > 600 && failed > 150 && faults > 100 && restarts > 100,
        "{tally:?}"
    );
}

#[test]
fn seeds_0_to_249() {
    runs(0);
}

#[test]
fn seeds_250_to_499() {
    runs(1);
}

#[test]
fn seeds_500_to_749() {
    runs(2);
}

#[test]
fn seeds_750_to_999() {
    runs(3);
}
