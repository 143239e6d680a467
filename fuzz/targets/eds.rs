//! The EDS reader, and all that takes a description.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &[u8]| fuzz::read_and_use("fuzzed.eds", text));
