//! The values of one node's entries.
//!
//! Only values that differ from the shared description are kept, so a node is cheap to make.

mod factory;
mod rules;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use canopen_codegen::model::{Address, DataType, Description, Effect, Entry, Value};

/// Values as the bytes of an SDO transfer.
pub(crate) type Values = BTreeMap<Address, Vec<u8>>;

pub(crate) struct Dictionary {
    pub description: Arc<Description>,
    /// The id that `$NODEID` stands for.
    pub node_id: u8,
    /// What sets this one device apart from its description, whatever is reset.
    built_in: Values,
    /// What a test has put into read-only entries.
    pinned: Values,
    /// What has been written or loaded since the last reset.
    written: Values,
    /// `written` as the last reset left it.
    at_reset: Values,
    /// The old values that still count, of entries whose change waits for the drive.
    held: Values,
}

impl Dictionary {
    pub fn new(description: Arc<Description>, node_id: u8) -> Self {
        Self {
            description,
            node_id,
            built_in: Values::new(),
            pinned: Values::new(),
            written: Values::new(),
            at_reset: Values::new(),
            held: Values::new(),
        }
    }

    pub fn entry(&self, address: Address) -> Option<&Entry> {
        self.description.entry(address)
    }

    pub fn bytes(&self, address: Address) -> Option<Cow<'_, [u8]>> {
        Some(self.bytes_in(&self.written, self.entry(address)?))
    }

    fn bytes_in<'a>(&'a self, layer: &'a Values, entry: &Entry) -> Cow<'a, [u8]> {
        match self.reading(entry.address) {
            Some(number) => Cow::Owned(encode(number, entry.data_type)),
            None => self.given(layer, entry),
        }
    }

    fn given<'a>(&'a self, layer: &'a Values, entry: &Entry) -> Cow<'a, [u8]> {
        match layer.get(&entry.address) {
            Some(bytes) => Cow::Borrowed(bytes),
            None => self.factory_bytes(entry),
        }
    }

    /// The value that the entry has when nothing is stored for it.
    pub fn factory_bytes(&self, entry: &Entry) -> Cow<'_, [u8]> {
        let own = self.pinned.get(&entry.address);
        match own.or_else(|| self.built_in.get(&entry.address)) {
            Some(bytes) => Cow::Borrowed(bytes),
            None => Cow::Owned(factory::value(&self.description, entry, self.node_id)),
        }
    }

    /// The value of a numeric entry.
    pub fn integer(&self, address: Address) -> Option<i128> {
        let entry = self.entry(address)?;
        decode(&self.bytes_in(&self.written, entry), entry.data_type)
    }

    /// The low 32 bits of a numeric entry, as the parameters of CiA 301 need them.
    pub fn unsigned32(&self, index: u16, sub: u8) -> Option<u32> {
        self.integer(Address::new(index, sub)).map(|n| n as u32)
    }

    /// The value that the device works with of an entry that the standard makes signed, whatever
    /// type the description gives.
    pub fn signed(&self, address: Address) -> Option<i64> {
        let entry = self.entry(address)?;
        let acting = self.acting(address).map(|number| number as i64);
        acting.or_else(|| decode_signed(&self.bytes_in(&self.written, entry), entry.data_type))
    }

    /// The value that the device works with: for some entries, an earlier one.
    pub fn effective(&self, address: Address) -> Option<i128> {
        let entry = self.entry(address)?;
        let layer = match entry.effect {
            Effect::AfterRestart => &self.at_reset,
            _ if self.held.contains_key(&address) => &self.held,
            _ => &self.written,
        };
        (self.acting(address)).or_else(|| decode(&self.bytes_in(layer, entry), entry.data_type))
    }

    /// Keeps the present value in effect over later writes, until it is released.
    pub fn hold(&mut self, address: Address) {
        if let Some(bytes) = self.bytes(address).map(Cow::into_owned) {
            self.held.entry(address).or_insert(bytes);
        }
    }

    pub fn held(&self) -> Vec<Address> {
        // Asked in every cycle, and nearly always empty.
        match self.held.is_empty() {
            true => Vec::new(),
            false => self.held.keys().copied().collect(),
        }
    }

    pub fn release(&mut self, address: Address) {
        self.held.remove(&address);
    }

    pub fn written(&self) -> &Values {
        &self.written
    }

    pub fn put(&mut self, address: Address, bytes: Vec<u8>) {
        self.written.insert(address, bytes);
    }

    /// Writes the low bits of `number`, if the entry exists.
    pub fn put_integer(&mut self, address: Address, number: i128) {
        if let Some(entry) = self.entry(address) {
            self.put(address, encode(number, entry.data_type));
        }
    }

    /// Fixes a value over resets, and over whatever the node would compute for it.
    pub fn pin(&mut self, address: Address, bytes: Vec<u8>) {
        self.written.remove(&address);
        self.pinned.insert(address, bytes);
    }

    /// Gives pinned entries back to the node.
    pub fn unpin(&mut self, frees: impl Fn(Address) -> bool) {
        self.pinned.retain(|&address, _| !frees(address));
    }

    /// Gives an entry what a sensor measures, which no reset changes.
    pub fn measure(&mut self, address: Address, bytes: Vec<u8>) {
        self.written.remove(&address);
        self.pinned.remove(&address);
        self.built_in.insert(address, bytes);
    }

    pub fn is_pinned(&self, address: Address) -> bool {
        self.pinned.contains_key(&address)
    }

    /// Replaces the factory value, if the entry exists.
    pub fn build_in(&mut self, address: Address, number: i128) {
        if let Some(entry) = self.entry(address) {
            self.built_in
                .insert(address, encode(number, entry.data_type));
        }
    }

    /// Gives an entry with no default the allowed value nearest to `number`.
    pub fn suggest(&mut self, address: Address, number: i128) {
        if let Some(entry) = self.entry(address).filter(|e| e.initial().is_none()) {
            self.build_in(address, factory::nearest_allowed(entry, number));
        }
    }

    /// Returns the objects in `indices` to their stored or factory values.
    pub fn reset(&mut self, indices: &RangeInclusive<u16>, stored: &Values) {
        self.held.retain(|at, _| !indices.contains(&at.index));
        for layer in [&mut self.written, &mut self.at_reset] {
            layer.retain(|address, _| !indices.contains(&address.index));
            let kept = stored.iter().filter(|(a, _)| indices.contains(&a.index));
            layer.extend(kept.map(|(address, bytes)| (*address, bytes.clone())));
        }
    }
}

/// The number in `bytes`; a real is rounded.
pub(crate) fn decode(bytes: &[u8], data_type: DataType) -> Option<i128> {
    match Value::decode(bytes, data_type)? {
        Value::Integer(number) => Some(number),
        Value::Real(real) => Some(real.round() as i128),
        _ => None,
    }
}

/// The number in `bytes`, with the top bit of an integer taken as its sign.
pub(crate) fn decode_signed(bytes: &[u8], data_type: DataType) -> Option<i64> {
    let number = decode(bytes, data_type)? as i64;
    Some(match data_type.bits() {
        Some(bits) if data_type.is_integer() => number << (64 - bits) >> (64 - bits),
        _ => number,
    })
}

/// The low bits of `number`, as a counter in a device wraps.
pub(crate) fn encode(number: i128, data_type: DataType) -> Vec<u8> {
    match data_type {
        DataType::F32 => (number as f32).to_le_bytes().to_vec(),
        DataType::F64 => (number as f64).to_le_bytes().to_vec(),
        _ => number.to_le_bytes()[..data_type.size().unwrap_or(4)].to_vec(),
    }
}
