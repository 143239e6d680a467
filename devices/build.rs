//! Generates the bindings of each drive whose feature is on.

#[cfg(feature = "_generate")]
fn main() -> Result<(), canopen_codegen::Error> {
    use canopen_codegen::{Builder, DeviceFile};

    let acs = DeviceFile::new("zimmer-acs.yaml");
    let drives = [
        (
            cfg!(feature = "zimmer-acs40"),
            acs.clone().variant("acs40").module("zimmer_acs40"),
        ),
        (
            cfg!(feature = "zimmer-acs60"),
            acs.variant("acs60").module("zimmer_acs60"),
        ),
        (
            cfg!(feature = "tmcm-1240"),
            DeviceFile::new("tmcm-1240.yaml"),
        ),
        (cfg!(feature = "isv2-can"), DeviceFile::new("isv2-can.yaml")),
        (cfg!(feature = "esimot"), DeviceFile::new("esimot.yaml")),
    ];
    let chosen = drives
        .into_iter()
        .filter_map(|(on, file)| on.then_some(file));
    chosen
        .fold(Builder::new(), Builder::device)
        .strict(true)
        .generate()
}

#[cfg(not(feature = "_generate"))]
fn main() {
    println!("cargo:rerun-if-changed=build.rs");
}
