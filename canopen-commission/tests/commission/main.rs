//! Names, values and restores, the last against the simulator in virtual time.

#![allow(clippy::unwrap_used)]

mod lookup;
mod lss;
mod order;
mod padding;
mod restore;
mod roles;
mod words;

use canopen_codegen::{Description, Loader};

fn bundled(name: &str) -> Description {
    let drive = canopen_devices::description(name).unwrap();
    let loader = drive
        .variant
        .into_iter()
        .fold(Loader::new(), Loader::variant);
    loader
        .load_text(drive.file_name, drive.yaml)
        .unwrap()
        .description
}
