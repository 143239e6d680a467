//! A node's preset and settings, as the bytes to write.

use canopen_core::machine::Reset;

use super::findings::{Findings, NO_SCALE, RESERVED};
use super::scale::{self, Scale};
use super::{acting, entries, syntax};
use crate::commissioning::amounts::{self, Dimension};
use crate::commissioning::settings::first_axis;
use crate::commissioning::value_text::{ParseError, Words, quantity::factor};
use crate::machine::stated::{Axis, Placed};
use crate::model::{self, Address, Description, Entry, Unit, Value};
use crate::names::type_spelling;
use crate::yaml::syntax::{At, Text};
use crate::yaml::{Kind, Problem, Span, suggestion};

/// The most by which a converted value may differ from the one given, as a part of it.
const ROUNDING: f64 = 0.01;

pub(super) type Write = Placed<(Address, Vec<u8>)>;

/// Adds the preset and the settings of the node `id` to `writes`.
pub(super) fn read(
    keys: &syntax::Node,
    description: &Description,
    axes: &[Axis],
    host_id: u8,
    id: u8,
    writes: &mut Vec<Write>,
    findings: &mut Findings,
) {
    let mut reader = Reader {
        description,
        described: description.axes(),
        axes,
        host_id,
        reset: keys.reset.value().map(|word| word.0).unwrap_or_default(),
        writes,
        warnings: Vec::new(),
    };
    if let Some(name) = keys.preset.get() {
        findings.ok(reader.preset(name, id));
    }
    let steps = keys.settings.value().into_iter().flat_map(|steps| &steps.0);
    for (name, text) in steps.flat_map(|step| &step.0) {
        findings.ok(reader.setting(name, text));
    }
    findings.problems.extend(reader.warnings);
}

/// The key that sets `address`, if it is not to be written as a setting.
pub(super) fn own_key(address: Address) -> Option<&'static str> {
    Some(match address.index {
        0x100C | 0x100D => "guarding",
        0x1017 => "heartbeat",
        0x1400..=0x17FF => "rpdos",
        0x1800..=0x1BFF => "tpdos",
        _ => return None,
    })
}

struct Reader<'a> {
    description: &'a Description,
    described: Vec<model::Axis>,
    axes: &'a [Axis],
    host_id: u8,
    reset: Reset,
    writes: &'a mut Vec<Write>,
    warnings: Vec<Problem>,
}

