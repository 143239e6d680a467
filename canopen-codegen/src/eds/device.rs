//! The sections about the device as a whole.

use std::collections::BTreeSet;

use canopen_core::parse::{Dialect, integer};

use super::ini::{IniFile, Section};
use crate::{
    input::literal,
    model::{Commissioning, DataType, Description},
};

impl IniFile<'_> {
    pub(super) fn device_info(&mut self, info: &Section, description: &mut Description) {
        let device = &mut description.device;
        device.vendor = info.text("VendorName");
        device.product = info.text("ProductName");
        device.order_code = info.text("OrderCode");

        let identity = &mut description.identity;
        identity.vendor_id = self.number(info, "VendorNumber");
        identity.product_code = self.number(info, "ProductNumber");
        identity.revision = self.number(info, "RevisionNumber");

        let communication = &mut description.communication;
        communication.bit_rates = switched_on(info, "BaudRate_")
            .filter_map(|rate| rate.parse().ok())
            .collect();
        communication.lss = info
            .get("LSS_Supported")
            .and_then(|key| literal::flag(&key.value))
            == Some(true);
        communication.pdo.granularity = self.number(info, "Granularity").filter(|&bits| bits <= 64);
    }

    pub(super) fn commissioning(&mut self, section: &Section) -> Commissioning {
        // Tools write 0 or 255 for a node that has no id yet.
        let mut node_id = self
            .number(section, "NodeID")
            .filter(|id| !matches!(id, 0 | 255));
        if let (Some(128..), Some(key)) = (node_id, section.get("NodeID")) {
            self.warn(
                "bad-value",
                &key.span,
                "a node id is 1 to 127; this one is left out",
            );
            node_id = None;
        }
        Commissioning {
            node_id,
            bit_rate: self.bit_rate(section),
            node_name: section.text("NodeName"),
            serial_number: self
                .number(section, "LSS_SerialNumber")
                .filter(|&serial| serial != 0),
        }
    }

    fn bit_rate(&mut self, section: &Section) -> Option<u32> {
        let rate = self.number(section, "Baudrate").filter(|&rate| rate != 0)?;
        if rate < 10_000 {
            return Some(rate);
        }
        let message = format!("`Baudrate` is in kbit/s; {rate} is read as bit/s");
        self.warn("odd-number", &section.get("Baudrate")?.span, message);
        Some(rate / 1000)
    }
}

pub(super) fn dummy_usage(section: &Section) -> BTreeSet<DataType> {
    switched_on(section, "Dummy")
        .filter_map(|code| DataType::from_code(integer(code, Dialect::Hex)?))
        .collect()
}

/// What follows `prefix` in the name of each key that is true.
fn switched_on<'a>(section: &'a Section, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    section.keys.iter().filter_map(move |key| {
        let (start, rest) = key.name.split_at_checked(prefix.len())?;
        (start.eq_ignore_ascii_case(prefix) && literal::flag(&key.value)?).then_some(rest)
    })
}
