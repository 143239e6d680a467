//! The geometry of a line or an arc, by the distance along it.

use core::array::from_fn;
use core::f64::consts::{PI, TAU};

use crate::limits::Shape;
use crate::vector::{difference, dot, mix, norm};

/// What rounding may do to a length, as a share of the coordinates.
pub const NOISE: f64 = 1e-13;

#[derive(Clone, Copy, Debug)]
pub struct Curve<const N: usize> {
    pub from: [f64; N],
    pub to: [f64; N],
    /// The direction at the start, of length 1.
    heading: [f64; N],
    /// From the start toward the centre, of length 1. All 0 for a line.
    inward: [f64; N],
    /// The inverse of the radius, or 0 for a line.
    pub curvature: f64,
    pub length: f64,
}

impl<const N: usize> Curve<N> {
    pub fn line(from: [f64; N], to: [f64; N]) -> Self {
        let way = difference(&to, &from);
        let length = norm(&way);
        let is_point = length <= NOISE * (norm(&from) + NOISE);
        Self {
            from,
            to: if is_point { from } else { to },
            heading: way.map(|part| if is_point { 0.0 } else { part / length }),
            inward: [0.0; N],
            curvature: 0.0,
            length: if is_point { 0.0 } else { length },
        }
    }

    pub fn through(from: [f64; N], via: [f64; N], to: [f64; N]) -> Option<Self> {
        // In the plane of the arc, it ends at (chord, 0) and passes (x, y), with y above 0.
        let Self {
            heading: along,
            length: chord,
            ..
        } = Self::line(from, to);
        let way = difference(&via, &from);
        let x = dot(&way, &along);
        let aside = mix(&way, 1.0, &along, -x);
        let y = norm(&aside);
        if chord == 0.0 || y <= 1e-7 * (chord + x.abs()) + NOISE * norm(&from) {
            return None;
        }
        let centre = (chord / 2.0, (x * (x - chord) + y * y) / (2.0 * y));
        let radius = libm::hypot(centre.0, centre.1);
        let (cos, sin) = (centre.0 / radius, centre.1 / radius);
        Some(Self {
            from,
            to,
            heading: mix(&along, -sin, &aside, cos / y),
            inward: mix(&along, cos, &aside, sin / y),
            curvature: radius.recip(),
            length: 2.0 * libm::atan2(cos, -sin) * radius,
        })
    }

    pub fn about(from: [f64; N], [a, b]: [usize; 2], centre: [f64; 2], angle: f64) -> Option<Self> {
        let (x, y) = (centre[0] - from[a], centre[1] - from[b]);
        let radius = libm::hypot(x, y);
        if radius <= NOISE * (norm(&from) + NOISE) {
            return None;
        }
        let mut arc = Self::line(from, from);
        if angle.abs() > NOISE {
            (arc.inward[a], arc.inward[b]) = (x / radius, y / radius);
            arc.heading[a] = arc.inward[b] * angle.signum();
            arc.heading[b] = -arc.inward[a] * angle.signum();
            (arc.curvature, arc.length) = (radius.recip(), radius * angle.abs());
            arc.to = arc.at(arc.length);
            // Or a line from here to 0 would be a corner.
            for axis in [a, b] {
                if arc.to[axis].abs() <= NOISE * arc.length.min(radius) {
                    arc.to[axis] = 0.0;
                }
            }
        }
        Some(arc)
    }

    pub fn at(&self, distance: f64) -> [f64; N] {
        let (ahead, aside) = if self.curvature == 0.0 {
            (distance, 0.0)
        } else {
            // By the half angle, which stays exact on a large radius.
            let (sin, cos) = libm::sincos(distance * self.curvature / 2.0);
            let chord = 2.0 * sin / self.curvature;
            (chord * cos, chord * sin)
        };
        from_fn(|i| self.from[i] + self.heading[i] * ahead + self.inward[i] * aside)
    }

    /// The first and the second derivative of the position.
    pub fn derivatives(&self, distance: f64) -> ([f64; N], [f64; N]) {
        let (sin, cos) = libm::sincos(distance * self.curvature);
        let k = self.curvature;
        (
            mix(&self.heading, cos, &self.inward, sin),
            mix(&self.heading, -sin * k, &self.inward, cos * k),
        )
    }

    pub fn shape(&self, axis: usize) -> Shape {
        let share = libm::hypot(self.heading[axis], self.inward[axis]);
        let bend = share * self.curvature;
        Shape {
            slope: share.min(self.heading[axis].abs() + bend * self.length),
            bend,
            twist: bend * self.curvature,
        }
    }

    /// The lowest and the highest position of each axis between two distances.
    pub fn extents(&self, start: f64, end: f64) -> [(f64, f64); N] {
        let (first, last) = (self.at(start), self.at(end));
        from_fn(|axis| {
            let mut extent = (first[axis].min(last[axis]), first[axis].max(last[axis]));
            if self.curvature == 0.0 {
                return extent;
            }
            // The axis turns back at this angle, and at each half turn from it.
            let turning = libm::atan2(-self.heading[axis], self.inward[axis]);
            for angle in [turning, turning + PI] {
                let turns = libm::ceil((start * self.curvature - angle) / TAU);
                let distance = (angle + turns * TAU) / self.curvature;
                if distance < end {
                    let position = self.at(distance)[axis];
                    extent = (extent.0.min(position), extent.1.max(position));
                }
            }
            extent
        })
    }
}
