//! What a node holds in an entry once its settings are written, and what else the entry takes.

use std::time::Duration;

use crate::machine::stated::Node;
use crate::model::{Address, Description, Entry, Value};

/// An entry, and the bytes for it.
pub type Write = (Address, Vec<u8>);

pub const MILLISECOND: Duration = Duration::from_millis(1);

pub fn description(node: &Node) -> &Description {
    &node.device.value.description
}

#[derive(Clone, Copy)]
pub struct Held<'a> {
    address: Address,
    pub entry: Option<&'a Entry>,
    /// The last setting, or else the description's default.
    pub value: Option<i128>,
    /// Whether the file sets it, by other means than a backup.
    pub is_stated: bool,
}

impl<'a> Held<'a> {
    pub fn at(node: &'a Node, address: impl Into<Address>) -> Self {
        let address = address.into();
        let entry = description(node).entry(address);
        let last = node.settings.iter().rposition(|it| it.value.0 == address);
        let stated = last.map(|last| &node.settings[last]);
        let value = entry.and_then(|entry| match stated {
            Some(setting) => Value::decode(&setting.value.1, entry.data_type),
            None => Some(entry.initial()?.resolve(node.id.value)),
        });
        Self {
            address,
            entry,
            value: value.and_then(|value| value.as_integer()),
            is_stated: last >= Some(node.from_backup),
        }
    }

    pub fn is_writable(self) -> bool {
        self.entry.is_some_and(|entry| entry.access.is_writable())
    }

    /// The write of `number`, if the entry takes it.
    pub fn write(self, number: i128) -> Option<Write> {
        let entry = self.entry.filter(|_| self.is_writable())?;
        let value = Value::Integer(number);
        let fits = entry.allows(&value) && is_within(entry, number, false);
        Some((
            entry.address,
            value.encode(entry.data_type).filter(|_| fits)?,
        ))
    }

    pub fn takes(self, number: i128) -> bool {
        self.write(number).is_some()
    }

    /// Whether it holds or takes `number`, even by the limits that a vendor's file only advises.
    pub fn suits(self, number: i128) -> bool {
        self.value == Some(number)
            || self.takes(number) && self.entry.is_some_and(|it| is_within(it, number, true))
    }

    /// Whether nothing that the description says keeps it from holding `number`.
    pub fn may_be(self, number: i128) -> bool {
        let is_unknown = self.entry.is_some() && self.value.is_none() && !self.is_writable();
        self.value == Some(number) || self.takes(number) || is_unknown
    }

    /// Its value as a time, unless that is 0.
    pub fn time(self, unit: Duration) -> Option<Duration> {
        let count = u32::try_from(self.value?).ok().filter(|&count| count > 0)?;
        Some(unit.saturating_mul(count))
    }

    /// Why it cannot hold a value, as the end of a sentence.
    pub fn refusal(self) -> String {
        let address = self.address;
        match self.value {
            _ if self.entry.is_none() => format!("the device has no {address}"),
            _ if self.is_writable() => format!("{address} does not take it"),
            Some(value) => format!("{address} is read-only, and {value}"),
            None => format!("{address} is read-only"),
        }
    }
}

fn is_within(entry: &Entry, number: i128, with_advice: bool) -> bool {
    let limit = |limit: &Option<Value>, enforced: bool| {
        limit
            .as_ref()
            .filter(|_| enforced || with_advice)?
            .as_integer()
    };
    limit(&entry.low, entry.low_enforced).is_none_or(|low| number >= low)
        && limit(&entry.high, entry.high_enforced).is_none_or(|high| number <= high)
}

/// How many `unit`s cover `time`.
pub fn count(time: Duration, unit: Duration) -> i128 {
    i128::try_from(time.as_nanos().div_ceil(unit.as_nanos().max(1))).unwrap_or(i128::MAX)
}
