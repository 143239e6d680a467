//! The import of a bus.yml.

#![no_main]

use std::path::Path;

use canopen_commission::Import;

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    // `dcf` may only name a file in this folder, which has a drive.
    if !text.contains(&b'/') && !text.contains(&b'\\') {
        let folder = Path::new(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/../canopenctl/tests/descriptions/bus"
        ));
        match Import::load_text(&folder.join("bus.yml"), text, &folder.join("cell.yaml")) {
            Ok(import) => import.warnings.iter().for_each(|it| drop(it.to_string())),
            Err(error) => drop(error.to_string()),
        }
    }
});
