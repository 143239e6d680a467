//! The `drive` section.

use super::{Draft, latest, object::repeated, reference::Use};
use crate::{
    model::{Address, Drive, Resolution, Units},
    yaml::{
        problem::{Kind, Problem, Span},
        syntax::{self, At, Changes, Form, Length},
    },
};

impl<'a> Draft<'a> {
    pub(super) fn apply_drive(&mut self, all: &[Changes<'a>]) {
        let sections: Vec<_> = all.iter().filter_map(|changes| changes.drive).collect();
        if sections.is_empty() {
            return;
        }
        let mut drive = Drive::default();
        for section in &sections {
            section.modes.assign(&mut drive.modes, |modes| {
                Some(modes.0.iter().map(|word| word.0).collect())
            });
            section
                .electronic_axle
                .assign(&mut drive.electronic_axle, |mode| Some(mode.0));
            section
                .homing_methods
                .assign(&mut drive.homing_methods, |runs| {
                    Some(runs.0.iter().flat_map(|run| run.0.clone()).collect())
                });
            section.quirks.assign(&mut drive.quirks, |quirks| {
                quirks.0.iter().map(|word| word.0).collect()
            });
        }
        if let Some(mode) = latest(&sections, |s| &s.electronic_axle).filter(|mode| mode.0 >= 0) {
            self.found
                .report(Kind::Value, mode.span, "a vendor's mode is negative");
        }
        let mut seen = std::collections::HashMap::new();
        for (method, travel) in latest(&sections, |s| &s.homing_to_block)
            .into_iter()
            .flat_map(|map| &map.0)
        {
            let name = format!("homing method {}", method.0);
            if drive
                .homing_methods
                .as_ref()
                .is_some_and(|methods| !methods.contains(&method.0))
            {
                self.found.report(
                    Kind::Value,
                    method.span,
                    format!("{name} is not among `homing_methods`"),
                );
            }
            if let Some(first) = seen.insert(method.0, method.span) {
                self.found.push(repeated(&name, method.span, first));
            }
            drive.homing_to_block.insert(method.0, travel.0);
        }
        drive.units = latest(&sections, |s| &s.units).map(|units| self.units(units));
        drive.position_window = latest(&sections, |s| &s.position_window).and_then(|given| {
            let window = self.integer_entry(&given.window, Use::Read);
            window.zip(self.integer_entry(&given.time, Use::Read))
        });
        drive.limit_switches_off = latest(&sections, |s| &s.limit_switches_off)
            .and_then(|off| self.single_value(off, Use::Write));
        drive.homing_required = latest(&sections, |s| &s.homing_required)
            .and_then(|at| self.integer_entry(at, Use::Read));
        drive.velocity_ramp_time = latest(&sections, |s| &s.velocity_ramp_time)
            .and_then(|at| self.integer_entry(at, Use::Write));
        drive.homing_ramp_time = latest(&sections, |s| &s.homing_ramp_time)
            .and_then(|at| self.integer_entry(at, Use::Write));
        drive.velocity_rpdo = latest(&sections, |s| &s.velocity_rpdo).map(|number| {
            let found = match number.0 {
                n @ 1..=512 => self
                    .entry(Address::new(0x1400 + n - 1, 1), number.span)
                    .map(|_| ()),
                _ => Err(Problem::new(
                    Kind::Value,
                    number.span,
                    "RPDOs count from 1 to 512",
                )),
            };
            self.found.ok(found);
            number.0
        });
        self.description.drive = Some(drive);
    }

    fn units(&mut self, given: &syntax::Units) -> Units {
        let position = given.position.0;
        let velocity = given
            .velocity
            .0
            .0
            .map(|length| in_counts(length, position, given.velocity.span));
        let acceleration = given
            .acceleration
            .0
            .0
            .map(|length| in_counts(length, position, given.acceleration.span));
        let sources = given.counts_per_revolution.items().iter();
        Units {
            mm_per_count: position.millimetres(),
            counts_per_revolution: sources
                .filter_map(|source| self.resolution(source))
                .collect(),
            velocity_in_counts: velocity.and_then(|counts| self.found.ok(counts)),
            acceleration_in_counts: acceleration.and_then(|counts| self.found.ok(counts)),
            rates_require: given
                .rates_require
                .get()
                .and_then(|rule| self.single_value(rule, Use::Read)),
        }
    }

    fn resolution<S>(&mut self, source: &At<Form<S, syntax::Resolution>>) -> Option<Resolution> {
        let Form::Long(keys) = &source.value else {
            return Some(Resolution::FactorGroup);
        };
        match (
            keys.fixed.value(),
            keys.entry.get(),
            keys.full_steps.get(),
            keys.exponent.get(),
        ) {
            (Some(counts), None, None, None) if counts.0 > 0 => Some(Resolution::Fixed(counts.0)),
            (None, Some(entry), None, None) => {
                self.integer_entry(entry, Use::Read).map(Resolution::Entry)
            }
            (None, None, Some(full_steps), Some(exponent)) => {
                let full_steps = self.integer_entry(full_steps, Use::Read);
                let exponent = self.integer_entry(exponent, Use::Read)?;
                Some(Resolution::Microsteps {
                    full_steps: full_steps?,
                    exponent,
                })
            }
            _ => {
                let message = "expected `fixed` above 0, `entry`, or `full_steps` with `exponent`";
                self.found.report(Kind::Value, source.span, message);
                None
            }
        }
    }
}

/// The counts of position in one `length`.
fn in_counts(length: Length, position: Length, span: Span) -> Result<f64, Problem> {
    let message = "a rate in a length needs a position in a length";
    (length.in_counts(position)).ok_or_else(|| Problem::new(Kind::Value, span, message))
}
