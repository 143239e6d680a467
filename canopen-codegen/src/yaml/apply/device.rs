//! The `device` section.

use super::Draft;
use crate::{
    load::finish::settle_profile,
    model::{Address, Value},
    yaml::{
        problem::{Kind, Problem},
        syntax::{At, Bounded, Device, Int, Literal, Text},
    },
};

impl Draft<'_> {
    pub(super) fn apply_device(&mut self, device: &Device) {
        let info = &mut self.description.device;
        device.vendor.assign(&mut info.vendor, Text::some);
        device.product.assign(&mut info.product, Text::some);
        device.order_code.assign(&mut info.order_code, Text::some);
        device.description.assign(&mut info.description, Text::some);
        device.manual.assign(&mut info.manual, Text::some);

        let node = &mut self.description.commissioning;
        device.node_id.assign(&mut node.node_id, |id| Some(id.0));
        device
            .bit_rate
            .assign(&mut node.bit_rate, |rate| Some(rate.0));
        device.node_name.assign(&mut node.node_name, Text::some);
        device
            .serial_number
            .assign(&mut node.serial_number, |number| Some(number.0));
        // 255 marks a node that waits for its id from LSS.
        if let Some(id) = device
            .node_id
            .get()
            .filter(|id| !matches!(id.0, 1..=127 | 255))
        {
            self.found.report(
                Kind::Value,
                id.span,
                format!("a node id is 1 to 127, not {}", id.0),
            );
        }
        let dummies = &mut self.description.dummy_usage;
        device
            .dummy_usage
            .assign(dummies, |list| list.0.iter().map(|word| word.0).collect());

        if let Some(profile) = device
            .profile
            .get()
            .and_then(|profile| self.number(profile))
        {
            self.description.profile = profile;
        }
        if let Some(identity) = device.identity.value() {
            let parts = [
                &identity.vendor_id,
                &identity.product_code,
                &identity.revision,
            ];
            for (sub, part) in (1..).zip(parts) {
                if let Some(number) = part.get().and_then(|part| self.number(part)) {
                    self.set_identity(sub, number);
                }
            }
        }
    }

    fn number<T: Bounded>(&mut self, literal: &At<Literal>) -> Option<Option<T>> {
        if literal.is_none() {
            return Some(None);
        }
        let number = literal.text.parse().map(|Int(number)| Some(number));
        self.found
            .ok(number.map_err(|why| Problem::new(Kind::Value, literal.span, why)))
    }

    pub(super) fn set_identity(&mut self, sub: u8, number: Option<u32>) {
        let identity = &mut self.description.identity;
        *match sub {
            1 => &mut identity.vendor_id,
            2 => &mut identity.product_code,
            _ => &mut identity.revision,
        } = number;
        let address = Address::new(0x1018, sub);
        self.corrections.mended.insert(address);
        self.identified.insert(address, number);
    }

    pub(super) fn finish_device(&mut self) {
        // A stated identity is what 1018h reads, unless YAML gives that a default of its own.
        for (&address, &number) in &self.identified {
            let stated = self.stated(address);
            if let (Some(number), None) = (number, stated.default)
                && let Some(entry) = self.description.entry_mut(address)
                && entry
                    .data_type
                    .range()
                    .is_some_and(|range| range.contains(&number.into()))
            {
                entry.default = Some(Value::Integer(number.into()));
            }
        }

        let devices = self.changes.iter().filter_map(|changes| changes.device);
        let profile_stated = devices
            .into_iter()
            .any(|device| device.profile.get().is_some());
        if !profile_stated && self.stated(Address::new(0x1000, 0)).default.is_some() {
            self.description.profile = None;
        }
        settle_profile(&mut self.description);
        if let Some(span) = self.drive_profile {
            let profile = *self.description.profile.get_or_insert(402);
            if profile != 402 {
                let message =
                    format!("this is a CiA 402 object, but the device's profile is {profile}");
                let help =
                    "state `profile: 402` under `device`, or describe the object under `objects`";
                self.found
                    .push(Problem::new(Kind::NotStandard, span, message).help(help));
            }
        }
    }
}
