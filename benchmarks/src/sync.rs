//! The jitter of SYNC at 1 kHz, beside a bare loop that sleeps to absolute deadlines.

use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::{Duration, Instant};

use canopen_runtime::transport::Transport;
use canopen_runtime::{BusError, Frame, Network};

use crate::figures::{Outcome, quantile};

const PERIOD: Duration = Duration::from_millis(1);
const ROUNDS: usize = 20;
const CYCLES: u32 = 1000;

/// A bus with no nodes, which notes when each frame is handed to it.
struct Stopwatch(Sender<Instant>);

impl Transport for Stopwatch {
    fn send(&self, _: &Frame) -> Result<(), BusError> {
        let noted = self.0.send(Instant::now());
        noted.map_err(|_| BusError::Disconnected)
    }

    fn receive(&self, timeout: Duration) -> Result<Option<Frame>, BusError> {
        thread::sleep(timeout);
        Ok(None)
    }
}

/// How far each interval is from the period, in µs.
fn deviations(times: &[Instant]) -> impl Iterator<Item = f64> {
    let intervals = times.windows(2).map(|pair| pair[1] - pair[0]);
    intervals.map(|interval| interval.abs_diff(PERIOD).as_secs_f64() * 1e6)
}

pub fn measure() -> Outcome {
    let (sender, sent) = mpsc::channel();
    let network = Network::new(Stopwatch(sender))?;
    let (mut ours, mut bare) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        network.start_sync(PERIOD)?;
        thread::sleep(PERIOD * CYCLES);
        network.stop_sync();
        ours.extend(deviations(&sent.try_iter().collect::<Vec<_>>()));

        let start = Instant::now();
        let woken = (1..=CYCLES).map(|cycle| {
            thread::sleep((start + PERIOD * cycle).saturating_duration_since(Instant::now()));
            Instant::now()
        });
        bare.extend(deviations(&woken.collect::<Vec<_>>()));
    }
    println!("ours {}", quantile(&mut ours, 0.99));
    println!("bare {}", quantile(&mut bare, 0.99));
    Ok(())
}
