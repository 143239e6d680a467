//! Default mappings and PDO layouts.

use std::collections::BTreeSet;

use super::{Draft, entry::Layer, literal, meaning::Names, object::place, table::by_name};
use crate::{
    model::{Address, DataType, LayoutField, Mappable, PdoDirection, PdoLayout, Value},
    names::type_spelling,
    yaml::{
        problem::{Kind, Problem, Span},
        syntax::{At, Changes, EntryAddress, Field, Fields, Form, Text, Vocabulary},
    },
};

/// What YAML says about a PDO mapping object as a whole.
#[derive(Default)]
pub(super) struct Mapping<'a> {
    maps: Option<&'a At<Fields>>,
    /// The sub-indices whose default was stated after `maps`.
    pub restated: BTreeSet<u8>,
    unusable: bool,
}

/// The direction of the PDO that the object at `index` maps, if it maps one.
fn is_mapping(index: u16) -> Option<PdoDirection> {
    match index {
        0x1600..=0x17FF => Some(PdoDirection::Rpdo),
        0x1A00..=0x1BFF => Some(PdoDirection::Tpdo),
        _ => None,
    }
}

impl<'a> Draft<'a> {
    pub(super) fn note_mapping(&mut self, index: u16, layer: Layer<'a>) -> Result<(), Problem> {
        let Some(span) = layer.keys.maps.span().or(layer.keys.usable.span()) else {
            return Ok(());
        };
        if is_mapping(index).is_none() {
            let message = format!("{} is not a PDO mapping object", place(index, None));
            return Err(Problem::new(Kind::MisplacedKey, span, message)
                .help("those are 1600h to 17FFh and 1A00h to 1BFFh"));
        }
        let mapping = self.mappings.entry(index).or_default();
        if let Some(maps) = layer.keys.maps.get() {
            *mapping = Mapping {
                maps: Some(maps),
                ..Mapping::default()
            };
        }
        layer
            .keys
            .usable
            .assign(&mut mapping.unusable, |usable| !usable);
        Ok(())
    }

    /// Fills in each `maps` and checks the mappings that YAML has a hand in. Returns where
    /// their entries are stated.
    pub(super) fn apply_mappings(&mut self) -> Vec<(Address, Span)> {
        self.reverse_mappings();
        let mappings = std::mem::take(&mut self.mappings);
        for (&index, mapping) in &mappings {
            if let (Some(maps), Some(direction)) = (mapping.maps, is_mapping(index))
                && let Some(fields) = self.fields(maps, direction, "a default mapping")
            {
                let result = self.fill_mapping(index, &fields, maps.span, &mapping.restated);
                self.found.ok(result);
            }
        }
        let mut located = Vec::new();
        let objects = self.description.objects.values();
        for object in objects.filter(|object| is_mapping(object.index).is_some()) {
            let spans = object
                .entries
                .iter()
                .map(|entry| (entry.address, self.spans_of(entry.address)));
            located.extend(spans.filter_map(|(address, spans)| {
                Some((address, spans.configured.or(spans.default)?))
            }));
        }
        for fault in self.description.default_mappings().filter_map(Result::err) {
            let index = fault.address.index;
            let own = located.iter().filter(|(address, _)| address.index == index);
            let nearest = own.min_by_key(|(address, span)| (span.file, *address != fault.address));
            if let Some(&(_, span)) =
                nearest.filter(|_| !mappings.get(&index).is_some_and(|m| m.unusable))
            {
                let message = format!(
                    "the default mapping of {} is unusable: {}",
                    fault.pdo, fault.reason
                );
                let help =
                    "if the device really starts like this, state `usable: false` on the object";
                self.found
                    .push(Problem::new(Kind::Pdo, span, message).help(help));
            }
        }
        located
    }

