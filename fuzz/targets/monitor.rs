//! The monitor, with the frames of a log and with any others.

#![no_main]

use std::sync::LazyLock;

use canopen_commission::monitor::{Log, LogEntry, Monitor};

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
    for bytes in text.as_chunks().0 {
        monitor.decode(Default::default(), fuzz::frame(bytes));
    }
});
