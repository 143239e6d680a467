//! The smoothing of a joint between two curves.
//!
//! At a joint the direction and the curvature jump, and with them an axis's velocity and
//! acceleration. A blend adds an offset to the path that has the opposite jumps, and that fades out
//! within `reach` on both sides. At a share u of the reach from the joint, it is
//!
//! ```text
//! kink * reach * (1 - |u|)³ / 6  +  step * reach² * u (1 - |u|)³ / 12
//! ```
//!
//! So the path is left by no more than that offset, whatever the curves and the angle.

use core::array::from_fn;

use crate::curve::Curve;
use crate::limits::{Limits, Pace, Shape};
use crate::vector::{difference, mix, norm};

/// The highest values of the two terms above.
const KINK_PEAK: f64 = 1.0 / 6.0;
const STEP_PEAK: f64 = 9.0 / 1024.0;
/// A jump below this is rounding.
const SMOOTH: f64 = 1e-10;
/// A blend that takes only this share of the acceleration and the jerk need not be wider.
const GENTLE: f64 = 0.05;

#[derive(Clone, Copy, Debug)]
pub struct Blend<const N: usize> {
    /// The jump of the direction.
    kink: [f64; N],
    /// The jump of the second derivative.
    step: [f64; N],
    pub reach: f64,
}

/// Two curves, of which the second starts where the first ends.
#[derive(Clone, Copy)]
pub struct Joint<'a, const N: usize>(pub &'a Curve<N>, pub &'a Curve<N>);

impl<const N: usize> Blend<N> {
    pub const NONE: Self = Self {
        kink: [0.0; N],
        step: [0.0; N],
        reach: 0.0,
    };

    /// The blend for passing `joint` at up to `speed`. Its reach is 0 if the joint is smooth as it
    /// is. `None` if the path must stop there.
    pub fn new(joint: Joint<N>, limits: &[Limits; N], tolerance: f64, speed: f64) -> Option<Self> {
        let Joint(before, after) = joint;
        let (old, new) = (before.derivatives(before.length), after.derivatives(0.0));
        let (kink, step) = (difference(&new.0, &old.0), difference(&new.1, &old.1));
        let curvature = before.curvature.max(after.curvature);
        if norm(&kink) <= SMOOTH && norm(&step) <= SMOOTH * curvature {
            return Some(Self::NONE);
        }
        let (linear, square) = (KINK_PEAK * norm(&kink), STEP_PEAK * norm(&step));
        let root = libm::sqrt(linear * linear + 4.0 * square * tolerance);
        let needed = limits.iter().enumerate().map(|(axis, limits)| {
            let (kink, step) = (kink[axis].abs(), step[axis].abs());
            let by_jerk = speed * speed * speed / (GENTLE * limits.jerk);
            (kink * speed * speed / (GENTLE * limits.acceleration))
                .max(libm::sqrt(kink * by_jerk))
                .max(1.5 * step * by_jerk)
        });
        // Anything narrower is lost in the rounding of the distances.
        let narrowest = 1e-9 * (before.length + after.length);
        let reach = (2.0 * tolerance / (linear + root))
            .min(needed.fold(1e3 * narrowest, f64::max))
            .min(before.length.min(after.length) / 2.0)
            .min(0.5 / curvature);
        let blend = Self { kink, step, reach };
        let is_wide = tolerance > 0.0 && reach > narrowest;
        (is_wide && blend.keeps_travel(joint, limits)).then_some(blend)
    }

    fn keeps_travel(&self, Joint(before, after): Joint<N>, limits: &[Limits; N]) -> bool {
        // Between two lines, the blend stays inside their corner.
        if before.curvature == 0.0 && after.curvature == 0.0 {
            return true;
        }
        let old = before.extents(before.length - self.reach, before.length);
        let new = after.extents(0.0, self.reach);
        (0..N).all(|axis| {
            let pull = KINK_PEAK * self.kink[axis] * self.reach;
            let swing = STEP_PEAK * self.step[axis].abs() * self.reach * self.reach;
            let (lowest, highest) = limits[axis].travel;
            pull == 0.0 && swing == 0.0
                || old[axis].0.min(new[axis].0) + pull.min(0.0) - swing >= lowest
                    && old[axis].1.max(new[axis].1) + pull.max(0.0) + swing <= highest
        })
    }

    /// Moves `position`, which lies at `distance` after the joint, onto the blend.
    pub fn apply(&self, position: [f64; N], distance: f64) -> [f64; N] {
        if distance.abs() >= self.reach {
            return position;
        }
        let rest = 1.0 - distance.abs() / self.reach;
        let fade = self.reach * rest * rest * rest;
        let offset = mix(&self.kink, fade / 6.0, &self.step, fade * distance / 12.0);
        from_fn(|axis| position[axis] + offset[axis])
    }

    /// The pace on the blend, on which the axes together go no faster than `speed`.
    pub fn pace(&self, Joint(before, after): Joint<N>, limits: &[Limits; N], speed: f64) -> Pace {
        let (reach, heading) = (self.reach, after.derivatives(0.0).0);
        let shapes = from_fn(|axis| {
            let (old, new) = (before.shape(axis), after.shape(axis));
            let (kink, step) = (self.kink[axis].abs(), self.step[axis].abs());
            let bend = old.bend.max(new.bend);
            // The kink's term only mixes the two directions at the joint.
            let at_joint = (heading[axis].abs()).max((heading[axis] - self.kink[axis]).abs());
            let slope = (at_joint + bend * reach).min(old.slope.max(new.slope) + kink / 2.0);
            Shape {
                slope: slope + step * reach / 12.0,
                bend: bend + kink / reach + step / 2.0,
                twist: old.twist.max(new.twist) + (kink / reach + 1.5 * step) / reach,
            }
        });
        let turn = before.curvature.max(after.curvature) * reach;
        let slope = 1.0 + turn.min(norm(&self.kink) / 2.0) + norm(&self.step) * reach / 12.0;
        Pace::within(limits, &shapes, speed / slope)
    }
}
