//! The readers of candump's forms, and of PCAN, MiniMon and ASC logs.

#![no_main]

use std::io::{BufRead, BufReader};

use canopen_commission::monitor::{Log, LogEntry};
use canopen_runtime::Frame;
use canopen_runtime::protocol::candump::Record;

/// Each line's number and its frame, if it has one.
fn frames(reader: impl BufRead) -> Vec<(u64, Option<Frame>)> {
    let lines = Log::new(reader).map(Result::unwrap);
    let frames = lines.map(|line| match line.entry {
        LogEntry::Frame {
            frame, interface, ..
        } => {
            assert!(!interface.contains('\x1b'));
            (line.number, Some(frame))
        }
        _ => (line.number, None),
    });
    frames.collect()
}

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    // A pipe gives the same bytes in small pieces.
    assert_eq!(frames(text), frames(BufReader::with_capacity(7, text)));
    if let Ok(record) = Record::parse(&String::from_utf8_lossy(text)) {
        let again = Record::parse(&record.to_string()).map(|again| again.frame);
        assert_eq!(again, Ok(record.frame));
    }
});
