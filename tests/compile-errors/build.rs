//! Generates the modules that the cases misuse.

use canopen_codegen::{Builder, DeviceFile};

fn main() -> Result<(), canopen_codegen::Error> {
    let pump = DeviceFile::new("../generated/descriptions/pump.yaml");
    Builder::new()
        .device(pump.clone())
        .device(pump.revision("1.0").module("old_pump"))
        .device("../generated/descriptions/plain-drive.eds")
        .device("../generated/descriptions/every-type.yaml")
        .device("../generated/descriptions/twin-drive.yaml")
        .device("../../devices/tmcm-1240.yaml")
        .generate()
}