    /// A vendor's file may give the mappings of a device that reverses them in the standard's
    /// order. Those that make sense only in that order become what the device holds.
    fn reverse_mappings(&mut self) {
        let rules = self.description.communication.pdo.clone();
        if !rules.mapping_reversed {
            return;
        }
        let known: BTreeSet<_> = self
            .description
            .entries()
            .map(|entry| entry.address)
            .collect();
        let makes_sense = |field: LayoutField| {
            let is_dummy = field.is_padding() && field.address.sub == 0;
            (1..=64).contains(&field.bits) && (is_dummy || known.contains(&field.address))
        };
        let objects = self.description.objects.values_mut();
        let mappings = objects.filter(|object| is_mapping(object.index).is_some());
        let entries = mappings.flat_map(|object| &mut object.entries);
        let fields = entries.filter(|entry| entry.address.sub > 0);
        for value in fields.flat_map(|entry| [&mut entry.default, &mut entry.configured]) {
            if let Some(Value::Integer(number)) = value
                && let Ok(raw) = u32::try_from(*number)
                && !makes_sense(rules.field(raw))
                && makes_sense(LayoutField::from_mapping(raw))
            {
                *number = rules.mapping(LayoutField::from_mapping(raw)).into();
            }
        }
    }

    fn fill_mapping(
        &mut self,
        index: u16,
        fields: &[LayoutField],
        span: Span,
        restated: &BTreeSet<u8>,
    ) -> Result<(), Problem> {
        let rules = &self.description.communication.pdo;
        let Some(object) = self.description.objects.get_mut(&index) else {
            return Ok(());
        };
        if let Some(sub) = (0..=fields.len() as u8).find(|&sub| object.entry(sub).is_none()) {
            let message = format!(
                "{} entries are mapped, but there is no {}",
                fields.len(),
                place(index, Some(sub))
            );
            return Err(Problem::new(Kind::Pdo, span, message));
        }
        for entry in object
            .entries
            .iter_mut()
            .filter(|entry| !restated.contains(&entry.address.sub))
        {
            let value = Value::Integer(match usize::from(entry.address.sub).checked_sub(1) {
                None => fields.len() as i128,
                Some(position) => fields
                    .get(position)
                    .map_or(0, |&field| rules.mapping(field).into()),
            });
            if !literal::fits(&value, entry.data_type) {
                return Err(literal::misfit("the mapping", &value, entry, span));
            }
            (entry.default, entry.configured) = (Some(value), None);
            self.spans.entry(entry.address).or_default().default = Some(span);
            self.corrections
                .resolved_warnings
                .restate(entry.address, "default");
        }
        Ok(())
    }

