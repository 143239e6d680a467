//! The flags that state a drive's scale.

use std::fmt::Display;

use canopen_commission::motion::{
    parse_acceleration_unit, parse_counts_per_revolution, parse_velocity_unit,
};
use canopen_runtime::machine::{plan::StatedAxis, stated_settings};
use canopen_runtime::motion::{Acceleration, AxisSettings, ScalePart, Velocity};

use crate::{
    arguments,
    failure::{Failure, Outcome},
};

#[derive(clap::Args, Clone, Default, PartialEq)]
pub struct ScaleArgs {
    /// The position counts in one revolution, where the description and the drive do not tell
    #[arg(long, value_name = "N", value_parser = parse_counts_per_revolution, help_heading = "Scale")]
    counts_per_rev: Option<f64>,
    /// What a 1 in the drive's velocity entries means, such as rpm, 0.1rpm or counts/s
    #[arg(long, value_name = "UNIT", value_parser = parse_velocity_unit, help_heading = "Scale")]
    velocity_unit: Option<Velocity>,
    /// What a 1 in the drive's acceleration entries means, such as rpm/s or 10counts/s2
    #[arg(long, value_name = "UNIT", value_parser = parse_acceleration_unit, help_heading = "Scale")]
    acceleration_unit: Option<Acceleration>,
    /// The travel in one revolution, which gives a rotary drive millimetres
    #[arg(long, value_name = "MM", value_parser = arguments::above_zero, help_heading = "Scale")]
    mm_per_rev: Option<f64>,
}

impl ScaleArgs {
    /// The settings of a machine's axis, or else the default ones, with this scale. It holds against
    /// the drive's factor objects, since whoever typed it is there to see the warning. It does not
    /// hold against the machine file, whose travel and limits would change their size.
    pub fn settings(&self, stated: Option<&StatedAxis>) -> Outcome<AxisSettings> {
        let file = stated.copied().unwrap_or_default();
        let given = [
            agree(
                ScalePart::CountsPerRevolution,
                self.counts_per_rev,
                file.counts_per_revolution,
            )?,
            agree(
                ScalePart::VelocityUnit,
                self.velocity_unit,
                file.velocity_unit.map(Into::into),
            )?,
            agree(
                ScalePart::AccelerationUnit,
                self.acceleration_unit,
                file.acceleration_unit.map(Into::into),
            )?,
        ];
        agree(
            ScalePart::MmPerRevolution,
            self.mm_per_rev,
            file.mm_per_revolution,
        )?;
        let overrides = stated.is_none() || file.scale_override || given.contains(&true);
        let mut settings = stated_settings(&file).with_scale_override(overrides);
        settings.mm_per_revolution = self.mm_per_rev.or(file.mm_per_revolution);
        let counts = self.counts_per_rev.into_iter();
        let settings = counts.fold(settings, AxisSettings::with_counts_per_revolution);
        let velocity = self.velocity_unit.into_iter();
        let settings = velocity.fold(settings, AxisSettings::with_velocity_unit);
        let acceleration = self.acceleration_unit.into_iter();
        Ok(acceleration.fold(settings, AxisSettings::with_acceleration_unit))
    }
}

/// Refuses a flag that says something else than the machine file. Tells whether it is given.
fn agree<T: Display + PartialEq>(
    part: ScalePart,
    given: Option<T>,
    stated: Option<T>,
) -> Outcome<bool> {
    match (given, stated) {
        (Some(given), Some(stated)) if given != stated => Err(Failure::usage(format!(
            "{} is {given}, but the machine file says {stated}\nleave the flag out, or correct the file",
            flag(part).0
        ))),
        (given, _) => Ok(given.is_some()),
    }
}

/// The flag that states `part`, and a value as an example.
pub fn flag(part: ScalePart) -> (&'static str, &'static str) {
    match part {
        ScalePart::CountsPerRevolution => ("--counts-per-rev", "4096"),
        ScalePart::MmPerRevolution => ("--mm-per-rev", "5"),
        ScalePart::VelocityUnit => ("--velocity-unit", "rpm"),
        ScalePart::AccelerationUnit => ("--acceleration-unit", "rpm/s"),
        _ => ("--device", "drive.yaml"),
    }
}
