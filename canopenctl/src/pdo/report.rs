//! A node's PDOs, as text and as JSON.

use std::{fmt, time::Duration};

use canopen_codegen::{Description, printable};
use canopen_runtime::{Error, PdoConfig, PdoId, Transmission, typed::Mapping};
use serde::Serialize;

use crate::{pdo_table::field_name, table::Table};

#[derive(Serialize)]
pub struct Report {
    pub node: u8,
    pub name: Option<String>,
    pub as_planned: Option<bool>,
    pub pdos: Vec<Row>,
}

#[derive(Serialize)]
pub struct Row {
    direction: &'static str,
    number: u16,
    enabled: Option<bool>,
    cob_id: Option<u32>,
    extended: Option<bool>,
    no_rtr: Option<bool>,
    transmission: Option<u8>,
    inhibit_time_us: Option<u128>,
    event_timer_us: Option<u128>,
    bytes: Option<usize>,
    fields: Vec<Field>,
    pub error: Option<String>,
    pub differences: Vec<String>,
    #[serde(skip)]
    cells: [String; 7],
}

#[derive(Serialize)]
struct Field {
    index: u16,
    sub: u8,
    bits: u8,
    name: String,
}

fn name(description: &Description, field: &Mapping) -> String {
    field_name(
        Some(description),
        field.address,
        field.bits,
        field.is_padding(),
    )
}

/// The names of the mapped entries, with commas between them.
pub fn names(description: &Description, mapping: &[Mapping]) -> String {
    let names: Vec<_> = mapping
        .iter()
        .map(|field| name(description, field))
        .collect();
    names.join(", ")
}

fn when(config: &PdoConfig) -> String {
    let words = match (config.transmission, config.pdo) {
        (kind, PdoId::Receive(_)) if kind.is_synchronous() => "at SYNC".into(),
        (Transmission::OnEvent | Transmission::OnVendorEvent, PdoId::Receive(_)) => {
            "at once".into()
        }
        (Transmission::OnEvent | Transmission::OnVendorEvent, _) => "on event".into(),
        (_, PdoId::Receive(_)) => "reserved".into(),
        (Transmission::SyncOnChange, _) => "SYNC, if changed".into(),
        (Transmission::EverySync, _) => "each SYNC".into(),
        (Transmission::EveryNthSync(count), _) => format!("every {count} SYNCs"),
        (Transmission::SyncOnRequest | Transmission::OnRequest, _) => "on request".into(),
        _ => String::from("reserved"),
    };
    format!(
        "{} {words}",
        config.transmission.to_raw().unwrap_or_default()
    )
}

impl Row {
    pub fn new(pdo: PdoId, read: Result<&PdoConfig, &Error>, description: &Description) -> Self {
        let config = read.ok();
        let (direction, number) = match pdo {
            PdoId::Receive(number) => ("rpdo", number),
            PdoId::Transmit(number) => ("tpdo", number),
        };
        let mapping = config.map_or(&[][..], PdoConfig::mapping);
        let field = |field: &Mapping| Field {
            index: field.address.index,
            sub: field.address.sub,
            bits: field.bits,
            name: name(description, field),
        };
        let time = |time: Option<Duration>| match time.filter(|time| !time.is_zero()) {
            Some(time) => format!("{time:?}"),
            None => "-".into(),
        };
        let cells = config.map(|config| {
            [
                pdo.to_string(),
                if config.cob_id.is_enabled() {
                    "on"
                } else {
                    "off"
                }
                .into(),
                format!("{:?}", config.cob_id.can_id()),
                when(config),
                time(config.inhibit_time),
                time(config.event_timer),
                names(description, mapping),
            ]
        });
        let mut unknown = ["?"; 7].map(String::from);
        unknown[0] = pdo.to_string();
        Self {
            direction,
            number,
            enabled: config.map(|it| it.cob_id.is_enabled()),
            cob_id: config.map(|it| it.cob_id.can_id().raw()),
            extended: config.map(|it| it.cob_id.can_id().is_extended()),
            no_rtr: config.map(|it| !it.cob_id.allows_remote()),
            transmission: config.and_then(|it| it.transmission.to_raw()),
            inhibit_time_us: config.and_then(|it| Some(it.inhibit_time?.as_micros())),
            event_timer_us: config.and_then(|it| Some(it.event_timer?.as_micros())),
            bytes: config.map(PdoConfig::bytes),
            fields: mapping.iter().map(field).collect(),
            error: read.err().map(Error::to_string),
            differences: Vec::new(),
            cells: cells.unwrap_or(unknown),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.pdos.is_empty() {
            return write!(f, "node {} has no PDOs", self.node);
        }
        let mut table = Table::new([
            "PDO", "STATE", "COB-ID", "TYPE", "INHIBIT", "TIMER", "CARRIES",
        ]);
        let mut remarks = Vec::new();
        for row in &self.pdos {
            table.row(row.cells.clone());
            let all = row.error.iter().chain(&row.differences);
            remarks.extend(all.map(|text| format!("{}: {}", row.cells[0], printable(text))));
        }
        if self.as_planned == Some(true) {
            remarks.push("The PDOs are as the machine file plans them.".into());
        }
        match remarks.is_empty() {
            true => write!(f, "{table}"),
            false => write!(f, "{table}\n{}", remarks.join("\n")),
        }
    }
}
