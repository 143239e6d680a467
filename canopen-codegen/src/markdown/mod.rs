//! A description as a reference page.

mod capability;
mod dictionary;
mod page;

use page::{Page, cell, joined, text};

use crate::{
    model::{Description, EntryValue, Fault, Note, PdoDirection},
    names::Names,
    rust::docs::{self, escape, shown},
};

impl Description {
    /// The description as a reference page in GitHub's Markdown: the device, what it can do,
    /// every entry with its Rust name, its enums, bits, PDOs, presets and faults, and a list of
    /// all that is corrected or unverified.
    ///
    /// Text from the description stays text: it cannot add markup or HTML to the page.
    ///
    /// ```
    /// let eds = "[2000]\nParameterName=Flow <raw>\nDataType=0x0006\nAccessType=rw";
    /// let loaded = canopen_codegen::Loader::new().load_text("pump.eds", eds)?;
    ///
    /// let page = loaded.description.to_markdown();
    /// assert!(page.contains(r"| 2000h:00 | Flow \<raw\> | `FLOW_RAW` | u16 | rw |"));
    /// # Ok::<(), canopen_codegen::Error>(())
    /// ```
    pub fn to_markdown(&self) -> String {
        let names = Names::new(self);
        let mut page = Page::default();
        device(self, &mut page);
        page.list("Communication", capability::communication(self));
        page.list("Drive", capability::drive(self));
        doubts(self, &mut page);
        dictionary::objects(self, &names, &mut page);
        dictionary::types(self, &mut page);
        pdos(&names, &mut page);
        presets(self, &mut page);
        faults(self, &mut page);
        page.0
    }
}

fn device(description: &Description, page: &mut Page) {
    let (device, identity) = (&description.device, description.identity);
    let node = &description.commissioning;
    let title = [text(&device.product), escape(&description.name)];
    let title = title.iter().find(|title| !title.is_empty());
    page.heading(1, title.map_or("Device", String::as_str));
    page.paragraph(text(&device.description));
    let hex = |number: Option<u32>| cell(number.map(|number| format!("{number:08X}h")));
    let rows = [
        ("Vendor", text(&device.vendor)),
        ("Order code", text(&device.order_code)),
        ("Variant", text(&device.variant)),
        ("Firmware", text(&device.firmware)),
        ("Manual", text(&device.manual)),
        (
            "Profile",
            cell(description.profile.map(|n| format!("CiA {n}"))),
        ),
        ("Vendor id", hex(identity.vendor_id)),
        ("Product code", hex(identity.product_code)),
        ("Revision", hex(identity.revision)),
        ("Serial number", hex(node.serial_number)),
        ("Node name", text(&node.node_name)),
        ("Node id", cell(node.node_id)),
        (
            "Bit rate",
            cell(node.bit_rate.map(|n| format!("{n} kbit/s"))),
        ),
        ("Entries", description.entries().count().to_string()),
    ];
    let rows = rows.into_iter().filter(|(_, value)| !value.is_empty());
    let rows = rows.map(|(label, value)| [label.into(), value]);
    page.table(["Property", "Value"], rows.collect());
}

/// What a reader should check first. Items that share a note share its row.
fn doubts(description: &Description, page: &mut Page) {
    let entries = description.entries();
    let entries = entries.map(|own| (own.address.to_string(), &own.corrected, &own.unverified));
    let faults = description.faults.iter();
    let faults = faults.map(|own| (fault_title(own), &own.corrected, &own.unverified));
    let (corrected, unverified): (Vec<_>, Vec<_>) = (entries.chain(faults))
        .map(|(item, corrected, unverified)| ((item.clone(), corrected), (item, unverified)))
        .unzip();
    for (heading, items) in [("Corrected", corrected), ("Unverified", unverified)] {
        let mut positions = std::collections::HashMap::new();
        let mut rows: Vec<[String; 3]> = Vec::new();
        for (item, note) in items {
            let Some(Note { reason, section }) = note else {
                continue;
            };
            let position = *positions.entry((reason, section)).or_insert(rows.len());
            match rows.get_mut(position) {
                Some([items, ..]) => *items += &format!(", {item}"),
                None => rows.push([item, escape(reason), text(section)]),
            }
        }
        page.section(heading, ["Item", "Reason", "Manual section"], rows);
    }
}

fn fault_title(fault: &Fault) -> String {
    format!("fault {}", escape(&fault.name))
}

fn pdos(names: &Names, page: &mut Page) {
    let rows = names.pdos().iter().map(|pdo| {
        let kind = match pdo.direction {
            PdoDirection::Rpdo => "RPDO",
            PdoDirection::Tpdo => "TPDO",
        };
        let fields = pdo.fields.iter().map(|(field, name)| match name {
            Some(name) => format!("{} `{name}` ({})", field.address, field.bits),
            None => format!("padding ({})", field.bits),
        });
        [
            format!("`{}`", pdo.name),
            pdo.number
                .map_or(format!("any {kind}"), |n| format!("{kind} {n}")),
            joined(fields, ", "),
            text(&pdo.description),
        ]
    });
    let head = ["Rust", "PDO", "Fields (bits)", "Description"];
    page.section("PDOs", head, rows.collect());
}

fn assignments<'a>(values: impl IntoIterator<Item = &'a EntryValue>) -> String {
    let one = |own: &EntryValue| format!("{} = {}", own.address, shown(&own.value));
    joined(values.into_iter().map(one), ", ")
}

fn presets(description: &Description, page: &mut Page) {
    let rows = (description.presets.iter()).map(|own| {
        [
            escape(&own.name),
            text(&own.description),
            assignments(&own.values),
        ]
    });
    page.section("Presets", ["Name", "Description", "Writes"], rows.collect());
}

fn faults(description: &Description, page: &mut Page) {
    let rows = description.faults.iter().map(|fault| {
        let notes = docs::notes(fault.corrected.as_ref(), fault.unverified.as_ref());
        [
            cell(fault.code.map(|code| format!("{code:04X}h"))),
            cell(fault.vendor_byte),
            cell(fault.number),
            text(&fault.label),
            escape(&fault.name),
            joined([text(&fault.description)].into_iter().chain(notes), " "),
            text(&fault.remedy),
        ]
    });
    let head = [
        "Code",
        "Vendor byte",
        "Number",
        "Label",
        "Name",
        "Description",
        "Remedy",
    ];
    page.section("Faults", head, rows.collect());
}
