//! Values that a description says to write.

use core::fmt;
use core::marker::PhantomData;

use canopen_core::Setting;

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
