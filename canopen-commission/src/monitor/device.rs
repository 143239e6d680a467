//! The description of each node, and its values in words.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use canopen_codegen::Loader;
use canopen_codegen::model::{Address, Description, Entry, ErrorHistory, Value};
use canopen_runtime::{DeviceInfo, NodeId};

use super::message::{Field, hex};
use crate::{Words, device_info, entry_name};

static STANDARD: LazyLock<Option<Description>> = LazyLock::new(|| {
    let loaded = Loader::new().load_text("standard.yaml", include_str!("standard.yaml"));
    loaded.ok().map(|loaded| loaded.description)
});
static NO_INFO: DeviceInfo = DeviceInfo::new("unknown device");

/// The devices by node id. The one under `None` stands for all others.
#[derive(Clone, Debug, Default)]
pub(super) struct Devices<'a>(BTreeMap<Option<NodeId>, Device<'a>>);

impl<'a> Devices<'a> {
    pub fn insert(&mut self, node: Option<NodeId>, description: &'a Description) {
        let device = Device {
            description: Some(description),
            info: device_info(description),
        };
        self.0.insert(node, device);
    }

    /// The nodes that have a description of their own.
    pub fn described_alone(&self) -> impl Iterator<Item = (NodeId, Device<'a>)> {
        self.0
            .iter()
            .filter_map(|(&node, &device)| Some((node?, device)))
    }

    pub fn of(&self, node: NodeId) -> Device<'a> {
        let known = self.0.get(&Some(node)).or(self.0.get(&None));
        known.copied().unwrap_or(Device {
            description: None,
            info: &NO_INFO,
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Device<'a> {
    pub description: Option<&'a Description>,
    pub info: &'static DeviceInfo,
}

impl<'a> Device<'a> {
    fn find(self, address: Address) -> Option<(&'a Description, &'a Entry)> {
        let within =
            |description: &'a Description| Some((description, description.entry(address)?));
        (self.description.and_then(within)).or_else(|| within(STANDARD.as_ref()?))
    }

    pub fn entry(self, address: Address) -> Option<&'a Entry> {
        Some(self.find(address)?.1)
    }

    /// `6041h:00 Statusword`, or the address alone.
    pub fn title(self, address: Address) -> String {
        match self.find(address) {
            Some((description, entry)) => format!("{address} {}", entry_name(description, entry)),
            None => address.to_string(),
        }
    }

    /// The value in `bytes`, which stay bytes unless they are of the entry's size.
    pub fn field(self, address: Address, bytes: &[u8]) -> Field {
        let mut field = Field {
            address,
            name: None,
            value: Value::Bytes(bytes.to_vec()),
            text: hex(bytes),
        };
        let Some((description, entry)) = self.find(address) else {
            return field;
        };
        field.name = Some(entry_name(description, entry));
        match Value::decode(bytes, entry.data_type) {
            None => field.text += &format!(", which is no {}", entry.data_type),
            Some(Value::Bytes(_)) => {}
            Some(value) => {
                let shown = Words::new(description, entry).show(&value);
                field.text = match (&value, self.meaning(address, &value)) {
                    (Value::Text(_), _) => quoted(&shown),
                    (_, Some(meaning)) if !shown.contains('(') => format!("{shown} ({meaning})"),
                    _ => shown,
                };
                field.value = value;
            }
        }
        field
    }

    /// What a number means through other parts of the description: a fault, or a mapped entry.
    fn meaning(self, address: Address, value: &Value) -> Option<String> {
        let number = u32::try_from(value.as_integer()?)
            .ok()
            .filter(|&n| n != 0)?;
        let numbered = self.description.is_some_and(|description| {
            description.communication.error_history == ErrorHistory::VendorNumbers
        });
        let diagnosis = || Some(self.info.diagnose(number as u16, None).to_string());
        let is_error_code = |axis: &canopen_runtime::cia402::AxisInfo| {
            address.index.checked_sub(axis.offset) == Some(0x603F)
        };
        match (address.index, address.sub) {
            (0x1003, 1..) if numbered => Some(self.info.fault_by_number(number)?.to_string()),
            (0x1003, 1..) => diagnosis(),
            (0x1016, _) if number >> 16 != 0 => Some(format!(
                "node {}, {} ms",
                (number >> 16) as u8,
                number as u16
            )),
            (0x1600..=0x17FF | 0x1A00..=0x1BFF, 1..) => {
                let number = self.info.pdo.decode_mapping(number);
                let (description, entry) =
                    self.find(Address::new((number >> 16) as u16, (number >> 8) as u8))?;
                Some(entry_name(description, entry))
            }
            _ if self.info.axes.iter().any(is_error_code) => diagnosis(),
            _ => None,
        }
    }
}

fn quoted(text: &str) -> String {
    match text.char_indices().nth(200) {
        Some((end, _)) => format!("\"{}\"... ({} bytes)", text.split_at(end).0, text.len()),
        None => format!("\"{text}\""),
    }
}
