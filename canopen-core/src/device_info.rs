//! What a description says about a device. Generated code holds it as a constant.

use super::{BusSetting, Diagnosis, ErrorHistory, Fault, PdoRules, Procedure};
use crate::cia402::AxisInfo;

/// What a description says about a device, beyond its entries.
///
/// ```
/// # use canopen_core::{DeviceInfo, Fault, PdoRules};
///
/// const INFO: DeviceInfo = DeviceInfo::new("Stepper")
///     .with_pdo(PdoRules::STANDARD.with_max_entries(3))
///     .with_faults(&[Fault::new("Stall").with_code(0xFF01).with_vendor_byte(2)]);
///
/// assert_eq!(INFO.diagnose(0xFF01, Some(2)).to_string(), "FF01h: Stall");
/// assert_eq!(INFO.diagnose(0x8611, None).to_string(), "8611h: following error");
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DeviceInfo {
    /// The device's name in messages.
    pub name: &'static str,
    /// The firmware revision, where the description tells several apart.
    pub firmware: Option<&'static str>,
    /// What a node must report in 1018h to be this device.
    pub identity: ExpectedIdentity,
    /// The device profile, such as 402.
    pub profile: Option<u16>,
    /// What its emergencies and error numbers mean.
    pub faults: &'static [Fault],
    /// What 1003h holds.
    pub error_history: ErrorHistory,
    /// Whether it has SDO block transfer; `None` when unknown.
    pub sdo_block: Option<bool>,
    /// Restrictions on its PDOs.
    pub pdo: PdoRules,
    /// How to store its parameters.
    pub store: Procedure,
    /// How to restore its defaults.
    pub restore: Procedure,
    /// Whether LSS can change its node id and bit rate.
    pub lss: bool,
    /// How to change its node id by SDO.
    pub node_id: Option<BusSetting>,
    /// How to change its bit rate by SDO.
    pub bit_rate: Option<BusSetting>,
    /// Its CiA 402 axes.
    pub axes: &'static [AxisInfo],
}

impl DeviceInfo {
    /// A device of unknown identity that follows CiA 301 in everything.
    pub const fn new(name: &'static str) -> Self {
        Self {
            name,
            firmware: None,
            identity: ExpectedIdentity::ANY,
            profile: None,
            faults: &[],
            error_history: ErrorHistory::EmergencyCodes,
            sdo_block: None,
            pdo: PdoRules::STANDARD,
            store: Procedure::STORE,
            restore: Procedure::RESTORE,
            lss: false,
            node_id: None,
            bit_rate: None,
            axes: &[],
        }
    }

    setters! {
        with_firmware: firmware = Some(&'static str);
        with_identity: identity = (ExpectedIdentity);
        with_profile: profile = Some(u16);
        with_faults: faults = (&'static [Fault]);
        with_error_history: error_history = (ErrorHistory);
        with_sdo_block: sdo_block = Some(bool);
        with_pdo: pdo = (PdoRules);
        with_store: store = (Procedure);
        with_restore: restore = (Procedure);
        with_lss: lss = (bool);
        with_node_id: node_id = Some(BusSetting);
        with_bit_rate: bit_rate = Some(BusSetting);
        with_axes: axes = (&'static [AxisInfo]);
    }

    /// What the emergency `code` means on this device. `vendor_byte` is the first of the
    /// emergency's five vendor bytes, or `None` where only the code is known, as from 603Fh.
    pub fn diagnose(&self, code: u16, vendor_byte: Option<u8>) -> Diagnosis {
        Diagnosis::new(self.faults, code, vendor_byte)
    }

    /// The fault with the vendor's error `number`.
    pub fn fault_by_number(&self, number: u32) -> Option<&'static Fault> {
        let mut faults = self.faults.iter();
        faults.find(|fault| fault.number == Some(number))
    }
}

/// The parts of 1018h that a description is sure of. Unknown parts are not checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExpectedIdentity {
    /// 1018h:01.
    pub vendor_id: Option<u32>,
    /// 1018h:02.
    pub product_code: Option<u32>,
    /// 1018h:03; the upper 16 bits are the major revision.
    pub revision: Option<u32>,
}

impl ExpectedIdentity {
    /// Nothing is known, so every node matches.
    pub const ANY: Self = Self {
        vendor_id: None,
        product_code: None,
        revision: None,
    };

    setters! {
        with_vendor_id: vendor_id = Some(u32);
        with_product_code: product_code = Some(u32);
        with_revision: revision = Some(u32);
    }
}
