//! The descriptions in devices/.

use canopen_codegen::{Description, Loader};

pub fn all() -> Vec<Description> {
    let files = [
        ("zimmer-acs", Some("acs40")),
        ("zimmer-acs", Some("acs60")),
        ("tmcm-1240", None),
        ("isv2-can", None),
        ("esimot", None),
    ];
    let loaded = files.map(|(file, variant)| {
        let loader = variant
            .into_iter()
            .fold(Loader::new().strict(true), Loader::variant);
        let loaded = loader.load(format!(
            "{}/../devices/{file}.yaml",
            env!("CARGO_MANIFEST_DIR")
        ));
        loaded.inspect_err(|error| eprintln!("{error}")).ok()
    });
    loaded
        .into_iter()
        .map(|loaded| loaded.unwrap().description)
        .collect()
}

#[test]
fn each_is_a_drive_with_one_axis() {
    for description in all() {
        assert_eq!(description.axes().len(), 1, "{}", description.name);
        assert!(!description.faults.is_empty(), "{}", description.name);
    }
}
