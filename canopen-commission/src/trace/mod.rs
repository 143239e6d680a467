//! Position and velocity over time, as CSV or, with the feature `plot`, as an SVG plot.
//!
//! ```
//! use canopen_commission::trace::{PositionUnit, Sample, Trace, VelocityUnit};
//! use std::time::Duration;
//!
//! let mut trace = Trace::new(PositionUnit::Mm, VelocityUnit::MmPerS);
//! trace.samples.push(Sample::new(Duration::from_millis(10), 0.25, Some(50.0)));
//! assert_eq!(trace.to_csv(), "time_s,position_mm,velocity_mm_per_s\n0.0100,0.25,50\n");
//! ```

#[cfg(feature = "plot")]
mod plot;

use std::time::Duration;

#[cfg(feature = "plot")]
pub use plot::{PlotError, curves_to_svg};

/// The unit of a trace's positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PositionUnit {
    /// The drive's own.
    Counts,
    /// Millimetres.
    Mm,
    /// Revolutions.
    Revolutions,
    /// Degrees.
    Degrees,
}

impl PositionUnit {
    /// Its symbol, as [`parse_position`](crate::motion::parse_position) reads it.
    pub const fn symbol(self) -> &'static str {
        match self {
            Self::Counts => "counts",
            Self::Mm => "mm",
            Self::Revolutions => "rev",
            Self::Degrees => "deg",
        }
    }
}

/// The unit of a trace's velocities.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VelocityUnit {
    /// The drive's own.
    Raw,
    /// Position counts a second.
    CountsPerS,
    /// Millimetres a second.
    MmPerS,
    /// Revolutions a minute.
    Rpm,
    /// Degrees a second.
    DegreesPerS,
}

impl VelocityUnit {
    /// Its symbol, as [`parse_velocity`](crate::motion::parse_velocity) reads it.
    pub const fn symbol(self) -> &'static str {
        match self {
            Self::Raw => "raw",
            Self::CountsPerS => "counts/s",
            Self::MmPerS => "mm/s",
            Self::Rpm => "rpm",
            Self::DegreesPerS => "deg/s",
        }
    }
}

/// An axis at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// Since the start of the trace.
    pub time: Duration,
    /// The actual position. It is NaN in the run of a drive that has none, such as an inverter.
    pub position: f64,
    /// The actual velocity, if the drive tells it.
    pub velocity: Option<f64>,
}

impl Sample {
    /// The sample with these values.
    pub const fn new(time: Duration, position: f64, velocity: Option<f64>) -> Self {
        Self {
            time,
            position,
            velocity,
        }
    }
}

/// What an axis did.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// The unit of the positions and the target.
    pub position_unit: PositionUnit,
    /// The unit of the velocities.
    pub velocity_unit: VelocityUnit,
    /// Where it should have ended, if that was known.
    pub target: Option<f64>,
    /// The samples, oldest first.
    pub samples: Vec<Sample>,
}

impl Trace {
    /// An empty trace in these units.
    pub const fn new(position_unit: PositionUnit, velocity_unit: VelocityUnit) -> Self {
        Self {
            position_unit,
            velocity_unit,
            target: None,
            samples: Vec::new(),
        }
    }

    /// A row for each sample under a header that names the units. It holds no text of a device.
    pub fn to_csv(&self) -> String {
        let velocity = self.velocity_unit.symbol().replace('/', "_per_");
        let mut csv = format!(
            "time_s,position_{},velocity_{velocity}\n",
            self.position_unit.symbol()
        );
        for sample in &self.samples {
            let velocity = sample.velocity.map(number).unwrap_or_default();
            let position = Some(sample.position).filter(|position| !position.is_nan());
            let position = position.map(number).unwrap_or_default();
            csv += &format!("{:.4},{position},{velocity}\n", sample.time.as_secs_f64());
        }
        csv
    }
}

/// Any quantity over time.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curve {
    /// What it is.
    pub label: String,
    /// The symbol of its unit, which may be empty.
    pub unit: String,
    /// Seconds and values, oldest first. Between two runs nothing is known.
    pub runs: Vec<Vec<(f64, f64)>>,
}

impl Curve {
    /// The curve with these parts.
    pub const fn new(label: String, unit: String, runs: Vec<Vec<(f64, f64)>>) -> Self {
        Self { label, unit, runs }
    }
}

/// Twelve digits tell all 32-bit counts apart, and hide the noise of binary fractions.
fn number(value: f64) -> String {
    canopen_codegen::commissioning::value_text::quantity::rounded(value, 12)
}
