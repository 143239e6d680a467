//! The tables of entries, enums and bits.

use super::page::{Page, cell, joined, text};
use crate::{
    model::{Description, Entry, EnumValue, Mappable, Object, ObjectKind, Role, TypeKind, Value},
    names::Names,
    rust::docs::{self, escape, shown},
};

const COLUMNS: usize = 13;
const HEAD: [&str; COLUMNS] = [
    "Entry",
    "Name",
    "Rust",
    "Type",
    "Access",
    "PDO",
    "Default",
    "Configured",
    "Min",
    "Max",
    "One count",
    "Notes",
    "Manual section",
];

pub(super) fn objects(description: &Description, names: &Names, page: &mut Page) {
    for (heading, indices) in [
        ("Communication objects", 0..=0x1FFF),
        ("Vendor objects", 0x2000..=0x5FFF),
        ("Profile objects", 0x6000..=0x9FFF),
        ("Other objects", 0xA000..=0xFFFF),
    ] {
        let mut rows = Vec::new();
        for (_, object) in description.objects.range(indices) {
            rows.extend(group(object, names));
            rows.extend(object.entries.iter().map(|own| entry(own, names)));
        }
        page.section(heading, HEAD, rows);
    }
}

fn group(object: &Object, names: &Names) -> Option<[String; COLUMNS]> {
    let kind = match object.kind {
        ObjectKind::Variable => return None,
        ObjectKind::Array => "array",
        ObjectKind::Record => "record",
    };
    let mut row = <[String; COLUMNS]>::default();
    let [index, name, rust, data_type, .., notes, _] = &mut row;
    *index = format!("**{:04X}h**", object.index);
    *name = escape(&object.name);
    *rust = cell(
        names
            .group(object.index)
            .map(|own| format!("`{}`", own.module)),
    );
    *data_type = kind.into();
    *notes = text(&object.description);
    Some(row)
}

fn entry(entry: &Entry, names: &Names) -> [String; COLUMNS] {
    let pdo = match entry.mappable {
        Mappable::No => "",
        Mappable::Rpdo => "RPDO",
        Mappable::Tpdo => "TPDO",
        Mappable::Both => "both",
    };
    let limit = |value: &Option<Value>, enforced| {
        let remark = if enforced { "" } else { " (advice)" };
        cell(value.as_ref().map(|value| shown(value) + remark))
    };
    let unit = entry.unit.as_ref();
    let role = entry.role.and_then(|role| match role {
        Role::Setting => None,
        Role::Command => Some("A write is a command."),
        Role::SetPoint => Some("A set-point."),
        Role::NodeId => Some("Changes the node id."),
        Role::BitRate => Some("Changes the bit rate."),
        Role::Calibration => Some("Fitted to each unit at the factory."),
    });
    let meaning = entry.meaning.as_deref().map(escape);
    let meaning = meaning.map(|name| format!("See {name} under Values and bits."));
    let notes = [text(&entry.description), cell(meaning), cell(role)]
        .into_iter()
        .chain(docs::conditions(entry))
        .chain(docs::notes(
            entry.corrected.as_ref(),
            entry.unverified.as_ref(),
        ));
    [
        entry.address.to_string(),
        escape(&entry.name),
        cell(
            names
                .entry(entry.address)
                .map(|own| format!("`{}`", own.path())),
        ),
        entry.data_type.to_string(),
        entry.access.to_string(),
        pdo.into(),
        cell(entry.default.as_ref().map(shown)),
        cell(entry.configured.as_ref().map(shown)),
        limit(&entry.low, entry.low_enforced),
        limit(&entry.high, entry.high_enforced),
        cell(unit.map(|unit| escape(&format!("{} {}", unit.scale, unit.symbol)))),
        joined(notes, " "),
        text(&entry.section),
    ]
}

pub(super) fn types(description: &Description, page: &mut Page) {
    if !description.types.is_empty() {
        page.heading(2, "Values and bits");
    }
    for (name, named) in &description.types {
        page.heading(3, &escape(name));
        page.paragraph(text(&named.description));
        match &named.kind {
            TypeKind::Enum(values) => {
                let rows = (values.iter()).map(|own| {
                    [
                        own.value.to_string(),
                        escape(&own.name),
                        text(&own.description),
                    ]
                });
                page.table(["Value", "Name", "Description"], rows.collect());
            }
            TypeKind::Bits(fields) => {
                let rows = fields.iter().map(|field| {
                    let first = u16::from(field.offset);
                    let bits = match field.width {
                        0 | 1 => first.to_string(),
                        width => format!("{first} to {}", first + u16::from(width) - 1),
                    };
                    let values = joined(field.values.iter().map(field_value), "; ");
                    [bits, escape(&field.name), text(&field.description), values]
                });
                page.table(["Bits", "Name", "Description", "Values"], rows.collect());
            }
        }
    }
}

fn field_value(value: &EnumValue) -> String {
    let name = format!("{} = {}", value.value, escape(&value.name));
    joined([name, text(&value.description)], ": ")
}
