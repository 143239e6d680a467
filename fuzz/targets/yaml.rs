//! The YAML reader, and all that takes a description.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    // A base may only name a file in this folder, which has a copy of the project's own.
    let has_base = text.windows(4).any(|word| word == b"base");
    if !(has_base && text.contains(&b'/')) {
        let file = concat!(env!("CARGO_MANIFEST_DIR"), "/corpus/eds_uses/fuzzed.yaml");
        fuzz::read_and_use(file, text);
    }
});
