//! One or two drives with their habits, on a bad bus.

use canopen_runtime::Frame;
use canopen_runtime::motion::*;
use canopen_sim::{Disturbance, Habit, Injection, Wire};

use super::Dice;
use crate::rig::*;

const JITTER: u32 = 3;

pub const DEAF: Habit = Habit::DeafAfterEnable(ms(1300));
pub const LATE: Habit = Habit::LateStart(ms(600));

const HABITS: [Habit; 22] = [
    Habit::AutoReady,
    Habit::AutoEnable,
    Habit::NeedsMode,
    Habit::NeedsOperational,
    Habit::EnableTakes(ms(700)),
    Habit::ResetTakes(ms(700)),
    DEAF,
    LATE,
    Habit::StatusBitsOn(0xC100),
    Habit::NoModeChangeInHalt,
    Habit::ModeChangeOnlyWhileEnabled,
    Habit::ModeChangeTakes(ms(600)),
    Habit::IgnoresHalt,
    Habit::AcknowledgesAtEnable,
    Habit::AcknowledgesUntilDone,
    Habit::NeverAcknowledges,
    Habit::AlwaysReached,
    Habit::Jitter(JITTER),
    Habit::HomingNeverReached,
    Habit::RefusesMappedWrites,
    Habit::SdoClaimsFourBytes,
    Habit::SdoWithoutSize,
];

pub struct Machine {
    pub rigs: Vec<Rig>,
    pub carrier: Carrier,
    /// Those of the first drive.
    pub habits: Vec<Habit>,
    /// The counts in a revolution of each drive.
    pub turns: Vec<i64>,
    /// What loses a frame or makes it late. A doubled frame excuses nothing.
    upsets: Vec<Injection>,
    lost_stops: Injection,
    reorders: Injection,
}

/// Whether the frame commands a quick stop, by SDO or by the first RPDO.
fn is_stop(frame: &Frame) -> bool {
    match frame.id().raw() & 0x780 {
        0x600 => frame.data().starts_with(&[0x2B, 0x40, 0x60, 0, 2, 0]),
        0x200 => frame.data().starts_with(&[2, 0]),
        _ => false,
    }
}

impl Machine {
    pub fn new(seed: u64, wire: Option<Wire>, dice: &mut Dice) -> Self {
        let name = [ACS, TMCM, ISV2, ESIMOT, PLAIN][seed as usize % 5];
        Self::around(Rig::seeded(name, seed), name, seed, wire, dice)
    }

    pub fn around(first: Rig, name: &str, seed: u64, wire: Option<Wire>, dice: &mut Dice) -> Self {
        let carrier = dice.pick(&CARRIERS);
        let mut rigs = vec![first];
        wire.inspect(|&wire| rigs[0].sim.set_wire(wire));
        if carrier == Carrier::SyncPdos && dice.roll(2) == 0 {
            rigs.push(rigs[0].beside(PLAIN, 2));
        }
        let mut habits: Vec<_> = (0..dice.roll(3)).map(|_| dice.pick(&HABITS)).collect();
        if habits.contains(&Habit::ModeChangeOnlyWhileEnabled) {
            // Such a drive could never leave mode 0.
            habits.retain(|&habit| habit != Habit::NeedsMode);
        }
        println!(
            "seed {seed}: {name} and {} more over {carrier:?}, with {habits:?}, on {wire:?}",
            rigs.len() - 1
        );
        // An inverter tells no resolution, and its simulator has this one.
        let turn = |rig: &Rig| {
            let scale = rig.axis_as_found().scale().unwrap();
            scale.position(revolutions(1.0)).unwrap_or(4096)
        };
        let turns = rigs.iter().map(turn).collect();
        for rig in &rigs {
            rig.motor.set_limit_switches(-(1 << 30)..=1 << 30);
            rig.motor.set_reaction_delay(ms(dice.pick(&[1, 1, 5, 30])));
        }
        let first = &rigs[0];
        habits
            .iter()
            .for_each(|&habit| first.device.add_habit(habit));
        if carrier != Carrier::EventPdos {
            first.network.start_sync(ms(10)).unwrap();
        }
        let loss = dice.pick(&[0.0, 0.0003, 0.003, 0.01]);
        let inject = |disturbance: Disturbance, chance| {
            first.sim.inject(disturbance.with_probability(chance))
        };
        let lost_stops = inject(Disturbance::drop().sent_by_host().when(is_stop), loss);
        // As from a controller whose mailboxes do not keep their order.
        let reorders = inject(Disturbance::reorder(ms(1)), dice.pick(&[0.0, 0.01]));
        let upsets = vec![
            lost_stops.clone(),
            inject(Disturbance::drop().when(|frame| !is_stop(frame)), loss),
            inject(
                Disturbance::delay_up_to(ms(dice.pick(&[5, 40, 150]))),
                dice.pick(&[0.0, 0.002, 0.01]),
            ),
            reorders.clone(),
        ];
        inject(Disturbance::duplicate(), dice.pick(&[0.0, 0.02]));
        Self {
            rigs,
            carrier,
            habits,
            turns,
            upsets,
            lost_stops,
            reorders,
        }
    }

