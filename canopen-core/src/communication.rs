//! What a device can do on the bus, and its own ways of doing standard things.

use core::time::Duration;

use crate::Address;

/// Restrictions on a device's PDOs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PdoRules {
    /// The most entries in one PDO, padding included.
    pub max_entries: u8,
    /// Whether bit 30 of every PDO's COB-ID must be set.
    pub no_rtr_bit_required: bool,
    /// The transmission types that the device accepts; `None` for all.
    pub transmission_types: Option<&'static [u8]>,
    /// One count of the inhibit time.
    pub inhibit_time_unit: Duration,
    /// When mappings can change.
    pub remapping: Remapping,
    /// Whether a mapping entry has the length in its top byte, then the sub-index, and the index
    /// in its low half.
    pub mapping_reversed: bool,
}

impl PdoRules {
    /// No restriction beyond CiA 301.
    pub const STANDARD: Self = Self {
        max_entries: 64,
        no_rtr_bit_required: false,
        transmission_types: None,
        inhibit_time_unit: Duration::from_micros(100),
        remapping: Remapping::AnyState,
        mapping_reversed: false,
    };

    setters! {
        with_max_entries: max_entries = (u8);
        with_no_rtr_bit_required: no_rtr_bit_required = (bool);
        with_transmission_types: transmission_types = Some(&'static [u8]);
        with_inhibit_time_unit: inhibit_time_unit = (Duration);
        with_remapping: remapping = (Remapping);
        with_mapping_reversed: mapping_reversed = (bool);
    }

    /// What the device holds for `mapping`, which is in the order of CiA 301.
    pub const fn encode_mapping(&self, mapping: u32) -> u32 {
        let [high, low, sub, bits] = mapping.to_be_bytes();
        match self.mapping_reversed {
            true => u32::from_be_bytes([bits, sub, high, low]),
            false => mapping,
        }
    }

    /// The value `raw` of one of the device's mapping entries, in the order of CiA 301.
    ///
    /// Some devices set bit 7 of a length of 8, 16 or 32 to say that the value is signed. No frame
    /// holds that many bits, so it is cleared.
    pub const fn decode_mapping(&self, raw: u32) -> u32 {
        let [bits, sub, high, low] = raw.to_be_bytes();
        let mapping = match self.mapping_reversed {
            true => u32::from_be_bytes([high, low, sub, bits]),
            false => raw,
        };
        match mapping as u8 {
            0x88 | 0x90 | 0xA0 => mapping & !0x80,
            _ => mapping,
        }
    }

    /// Whether the device accepts this transmission type.
    pub fn allows_transmission_type(&self, transmission_type: u8) -> bool {
        self.transmission_types
            .is_none_or(|types| types.contains(&transmission_type))
    }
}

keyword_enum! {
    /// When a device lets its PDO mappings change.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Remapping {
        /// Whenever the PDO is switched off.
        #[default]
        AnyState: "any_state",
        /// Only in Pre-operational.
        PreOperational: "pre_operational",
        /// Never.
        Fixed: "fixed",
    }
}

keyword_enum! {
    /// What the low 16 bits of an entry of 1003h hold.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum ErrorHistory {
        /// Emergency codes, as CiA 301 has it.
        #[default]
        EmergencyCodes: "emergency_codes",
        /// The vendor's error numbers: [`Fault::number`](super::Fault::number).
        VendorNumbers: "vendor_numbers",
    }
}

/// One write: an entry and the bytes for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setting {
    /// The entry written.
    pub address: Address,
    /// The value, encoded in the entry's type.
    pub data: &'static [u8],
}

impl Setting {
    /// A write of `data` to `index:sub`.
    pub const fn new(index: u16, sub: u8, data: &'static [u8]) -> Self {
        Self {
            address: Address::new(index, sub),
            data,
        }
    }
}

/// Writes that make a device do something, and how to tell that it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Procedure {
    /// What to write, in order.
    pub writes: &'static [Setting],
    /// An entry that reads this value once the device is done.
    pub confirm: Option<Setting>,
    /// How long the device may take, where the description says.
    pub timeout: Option<Duration>,
}

impl Procedure {
    /// The standard way to store all parameters: "save" to 1010h:01.
    pub const STORE: Self = Self::new(&[Setting::new(0x1010, 1, b"save")]);
    /// The standard way to restore all defaults: "load" to 1011h:01.
    pub const RESTORE: Self = Self::new(&[Setting::new(0x1011, 1, b"load")]);

    /// A procedure that is done once these writes are answered.
    pub const fn new(writes: &'static [Setting]) -> Self {
        Self {
            writes,
            confirm: None,
            timeout: None,
        }
    }

    setters! {
        with_confirm: confirm = Some(Setting);
        with_timeout: timeout = Some(Duration);
    }
}

/// How to change a device's node id or bit rate by SDO.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BusSetting {
    /// The entry that takes the node id or the bit rate's code.
    pub entry: Address,
    /// The size of that entry in bytes.
    pub size: u8,
    /// The code for each bit rate; empty for the node id.
    pub codes: &'static [BitRateCode],
    /// How to store the new value; `None` for the device's way of storing parameters.
    pub store: Option<Procedure>,
    /// What makes it active.
    pub activation: Activation,
    /// What else the user must know, such as a switch that overrides it.
    pub note: Option<&'static str>,
}

impl BusSetting {
    /// A setting in the entry `index:sub` of `size` bytes.
    pub const fn new(index: u16, sub: u8, size: u8, activation: Activation) -> Self {
        Self {
            entry: Address::new(index, sub),
            size,
            codes: &[],
            store: None,
            activation,
            note: None,
        }
    }

    setters! {
        with_codes: codes = (&'static [BitRateCode]);
        with_store: store = Some(Procedure);
        with_note: note = Some(&'static str);
    }

    /// The code that selects this bit rate, if the device has it.
    pub fn code_for(&self, kbit_per_second: u32) -> Option<u32> {
        let mut rows = self.codes.iter();
        let row = rows.find(|row| row.kbit_per_second == kbit_per_second)?;
        Some(row.code)
    }
}

/// A device's own number for a bit rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitRateCode {
    /// The bit rate.
    pub kbit_per_second: u32,
    /// The value that selects it.
    pub code: u32,
}

impl BitRateCode {
    /// `code` selects `kbit_per_second`.
    pub const fn new(kbit_per_second: u32, code: u32) -> Self {
        Self {
            kbit_per_second,
            code,
        }
    }
}

keyword_enum! {
    /// What makes a stored node id or bit rate active.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Activation {
        /// An NMT reset of the node.
        ResetNode: "reset_node",
        /// Switching the device off and on.
        #[default]
        PowerCycle: "power_cycle",
    }
}
