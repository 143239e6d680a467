//! The `drive` section: a function for each kind of value that `drive_keys!` names.
//!
//! A kind takes the value as written, reports what is wrong with it, and gives the field of the
//! model. The keys of earlier rows are in the description by then.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::time::Duration;

use super::{Draft, latest, object::repeated, reference::Use};
use crate::{
    model::{
        Address, AxleRatio, Direction, Drive, EntryValue, Flag, HomingTorque, Interlock,
        LimitEntries, RampReference, Resolution, Units,
    },
    yaml::{
        problem::{Kind, Problem, Span},
        syntax::{
            self, At, Changes, EntryAddress, EntryValues, Form, Int, Length, List, Map, Run, Scale,
            Word,
        },
    },
};

/// Declares `apply_drive`, which hands the last statement of each key to its kind.
macro_rules! apply_drive {
    ($($(#[$doc:meta])* $key:ident $(= $spelling:literal)? { yaml: $syntax:ty as $kind:ident, $($rest:tt)* })*) => {
        pub(super) fn apply_drive(&mut self, all: &[Changes<'_>]) {
            let sections: Vec<_> = all.iter().filter_map(|changes| changes.drive).collect();
            if sections.is_empty() {
                return;
            }
            self.description.drive = Some(Drive {
                modes: latest(&sections, |section| &section.modes).map(|all| self.plain(all)),
                ..Drive::default()
            });
            $(if let Some(given) = latest(&sections, |section| &section.$key) {
                let value = self.$kind(given);
                self.description.drive.get_or_insert_default().$key = value;
            })*
        }
    };
}

impl Draft<'_> {
    canopen_core::drive_keys!(apply_drive);

    /// A value of which only the spelling is checked.
    fn plain<M>(&self, given: &At<impl Plain<M>>) -> M {
        given.value.to_model()
    }

    fn entry_to_read(&mut self, given: &At<EntryAddress>) -> Option<Address> {
        self.integer_entry(given, Use::Read)
    }

    fn entry_to_write(&mut self, given: &At<EntryAddress>) -> Option<Address> {
        self.integer_entry(given, Use::Write)
    }

    fn value_to_read(&mut self, given: &At<EntryValues>) -> Option<EntryValue> {
        self.single_value(given, Use::Read)
    }

    fn value_to_write(&mut self, given: &At<EntryValues>) -> Option<EntryValue> {
        self.single_value(given, Use::Write)
    }

    /// As `entry_to_read`, but a file built on this one may remove the entry, and the key with it.
    fn optional_entry_to_read(&mut self, given: &At<EntryAddress>) -> Option<Address> {
        self.optional_entry(given, Use::Read)
    }

    fn optional_value_to_write(&mut self, given: &At<EntryValues>) -> Option<EntryValue> {
        let mut named = given.0.iter();
        let left_out = named.any(|(at, _)| self.is_left_out(at.0, at.span, "a `drive` key"));
        (!left_out).then(|| self.value_to_write(given))?
    }

    fn optional_entry(&mut self, given: &At<EntryAddress>, usage: Use) -> Option<Address> {
        let left_out = self.is_left_out(given.0, given.span, "a `drive` key");
        (!left_out).then(|| self.integer_entry(given, usage))?
    }

    fn timeout(&mut self, given: &At<Int<u32>>) -> Option<Duration> {
        if given.0 == 0 {
            self.found
                .report(Kind::Value, given.span, "a timeout is at least 1 ms");
        }
        self.plain(given)
    }

    fn motor_count(&mut self, count: &At<Int<u8>>) -> Option<u8> {
        let motors = count.0.clamp(2, 8);
        if motors != count.0 {
            self.found
                .report(Kind::Value, count.span, "`motors` is 2 to 8");
        } else if let Some(reason) = self.description.misfit_of_motors(motors) {
            self.found.report(Kind::Value, count.span, reason);
        }
        Some(motors)
    }

    fn ramp_reference(&mut self, given: &At<syntax::RampReference>) -> Option<RampReference> {
        match (given.velocity.value(), given.entry.get()) {
            (Some(velocity), None) if velocity.0 > 0 => Some(RampReference::Velocity(velocity.0)),
            (None, Some(entry)) => self.entry_to_read(entry).map(RampReference::Entry),
            _ => {
                let message = "expected `velocity` above 0, or `entry`";
                self.found.report(Kind::Value, given.span, message);
                None
            }
        }
    }

    fn homing_torque(&mut self, given: &syntax::HomingTorque) -> Option<HomingTorque> {
        if given.per_mille.0 < 0.0 {
            self.found
                .report(Kind::Value, given.per_mille.span, "`per_mille` is above 0");
        }
        let entry = self.optional_entry(&given.entry, Use::Write)?;
        Some(HomingTorque::new(entry, given.per_mille.0))
    }

    fn limit_entries(&mut self, given: &syntax::LimitEntries) -> Option<LimitEntries> {
        let mut limits = LimitEntries::NONE;
        limits.min = given
            .min
            .get()
            .and_then(|at| self.optional_entry_to_read(at));
        limits.max = given
            .max
            .get()
            .and_then(|at| self.optional_entry_to_read(at));
        (limits != LimitEntries::NONE).then_some(limits)
    }

    fn interlocks(&mut self, given: &List<syntax::Interlock>) -> Vec<Interlock> {
        given
            .0
            .iter()
            .filter_map(|one| self.interlock(one))
            .collect()
    }

    fn interlock(&mut self, given: &syntax::Interlock) -> Option<Interlock> {
        let entry = self.optional_entry_to_read(&given.entry)?;
        let flag = self.flag(
            entry,
            &given.entry,
            given.mask.get(),
            &given.value,
            "blocks",
        )?;
        Some(Interlock {
            entry,
            mask: flag.mask,
            value: flag.value,
            blocks: given.blocks.0,
            cause: given.cause.owned(),
        })
    }

    fn flag_to_read(&mut self, given: &syntax::Flag) -> Option<Flag> {
        let entry = self.optional_entry_to_read(&given.entry)?;
        self.flag(entry, &given.entry, given.mask.get(), &given.value, "holds")
    }

    /// The other bits of its entry are read, so that a write leaves them as they are.
    fn flag_to_write(&mut self, given: &syntax::Flag) -> Option<Flag> {
        self.entry_to_write(&given.entry)?;
        let flag = self.flag_to_read(given)?;
        if flag.mask.count_ones() > 1 {
            let span = given.mask.span().unwrap_or(given.entry.span);
            let message = "the brake needs a `mask` of one bit, whose other level opens it";
            self.found.report(Kind::Value, span, message);
        }
        Some(flag)
    }

    fn flag(
        &mut self,
        entry: Address,
        named: &At<EntryAddress>,
        given_mask: Option<&At<Int<u32>>>,
        given_value: &At<Int<u32>>,
        verb: &str,
    ) -> Option<Flag> {
        let width = self
            .description
            .entry(entry)?
            .data_type
            .bits()?
            .clamp(1, 32);
        let all = u32::MAX >> (32 - width);
        let (mask, value) = (given_mask.map_or(all, |mask| mask.0), given_value.0);
        if mask == 0 || mask & !all != 0 {
            let message = format!("the mask needs one or more of the {width} bits of {entry}");
            let span = given_mask.map_or(named.span, |mask| mask.span);
            self.found.report(Kind::Value, span, message);
        } else if value & !mask != 0 {
            let message =
                format!("{value:#X} has bits outside the mask {mask:#X}, so it never {verb}");
            self.found.report(Kind::Value, given_value.span, message);
        }
        Some(Flag::new(entry, mask, value))
    }

    fn axle_ratio(&mut self, given: &At<syntax::AxleRatio>) -> Option<AxleRatio> {
        let drive = self.description.drive.as_ref();
        if drive.is_none_or(|drive| drive.electronic_axle.is_none()) {
            let message = "a ratio needs the mode in `electronic_axle`";
            self.found.report(Kind::Value, given.span, message);
        }
        if given.one_to_one.0 == 0 {
            let message = "`one_to_one` is above 0";
            self.found
                .report(Kind::Value, given.one_to_one.span, message);
        }
        let entry = self.optional_entry(&given.entry, Use::Write)?;
        let mut ratio = AxleRatio::new(entry, given.one_to_one.0);
        ratio.reverse = (given.reverse.get()).and_then(|at| self.optional_entry(at, Use::Write));
        Some(ratio)
    }

    fn vendor_mode(&mut self, mode: &At<Int<i8>>) -> Option<i8> {
        if mode.0 >= 0 {
            self.found
                .report(Kind::Value, mode.span, "a vendor's mode is negative");
        }
        Some(mode.0)
    }

    fn rpdo_number(&mut self, number: &At<Int<u16>>) -> Option<u16> {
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
        Some(number.0)
    }

    fn homing_directions(
        &mut self,
        given: &Map<Int<i8>, Word<Direction>>,
    ) -> BTreeMap<i8, Direction> {
        let drive = self.description.drive.as_ref();
        let methods = drive.and_then(|drive| drive.homing_methods.as_ref());
        let mut seen = HashMap::new();
        for (method, _) in &given.0 {
            let name = format!("homing method {}", method.0);
            if methods.is_some_and(|methods| !methods.contains(&method.0)) {
                let message = format!("{name} is not among `homing_methods`");
                self.found.report(Kind::Value, method.span, message);
            }
            if let Some(first) = seen.insert(method.0, method.span) {
                self.found.push(repeated(&name, method.span, first));
            }
        }
        let pairs = given.0.iter();
        pairs.map(|(method, way)| (method.0, way.0)).collect()
    }

    fn position_window(&mut self, given: &syntax::PositionWindow) -> Option<(Address, Address)> {
        let window = self.entry_to_read(&given.window);
        window.zip(self.entry_to_read(&given.time))
    }

    fn units(&mut self, given: &syntax::Units) -> Option<Units> {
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
        Some(Units {
            mm_per_count: position.millimetres(),
            counts_per_revolution: sources
                .filter_map(|source| self.resolution(source))
                .collect(),
            velocity_in_counts: velocity.and_then(|counts| self.found.ok(counts)),
            acceleration_in_counts: acceleration.and_then(|counts| self.found.ok(counts)),
            rates_require: given
                .rates_require
                .get()
                .and_then(|rule| self.value_to_read(rule)),
        })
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

/// A spelling that gives the field `M` with no further check.
trait Plain<M> {
    fn to_model(&self) -> M;
}

impl Plain<bool> for bool {
    fn to_model(&self) -> bool {
        *self
    }
}

impl<T: Copy> Plain<Option<T>> for Int<T> {
    fn to_model(&self) -> Option<T> {
        Some(self.0)
    }
}

impl Plain<Option<Duration>> for Int<u32> {
    fn to_model(&self) -> Option<Duration> {
        Some(Duration::from_millis(self.0.into()))
    }
}

impl Plain<Option<f64>> for Scale {
    fn to_model(&self) -> Option<f64> {
        Some(self.0)
    }
}

impl<T: Copy> Plain<Option<T>> for Word<T> {
    fn to_model(&self) -> Option<T> {
        Some(self.0)
    }
}

impl<T: Copy + Ord> Plain<BTreeSet<T>> for List<Word<T>> {
    fn to_model(&self) -> BTreeSet<T> {
        self.0.iter().map(|word| word.0).collect()
    }
}

impl Plain<Option<BTreeSet<i8>>> for List<Run<i8>> {
    fn to_model(&self) -> Option<BTreeSet<i8>> {
        Some(self.0.iter().flat_map(|run| run.0.clone()).collect())
    }
}
