//! The slcan decoder. A frame that it finds survives encoding.

#![no_main]

use canopen_runtime::protocol::slcan::{Decoder, Line, encode};

fn lines(bytes: &[u8]) -> Vec<Line> {
    let mut decoder = Decoder::new();
    bytes
        .iter()
        .filter_map(|&byte| decoder.push(byte))
        .collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for line in lines(bytes) {
        if let Line::Frame(frame) = line {
            assert_eq!(lines(encode(&frame).as_bytes()), [line]);
        }
    }
});
