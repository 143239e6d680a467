//! The `device` section.

use super::Draft;
use crate::{
    finish::settle_profile,
    model::{Address, Value},
    yaml::{
        problem::{Kind, Problem},
        syntax::{At, Bounded, Device, Int, Literal, MAX_BIT_RATE, Text},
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
        device
            .bit_rate
            .get()
            .into_iter()
            .for_each(|rate| self.check_bit_rate(rate));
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
        *self.identity_part(sub) = number;
        let address = Address::new(0x1018, sub);
        self.corrections
            .resolved_warnings
            .restate(address, "identity");
        self.identified.insert(address, number);
    }

    fn identity_part(&mut self, sub: u8) -> &mut Option<u32> {
        let identity = &mut self.description.identity;
        match sub {
            1 => &mut identity.vendor_id,
            2 => &mut identity.product_code,
            _ => &mut identity.revision,
        }
    }

    pub(super) fn finish_device(&mut self) {
        // A corrected default of 1018h replaces what the vendor's file would have had checked.
        for address in (1..=3).map(|sub| Address::new(0x1018, sub)) {
            if self.spans_of(address).default.is_some() && !self.identified.contains_key(&address) {
                let default = self
                    .description
                    .entry(address)
                    .and_then(|entry| entry.default.as_ref());
                let number = default.and_then(|value| value.as_integer()?.try_into().ok());
                let part = self.identity_part(address.sub);
                *part = part.and(number).filter(|&number| number != 0);
            }
        }
        // A stated identity is what 1018h reads, unless YAML gives that a default of its own.
        for (&address, &number) in &self.identified {
            let spans = self.spans_of(address);
            if let (Some(number), None) = (number, spans.default)
                && let Some(entry) = self.description.entry_mut(address)
                && entry
                    .data_type
                    .range()
                    .is_some_and(|range| range.contains(&number.into()))
            {
                entry.default = Some(Value::Integer(number.into()));
            }
        }

        if !self.states_profile() {
            if self.spans_of(Address::new(0x1000, 0)).default.is_some() {
                self.description.profile = None;
            }
            settle_profile(&mut self.description);
            let is_drive =
                self.profile_use.is_some() || self.changes.iter().any(|own| own.drive.is_some());
            self.description.profile = self.description.profile.or(is_drive.then_some(402));
        }
        if let Some(span) = self
            .profile_use
            .filter(|_| self.description.profile != Some(self.profile))
        {
            let profile = self
                .description
                .profile
                .map_or("none".into(), |n| n.to_string());
            let message = format!(
                "this is an object of CiA 401, 402 or 406, but the device's profile is {profile}"
            );
            let help = "state the `profile` under `device`, or describe the object under `objects`";
            self.found
                .push(Problem::new(Kind::NotStandard, span, message).help(help));
        }
    }

    pub(in crate::yaml) fn states_profile(&self) -> bool {
        let mut devices = self.changes.iter().filter_map(|changes| changes.device);
        devices.any(|device| device.profile.get().is_some())
    }

    /// Catches a rate in bit/s, which would pass for a number a thousand times too high.
    pub(super) fn check_bit_rate(&mut self, rate: &At<Int<u32>>) {
        if !(1..=MAX_BIT_RATE).contains(&rate.0) {
            let message = format!("no CAN bus runs at {} kbit/s", rate.0);
            let help = "a bit rate is in kbit/s, such as 500";
            self.found
                .push(Problem::new(Kind::Value, rate.span, message).help(help));
        }
    }
}
