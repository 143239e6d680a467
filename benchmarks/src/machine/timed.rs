//! The time that a program on a simulated bus takes, without that of the simulator.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use canopen_runtime::transport::{Pacing, SteppedBus};
use canopen_runtime::{BusError, Frame};
use canopen_sim::Port;

/// A port that counts the nanoseconds spent in it.
pub struct Timed(Port, Arc<AtomicU64>);

pub struct Clock {
    inside: Arc<AtomicU64>,
    start: Instant,
    micros: Vec<f64>,
}

impl Timed {
    pub fn new(port: Port) -> (Self, Clock) {
        let clock = Clock {
            inside: Arc::default(),
            start: Instant::now(),
            micros: Vec::new(),
        };
        (Self(port, Arc::clone(&clock.inside)), clock)
    }
}

fn timed<T>(total: &AtomicU64, f: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = f();
    total.fetch_add(start.elapsed().as_nanos() as u64, Ordering::Relaxed);
    result
}

impl SteppedBus for Timed {
    fn now(&self) -> canopen_runtime::Instant {
        timed(&self.1, || SteppedBus::now(&self.0))
    }

    fn send(&mut self, frame: &Frame) -> Result<(), BusError> {
        timed(&self.1, || SteppedBus::send(&mut self.0, frame))
    }

    fn receive_until(
        &mut self,
        deadline: canopen_runtime::Instant,
    ) -> Result<Option<Frame>, BusError> {
        timed(&self.1, || self.0.receive_until(deadline))
    }

    fn pacing(&self) -> Pacing {
        timed(&self.1, || self.0.pacing())
    }
}

impl Clock {
    /// Begins a lap, and returns the time of the one before.
    pub fn restart(&mut self) -> Duration {
        let inside = Duration::from_nanos(self.inside.swap(0, Ordering::Relaxed));
        let start = std::mem::replace(&mut self.start, Instant::now());
        start.elapsed().saturating_sub(inside)
    }

    pub fn lap(&mut self) {
        let time = self.restart();
        self.micros.push(time.as_secs_f64() * 1e6);
    }

    pub fn laps(&self) -> u32 {
        self.micros.len() as u32
    }

    pub fn median_micros(&mut self) -> f64 {
        crate::figures::quantile(&mut self.micros, 0.5)
    }
}
