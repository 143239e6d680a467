//! `canopenctl read`.

use canopen_codegen::model::{DataType, Value};
use canopen_commission::{Words, entry_name, read_value};
use serde::Serialize;

use crate::{
    failure::Outcome,
    json::{self, JsonValue},
    object::{Object, ObjectArgs, title},
    output,
};

/// Reads one entry of a node
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl read --bus can0 --node 1 statusword
  canopenctl read --bus can0 --node 16 --device isv2-can \"inertia ratio\"
  canopenctl read --bus can0 --node 2 --device epos4.eds homing_switch_speed
  canopenctl read --bus sim:tmcm-1240@1 --node 1 --type u32 0x1018:2

With --type only the bare value is printed.")]
pub struct Read {
    #[command(flatten)]
    object: ObjectArgs,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report {
    node: u8,
    index: u16,
    sub: u8,
    name: Option<String>,
    r#type: &'static str,
    value: JsonValue,
    meaning: Option<String>,
}

impl Read {
    pub fn run(self) -> Outcome {
        let Object {
            node,
            description,
            entry,
        } = self.object.resolve(true)?;
        self.object.node.warn(&node, &description)?;
        let value = as_typed(read_value(&node, &entry)?, entry.data_type);
        let words = Words::with_standard(&description, &entry);
        if self.json {
            json::print(&Report {
                node: node.id().get(),
                index: entry.address.index,
                sub: entry.address.sub,
                name: Some(entry_name(&description, &entry)).filter(|name| !name.is_empty()),
                r#type: entry.data_type.name(),
                meaning: words.meaning(&value),
                value: JsonValue(value),
            })
        } else if self.object.data_type.is_some() {
            output::line(value)
        } else {
            output::line(format!(
                "{} = {}",
                title(&description, &entry),
                words.show(&value)
            ))
        }
    }
}

/// An f32 with only the digits that it has, and a string as text even if it is not UTF-8.
pub fn as_typed(value: Value, data_type: DataType) -> Value {
    match (value, data_type) {
        (Value::Real(real), DataType::F32) => {
            Value::Real((real as f32).to_string().parse().unwrap_or(real))
        }
        (Value::Bytes(bytes), DataType::String) => {
            let latin_1 = bytes
                .into_iter()
                .take_while(|&byte| byte != 0)
                .map(char::from);
            Value::Text(latin_1.collect())
        }
        (value, _) => value,
    }
}
