//! The whole of a device.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    Address, Communication, DataType, Drive, Entry, EntryValue, NamedType, Note, Object, Simulation,
};

/// Everything known about one kind of device, in one firmware revision.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Description {
    /// A short name: the YAML's `name`, or else the file's stem.
    pub name: String,
    /// Who makes it and what it is called.
    pub device: Nameplate,
    /// What a node must report in 1018h to be this device.
    pub identity: ExpectedIdentity,
    /// The device profile, such as 402: from the YAML, or else from 1000h.
    pub profile: Option<u16>,
    /// The node id and bit rate: a DCF's, or the factory's in YAML.
    pub commissioning: Commissioning,
    /// The object dictionary, by index.
    pub objects: BTreeMap<u16, Object>,
    /// The types that an RPDO may map as padding.
    pub dummy_usage: BTreeSet<DataType>,
    /// What it can do on the bus.
    pub communication: Communication,
    /// What the YAML states about it as a CiA 402 drive. See [`Description::axes`].
    pub drive: Option<Drive>,
    /// Enums and bits, by the name that [`Entry::meaning`] uses.
    pub types: BTreeMap<String, NamedType>,
    /// What its emergencies mean.
    pub faults: Vec<Fault>,
    /// Named sets of parameters.
    pub presets: Vec<Preset>,
    /// PDO layouts beside the default ones.
    pub layouts: Vec<PdoLayout>,
    /// What only the simulator needs.
    pub simulation: Simulation,
}

impl Description {
    /// Every entry, in the order of its address.
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.objects.values().flat_map(|object| &object.entries)
    }

    /// The entry at `address`.
    pub fn entry(&self, address: Address) -> Option<&Entry> {
        self.objects.get(&address.index)?.entry(address.sub)
    }

    /// The entry at `address`, to change.
    pub fn entry_mut(&mut self, address: Address) -> Option<&mut Entry> {
        self.objects.get_mut(&address.index)?.entry_mut(address.sub)
    }
}

/// Who makes a device and what it is called.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Nameplate {
    /// The vendor's name.
    pub vendor: Option<String>,
    /// The product's name.
    pub product: Option<String>,
    /// The vendor's order code.
    pub order_code: Option<String>,
    /// What it is.
    pub description: Option<String>,
    /// The title of the manual that sections refer to.
    pub manual: Option<String>,
    /// The variant that was picked from a YAML file with several.
    pub variant: Option<String>,
    /// The firmware revision that was picked from a YAML file with several.
    pub firmware: Option<String>,
}

/// The parts of 1018h that a description is sure of. Unknown parts are not checked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ExpectedIdentity {
    /// 1018h:01.
    pub vendor_id: Option<u32>,
    /// 1018h:02.
    pub product_code: Option<u32>,
    /// 1018h:03; the upper 16 bits are the major revision.
    pub revision: Option<u32>,
}

/// Where one device stands on its bus.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Commissioning {
    /// The node id.
    pub node_id: Option<u8>,
    /// The bit rate in kbit/s.
    pub bit_rate: Option<u32>,
    /// The name given to the node.
    pub node_name: Option<String>,
    /// The serial number of the device.
    pub serial_number: Option<u32>,
}

/// One row of a fault table.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Fault {
    /// The emergency code; `None` for a fault that sends no emergency.
    pub code: Option<u16>,
    /// The emergency's first vendor byte, where one code has several meanings.
    pub vendor_byte: Option<u8>,
    /// The vendor's error number.
    pub number: Option<u32>,
    /// What the manual or the display calls it, such as `Er0A0`.
    pub label: Option<String>,
    /// What happened, in a few words.
    pub name: String,
    /// The cause.
    pub description: Option<String>,
    /// What to do about it.
    pub remedy: Option<String>,
    /// Why it departs from what the manual prints.
    pub corrected: Option<Note>,
    /// What about it no source settles.
    pub unverified: Option<Note>,
}

/// A named set of parameters.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Preset {
    /// Its name, as the source gives it.
    pub name: String,
    /// When to use it.
    pub description: Option<String>,
    /// What to write, in order.
    pub values: Vec<EntryValue>,
}

/// The direction of a PDO, seen from the device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PdoDirection {
    /// The device receives it.
    Rpdo,
    /// The device transmits it.
    Tpdo,
}

/// What one PDO carries: at most 64 bits, lowest bit first.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PdoLayout {
    /// Its name, as the source gives it.
    pub name: String,
    /// What it is for.
    pub description: Option<String>,
    /// Who sends it.
    pub direction: PdoDirection,
    /// Its fields.
    pub fields: Vec<LayoutField>,
}

impl PdoLayout {
    /// A layout with no description.
    pub fn new(name: impl Into<String>, direction: PdoDirection, fields: Vec<LayoutField>) -> Self {
        Self {
            name: name.into(),
            description: None,
            direction,
            fields,
        }
    }
}

/// One entry of a PDO mapping.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LayoutField {
    /// The mapped entry, or for padding the code of a data type as the index.
    pub address: Address,
    /// How many of its bits are mapped.
    pub bits: u8,
}

impl LayoutField {
    /// The field that a value of a mapping object stands for.
    pub const fn from_mapping(mapping: u32) -> Self {
        let [high, low, sub, bits] = mapping.to_be_bytes();
        Self {
            address: Address::new(u16::from_be_bytes([high, low]), sub),
            bits,
        }
    }

    /// The value in a mapping object.
    pub const fn mapping(self) -> u32 {
        let [high, low] = self.address.index.to_be_bytes();
        u32::from_be_bytes([high, low, self.address.sub, self.bits])
    }

    /// Whether this is a dummy entry, which only takes up room.
    pub const fn is_padding(self) -> bool {
        self.address.index < 0x20
    }
}
