//! Writing a description as YAML.

mod capability;
mod layout;
mod object;
mod simulation;

use layout::{Item, Pairs, spell};

use super::syntax::{MAX_BIT_RATE, VERSION, Vocabulary};
use crate::finish::{is_unlisted_inverter, listed_profile};
use crate::model::{
    Address, BitField, Description, EntryValue, EnumValue, Fault, LayoutField, NamedType, Note,
    PdoLayout, Preset, TypeKind,
};

const HEADER: &str = "\
# Written by canopen-codegen as a start for curating. `advisory_min` and `advisory_max` are
# only documented: rename them to `min` and `max` to have them enforced.
";

impl Description {
    /// The description as one YAML file that stands alone, with every object spelled out.
    ///
    /// Loading it gives the same description again, except that it names no variant. The same
    /// description always gives the same text.
    ///
    /// ```
    /// let eds = "[2000]\nParameterName=Flow\nDataType=0x0006\nAccessType=rw\nHighLimit=500";
    /// let loaded = canopen_codegen::Loader::new().load_text("pump.eds", eds)?;
    ///
    /// let yaml = loaded.description.to_yaml();
    /// assert!(yaml.contains("0x2000: {name: Flow, type: u16, access: rw, advisory_max: 500}"));
    /// # Ok::<(), canopen_codegen::Error>(())
    /// ```
    pub fn to_yaml(&self) -> String {
        let firmware = self.device.firmware.iter();
        let firmware = firmware.map(|name| Pairs::default().with("name", Item::text(name)).into());
        let types = (self.types.iter()).map(|(name, named)| (spell(name), named_type(named)));
        let presets = (self.presets.iter()).map(|own| (spell(&own.name), self.preset_keys(own)));
        let layouts = (self.layouts.iter()).map(|own| (spell(&own.name), self.layout_keys(own)));
        let file = Pairs::default()
            .with("version", Item::bare(VERSION))
            .with("name", Item::text(&self.name))
            .unless_empty("device", self.device_keys())
            .unless_empty("revisions", Item::list(firmware))
            .unless_empty("communication", self.communication_keys());
        let file = match &self.drive {
            Some(drive) => file.with("drive", self.drive_keys(drive)),
            None => file,
        };
        let file = file
            .unless_empty("types", types.collect::<Pairs>())
            .unless_empty("objects", self.object_keys())
            .unless_empty("remove", self.absent_counts())
            .unless_empty("faults", Item::list(self.faults.iter().map(fault)))
            .unless_empty("presets", presets.collect::<Pairs>())
            .unless_empty("pdo_layouts", layouts.collect::<Pairs>())
            .unless_empty("simulation", self.simulation_keys());
        format!("{HEADER}{}", file.document())
    }

    fn device_keys(&self) -> Pairs {
        let (device, node, identity) = (&self.device, &self.commissioning, self.identity);
        let hex = |number: Option<u32>| number.map(|number| format!("{number:#010X}"));
        let identity = Pairs::default()
            .bare("vendor_id", hex(identity.vendor_id))
            .bare("product_code", hex(identity.product_code))
            .bare("revision", hex(identity.revision));
        let has_plain_words = self.entries().all(|entry| entry.standard_type.is_none());
        let profile = match self.profile {
            // Stating the profile would give the words other types.
            Some(402) if is_unlisted_inverter(self) && has_plain_words => None,
            None if is_unlisted_inverter(self) => Some("none".into()),
            None if listed_profile(self).is_some() || self.drive.is_some() => Some("none".into()),
            profile => profile.map(|number| number.to_string()),
        };
        let dummies = self.dummy_usage.iter().map(|dummy| word(*dummy));
        Pairs::default()
            .text("vendor", &device.vendor)
            .text("product", &device.product)
            .text("order_code", &device.order_code)
            .text("description", &device.description)
            .text("manual", &device.manual)
            .bare("profile", profile)
            .unless_empty("identity", identity)
            .bare("node_id", node.node_id)
            .bare("bit_rate", node.bit_rate.filter(is_bit_rate))
            .text("node_name", &node.node_name)
            .bare("serial_number", hex(node.serial_number))
            .unless_empty("dummy_usage", Item::list(dummies))
    }

