//! The readers of each log format, and the monitor that decodes their frames.

#![no_main]

use std::sync::LazyLock;

use canopen_commission::monitor::{Log, LogEntry, Monitor};
use canopen_runtime::protocol::candump::Record;

static MONITOR: LazyLock<Monitor> = LazyLock::new(|| {
    let mut monitor = Monitor::new();
    monitor.describe(None, &fuzz::DRIVES[1]);
    monitor
});

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let mut monitor = MONITOR.clone();
    for line in Log::new(text).flatten() {
        if let LogEntry::Frame { time, frame, .. } = line.entry {
            assert!(!monitor.decode(time, frame).is_empty());
        }
    }
    if let Ok(record) = Record::parse(&String::from_utf8_lossy(text)) {
        let again = Record::parse(&record.to_string()).map(|again| again.frame);
        assert_eq!(again, Ok(record.frame));
    }
    for bytes in text.as_chunks().0 {
        monitor.decode(Default::default(), fuzz::frame(bytes));
    }
});
