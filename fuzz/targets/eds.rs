//! The EDS reader alone. `eds_uses` has the later steps, which are far slower.

#![no_main]

use canopen_codegen::Loader;

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let findings = match Loader::new().load_text("fuzzed.eds", text) {
        Ok(loaded) => {
            let mut objects = loaded.description.objects.iter();
            assert!(objects.all(|(&index, object)| {
                let addresses = object.entries.iter().map(|entry| entry.address);
                object.index == index
                    && addresses.clone().all(|address| address.index == index)
                    && addresses.is_sorted_by(|a, b| a < b)
            }));
            loaded.warnings
        }
        Err(error) => {
            assert!(!error.diagnostics().is_empty());
            error.diagnostics().clone()
        }
    };
    assert!(findings.iter().all(|it| !it.message().contains('\x1b')));
});
