//! Values that a description says to write.

use core::fmt;
use core::marker::PhantomData;

use crate::Address;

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

/// A named set of parameter values for device `D`, such as the tuning for one payload.
pub struct Preset<D> {
    name: &'static str,
    settings: &'static [Setting],
    device: PhantomData<fn() -> D>,
}

impl<D> Preset<D> {
    /// A preset that makes these writes, in this order.
    pub const fn new(name: &'static str, settings: &'static [Setting]) -> Self {
        Self {
            name,
            settings,
            device: PhantomData,
        }
    }

    /// The preset's name in the description.
    pub const fn name(self) -> &'static str {
        self.name
    }

    /// The writes, in order.
    pub const fn settings(self) -> &'static [Setting] {
        self.settings
    }
}

impl<D> Clone for Preset<D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D> Copy for Preset<D> {}

impl<D> fmt::Debug for Preset<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Preset")
            .field("name", &self.name)
            .field("settings", &self.settings)
            .finish()
    }
}
