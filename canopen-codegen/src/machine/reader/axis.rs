//! A node's axes: their scale, limits and homing.

use canopen_core::Keyword;
use canopen_core::machine::{Amount, HomingMethod, StatedAxis, StatedHoming};

use super::findings::{Findings, NO_AXIS, NO_SCALE};
use super::names::Scope;
use super::scale::{self, Scale};
use super::{syntax, values};
use crate::commissioning::amounts::{self, Dimension};
use crate::machine::stated::{Axis, Placed};
use crate::model::{self, Description, Direction, Mode};
use crate::yaml::syntax::{At, Key, Text, integer};
use crate::yaml::{Kind, Problem};

/// `scope` has the names of all nodes.
pub(super) fn read_all(
    node: &Placed<String>,
    keys: &syntax::Node,
    description: &Description,
    scope: &mut Scope,
    findings: &mut Findings,
) -> Vec<Axis> {
    let mut named = Vec::from_iter(keys.axis.get().map(|keys| (node.clone(), keys)));
    if let Some(span) = keys.axis.span().and(keys.axes.span()) {
        findings.add(Problem::new(
            Kind::MisplacedKey,
            span,
            "a node has `axis` or `axes`, not both",
        ));
        return Vec::new();
    }
    let several = keys.axes.pairs();
    for (name, keys) in several {
        let name = match several.len() == 1 && name.0 == node.value {
            true => node.clone(),
            false => scope.claim(name, findings),
        };
        named.push((name, keys));
    }
    let Some(span) = named.first().map(|(_, keys)| keys.span) else {
        return Vec::new();
    };
    if let Some(why) = description.why_no_axis() {
        findings.add(Problem::new(
            NO_AXIS,
            span,
            format!("{} has no axis: {why}", description.name),
        ));
        return Vec::new();
    }
    let (described, mut axes) = (description.axes(), Vec::<Axis>::new());
    for (name, keys) in named {
        let (number, span) = keys
            .number
            .get()
            .map_or((0, keys.span), |number| (number.0, number.span));
        let Some(axis) = described.get(usize::from(number)) else {
            let message = format!("{} has no axis {number}", description.name);
            let help = format!("it has {}, counted from 0", described.len());
            findings.add(Problem::new(NO_AXIS, span, message).help(help));
            continue;
        };
        if let Some(other) = axes.iter().find(|other| other.number == number) {
            let message = format!(
                "`{}` and `{}` are both axis {number}",
                other.name.value, name.value
            );
            findings.add(
                Problem::new(Kind::Repeated, span, message).help("give each its own `number`"),
            );
        }
        let mut reader = Reader {
            description,
            axis,
            stated: StatedAxis::default(),
            findings,
        };
        reader.scale(keys);
        reader.limits(keys);
        reader.stated.homing = keys.homing.get().and_then(|homing| reader.homing(homing));
        let modes = reader.modes(keys);
        axes.push(Axis {
            name,
            number,
            settings: reader.stated,
            modes,
        });
    }
    axes
}

/// One axis while its keys are read.
struct Reader<'a> {
    description: &'a Description,
    axis: &'a model::Axis,
    stated: StatedAxis,
    findings: &'a mut Findings,
}

