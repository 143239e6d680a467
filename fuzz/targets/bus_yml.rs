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
            Ok(import) => {
                let mut warnings = import.warnings.iter();
                assert!(warnings.all(|it| !it.one_line().contains('\x1b')));
            }
            Err(error) => {
                let report = error.to_string();
                assert!(!report.contains('\x1b'));
                // The user wrote only the bus.yml, so the fault cannot be in the import's own text.
                assert!(!report.contains("cell.yaml:"), "{report}");
            }
        }
    }
});