    fn preset_keys(&self, preset: &Preset) -> Pairs {
        Pairs::default()
            .text("description", &preset.description)
            .with("values", self.entry_values(&preset.values))
    }

    fn entry_values<'a>(&self, values: impl IntoIterator<Item = &'a EntryValue>) -> Pairs {
        let pair = |own: &EntryValue| {
            let value = object::value(self.entry(own.address), &own.value);
            (address(own.address), value)
        };
        values.into_iter().map(pair).collect()
    }

    fn layout_keys(&self, layout: &PdoLayout) -> Pairs {
        let field = |&LayoutField { address: at, bits }| {
            let width = self.entry(at).and_then(|entry| entry.data_type.bits());
            match bits > 1 && width == Some(bits) {
                true => Item::bare(address(at)),
                false => Pairs::default()
                    .with("entry", Item::bare(address(at)))
                    .with("bits", Item::bare(bits))
                    .into(),
            }
        };
        Pairs::default()
            .text("description", &layout.description)
            .with("direction", word(layout.direction))
            .with("entries", Item::list(layout.fields.iter().map(field)))
    }
}

/// A vendor's file may state a rate that no CAN bus has, and the format refuses one.
fn is_bit_rate(rate: &u32) -> bool {
    (1..=MAX_BIT_RATE).contains(rate)
}

fn address(Address { index, sub }: Address) -> String {
    match sub {
        0 => format!("{index:#06X}"),
        _ => format!("{index:#06X}:{sub}"),
    }
}

fn word(value: impl Vocabulary) -> Item {
    Item::bare(value.word())
}

/// The word for `value`, unless it is what a missing key means.
fn unusual<T: Vocabulary>(value: T, usual: T) -> Option<Item> {
    (value != usual).then(|| word(value))
}

fn note(note: &Option<Note>) -> Option<Pairs> {
    let note = note.as_ref()?;
    let keys = Pairs::default().with("reason", Item::text(&note.reason));
    Some(keys.text("section", &note.section))
}

/// A name alone, or with the `other` keys that it has.
fn named(name: &str, other: Pairs) -> Item {
    if other.0.is_empty() {
        return Item::text(name);
    }
    let mut keys = Pairs::default().with("name", Item::text(name));
    keys.0.extend(other.0);
    keys.into()
}

fn named_type(named: &NamedType) -> Pairs {
    let keys = Pairs::default().text("description", &named.description);
    match &named.kind {
        TypeKind::Enum(own) => keys.with("values", values(own)),
        TypeKind::Bits(fields) => keys.with("bits", fields.iter().map(bits).collect::<Pairs>()),
    }
}

fn values(values: &[EnumValue]) -> Pairs {
    let pair = |own: &EnumValue| {
        let other = Pairs::default()
            .text("description", &own.description)
            .flag("command", own.command);
        (own.value, named(&own.name, other))
    };
    values.iter().map(pair).collect()
}

fn bits(field: &BitField) -> (String, Item) {
    let first = u16::from(field.offset);
    let key = match field.width {
        0 | 1 => first.to_string(),
        width => format!("{first}..{}", first + u16::from(width) - 1),
    };
    let other = Pairs::default()
        .text("description", &field.description)
        .unless_empty("values", values(&field.values));
    (key, named(&field.name, other))
}

fn fault(fault: &Fault) -> Item {
    Pairs::default()
        .bare("code", fault.code.map(|code| format!("{code:#06X}")))
        .bare("vendor_byte", fault.vendor_byte)
        .bare("number", fault.number)
        .text("label", &fault.label)
        .with("name", Item::text(&fault.name))
        .text("description", &fault.description)
        .text("remedy", &fault.remedy)
        .maybe("corrected", note(&fault.corrected))
        .maybe("unverified", note(&fault.unverified))
        .into()
}
