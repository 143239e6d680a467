//! All that takes a description, with what the EDS reader gives.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &[u8]| fuzz::read_and_use("fuzzed.eds", text));
