//! Seeded paths, and a judge of positions that shares no geometry with the planner.

use std::array::from_fn;
use std::f64::consts::TAU;

use canopen_path::{Limits, Segment};

/// A xorshift generator.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        let mut random = Self(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1);
        random.between(0.0, 1.0);
        random
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        low + (high - low) * (self.0 >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// As likely in each power of ten.
    pub fn spread(&mut self, low: f64, high: f64) -> f64 {
        self.between(low.ln(), high.ln()).exp()
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.between(0.0, count as f64) as usize
    }

    fn direction<const N: usize>(&mut self) -> [f64; N] {
        unit(from_fn(|_| self.between(-1.0, 1.0)))
    }
}

fn dot<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    (0..N).map(|axis| a[axis] * b[axis]).sum()
}

fn plus<const N: usize>(a: [f64; N], factor: f64, b: [f64; N]) -> [f64; N] {
    from_fn(|axis| a[axis] + factor * b[axis])
}

fn unit<const N: usize>(a: [f64; N]) -> [f64; N] {
    plus([0.0; N], dot(a, a).sqrt().recip(), a)
}

pub fn distance<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    dot(plus(a, -1.0, b), plus(a, -1.0, b)).sqrt()
}

enum Stroke<const N: usize> {
    Line([f64; N], [f64; N]),
    /// The centre, the radii at the start and a quarter turn on, and the angle.
    Arc([f64; N], [f64; N], [f64; N], f64),
}

impl<const N: usize> Stroke<N> {
    fn at(&self, share: f64) -> [f64; N] {
        match *self {
            Self::Line(from, to) => plus(from, share, plus(to, -1.0, from)),
            Self::Arc(centre, u, v, angle) => {
                let (sin, cos) = (share * angle).sin_cos();
                plus(plus(centre, cos, u), sin, v)
            }
        }
    }

    fn distance(&self, point: [f64; N]) -> f64 {
        let nearest = match *self {
            Self::Line(from, to) => {
                let way = plus(to, -1.0, from);
                dot(plus(point, -1.0, from), way) / dot(way, way)
            }
            Self::Arc(centre, u, v, angle) => {
                let radius = plus(point, -1.0, centre);
                dot(radius, v).atan2(dot(radius, u)).rem_euclid(TAU) / angle
            }
        };
        let shares = [0.0, nearest.clamp(0.0, 1.0)];
        let distances = shares.map(|share| distance(self.at(share), point));
        distances[0].min(distances[1])
    }
}

pub struct Drawing<const N: usize> {
    pub segments: Vec<Segment<N>>,
    pub end: [f64; N],
    strokes: Vec<Stroke<N>>,
}

impl<const N: usize> Drawing<N> {
    /// Lines and arcs of up to `size` from `start`. They meet at any angle, and often in line,
    /// almost in line or head-on.
    pub fn seeded(random: &mut Random, start: [f64; N], count: usize, size: f64) -> Self {
        let (mut segments, mut strokes) = (Vec::new(), Vec::new());
        let (mut at, mut heading) = (start, random.direction());
        for _ in 0..count {
            heading = match random.below(8) {
                0 | 1 => heading,
                2 | 3 => unit(plus(heading, random.spread(1e-6, 0.3), random.direction())),
                4 => heading.map(|part| -part),
                _ => random.direction(),
            };
            let length = random.spread(size / 200.0, size);
            let (stroke, segment) = if N > 1 && random.below(5) < 2 {
                let aside = random.direction();
                let inward = unit(plus(aside, -dot(aside, heading), heading));
                let angle = random.between(0.05, 6.0);
                let radius = length / angle;
                let (u, v) = (inward.map(|x| -x * radius), heading.map(|x| x * radius));
                let arc = Stroke::Arc(plus(at, -1.0, u), u, v, angle);
                heading = plus(heading.map(|x| x * angle.cos()), angle.sin(), inward);
                let segment = Segment::arc_through(arc.at(random.between(0.2, 0.8)), arc.at(1.0));
                (arc, segment)
            } else {
                let line = Stroke::Line(at, plus(at, length, heading));
                let segment = Segment::line(line.at(1.0));
                (line, segment)
            };
            at = stroke.at(1.0);
            strokes.push(stroke);
            segments.push(match random.below(4) {
                0 => segment.with_speed(random.between(2.0, 10.0) * size),
                _ => segment,
            });
        }
        Self {
            segments,
            end: at,
            strokes,
        }
    }

    /// How far `point` is from the segment after the first `passed`, or from one of the `near` on
    /// either side of it.
    pub fn distance(&self, point: [f64; N], passed: u64, near: usize) -> f64 {
        let strokes = self.strokes.iter().take(passed as usize + near + 1);
        let strokes = strokes.skip((passed as usize).saturating_sub(near));
        strokes.fold(f64::INFINITY, |least, it| least.min(it.distance(point)))
    }
}

/// Asserts that the differences of `trace` are within the limits, and returns the highest share
/// of the velocity, the acceleration and the jerk. Each position may be off by its axis's `noise`.
#[track_caller]
pub fn assert_within<const N: usize>(
    trace: &[[f64; N]],
    period: f64,
    limits: &[Limits; N],
    noise: [f64; N],
) -> [f64; 3] {
    let mut shares = [0.0_f64; 3];
    for (axis, limits) in limits.iter().enumerate() {
        let mut values: Vec<_> = trace.iter().map(|positions| positions[axis]).collect();
        let rates = [limits.velocity, limits.acceleration, limits.jerk];
        for (order, limit) in (1..).zip(rates) {
            values = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
            let (allowed, noise) = (limit * period.powi(order), noise[axis] * 2_f64.powi(order));
            for (cycle, value) in values.iter().enumerate() {
                let share = (value.abs() - noise) / allowed;
                assert!(
                    share <= 1.0 + 1e-6,
                    "difference {order} of axis {axis} is {share} of its limit in cycle {cycle}"
                );
                shares[order as usize - 1] = shares[order as usize - 1].max(share);
            }
        }
    }
    shares
}
