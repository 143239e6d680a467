//! A machine whose file has been read and checked.

use std::path::PathBuf;
use std::sync::Arc;

use canopen_core::machine::Plan;

use super::packing::{BusLoad, MachinePdo, Packed};
use super::stated;
use crate::rust::Layout;
use crate::{Description, Diagnostics};

/// A machine whose file has been read and checked.
#[derive(Clone, Debug)]
pub struct Machine {
    pub(crate) stated: stated::Machine,
    pub(super) packed: Packed,
    pub(super) warnings: Diagnostics,
}

impl Machine {
    /// Its name, which is that of its Rust module.
    pub fn name(&self) -> &str {
        &self.stated.name
    }

    /// The name of its bus, if the file gives one.
    pub fn bus(&self) -> Option<&str> {
        self.stated.bus.as_deref()
    }

    /// The contents of its Rust module.
    pub fn to_rust(&self) -> String {
        self.laid_out(Layout::Formatted)
    }

    pub(crate) fn laid_out(&self, layout: Layout) -> String {
        let devices = self.stated.nodes.iter().map(|node| &*node.device.value);
        let devices = devices.map(|device| (device.module.as_str(), &*device.description));
        crate::rust::machine::generate(self.plan(), &devices.collect::<Vec<_>>(), layout)
    }

    /// In bit/s.
    pub fn bit_rate(&self) -> u32 {
        self.stated.bit_rate.value
    }

    /// Its nodes, in the order of the file.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = MachineNode<'_>> {
        self.stated.nodes.iter().map(MachineNode)
    }

    /// The PDOs that are on once it has booted, node by node.
    pub fn pdos(&self) -> &[MachinePdo] {
        &self.packed.pdos
    }

    /// How much of the bus it takes.
    pub fn bus_load(&self) -> BusLoad {
        self.packed.load
    }

    /// What the runtime boots. It is built at the first call, and its memory is never freed.
    #[doc(hidden)]
    pub fn plan(&self) -> &'static Plan {
        self.packed.plan(&self.stated)
    }

    /// The warnings about the file and its descriptions.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// Every file that was read from disk.
    pub fn files(&self) -> &[PathBuf] {
        &self.stated.files
    }
}

/// One node of a [`Machine`].
#[derive(Clone, Copy, Debug)]
pub struct MachineNode<'a>(&'a stated::Node);

impl<'a> MachineNode<'a> {
    /// Its name in the file.
    pub fn name(self) -> &'a str {
        &self.0.name.value
    }

    /// From 1 to 127.
    pub fn id(self) -> u8 {
        self.0.id.value
    }

    /// Its device.
    pub fn description(self) -> &'a Description {
        &self.0.device.value.description
    }

    /// The same, to keep without a copy.
    #[doc(hidden)]
    pub fn shared_description(self) -> Arc<Description> {
        self.0.device.value.description.clone()
    }

    /// Whether the machine runs without it.
    pub fn is_optional(self) -> bool {
        self.0.optional
    }
}
