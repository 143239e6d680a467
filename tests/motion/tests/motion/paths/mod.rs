//! Groups that follow paths, judged by the positions of their motors.

mod braking;
#[path = "../../../../../canopen-path/tests/path/drawing.rs"]
mod drawing;
mod following;
mod in_cycle;
mod seeded;

use std::array::from_fn;
use std::sync::{Arc, Mutex, Weak};
use std::time::Duration;

use canopen_runtime::motion::path::{Limits, PathSettings, Segment};
use canopen_runtime::motion::{Axis, mm};
use canopen_sim::{SimAxis, Simulator};

use crate::rig::*;

const CYCLE: Duration = ms(10);
const LIMITS: Limits = Limits::new(50.0, 250.0, 5000.0);
const ANYTHING: Limits = Limits::new(1e9, 1e9, 1e12);
const SETTINGS: PathSettings<2> = PathSettings::new(mm(1.0), [LIMITS; 2], 0.2);
const CORNER: [Segment<2>; 2] = [Segment::line([60.0, 30.0]), Segment::line([60.0, 0.0])];

type Samples<const N: usize> = Mutex<Vec<[i64; N]>>;

/// The motors' positions at each SYNC, whatever the program does meanwhile.
struct Trace<const N: usize> {
    samples: Arc<Samples<N>>,
    per_mm: [f64; N],
}

fn sample<const N: usize>(sim: Simulator, motors: [SimAxis; N], samples: Weak<Samples<N>>) {
    if let Some(alive) = samples.upgrade() {
        let positions = motors.each_ref().map(SimAxis::position);
        alive.lock().unwrap().push(positions);
        (sim.clone()).after(CYCLE, move || sample(sim, motors, samples));
    }
}

impl<const N: usize> Trace<N> {
    fn start(rigs: &[Rig; N], axes: &mut [Axis; N]) -> Self {
        let per_mm = axes.each_mut().map(|axis| turn(axis) as f64 / 10.0);
        Self::with_scales(rigs, per_mm)
    }

    fn with_scales(rigs: &[Rig; N], per_mm: [f64; N]) -> Self {
        rigs[0].network.next_sync(ms(100)).unwrap();
        // A drive takes a target 1 ms after its SYNC, and is there one cycle later. Its motor
        // then keeps that position for a step of the simulator.
        rigs[0].network.sleep(ms(3) / 2);
        let (samples, motors) = (Arc::default(), rigs.each_ref().map(|rig| rig.motor.clone()));
        sample(rigs[0].sim.clone(), motors, Arc::downgrade(&samples));
        Self { samples, per_mm }
    }

    fn millimetres(&self) -> Vec<[f64; N]> {
        let samples = self.samples.lock().unwrap();
        let in_mm = |counts: &[i64; N]| from_fn(|axis| counts[axis] as f64 / self.per_mm[axis]);
        samples.iter().map(in_mm).collect()
    }

    /// As [`drawing::assert_within`]. Each position is rounded to a count.
    #[track_caller]
    fn assert_within(&self, limits: &[Limits; N]) -> [f64; 3] {
        let noise = self.per_mm.map(|counts| 0.5 / counts);
        drawing::assert_within(&self.millimetres(), CYCLE.as_secs_f64(), limits, noise)
    }
}
