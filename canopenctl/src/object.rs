//! From an OBJECT argument, and `--device` or `--type`, to an entry on a node.

use std::{ops::Range, sync::Arc};

use canopen_codegen::commissioning::lookup::find_group;
use canopen_codegen::model::{Access, Address, DataType, Description, Entry, Value};
use canopen_codegen::names::StandardNames;
use canopen_commission::{
    Error, Words, entry_name, find_entry, parse_address, profile_description, read_value,
    write_value,
};
use canopen_runtime::Node;

use crate::{
    bus::{Bus, Found, NodeArgs, ask_for_device},
    failure::{Failure, Outcome},
    output,
    signal::{self, Part},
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
}

/// The help text of an OBJECT argument.
pub const HELP: &str =
    "A name in the description, a standard name, a signal of the machine file, 0x6041 or 0x1018:2";

/// An entry on a node.
pub struct Object {
    pub node: Node,
    pub description: Arc<Description>,
    pub entry: Entry,
    /// Of a signal that is only some bits of an entry.
    part: Option<Part>,
}

impl Object {
    pub fn read(&self) -> Result<Value, Error> {
        match &self.part {
            Some(part) => part.read(&self.node),
            None => read_value(&self.node, &self.entry),
        }
    }

    pub fn write(&self, value: &Value) -> Result<(), Error> {
        match &self.part {
            Some(part) => part.write(&self.node, value),
            None => write_value(&self.node, &self.entry, value),
        }
    }

    /// The value in words. A part of an entry has none of the entry's.
    pub fn words(&self) -> Words<'_> {
        match self.part {
            Some(_) => Words::new(&self.description, &self.entry),
            None => Words::with_standard(&self.description, &self.entry),
        }
    }
}

/// Finds the entries that a user names on one node.
pub struct Finder<'a> {
    args: &'a ObjectArgs,
    bus: &'a Bus,
    reading: bool,
    /// What the node is, once that was needed.
    found: Option<(Found, Option<u16>)>,
    has_noted: bool,
}

impl ObjectArgs {
    /// On a node without a description the objects of CiA 301 are known, and for `reading` or with
    /// `--type` those of its profile too: a device's limits and units are its own.
    pub fn finder<'a>(&'a self, bus: &'a Bus, reading: bool) -> Finder<'a> {
        Finder {
            args: self,
            bus,
            reading,
            found: None,
            has_noted: false,
        }
    }
}

