//! The JSON that commands print.

use canopen_codegen::model::{LayoutField, PdoDirection, Value};
use canopen_codegen::{Diagnostic, printable};
use serde::{Serialize, Serializer};

use crate::{
    failure::{Failure, Outcome},
    output,
};

/// Prints `report` as one JSON document.
pub fn print(report: &impl Serialize) -> Outcome {
    let text = serde_json::to_string_pretty(report).map_err(Failure::error)?;
    output::stream(&(escape_controls(&text) + "\n")).map(drop)
}

/// JSON may hold DEL, the C1 controls and bidirectional marks as they are; a terminal must not.
pub fn escape_controls(json: &str) -> String {
    let mut escaped = String::with_capacity(json.len());
    for c in json.chars() {
        let mut buffer = [0; 4];
        let text = &*c.encode_utf8(&mut buffer);
        if c < '\x7F' || printable(text) == text {
            escaped.push(c);
        } else {
            escaped += &format!("\\u{:04x}", u32::from(c));
        }
    }
    escaped
}

/// A value as JSON: a number as a number; text, bytes in hex and `$NODEID+0x180` as a string.
pub struct JsonValue(pub Value);

impl Serialize for JsonValue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0 {
            Value::Integer(number) => serializer.serialize_i128(*number),
            Value::Real(real) if real.is_finite() => serializer.serialize_f64(*real),
            other => serializer.collect_str(other),
        }
    }
}

/// A warning or an error in a description.
#[derive(Serialize)]
pub struct Finding {
    code: &'static str,
    file: Option<String>,
    line: Option<usize>,
    message: String,
}

impl From<&Diagnostic> for Finding {
    fn from(found: &Diagnostic) -> Self {
        Self {
            code: found.code(),
            file: found.file().map(|file| file.display().to_string()),
            line: found.line(),
            message: found.message().into(),
        }
    }
}

/// One entry of a mapping.
#[derive(Serialize)]
pub struct Field {
    index: u16,
    sub: u8,
    bits: u8,
}

impl From<LayoutField> for Field {
    fn from(LayoutField { address, bits }: LayoutField) -> Self {
        Self {
            index: address.index,
            sub: address.sub,
            bits,
        }
    }
}

/// `rpdo` or `tpdo`.
pub fn direction(direction: PdoDirection) -> &'static str {
    match direction {
        PdoDirection::Rpdo => "rpdo",
        PdoDirection::Tpdo => "tpdo",
    }
}

/// A node's 1018h.
#[derive(Serialize)]
pub struct Identity {
    pub vendor_id: Option<u32>,
    pub product_code: Option<u32>,
    pub revision: Option<u32>,
    pub serial_number: Option<u32>,
}

impl From<canopen_runtime::Identity> for Identity {
    fn from(identity: canopen_runtime::Identity) -> Self {
        Self {
            vendor_id: identity.vendor_id,
            product_code: identity.product_code,
            revision: identity.revision,
            serial_number: identity.serial_number,
        }
    }
}