    pub(super) fn apply_layouts(&mut self, all: &[Changes<'a>]) {
        let mut names = Names::new(type_spelling);
        for (name, given) in by_name(all.iter().flat_map(|changes| changes.pdo_layouts.pairs())) {
            self.found.ok(names.admit(&name.0, name.span));
            if given.entries.0.is_empty() {
                self.found.report(
                    Kind::Pdo,
                    given.entries.span,
                    "a layout needs at least one entry",
                );
            }
            let (direction, whole) = (given.direction.0, format!("the layout `{}`", name.0));
            if let Some(fields) = self.fields(&given.entries, direction, &whole) {
                let mut layout = PdoLayout::new(name.owned(), direction, fields);
                given
                    .description
                    .assign(&mut layout.description, Text::some);
                self.description.layouts.push(layout);
            }
        }
    }

    /// The fields of one PDO; `None` if it is faulty or one of its entries is left out.
    fn fields(
        &mut self,
        given: &At<Fields>,
        direction: PdoDirection,
        whole: &str,
    ) -> Option<Vec<LayoutField>> {
        if given.0.len() > 64 {
            self.found.report(
                Kind::Pdo,
                given.span,
                "a PDO has more than 64 bits with this many entries",
            );
            return None;
        }
        let fields: Vec<_> = given
            .0
            .iter()
            .map(|item| self.field(item, direction, whole))
            .collect();
        let fields = fields.into_iter().collect::<Option<Vec<_>>>()?.concat();
        let bits: u32 = fields.iter().map(|field| u32::from(field.bits)).sum();
        let room = self.description.communication.pdo.max_entries.unwrap_or(64);
        let fault = if bits > 64 {
            format!("this PDO has {bits} bits, and a frame holds 64")
        } else if fields.len() > room.into() {
            format!(
                "this PDO has {} entries, and the device allows {room}",
                fields.len()
            )
        } else {
            return Some(fields);
        };
        self.found.report(Kind::Pdo, given.span, fault);
        None
    }

    fn field(
        &mut self,
        item: &At<Form<EntryAddress, Field>>,
        direction: PdoDirection,
        whole: &str,
    ) -> Option<Vec<LayoutField>> {
        let span = item.span;
        let (address, bits) = match &item.value {
            Form::Short(named) => (named.0, None),
            Form::Long(keys) => match (keys.entry.value(), keys.bits.value(), keys.padding.value())
            {
                (Some(named), bits, None) => (named.0, bits.map(|bits| bits.0)),
                (None, None, Some(bits)) if bits.0 > 0 => return Some(padding(bits.0)),
                _ => {
                    self.found.report(
                        Kind::Pdo,
                        span,
                        "expected `entry` with or without `bits`, or `padding` above 0",
                    );
                    return None;
                }
            },
        };
        let dummy = DataType::from_code(address.index).and_then(DataType::bits);
        if let Some(bits) = dummy
            .map(|width| bits.unwrap_or(width))
            .filter(|&bits| bits > 0)
        {
            return Some(vec![LayoutField { address, bits }]);
        }
        if self.is_left_out(address, span, whole) {
            return None;
        }
        let field = self.mapped(address, bits, direction, span);
        Some(vec![self.found.ok(field)?])
    }

    fn mapped(
        &self,
        address: Address,
        bits: Option<u8>,
        direction: PdoDirection,
        span: Span,
    ) -> Result<LayoutField, Problem> {
        let entry = self.entry(address, span)?;
        let refuse = |message: String| Problem::new(Kind::Pdo, span, message);
        let data_type = entry.data_type;
        let Some(width) = data_type.size().map(|size| size as u8 * 8) else {
            return Err(refuse(format!(
                "{address} is of type {data_type}, which has no fixed size"
            )));
        };
        let granularity = self
            .description
            .communication
            .pdo
            .granularity
            .filter(|&bits| bits > 1);
        let bits = bits.unwrap_or(if data_type == DataType::Bool && granularity.is_none() {
            1
        } else {
            width
        });
        if bits == 0 || bits > width || data_type.is_real() && bits != width {
            return Err(refuse(format!(
                "{bits} bits of {address} cannot be mapped: it is of type {data_type}"
            )));
        }
        if let Some(unit) = granularity.filter(|&unit| !bits.is_multiple_of(unit) && bits != width)
        {
            return Err(refuse(format!(
                "the device maps multiples of {unit} bits, not {bits}"
            )));
        }
        let allowed = match direction {
            PdoDirection::Rpdo => entry.mappable.in_rpdo(),
            PdoDirection::Tpdo => entry.mappable.in_tpdo(),
        };
        if !allowed {
            let (has, needs) = (entry.mappable.word(), direction.word());
            let fix = if entry.mappable == Mappable::No {
                needs
            } else {
                "both"
            };
            let message = format!(
                "{address} has `pdo: {has}`, so no {} can carry it",
                needs.to_uppercase()
            );
            return Err(refuse(message).help(format!(
                "if the device allows it, state `pdo: {fix}` on the entry"
            )));
        }
        Ok(LayoutField { address, bits })
    }
}

/// The dummy entries that take up `bits`.
fn padding(mut bits: u8) -> Vec<LayoutField> {
    let mut fields = Vec::new();
    for (dummy, width) in [
        (DataType::U32, 32),
        (DataType::U16, 16),
        (DataType::U8, 8),
        (DataType::Bool, 1),
    ] {
        let address = Address::new(dummy.code(), 0);
        fields.extend((0..bits / width).map(|_| LayoutField {
            address,
            bits: width,
        }));
        bits %= width;
    }
    fields
}