impl Reader<'_> {
    fn preset(&mut self, name: &At<Text>, id: u8) -> Result<(), Problem> {
        let (description, wanted) = (self.description, type_spelling(&name.0));
        let presets = description.presets.iter();
        let exact = presets.clone().find(|preset| preset.name == name.0);
        let alike = || {
            presets
                .clone()
                .find(|preset| !wanted.is_empty() && type_spelling(&preset.name) == wanted)
        };
        let preset = exact.or_else(alike).ok_or_else(|| {
            let names: Vec<_> = presets.clone().map(|preset| preset.name.as_str()).collect();
            let all = (!names.is_empty()).then(|| format!("its presets are {}", names.join(", ")));
            let message = format!("{} has no preset `{}`", description.name, name.0);
            Problem::new(Kind::Choice, name.span, message)
                .maybe_help(suggestion(&name.0, names.into_iter()).or(all))
        })?;
        for step in &preset.values {
            let entry = description.entry(step.address).ok_or_else(|| {
                Problem::new(
                    Kind::NoMatch,
                    name.span,
                    format!("the preset has {}, which the device lacks", step.address),
                )
            })?;
            self.admit(entry, name.span)?;
            self.push(entry, &step.value.resolve(id), name.span)?;
        }
        Ok(())
    }

    fn setting(&mut self, name: &At<Text>, text: &At<Text>) -> Result<(), Problem> {
        let description = self.description;
        let entry = entries::find(description, &name.0, name.span)?;
        self.admit(entry, name.span)?;
        let words = Words::with_standard(description, entry);
        let value = match words.parse(&text.0) {
            Err(error @ ParseError::Invalid(_)) => match self.in_axis_units(entry, text) {
                Some(counts) => words.parse(&counts?.to_string()),
                None => Err(error),
            },
            parsed => parsed,
        };
        let value =
            value.map_err(|error| entries::bad_value(description, entry, text.span, &error))?;
        self.push(entry, &value, name.span)
    }

    fn admit(&self, entry: &Entry, span: Span) -> Result<(), Problem> {
        let title = entries::title(self.description, entry);
        let reserved = || Problem::new(RESERVED, span, format!("{title} cannot be a setting"));
        if let Some(key) = own_key(entry.address) {
            Err(reserved().help(format!("use the node's key `{key}`")))
        } else if entries::is_controlword(self.description, entry) {
            Err(reserved().help("a boot never gives torque; the program enables the axis"))
        } else if !entry.access.is_writable() {
            Err(Problem::new(
                Kind::Access,
                span,
                format!("{title} is read-only"),
            ))
        } else {
            Ok(())
        }
    }

    fn push(&mut self, entry: &Entry, value: &Value, span: Span) -> Result<(), Problem> {
        let (address, title) = (entry.address, entries::title(self.description, entry));
        let in_use = value.as_integer().filter(|word| word & 0xFFFF != 0);
        let watched = in_use.map(|word| word >> 16 & 0xFF);
        if address.index == 0x1016 && watched == Some(self.host_id.into()) {
            let message = format!("{title} would watch the host, and cannot be a setting");
            return Err(Problem::new(RESERVED, span, message).help("use the node's key `watchdog`"));
        }
        let bytes = value.encode(entry.data_type);
        let bytes = bytes.ok_or_else(|| {
            Problem::new(Kind::Value, span, format!("{title} cannot hold {value}"))
        })?;
        let warning = acting::warning(self.description, entry, value, self.reset, span);
        self.warnings.extend(warning);
        for target in acting::stale_targets(self.description, entry, value) {
            if self.writes.iter().all(|write| write.value.0 != target.0) {
                self.writes.push(Placed {
                    value: target,
                    span,
                });
            }
        }
        self.writes.push(Placed {
            value: (address, bytes),
            span,
        });
        Ok(())
    }

    /// The counts for a motion entry that is given in physical units; `None` if it is not.
    fn in_axis_units(&self, entry: &Entry, text: &At<Text>) -> Option<Result<f64, Problem>> {
        let mut numbered = self.described.iter().enumerate();
        let (number, axis, dimension) = numbered
            .find_map(|(number, axis)| Some((number, axis, dimension(axis, entry.address)?)))?;
        let given = scale::measure(amounts::parse(&text.0, dimension, true).ok()?, dimension)?;
        // An entry's own unit holds, such as rpm on a drive whose other velocities are in counts.
        let own_unit = match &entry.unit {
            None => None,
            Some(unit) => match amounts::parse_unit(&unit.symbol, dimension) {
                Ok(one) => {
                    scale::measure(one, dimension).map(|(size, basis)| (size * unit.scale, basis))
                }
                Err(_) if self.is_drive_unit(unit, axis, dimension) => None,
                Err(_) => return None,
            },
        };
        let stated = self
            .axes
            .iter()
            .find(|stated| usize::from(stated.number) == number);
        let scale = Scale::described(axis, self.rates_hold(axis))
            .with(&stated.map(|stated| stated.settings).unwrap_or_default());
        let title = entries::title(self.description, entry);
        let unit = own_unit.map_or_else(|| scale.unit(dimension), Ok);
        let counts = match unit.and_then(|(size, basis)| Ok(scale.convert(given, basis)? / size)) {
            Ok(counts) => counts,
            Err(key) => {
                let help = match key {
                    "acceleration_unit" if axis.drive.ramps_as_times.is_some() => {
                        "this drive's ramps are times: give the milliseconds".into()
                    }
                    _ => format!("give the node's `axis` the key `{key}`, or give the bare count"),
                };
                let message = format!(
                    "{title}: `{}` cannot be converted without the drive's scale",
                    text.0
                );
                return Some(Err(Problem::new(NO_SCALE, text.span, message).help(help)));
            }
        };
        if entry.data_type.is_real() {
            return Some(Ok(counts));
        }
        if (counts - counts.round()).abs() > counts.abs() * ROUNDING {
            let message = format!(
                "{title}: `{}` is {counts:.3} steps, which is too far from a whole number",
                text.0
            );
            let help = format!("give {} or {}", counts.floor(), counts.ceil());
            return Some(Err(Problem::new(Kind::Value, text.span, message).help(help)));
        }
        Some(Ok(counts.round()))
    }

    /// Whether `unit` is the vendor's word, such as microsteps/s, for what moves are given in.
    fn is_drive_unit(&self, unit: &Unit, axis: &model::Axis, dimension: Dimension) -> bool {
        let index = match dimension {
            Dimension::Position => 0x607A,
            Dimension::Velocity => 0x6081,
            Dimension::Acceleration => 0x6083,
        };
        let reference = self
            .description
            .entry(Address::new(index + axis.offset, axis.motor.unwrap_or(0)));
        factor(&unit.symbol, "s").is_none()
            && reference.is_some_and(|entry| entry.unit.as_ref() == Some(unit))
    }

    /// Whether the entry on which the described rates depend has been given its value.
    fn rates_hold(&self, axis: &model::Axis) -> bool {
        let rule = axis
            .drive
            .units
            .as_ref()
            .and_then(|units| units.rates_require.as_ref());
        rule.is_some_and(|rule| {
            let needed = self
                .description
                .entry(rule.address)
                .and_then(|entry| rule.value.encode(entry.data_type));
            let last = self
                .writes
                .iter()
                .rfind(|write| write.value.0 == rule.address);
            last.is_some_and(|write| Some(&write.value.1) == needed.as_ref())
        })
    }
}

/// What the entry at `address` measures, if it is one of `axis` and in its units.
fn dimension(axis: &model::Axis, address: Address) -> Option<Dimension> {
    if axis
        .drive
        .position_window
        .is_some_and(|(window, _)| window == address)
    {
        return Some(Dimension::Position);
    }
    let index = first_axis(address.index);
    let is_own = match (index, axis.motor) {
        (0x607B | 0x607D | 0x6099, motor) => motor.is_none() && matches!(address.sub, 1 | 2),
        (_, motor) => address.sub == motor.unwrap_or(0),
    };
    match index {
        _ if !is_own || address.index - index != axis.offset => None,
        0x6065 | 0x6067 | 0x607A..=0x607D | 0x60B0 => Some(Dimension::Position),
        0x606D | 0x606F | 0x607F | 0x6081 | 0x6082 | 0x6099 | 0x60B1 | 0x60F8 | 0x60FF => {
            Some(Dimension::Velocity)
        }
        0x6083..=0x6085 | 0x609A | 0x60C5 | 0x60C6 => Some(Dimension::Acceleration),
        _ => None,
    }
}
