//! A description, made ready to be searched and shown many times a second.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use canopen_codegen::commissioning::settings::axis_offsets;
use canopen_codegen::model::{Address, Description, Entry};
use canopen_codegen::names::StandardNames;
use canopen_commission::{Words, device_info, entry_name, profile_description};
use canopen_runtime::{DeviceInfo, cia402::AxisInfo};

use crate::drive_status;

/// The controlword, the mode, the targets and their offsets: by these a drive is made to move.
const COMMANDS: [u16; 10] = [
    0x6040, 0x6042, 0x6060, 0x6071, 0x607A, 0x60B0, 0x60B1, 0x60B2, 0x60C1, 0x60FF,
];
const STATUSWORD: u16 = 0x6041;

/// One kind of node. Like its [`DeviceInfo`], it lives as long as the program.
pub struct Device {
    pub description: &'static Description,
    pub info: &'static DeviceInfo,
    /// Whether it has only what the standards say, as nothing describes the node.
    pub is_generic: bool,
    /// In the order of their address.
    pub items: Vec<Item>,
    pub axes: Vec<AxisEntries>,
    /// Those of its axes, also where its file does not say that it is a drive.
    pub statuswords: BTreeSet<Address>,
}

/// An entry of a device.
pub struct Item {
    pub entry: &'static Entry,
    pub name: String,
    /// Its addresses and names, in lower case.
    searched: String,
    description: &'static Description,
    words: OnceLock<Words<'static>>,
}

/// Where an axis tells what it does.
#[derive(Clone, Copy)]
pub struct AxisEntries {
    pub info: &'static AxisInfo,
    pub status: Option<Address>,
    pub mode: Option<Address>,
    pub position: Option<Address>,
    pub velocity: Option<Address>,
    pub error_code: Option<Address>,
    pub homed: Option<Address>,
}

impl Device {
    fn new(description: Arc<Description>, is_generic: bool) -> Self {
        let description: &'static Description = Box::leak(Box::new(description));
        let standard = StandardNames::new(description);
        let item = |entry: &'static Entry| {
            let (name, address) = (entry_name(description, entry), entry.address);
            let other = standard.entry(address).map(|name| name.path());
            let searched = format!(
                "{address} {:#06x}:{} {name} {}",
                address.index,
                address.sub,
                other.unwrap_or_default()
            );
            Item {
                entry,
                name,
                searched: searched.to_lowercase(),
                description,
                words: OnceLock::new(),
            }
        };
        let info = device_info(description);
        let axes: Vec<_> = info.axes.iter().map(AxisEntries::new).collect();
        let likely = axis_offsets(description).map(|offset| Address::new(STATUSWORD + offset, 0));
        Self {
            description,
            info,
            is_generic,
            items: description.entries().map(item).collect(),
            statuswords: likely
                .chain(axes.iter().filter_map(|axis| axis.status))
                .collect(),
            axes,
        }
    }

    pub fn item(&self, address: Address) -> Option<&Item> {
        let place = (self.items).binary_search_by_key(&address, |item| item.entry.address);
        self.items.get(place.ok()?)
    }

    /// The entries whose address or names hold every word of `text`.
    pub fn search(&self, text: &str) -> Vec<&Item> {
        let text = text.to_lowercase();
        let fits = |item: &&Item| text.split_whitespace().all(|it| item.searched.contains(it));
        self.items.iter().filter(fits).collect()
    }

    /// Whether writing the entry at `address` can start a motion.
    pub fn is_command(&self, address: Address) -> bool {
        let offsets = self
            .statuswords
            .iter()
            .filter_map(|it| it.index.checked_sub(STATUSWORD));
        let mut indices = offsets.filter_map(|offset| address.index.checked_sub(offset));
        indices.any(|index| COMMANDS.contains(&index))
    }
}

impl Item {
    pub fn words(&self) -> &Words<'static> {
        (self.words).get_or_init(|| Words::with_standard(self.description, self.entry))
    }
}

impl AxisEntries {
    fn new(info: &'static AxisInfo) -> Self {
        let find = |index| {
            let entry = drive_status::entry(info, index).filter(|entry| entry.readable);
            entry.map(|entry| entry.address)
        };
        Self {
            info,
            status: find(STATUSWORD),
            mode: find(0x6061),
            position: find(0x6064).or_else(|| find(0x6063)),
            velocity: find(0x606C).or_else(|| find(0x6044)),
            error_code: find(0x603F),
            homed: info.homed.map(|flag| flag.entry),
        }
    }
}

/// The devices met so far. Each is made once, however many nodes it is and however often they
/// are identified.
#[derive(Default)]
pub struct Devices(Mutex<Vec<&'static Device>>);

impl Devices {
    pub fn described(&self, description: Arc<Description>) -> &'static Device {
        self.find(description, false)
    }

    /// What the standards say of a node with this profile.
    pub fn generic(&self, profile: Option<u16>) -> &'static Device {
        self.find(Arc::new(profile_description(profile, None)), true)
    }

    fn find(&self, description: Arc<Description>, is_generic: bool) -> &'static Device {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let is_it =
            |known: &Description| std::ptr::eq(known, &*description) || *known == *description;
        if let Some(known) = all.iter().find(|known| is_it(known.description)) {
            return known;
        }
        let new = Box::leak(Box::new(Device::new(description, is_generic)));
        all.push(new);
        new
    }
}
