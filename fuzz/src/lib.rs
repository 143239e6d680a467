//! What several fuzz targets share.

use std::sync::{Arc, LazyLock};

use canopen_codegen::diff::Diff;
use canopen_codegen::{Description, Loader};
use canopen_runtime::{CanId, Frame};
use canopen_sim::{DeviceSource, Simulator};

/// The bundled drives, one of each make.
pub static DRIVES: LazyLock<[Arc<Description>; 4]> = LazyLock::new(|| {
    ["zimmer-acs40", "tmcm-1240", "isv2-can", "esimot"]
        .map(|name| DeviceSource::from(name).load().unwrap())
});

/// Loads `text`, and hands what it gives to everything that takes a description.
pub fn read_and_use(file_name: &str, text: &[u8]) {
    let loaded = match Loader::new().load_text(file_name, text) {
        Ok(loaded) => loaded,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    assert!(
        loaded
            .warnings
            .iter()
            .all(|w| !w.to_string().contains('\x1b'))
    );
    let description = loaded.description;
    // A few lines can state thousands of entries, which would only slow the search.
    let count = description.entries().count();
    if count > 40 {
        return;
    }
    assert_parsed(&canopen_codegen::rust::generate(&description));
    assert!(!description.to_markdown().is_empty());
    assert_eq!(Diff::new(&description, &description).changes(), []);
    for (name, export) in [
        ("a.eds", description.to_eds()),
        ("a.yaml", description.to_yaml()),
    ] {
        match Loader::new().load_text(name, &export) {
            Ok(again) => assert_eq!(again.description.entries().count(), count, "{export}"),
            Err(error) => assert_eq!(count, 0, "{error}\n{export}"),
        }
    }
    let sim = Simulator::new();
    if sim.add(description, 1).is_ok() {
        sim.port().send("000#0101".parse().unwrap());
        sim.advance(std::time::Duration::from_millis(5));
    }
}

/// The generator puts this macro in place of tokens that are no Rust.
pub fn assert_parsed(code: &str) {
    assert!(!code.contains("\n:: core :: compile_error !"), "{code}");
}

/// The identifiers that concern node 1, SDO requests several times over.
const IDS: [u16; 16] = [
    0x000, 0x080, 0x081, 0x181, 0x201, 0x301, 0x401, 0x501, 0x581, 0x601, 0x601, 0x601, 0x701,
    0x77F, 0x7E4, 0x7E5,
];

/// A frame from one byte for its identifier and length, and eight of data.
pub fn frame(&[head, ref data @ ..]: &[u8; 9]) -> Frame {
    let id = CanId::standard(IDS[usize::from(head & 15)]).unwrap();
    match usize::from(head >> 4) {
        15 => Frame::remote(id, data[0] % 9),
        len => Frame::new(id, &data[..len.min(8)]),
    }
    .unwrap()
}
