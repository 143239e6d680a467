//! The bundled descriptions against facts from the drives' manuals, one module for each manual.
//!
//! The facts are model-labelled: read from the manuals, and not from the YAML.

#![allow(missing_docs, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod esimot;
mod facts;
mod forbidden;
mod isv2_can;
mod pages;
mod siblings;
mod tmcm_1240;
mod zimmer_acs;

#[test]
fn all_five_drives_load_strictly_under_their_bundled_names() {
    assert_eq!(canopen_devices::DESCRIPTIONS.len(), 5);
    for drive in canopen_devices::DESCRIPTIONS {
        let description = facts::load(drive.name);
        assert_eq!(description.name, drive.name);
        assert_eq!(description.axes().len(), 1, "{}", drive.name);
    }
}
