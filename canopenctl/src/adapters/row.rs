//! One bus in the list.

use std::{fs, io, path::Path};

use serde::Serialize;

#[derive(Serialize)]
pub struct Row {
    /// The name for `--bus`.
    pub bus: String,
    pub kind: &'static str,
    pub description: Option<String>,
    pub state: Option<String>,
    /// In kbit/s.
    pub bit_rate: Option<serde_json::Number>,
    /// Whether the name opens only with a bit rate after it.
    pub needs_bit_rate: bool,
}

impl Row {
    pub fn new(kind: &'static str, bus: String, description: String) -> Self {
        Self {
            bus,
            kind,
            description: Some(description).filter(|text| !text.is_empty()),
            state: None,
            bit_rate: None,
            needs_bit_rate: false,
        }
    }
}

/// Puts `can2` before `can10`.
pub fn sorted(mut rows: Vec<Row>) -> Vec<Row> {
    rows.sort_by_cached_key(|Row { bus, .. }| {
        let stem = bus.trim_end_matches(|c: char| c.is_ascii_digit());
        (stem.to_owned(), bus.len(), bus.clone())
    });
    rows
}

/// Opens one of the folders in which Linux lists its devices.
pub fn devices(folder: &Path) -> io::Result<fs::ReadDir> {
    fs::read_dir(folder).map_err(|cause| {
        let reason = format!("cannot read {}: {cause}", folder.display());
        io::Error::new(cause.kind(), reason)
    })
}

/// One of the attributes of a device there.
pub fn attribute(device: &Path, name: &str) -> Option<String> {
    let text = fs::read_to_string(device.join(name)).ok()?;
    Some(text.trim().to_owned())
}
