//! The elements about the device as a whole.

use canopen_core::parse::{Dialect, integer};

use super::{XddFile, xml::Element};
use crate::{
    input::literal,
    model::{DataType, Description},
};

impl XddFile<'_> {
    pub(super) fn device(&mut self, root: Element<'_>, description: &mut Description) {
        if let Some(identity) = root.descendant("DeviceIdentity") {
            let text = |name| identity.child(name)?.text();
            let device = &mut description.device;
            device.vendor = text("vendorName");
            device.product = text("productName");
            device.order_code = text("orderNumber");
            let about = identity.child("productText");
            device.description = about.and_then(|about| about.translated("description"));
            // Both are free text in CiA 311, so one that is no number is no fault.
            description.identity.vendor_id = text("vendorID").as_deref().and_then(number);
            description.identity.product_code = text("productID").as_deref().and_then(number);
        }

        let values = |parent, name, attribute| {
            let children = root
                .descendant(parent)
                .into_iter()
                .flat_map(move |p| p.children(name));
            children.filter_map(move |child| child.attribute(attribute))
        };
        let communication = &mut description.communication;
        communication.bit_rates = values("baudRate", "supportedBaudRate", "value")
            .filter_map(bit_rate)
            .collect();
        description.dummy_usage = values("dummyUsage", "dummy", "entry")
            .filter_map(dummy)
            .collect();
        if let Some(features) = root.descendant("CANopenGeneralFeatures") {
            let lss = features.attribute("layerSettingServiceSlave");
            communication.lss = lss.and_then(literal::flag) == Some(true);
            let granularity = features.attribute("granularity").and_then(number);
            communication.pdo.granularity = granularity.filter(|&bits| bits <= 64);
        }

        let node = root
            .descendant("deviceCommissioning")
            .or(root.descendant("deviceComissioning"));
        if let Some(node) = node {
            let commissioning = &mut description.commissioning;
            commissioning.node_name = node.attribute("nodeName").map(String::from);
            commissioning.bit_rate = node.attribute("actualBaudRate").and_then(bit_rate);
            match node.attribute("nodeID").map(number) {
                Some(Some(id @ 1..=127)) => commissioning.node_id = Some(id),
                None | Some(Some(0 | 255)) => {}
                _ => self.warn(
                    "bad-value",
                    node,
                    "a node id is 1 to 127; this one is left out",
                ),
            }
        }
    }
}

fn number<T: TryFrom<i128>>(text: &str) -> Option<T> {
    let literal = literal::value(text, DataType::U32, Dialect::Xdd).ok()?;
    literal.value.as_integer()?.try_into().ok()
}

/// The kbit/s in `250 Kbps`.
fn bit_rate(text: &str) -> Option<u32> {
    let text = text.to_ascii_lowercase();
    number(text.strip_suffix("kbps").unwrap_or(&text)).filter(|&rate| rate != 0)
}

/// The type that `Dummy0005=1` allows.
fn dummy(entry: &str) -> Option<DataType> {
    let (code, used) = entry.get("Dummy".len()..)?.split_once('=')?;
    DataType::from_code(integer(code, Dialect::Hex)?).filter(|_| used.trim() == "1")
}
