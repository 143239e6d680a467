//! A user's build script.

#![allow(warnings, clippy::all)]

use canopen_codegen::{Builder, DeviceFile};

fn main() -> Result<(), canopen_codegen::Error> {
    let old = DeviceFile::new("frozen/base.yaml").variant("heated").revision("a");
    Builder::new()
        .device("frozen/feeder.yaml")
        .device(old.module("old_press"))
        .generate()
}
