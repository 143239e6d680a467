//! From an OBJECT argument, and `--device` or `--type`, to an entry on a node.

use std::sync::Arc;

use canopen_codegen::model::{Access, DataType, Description, Entry};
use canopen_commission::{entry_name, find_entry, parse_address, standard_object};
use canopen_runtime::Node;

use crate::{
    bus::{Found, NodeArgs, ask_for_device},
    failure::{Failure, Outcome},
};

/// The arguments that `read` and `write` share.
#[derive(clap::Args)]
pub struct ObjectArgs {
    #[command(flatten)]
    pub node: NodeArgs,
    /// The type, in place of a description: bool, u8 to u64, i8 to i64, f32, f64, string, unicode,
    /// octets, domain, time_of_day or time_difference
    #[arg(long = "type", value_name = "TYPE", value_parser = data_type, conflicts_with = "device")]
    pub data_type: Option<DataType>,
    /// A name, 0x6041 or 0x1018:2
    object: String,
}

/// An entry on a node.
pub struct Object {
    pub node: Node,
    pub description: Arc<Description>,
    pub entry: Entry,
}

impl ObjectArgs {
    pub fn resolve(&self) -> Outcome<Object> {
        let bus = self.node.bus.open()?;
        let address = parse_address(&self.object);
        let typed = |node, address, data_type| Object {
            node,
            description: Arc::default(),
            entry: Entry::new(address, "", data_type, Access::Rw),
        };
        if let (Some(address), Some(data_type)) = (address, self.data_type) {
            return Ok(typed(bus.network.node(self.node.node)?, address, data_type));
        }
        let Found { node, description } = self.node.find(&bus)?;
        let description = description.or_else(|likely| {
            let standard = address.and_then(standard_object).map(Arc::new);
            standard.ok_or_else(|| {
                Failure::error(format!(
                    "node {} is not recognised, so nothing is known of `{}`\n{}\nor give an index \
                     such as 0x6041 with --type",
                    node.id(),
                    self.object,
                    ask_for_device(&likely)
                ))
            })
        })?;
        let entry = find_entry(&description, &self.object).map_err(|error| match address {
            Some(_) => Failure::error(format!(
                "{error}\n--type in place of --device reaches any index"
            )),
            None => error.into(),
        })?;
        Ok(match self.data_type {
            Some(data_type) => typed(node, entry.address, data_type),
            None => Object {
                node,
                entry: entry.clone(),
                description,
            },
        })
    }
}

/// An entry's name and address, as far as they are known.
pub fn title(description: &Description, entry: &Entry) -> String {
    match entry_name(description, entry) {
        name if name.is_empty() => entry.address.to_string(),
        name => format!("{name} ({})", entry.address),
    }
}

fn data_type(text: &str) -> Result<DataType, String> {
    DataType::from_name(&text.to_ascii_lowercase()).ok_or_else(|| {
        let names: Vec<_> = DataType::ALL.iter().map(|known| known.name()).collect();
        format!("the types are {}", names.join(", "))
    })
}
