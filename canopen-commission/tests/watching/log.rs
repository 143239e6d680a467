//! Logs as different systems save them.

use canopen_commission::monitor::{Log, LogEntry};

const LOG: &str = "(1.0) can0 701#05\n\n# a note\nnonsense\n(2.5) can0 080#";

fn read(bytes: &[u8]) -> Vec<(u64, Option<String>)> {
    let lines = Log::new(bytes).map(Result::unwrap);
    let frame = |entry| match entry {
        LogEntry::Frame { frame, .. } => Some(frame.to_string()),
        _ => None,
    };
    lines.map(|line| (line.number, frame(line.entry))).collect()
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let expected = [
        (1, Some("701#05".into())),
        (4, None),
        (5, Some("080#".into())),
    ];
    for end in ["\n", "\r\n", "\r"] {
        let text = LOG.replace('\n', end);
        let marked = format!("\u{FEFF}{text}");
        let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.as_bytes(), marked.as_bytes(), &little, &big] {
            assert_eq!(read(bytes), expected);
        }
    }
}

#[test]
fn a_huge_binary_or_holed_line_costs_only_itself() {
    let mut bytes = vec![0xB5; 100_000];
    bytes.extend(b"\n(1.0) can0 181#01\x00\x00\x00\x0002\n(1.0) can0 701#05\n");
    assert_eq!(
        read(&bytes),
        [(1, None), (2, None), (3, Some("701#05".into()))]
    );
}