impl Reader<'_> {
    fn value<T>(
        &mut self,
        key: &Key<Text>,
        read: impl FnOnce(&str) -> Result<T, String>,
    ) -> Option<T> {
        Some(self.findings.key(key, read)?.value)
    }

    fn scale(&mut self, keys: &syntax::Axis) {
        let unit = |dimension| move |text: &str| amounts::parse_unit(text, dimension);
        self.stated.counts_per_revolution =
            self.value(&keys.counts_per_revolution, amounts::counts_per_revolution);
        self.stated.mm_per_revolution = self.value(&keys.mm_per_revolution, |text| {
            values::above_zero(text, "mm", true)
        });
        self.stated.velocity_unit = self.value(&keys.velocity_unit, unit(Dimension::Velocity));
        self.stated.acceleration_unit =
            self.value(&keys.acceleration_unit, unit(Dimension::Acceleration));
        self.stated.scale_override = keys.scale_override.value() == Some(&true);

        let [counts, velocity, acceleration] =
            Scale::described(self.axis, false).contradictions(&self.stated);
        for (differs, key) in [
            (counts, &keys.counts_per_revolution),
            (velocity, &keys.velocity_unit),
            (
                acceleration || self.axis.drive.ramps_as_times.is_some(),
                &keys.acceleration_unit,
            ),
        ] {
            if let Some(span) = key.span().filter(|_| differs) {
                let message = format!(
                    "the description of {} says otherwise",
                    self.description.name
                );
                let help = "leave this key out, or correct `drive` in the description";
                self.findings
                    .add(Problem::new(NO_SCALE, span, message).help(help));
            }
        }
    }

    /// An amount that the axis can convert, as far as that shows without a node.
    fn amount(
        &mut self,
        text: Option<&At<Text>>,
        dimension: Dimension,
        signed: bool,
    ) -> Option<Amount> {
        let text = text?;
        let amount = self
            .findings
            .read(text, |text| amounts::parse(text, dimension, signed))?
            .value;
        if let Err(key) =
            scale::may_convert(self.description, self.axis, &self.stated, amount, dimension)
        {
            let message = format!(
                "`{}` cannot be converted to the units of {}",
                text.0, self.description.name
            );
            self.findings.add(
                Problem::new(NO_SCALE, text.span, message).help(format!("give the axis `{key}`")),
            );
        }
        Some(amount)
    }

    fn limits(&mut self, keys: &syntax::Axis) {
        self.stated.travel = self.travel(keys);
        self.stated.modulo = self.amount(keys.modulo.get(), Dimension::Position, false);
        self.stated.max_velocity = self.amount(keys.max_velocity.get(), Dimension::Velocity, false);
        self.stated.max_acceleration =
            self.amount(keys.max_acceleration.get(), Dimension::Acceleration, false);
        self.stated.position_tolerance =
            self.amount(keys.position_tolerance.get(), Dimension::Position, false);
        if let Some(span) = keys.travel.span().and(keys.modulo.span()) {
            let message = "an axis with `modulo` is endless, and has no `travel`";
            self.findings
                .add(Problem::new(Kind::MisplacedKey, span, message));
        }
    }

    fn travel(&mut self, keys: &syntax::Axis) -> Option<(Amount, Amount)> {
        let span = keys.travel.span()?;
        let fault =
            |message| Problem::new(Kind::Value, span, message).help("write it as `[0mm, 300mm]`");
        let [least, most] = keys.travel.items() else {
            self.findings.add(fault("the travel has two ends"));
            return None;
        };
        let [least, most] =
            [least, most].map(|end| self.amount(Some(end), Dimension::Position, true));
        let (least, most) = least.zip(most)?;
        let [from, to] = [least, most].map(|end| scale::measure(end, Dimension::Position));
        let (from, (to, basis)) = from.zip(to)?;
        let scale = Scale::described(self.axis, false).with(&self.stated);
        // Without a scale, the signs may still tell.
        let signs_tell = from.0 >= 0.0 && to <= 0.0;
        if scale
            .convert(from, basis)
            .map_or(signs_tell, |from| from >= to)
        {
            self.findings.add(fault(
                "the first end of the travel must be below the second",
            ));
        }
        Some((least, most))
    }

    fn homing(&mut self, keys: &At<syntax::Homing>) -> Option<StatedHoming> {
        let (axis, device) = (self.axis, &self.description.name);
        let method = self.findings.needed(&keys.method, "method", keys.span);
        let method = method.and_then(|text| {
            self.findings
                .read(text, |text| homing_method(text, axis, device))
        });
        Some(StatedHoming {
            search_velocity: self.amount(keys.search_velocity.get(), Dimension::Velocity, false),
            creep_velocity: self.amount(keys.creep_velocity.get(), Dimension::Velocity, false),
            acceleration: self.amount(keys.acceleration.get(), Dimension::Acceleration, false),
            offset: self.amount(keys.offset.get(), Dimension::Position, true),
            torque_limit: self.value(&keys.torque_limit, |text| {
                values::above_zero(text, "%", false)
            }),
            method: method?.value,
        })
    }

    fn modes(&mut self, keys: &syntax::Axis) -> Option<Placed<Vec<canopen_core::cia402::Mode>>> {
        let (span, mut modes) = (keys.modes.span()?, Vec::new());
        for word in keys.modes.items() {
            if !self.axis.modes.contains(&word.0) {
                let message = format!(
                    "{} has no mode `{}`",
                    self.description.name,
                    word.0.keyword()
                );
                let own: Vec<_> = self.axis.modes.iter().map(|mode| mode.keyword()).collect();
                let help = (!own.is_empty()).then(|| format!("its modes are {}", own.join(", ")));
                self.findings
                    .add(Problem::new(Kind::Value, word.span, message).maybe_help(help));
            } else if !modes.contains(&word.0.to_mode()) {
                modes.push(word.0.to_mode());
            }
        }
        Some(Placed { value: modes, span })
    }
}

fn homing_method(text: &str, axis: &model::Axis, device: &str) -> Result<HomingMethod, String> {
    let method = match (
        text,
        integer(text).and_then(|number| i8::try_from(number).ok()),
    ) {
        ("here", _) => HomingMethod::Here,
        ("block_positive", _) => HomingMethod::ToBlock(Direction::Positive),
        ("block_negative", _) => HomingMethod::ToBlock(Direction::Negative),
        (_, Some(number)) if number != 0 => HomingMethod::Number(number),
        _ => {
            return Err(format!(
                "`{text}` is no homing method\n\
                 give a number for 6098h other than 0, `here`, `block_positive` or `block_negative`"
            ));
        }
    };
    match (method, &axis.drive.homing_methods) {
        _ if !axis.modes.contains(&Mode::Homing) => Err(format!("{device} has no homing mode")),
        (HomingMethod::Number(number), Some(known)) if !known.contains(&number) => {
            let known: Vec<_> = known.iter().map(i8::to_string).collect();
            Err(format!(
                "{device} has no homing method {number}\nits methods are {}",
                known.join(", ")
            ))
        }
        (HomingMethod::ToBlock(way), _)
            if !axis.drive.homing_to_block.values().any(|own| *own == way) =>
        {
            Err(format!(
                "no method of {device} is known to run against a block in the {} direction\n\
             give the vendor's number, or state `homing_to_block` in the description",
                way.keyword()
            ))
        }
        _ => Ok(method),
    }
}
