//! Reads a description back in the terms that a manual uses.

use std::ops::{RangeBounds, RangeInclusive};

use canopen_codegen::model::{Address, Entry, Mappable, PdoDirection, Role, TypeKind, Value};
use canopen_codegen::{Description, Loader};

/// Loads a bundled drive, with warnings as errors.
pub fn load(name: &str) -> Description {
    let drive = canopen_devices::description(name).expect("a bundled name");
    let mut loader = Loader::new().strict(true);
    if let Some(variant) = drive.variant {
        loader = loader.variant(variant);
    }
    match loader.load_text(drive.file_name, drive.yaml) {
        Ok(loaded) => loaded.description,
        Err(error) => panic!("{name}: {error}"),
    }
}

/// The address `2005` or `1018:03`, in hex.
pub fn at(text: &str) -> Address {
    let (index, sub) = text.split_once(':').unwrap_or((text, "0"));
    Address::new(
        u16::from_str_radix(index, 16).unwrap(),
        u8::from_str_radix(sub, 16).unwrap(),
    )
}

/// The entry at an address that must exist.
pub fn entry<'a>(description: &'a Description, address: &str) -> &'a Entry {
    description
        .entry(at(address))
        .unwrap_or_else(|| panic!("{} lacks {address}", description.name))
}

/// Checks rows of `address type access pdo min max default unit`, and reports all that differ.
///
/// `-` stands for nothing, and a scaled unit is written `10*ms`.
pub fn assert_entries(description: &Description, table: &str) {
    let mut wrong = Vec::new();
    for row in table.lines().filter(|row| !row.trim().is_empty()) {
        let cells: Vec<_> = row.split_whitespace().collect();
        let expected: Vec<_> = cells[1..].iter().map(|cell| in_decimal(cell)).collect();
        let found = columns(entry(description, cells[0]));
        if found != expected {
            wrong.push(format!("{} is {}", row.trim(), found.join(" ")));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// Checks rows as [`assert_entries`] does, and that each entry says why it departs from the print.
pub fn assert_corrected(description: &Description, table: &str) {
    assert_entries(description, table);
    let rows = table.lines();
    for address in rows.filter_map(|row| row.split_whitespace().next()) {
        assert!(entry(description, address).corrected.is_some(), "{address}");
    }
}

/// The addresses in a list such as `1000 2000..2004 6410:01..6410:12`, as ranges. An index
/// without a sub-index stands for the whole object.
pub fn ranges(list: &str) -> impl Iterator<Item = RangeInclusive<Address>> {
    list.split_whitespace().map(|item| {
        let (first, last) = item.split_once("..").unwrap_or((item, item));
        match last.contains(':') {
            true => at(first)..=at(last),
            false => at(first)..=Address::new(at(last).index, u8::MAX),
        }
    })
}

/// Checks that the objects among `indices` are exactly those of `list`.
pub fn assert_objects(description: &Description, indices: impl RangeBounds<u16>, list: &str) {
    let indices = description.objects.range(indices).map(|(index, _)| *index);
    let listed = ranges(list).flat_map(|run| run.start().index..=run.end().index);
    let [found, listed] = [indices.collect::<Vec<_>>(), listed.collect()];
    assert_eq!(format!("{found:04X?}"), format!("{listed:04X?}"));
}

fn in_decimal(cell: &str) -> String {
    match cell.strip_prefix("0x") {
        Some(hex) => u64::from_str_radix(hex, 16).unwrap().to_string(),
        None => cell.to_owned(),
    }
}

fn columns(entry: &Entry) -> Vec<String> {
    let number = |value: &Option<Value>| value.as_ref().map_or("-".into(), Value::to_string);
    let pdo = match entry.mappable {
        Mappable::No => "none",
        Mappable::Rpdo => "rpdo",
        Mappable::Tpdo => "tpdo",
        Mappable::Both => "both",
    };
    let unit = match &entry.unit {
        None => "-".into(),
        Some(unit) if unit.scale == 1.0 => unit.symbol.clone(),
        Some(unit) => format!("{}*{}", unit.scale, unit.symbol),
    };
    vec![
        entry.data_type.name().into(),
        entry.access.name().into(),
        pdo.into(),
        number(&entry.low),
        number(&entry.high),
        number(&entry.default),
        unit,
    ]
}

fn meaning<'a>(description: &'a Description, address: &str) -> &'a TypeKind {
    let name = entry(description, address).meaning.as_ref();
    &description.types[name.unwrap_or_else(|| panic!("{address} is a plain number"))].kind
}

/// The values of an entry's enum, lowest first.
pub fn values(description: &Description, address: &str) -> Vec<i128> {
    let TypeKind::Enum(values) = meaning(description, address) else {
        panic!("{address} is no enum");
    };
    let mut values: Vec<_> = values.iter().map(|value| value.value).collect();
    values.sort_unstable();
    values
}

/// The lowest bit and the name of each of an entry's flags and fields.
pub fn bits<'a>(description: &'a Description, address: &str) -> Vec<(u8, &'a str)> {
    let TypeKind::Bits(fields) = meaning(description, address) else {
        panic!("{address} has no bits");
    };
    let named = fields.iter().map(|field| (field.offset, &*field.name));
    named.collect()
}

/// Checks that the entries with a role are exactly those of `list`.
pub fn assert_role(description: &Description, role: Role, list: &str) {
    let entries = description.entries().filter(|e| e.role == Some(role));
    let found: Vec<_> = entries.map(|entry| entry.address).collect();
    let listed: Vec<_> = list.split_whitespace().map(at).collect();
    assert_eq!(found, listed, "{role:?}");
}

/// The default PDOs, sorted, each like `RPDO1 60400010 607A0020`.
pub fn pdos(description: &Description) -> Vec<String> {
    let mut rows = Vec::new();
    for pdo in description.default_pdos() {
        let direction = match pdo.direction {
            PdoDirection::Rpdo => "RPDO",
            PdoDirection::Tpdo => "TPDO",
        };
        let fields = pdo.fields.iter();
        let mapping: Vec<_> = fields
            .map(|field| format!("{:08X}", field.mapping()))
            .collect();
        rows.push(format!("{direction}{} {}", pdo.number, mapping.join(" ")));
    }
    rows.sort();
    rows
}
