//! A description gives the same device info as generated code and when read at run time.

use std::path::Path;

use canopen_codegen::{Description, Loader};
use canopen_commission::device_info;
use canopen_devices::{esimot, isv2_can, tmcm_1240, zimmer_acs40, zimmer_acs60, DESCRIPTIONS};
use canopen_runtime::Device;
use generated_code_tests::{hostile_text, odd_drive, plain_drive, pump};

#[test]
fn of_each_bundled_drive() {
    let generated = [
        zimmer_acs40::Device::INFO,
        zimmer_acs60::Device::INFO,
        tmcm_1240::Device::INFO,
        isv2_can::Device::INFO,
        esimot::Device::INFO,
    ];
    assert_eq!(DESCRIPTIONS.len(), generated.len());
    for (drive, generated) in DESCRIPTIONS.iter().zip(generated) {
        let loader = drive
            .variant
            .into_iter()
            .fold(Loader::new(), Loader::variant);
        let loaded = loader.load_text(drive.file_name, drive.yaml).unwrap();
        assert_eq!(
            device_info(&loaded.description),
            generated,
            "{}",
            drive.name
        );
    }
}

#[test]
fn of_the_test_devices() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("descriptions");
    for (file, generated) in [
        ("pump.yaml", pump::Device::INFO),
        ("odd-drive.yaml", odd_drive::Device::INFO),
        ("plain-drive.eds", plain_drive::Device::INFO),
        ("hostile-text.yaml", hostile_text::Device::INFO),
    ] {
        let description = Description::load(folder.join(file)).unwrap();
        assert_eq!(device_info(&description), generated, "{file}");
    }
}

#[test]
fn the_identity_is_a_constant_with_only_the_known_parts() {
    let identity = plain_drive::Device::IDENTITY;
    let parts = [identity.vendor_id, identity.product_code, identity.revision];
    assert_eq!(parts, [Some(0x1234), Some(7), None]);
    assert_eq!(plain_drive::Device::INFO.identity, identity);
}
