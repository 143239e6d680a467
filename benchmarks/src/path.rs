//! The time that planning takes in each cycle of a path for six axes, and its memory.

use std::array::from_fn;
use std::hint::black_box;
use std::time::{Duration, Instant};

use canopen_path::{Limits, Planner, Segment, State};

use crate::figures::{Outcome, quantile};
use crate::usage;

const CYCLE: Duration = Duration::from_millis(1);
/// The least of so many runs is a cycle's time without what else the machine did.
const RUNS: usize = 7;
/// A path repeats so many segments, so that a longer one differs in nothing but its length.
const LAP: u32 = 500;

/// A point of a figure whose steps are from under 0.1 mm to 5 mm long.
fn point(place: f64) -> [f64; 6] {
    let phase = 0.012 * place + 0.3 * (0.039 * place).sin();
    from_fn(|axis| 50.0 * (phase * (1.0 + 0.23 * axis as f64)).sin())
}

/// Every third is an arc, and every tenth goes to a sharp corner.
fn segment(number: u32) -> Segment<6> {
    let number = (number - 1) % LAP + 1;
    let place = f64::from(number);
    match (number % 3, number % 10) {
        (_, 0) => Segment::line(point(place).map(|coordinate| coordinate + 1.0)),
        (0, _) => Segment::arc_through(point(place - 0.5), point(place)),
        _ => Segment::line(point(place)),
    }
}

/// Runs the path, and gives `note` the time of each cycle. The first fills the look-ahead.
fn run(count: u32, mut note: impl FnMut(Duration)) -> Outcome {
    let limits = [Limits::new(500.0, 5000.0, 200_000.0); 6];
    let mut planner = Planner::<6>::new(point(0.0), limits, 0.05)?;
    let (mut numbers, mut waiting) = (1..=count, Vec::with_capacity(64));
    let mut passed = 0;
    loop {
        waiting.extend(numbers.by_ref().take(64 - waiting.len()).map(segment));
        let (mut rest, began) = (&waiting[..], Instant::now());
        planner.fill(&mut rest)?;
        planner.set_override(if passed % 20 < 15 { 1.0 } else { 0.6 })?;
        let step = black_box(planner.advance(CYCLE));
        note(began.elapsed());
        waiting.drain(..waiting.len() - rest.len());
        passed = step.passed;
        if step.state == State::AtEnd && passed == u64::from(count) {
            break;
        }
    }
    Ok(())
}

pub fn measure(count: u32) -> Outcome {
    run(count, drop)?;
    println!("resident_kb {}", usage::resident_kb()?);
    println!("planner_bytes {}", size_of::<Planner<6>>());

    let mut least: Vec<f64> = Vec::new();
    for _ in 0..RUNS {
        let mut times = Vec::new();
        run(count, |time| times.push(time.as_secs_f64() * 1e6))?;
        least.resize(times.len(), f64::INFINITY);
        (least.iter_mut().zip(times)).for_each(|(least, time)| *least = least.min(time));
    }
    let (first, moving) = least.split_first_mut().ok_or("the path has no cycle")?;
    println!("first {first}\ncycles {}", moving.len());
    let tenth = moving.len() / 10;
    println!("early {}", quantile(&mut moving[..tenth], 1.0));
    println!("late {}", quantile(&mut moving[9 * tenth..], 1.0));
    for (name, share) in [("median", 0.5), ("p999", 0.999), ("worst", 1.0)] {
        println!("{name} {}", quantile(moving, share));
    }
    Ok(())
}