impl Finder<'_> {
    /// The entry that `object` names.
    pub fn entry(&mut self, object: &str) -> Outcome<Object> {
        if let Some((address, bits)) = self.signal(object)? {
            let mut found = self.entry(&address.to_string())?;
            if let Some(bits) = bits {
                let part = Part {
                    whole: found.entry,
                    bits,
                };
                (found.entry, found.part) = (part.as_entry(object), Some(part));
            }
            return Ok(found);
        }
        let (address, data_type) = (parse_address(object), self.args.data_type);
        let typed = |node, address, data_type| Object {
            node,
            description: Arc::default(),
            entry: Entry::new(address, "", data_type, Access::Rw),
            part: None,
        };
        if let (Some(address), Some(data_type)) = (address, data_type) {
            return Ok(typed(self.bare_node()?, address, data_type));
        }
        let (node, description, likely) = self.description(object)?;
        let (id, advice) = (node.id(), likely.as_deref().map(ask_for_device));
        let entry = find_entry(&description, object).map_err(|error| match (&advice, address) {
            (Some(advice), _) => Failure::error(format!(
                "node {id} is not recognised, and {error}\n{advice}\n--type reaches any index, \
                 such as 0x6041, without a description"
            )),
            (None, Some(_)) => Failure::error(format!(
                "{error}\n--type in place of --device reaches any index"
            )),
            (None, None) => error.into(),
        })?;
        if let Some(advice) =
            advice.filter(|_| entry.address.index >= 0x2000 && data_type.is_none())
            && !std::mem::replace(&mut self.has_noted, true)
        {
            output::message(format!(
                "note: node {id} is not recognised, so this goes by {} alone; {advice}",
                description.name
            ));
        }
        let standard = StandardNames::new(&description).find(object);
        if let Some(other) = standard.filter(|&other| other != entry.address) {
            let name = object.trim();
            output::message(format!(
                "note: `{name}` is this description's name for {}; `standard.{name}` is {other}",
                entry.address
            ));
        }
        Ok(match data_type {
            Some(data_type) => typed(node, entry.address, data_type),
            None => Object {
                node,
                entry: entry.clone(),
                description,
                part: None,
            },
        })
    }

    /// The readable entries of the record or array that `object` names, by its name or as
    /// `0x1018:all`. `None` if it names something else.
    pub fn record(&mut self, object: &str) -> Outcome<Option<Vec<Object>>> {
        let stated = object.trim().strip_suffix(":all").and_then(parse_address);
        let index = match stated {
            Some(address) => address.index,
            None if parse_address(object).is_some() || self.signal(object)?.is_some() => {
                return Ok(None);
            }
            None => {
                let (_, description, _) = self.description(object)?;
                let group = find_group(&description, object);
                match group.filter(|_| find_entry(&description, object).is_err()) {
                    Some(group) => group.index,
                    None => return Ok(None),
                }
            }
        };
        let at = |sub: u8| format!("{index:#06X}:{sub}");
        if self.args.data_type.is_none()
            && let (node, description, None) = self.description(&at(0))?
            && let Some(group) = description.objects.get(&index)
        {
            // Reading such an entry may do something, or take long.
            let is_harmless = |entry: &&Entry| {
                entry.access.is_readable()
                    && !entry.refuse_scan
                    && entry.data_type != DataType::Domain
            };
            let object = |entry: &Entry| Object {
                node: node.clone(),
                description: description.clone(),
                entry: entry.clone(),
                part: None,
            };
            let entries: Vec<_> = group
                .entries
                .iter()
                .filter(is_harmless)
                .map(object)
                .collect();
            if entries.is_empty() {
                return Err(Failure::error(format!(
                    "`{}` has no entry that is read without being named\nname one, as {}",
                    group.name,
                    at(1)
                )));
            }
            return Ok(Some(entries));
        }
        // Sub-index 0 is of its own type, and tells the last one. A record may have gaps.
        let first = self.entry(&at(1))?;
        let last: u8 = first.node.upload_as((index, 0))?;
        let others = (2..=last).filter_map(|sub| self.entry(&at(sub)).ok());
        Ok(Some([first].into_iter().chain(others).collect()))
    }

    fn signal(&self, name: &str) -> Outcome<Option<(Address, Option<Range<u32>>)>> {
        let (machine, id) = (self.bus.machine.as_deref(), self.args.node.id()?);
        Ok(machine.and_then(|machine| signal::find(machine, id, name)))
    }

    fn bare_node(&self) -> Outcome<Node> {
        Ok(self.bus.network.node(self.args.node.id()?)?)
    }

    /// The node's own description, or else what the standards say around `object` and the
    /// descriptions that the node looks like.
    fn description(
        &mut self,
        object: &str,
    ) -> Outcome<(Node, Arc<Description>, Option<Vec<String>>)> {
        let (Found { node, description }, profile) = match &mut self.found {
            Some(found) => found,
            none => {
                let found = self.args.node.find(self.bus)?;
                let may_ask = self.reading || self.args.data_type.is_some();
                let device_type = (may_ask && found.description.is_err())
                    .then(|| found.node.upload_as::<u32>((0x1000, 0)).ok());
                none.insert((found, device_type.flatten().map(|word| word as u16)))
            }
        };
        Ok(match description {
            Ok(own) => (node.clone(), own.clone(), None),
            Err(likely) => {
                let meant =
                    parse_address(object).or_else(|| StandardNames::address(*profile, object));
                let standard = profile_description(*profile, meant);
                (node.clone(), Arc::new(standard), Some(likely.clone()))
            }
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
