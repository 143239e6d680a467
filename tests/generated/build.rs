//! Generates the modules under test.

use canopen_codegen::{Builder, DeviceFile};

fn main() -> Result<(), canopen_codegen::Error> {
    let pump = DeviceFile::new("descriptions/pump.yaml");
    Builder::new()
        .device(pump.clone())
        .device(pump.revision("1.0").module("old_pump"))
        .device("descriptions/bare-encoder.eds")
        .device("descriptions/every-type.yaml")
        .device("descriptions/hostile-text.yaml")
        .device("descriptions/inverter.yaml")
        .device("descriptions/io-module.yaml")
        .device("descriptions/odd-drive.yaml")
        .device("descriptions/plain-drive.eds")
        .device("descriptions/twin-drive.yaml")
        .machine("descriptions/rig.yaml")
        .strict(true)
        .generate()
}