    pub fn has(&self, habit: Habit) -> bool {
        self.habits.contains(&habit)
    }

    /// The counts by which a motor may miss a position that was read from it.
    pub fn slack(&self) -> i64 {
        if self.has(Habit::Jitter(JITTER)) {
            2 * i64::from(JITTER) + 1
        } else {
            0
        }
    }

    pub fn upsets(&self) -> u64 {
        self.upsets.iter().map(Injection::hits).sum()
    }

    pub fn reorders(&self) -> u64 {
        self.reorders.hits()
    }

    pub fn lost_stops(&self) -> u64 {
        self.lost_stops.hits()
    }

    pub fn sleep(&self, millis: u64) {
        self.rigs[0].network.sleep(ms(millis));
    }

    /// Repeats `step` until the bus lets it succeed.
    pub fn insist<T>(&self, mut step: impl FnMut() -> Result<T, MotionError>) -> T {
        let done = (0..200).find_map(|_| step().inspect_err(|_| self.sleep(50)).ok());
        done.unwrap_or_else(|| panic!("no recovery: {:?}", step().err()))
    }

    /// Asserts that neither `action` nor the time after it moves a motor, unless by jitter.
    pub fn stays<T>(&self, what: &str, action: impl FnOnce() -> T) -> T {
        let travelled = || {
            self.rigs
                .iter()
                .map(|rig| rig.motor.distance_travelled())
                .sum::<f64>()
        };
        let before = travelled();
        let result = action();
        self.sleep(700);
        let moved = travelled() - before;
        assert!(
            moved <= (self.rigs.len() as i64 + 3 * self.slack()) as f64,
            "{moved} counts of unasked motion {what}"
        );
        result
    }

    /// What a program does after an error: it makes new axes and enables them, until that works.
    pub fn recover(&self) -> Vec<Axis> {
        let enabled = |rig: &Rig| {
            let mut axis = rig.node.axis()?;
            axis.set_settings(
                AxisSettings::DEFAULT
                    .with_mm_per_revolution(10.0)
                    .with_motion_timeout(ms(6000)),
            )?;
            axis.reset_fault()?;
            if self.carrier != Carrier::Sdo {
                axis.disable()?;
                axis.map_pdos()?;
            }
            axis.enable()?;
            // A late NMT command from the mapping may yet disable the drive.
            self.sleep(160);
            axis.enable().map(|()| axis)
        };
        self.stays("in the recovery", || {
            self.rigs
                .iter()
                .map(|rig| self.insist(|| enabled(rig)))
                .collect()
        })
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        if std::thread::panicking() && std::env::var("SEED").is_ok() {
            for logged in self.rigs[0].sim.take_log() {
                println!("{logged}");
            }
        }
    }
}
