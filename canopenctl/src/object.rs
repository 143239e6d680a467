//! From an OBJECT argument, and `--device` or `--type`, to an entry on a node.

use std::sync::Arc;

use canopen_codegen::model::{Access, DataType, Description, Entry};
use canopen_codegen::names::StandardNames;
use canopen_commission::{entry_name, find_entry, parse_address, profile_description};
use canopen_runtime::Node;

use crate::{
    bus::{Found, NodeArgs, ask_for_device},
    failure::{Failure, Outcome},
    output,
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
    /// A name in the description, a standard name, 0x6041 or 0x1018:2
    object: String,
}

/// An entry on a node.
pub struct Object {
    pub node: Node,
    pub description: Arc<Description>,
    pub entry: Entry,
}

impl ObjectArgs {
    /// The entry. On a node without a description the objects of CiA 301 are known, and for
    /// `reading` or with `--type` those of its profile too: a device's limits and units are its own.
    pub fn resolve(&self, reading: bool) -> Outcome<Object> {
        let bus = self.node.bus.open()?;
        let address = parse_address(&self.object);
        let typed = |node, address, data_type| Object {
            node,
            description: Arc::default(),
            entry: Entry::new(address, "", data_type, Access::Rw),
        };
        if let (Some(address), Some(data_type)) = (address, self.data_type) {
            return Ok(typed(
                bus.network.node(self.node.id()?)?,
                address,
                data_type,
            ));
        }
        let Found { node, description } = self.node.find(&bus)?;
        let description = description.or_else(|likely| {
            let device_type = || node.upload_as((0x1000, 0)).ok();
            let device_type = (reading || self.data_type.is_some())
                .then(device_type)
                .flatten();
            let profile = device_type.map(|word: u32| word as u16);
            let meant = address.or_else(|| StandardNames::address(profile, &self.object));
            let standard = profile_description(profile, meant);
            let (id, advice) = (node.id(), ask_for_device(&likely));
            match find_entry(&standard, &self.object) {
                Ok(entry) if entry.address.index < 0x2000 || self.data_type.is_some() => {}
                Ok(_) => output::message(format!(
                    "note: node {id} is not recognised, so this goes by {} alone; {advice}",
                    standard.name
                )),
                Err(error) => {
                    return Err(Failure::error(format!(
                        "node {id} is not recognised, and {error}\n{advice}\n--type reaches any \
                         index, such as 0x6041, without a description"
                    )));
                }
            }
            Ok(Arc::new(standard))
        })?;
        let entry = find_entry(&description, &self.object).map_err(|error| match address {
            Some(_) => Failure::error(format!(
                "{error}\n--type in place of --device reaches any index"
            )),
            None => error.into(),
        })?;
        let standard = StandardNames::new(&description).find(&self.object);
        if let Some(other) = standard.filter(|&other| other != entry.address) {
            let name = self.object.trim();
            output::message(format!(
                "note: `{name}` is this description's name for {}; `standard.{name}` is {other}",
                entry.address
            ));
        }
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
