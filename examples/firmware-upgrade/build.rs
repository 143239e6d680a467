//! Generates one module for each firmware revision.

use canopen_codegen::{Builder, DeviceFile};

fn main() -> Result<(), canopen_codegen::Error> {
    Builder::new()
        // Firmware 2 with the names of firmware 1, from `canopenctl diff --keep-names`.
        .device("devices/pump.yaml")
        // Only for the pumps that still run firmware 1.
        .device(DeviceFile::new("devices/pump-1.eds").module("old_pump"))
        .strict(true)
        .generate()
}
