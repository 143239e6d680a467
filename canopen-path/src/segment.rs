//! One line or arc, as a program gives it.

use crate::curve::Curve;
use crate::limits::{is_coordinate, is_rate};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form<const N: usize> {
    Line([f64; N]),
    Through([f64; N], [f64; N]),
    About([usize; 2], [f64; 2], f64),
}

/// The outputs that a segment turns on and off, one bit for each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Switch {
    pub on: u32,
    pub off: u32,
}

/// A line or an arc for `N` axes. It starts where the one before ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment<const N: usize> {
    form: Form<N>,
    speed: Option<f64>,
    /// `None` once an output was named that does not exist.
    switch: Option<Switch>,
    switch_at: Option<f64>,
}

/// A segment whose start is known, and that makes sense from there.
pub(crate) struct Placed<const N: usize> {
    pub curve: Curve<N>,
    pub speed: f64,
    pub switch: Switch,
    pub switch_at: f64,
}

impl<const N: usize> Segment<N> {
    const fn of(form: Form<N>) -> Self {
        Self {
            form,
            speed: None,
            switch: Some(Switch { on: 0, off: 0 }),
            switch_at: None,
        }
    }

    /// A straight line.
    pub const fn line(to: [f64; N]) -> Self {
        Self::of(Form::Line(to))
    }

    /// The arc of a circle that passes `via` and ends at `to`. It may lie in any plane.
    pub const fn arc_through(via: [f64; N], to: [f64; N]) -> Self {
        Self::of(Form::Through(via, to))
    }

    /// An arc of two `axes` about a `centre`, while the others stand. A positive angle turns from
    /// the first axis toward the second, and 360 is a full circle.
    pub const fn arc_about(axes: [usize; 2], centre: [f64; 2], degrees: f64) -> Self {
        Self::of(Form::About(axes, centre, degrees))
    }

    /// Limits the speed along the segment. Without this, only the axes limit it.
    #[must_use]
    pub const fn with_speed(mut self, speed: f64) -> Self {
        self.speed = Some(speed);
        self
    }

    /// Turns one of the outputs 0 to 31 on or off at the segment's end, or where
    /// [`switching_at`](Self::switching_at) says.
    #[must_use]
    pub const fn with_output(mut self, number: u8, is_on: bool) -> Self {
        self.switch = match (self.switch, 1_u32.checked_shl(number as u32)) {
            (Some(Switch { on, off }), Some(bit)) => Some(Switch {
                on: if is_on { on | bit } else { on & !bit },
                off: off | bit,
            }),
            _ => None,
        };
        self
    }

    /// Switches the segment's outputs at this distance from its start.
    #[must_use]
    pub const fn switching_at(mut self, distance: f64) -> Self {
        self.switch_at = Some(distance);
        self
    }

    pub(crate) fn place(&self, from: [f64; N]) -> Result<Placed<N>, &'static str> {
        let usable = |values: &[f64]| match values.iter().copied().all(is_coordinate) {
            true => Ok(()),
            false => Err("a coordinate or an angle is not a number within 1e15 of 0"),
        };
        let curve = match self.form {
            Form::Line(to) => usable(&to).map(|()| Curve::line(from, to))?,
            Form::Through(via, to) => {
                usable(&via).and(usable(&to))?;
                Curve::through(from, via, to)
                    .ok_or("the three points of an arc must differ, and not lie on one line")?
            }
            Form::About(axes, centre, degrees) => {
                usable(&centre).and(usable(&[degrees]))?;
                if axes[0] == axes[1] || axes.iter().any(|&axis| axis >= N) {
                    return Err("an arc needs two different axes of the path, counted from 0");
                }
                Curve::about(from, axes, centre, degrees.to_radians())
                    .ok_or("an arc cannot start at its centre")?
            }
        };
        if self.speed.is_some_and(|speed| !is_rate(speed)) {
            return Err("the speed must be from 1e-15 to 1e15");
        }
        let switch_at = self.switch_at.unwrap_or(curve.length);
        if !(0.0..=curve.length * (1.0 + 1e-9)).contains(&switch_at) {
            return Err("the outputs must switch between the segment's start and its end");
        }
        Ok(Placed {
            speed: self.speed.unwrap_or(f64::INFINITY),
            switch: self.switch.ok_or("the outputs are numbered from 0 to 31")?,
            switch_at: switch_at.min(curve.length),
            curve,
        })
    }
}
