//! The reader of machine files, the packing of what it reads, and the generated code.

#![no_main]

use canopen_codegen::machine::MachineFile;

/// Beside this are a description and a backup.
const FILE: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/../canopen-codegen/tests/yaml/machine_file/fuzzed.yaml"
);

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    // A path must stay in that folder, so `/` may stand only within a unit, and nothing is escaped.
    let is_in_unit = |around: &[u8]| around[0].is_ascii_alphabetic() && around[2] == b's';
    let leaves = |around: &[u8]| around[1] == b'/' && !is_in_unit(around);
    if text.contains(&b'\\') || text.windows(3).any(leaves) {
        return;
    }
    let report = match MachineFile::new(FILE).load_text(text) {
        Ok(machine) => {
            assert!(machine.nodes().all(|node| (1..=127).contains(&node.id())));
            // The code takes far longer than the rest, so only some of the machines get it.
            if text.len().is_multiple_of(8) {
                fuzz::assert_parsed(&machine.to_rust());
            }
            machine.warnings().to_string()
        }
        Err(error) => {
            assert_ne!(error.code(), "error", "no cause is given");
            error.to_string()
        }
    };
    assert!(!report.contains('\x1b'));
});
