//! Logs as different programs write them, and as different systems save them.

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

/// Each line as its time in milliseconds and its frame, or as its fault.
fn told(log: &str) -> Vec<String> {
    let entries = Log::new(log.as_bytes()).map(|line| line.unwrap().entry);
    let tell = |entry| match entry {
        LogEntry::Frame { time, frame, .. } => format!("{} {frame}", time.as_millis()),
        LogEntry::Invalid(cause) => cause.to_string(),
        _ => String::new(),
    };
    entries.map(tell).collect()
}

fn times(log: &str) -> Vec<u128> {
    let time = |line: &String| line.split(' ').next()?.parse().ok();
    told(log).iter().filter_map(time).collect()
}

fn sample(name: &str) -> String {
    let path = format!("{}/tests/logs/{name}", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap()
}

/// The files are what candump printed of one run, with the options in their names.
#[test]
fn every_form_of_candump_gives_the_frames_that_were_sent() {
    let sent = [
        "701#05",
        "601#4000100000000000",
        "080#",
        "70A#R1",
        "70A#R",
        "12345678#112233",
        "181#2720412742",
        "CAN FD and CAN XL frames are not supported",
        "an error frame of class 4h",
        "581#4300100092010200",
        "182#0110",
    ];
    for options in [
        "plain", "L-x", "ta", "tz", "a-e-x-td", "c-e-x-tA", "i-S", "a-S", "a-i", "ccc",
    ] {
        let log = sample(&format!("candump-{options}.txt"));
        for (before, after) in [("", ""), ("> > ", ""), ("\u{A0} `", "` "), ("\"", "\"")] {
            let lines = log.lines().map(|line| format!("{before}{line}{after}\n"));
            let read = told(&format!(
                "```sh\n$ candump can0\n{}```",
                String::from_iter(lines)
            ));
            assert_eq!(read.len(), sent.len(), "{options}: {read:?}");
            for (read, sent) in read.iter().zip(sent) {
                let frame = read.trim_start_matches(char::is_numeric).trim_start();
                assert_eq!(frame, sent, "{options}");
            }
        }
    }
}

#[test]
fn each_kind_of_stamp_gives_the_same_times() {
    let [log, absolute, dated, from_zero, delta] = ["L-x", "ta", "c-e-x-tA", "tz", "a-e-x-td"]
        .map(|options| times(&sample(&format!("candump-{options}.txt"))));
    assert_eq!([&absolute, &dated], [&log; 2]);
    assert_eq!(from_zero, [0, 168, 222, 268, 308, 349, 393, 562, 617]);
    assert_eq!(delta, from_zero);
    assert_eq!(
        times("(2024-02-29 00:00:01.5) can0 080 [0]"),
        [1_709_164_801_500]
    );

    // One frame out of order does not make stamps into steps.
    let stamps = [1, 2, 3, 5, 4, 6, 7, 8, 9, 10];
    let lines = stamps.map(|ms| format!("(000.{ms:03}000) can0 080 [0]\n"));
    assert_eq!(times(&lines.concat()), stamps);
}

#[test]
fn older_and_annotated_candump_lines_are_read() {
    for (line, frame) in [
        ("can0    0  [2] 01 05", "000#0105"),
        ("can0  70A   [1]  00    # the drive boots [1]", "70A#00"),
        ("can0  181   [2]  37 06 <-- enabled", "181#3706"),
        ("<0x181> [2] 37 06", "181#3706"),
        (
            "can0  181   {C}  01 02 03 04 05 06 07 08",
            "181#0102030405060708",
        ),
    ] {
        assert_eq!(told(line), [format!("0 {frame}")]);
    }
}

#[test]
fn each_version_of_a_pcan_trace_is_read() {
    for name in ["1.0", "1.1", "1.2", "1.3", "2.0", "2.1"] {
        let log = sample(&format!("pcan-{name}.trc"));
        let status = "the controller reports its error state";
        let records = log.lines().filter(|line| !line.starts_with(';'));
        let expected = [
            "12 701#05",
            "40 00000100#0102",
            status,
            "1500 70A#R1",
            "1600 080#",
        ];
        assert_eq!(
            told(&records.collect::<Vec<_>>().join("\n")),
            expected,
            "{name}"
        );
        let start = if name == "1.0" { 0 } else { 1_703_246_400_000 };
        assert_eq!(
            times(&log),
            [12, 40, 1500, 1600].map(|ms| start + ms),
            "{name}"
        );
    }
    let reordered = ";$COLUMNS=O,T,d,I,l,D\n2.5 DT Rx 0181 1 07\n3.0 FD Rx 0181 1 07";
    assert_eq!(
        told(reordered),
        ["2 181#07", "CAN FD and CAN XL frames are not supported"]
    );
}

#[test]
fn a_minimon_trace_is_read() {
    let log = sample("minimon.trc");
    let expected = [
        "61250 000#8200",
        "61260 080#",
        "3600000 70A#R1",
        "3600010 00000100#0102",
    ];
    assert_eq!(told(&log), expected);
    assert_eq!(told(&log.replace('"', "")), expected);
    assert_eq!(told(&log.replace(' ', "\u{A0}")), expected);
}

#[test]
fn an_asc_log_is_read_in_its_own_base() {
    let rest = [
        "1250 00000100#0A10",
        "an error frame",
        "1500 70A#R1",
        "1600 181#37",
        "1700 182#0110",
        "CAN FD and CAN XL frames are not supported",
    ];
    for name in ["hex.asc", "dec.asc"] {
        let read = told(&sample(name));
        assert_eq!(read[0], "1000 601#4000100000000000");
        assert_eq!(read[1..], rest, "{name}");
    }
}

#[test]
fn a_line_that_is_cut_or_unclear_gives_no_frame() {
    let minimon = "Time;Identifier (hex);Format;Flags;Data (hex)\n";
    for (heading, line, why) in [
        ("", "can0 181 [3] 01 02", "stated length"),
        ("", "can0 181 [2] 01 0", "stated length"),
        ("", "can0 181 [1] 01 02", "stated length"),
        ("", "can0 181 [2] 01`02`03", "stated length"),
        ("", "can0 181 [2] 00000001 02", "stated length"),
        ("", "can0 181 [0] remote req", "stated length"),
        ("", "can0 881 [1] 01", "identifier"),
        ("", "can0 701 [1] 05 can0 702 [1] 7F", "more than one frame"),
        ("base hex\n", "1.5 CAN1 701 Rx d 1 05", "columns"),
        ("", "(yesterday) can0 181 [1] 01", "time"),
        ("", "1) 5.0 Rx 0181 2 01", "stated length"),
        ("", "1) 5.0 Rx 0181", "columns"),
        (
            ";$FILEVERSION=3.0\n",
            "1 5.0 DT 0181 Rx 1 01",
            "versions 1 and 2",
        ),
        ("", "1.0 1 181 Rx d 1 10", "`base hex`"),
        ("base oct\n", "1.0 1 181 Rx d 1 10", "`base hex`"),
        ("base dec\n", "1.0 1 385 Rx d 1 0A", "stated length"),
        ("base hex\n", "1.0 1 Status Rx d 1 0A", "identifier"),
        ("base hex\n", "1.0 1 181", "columns"),
        ("", "00:00:01.00;181;Std;;10", "column names"),
        (
            minimon,
            "\"00:00:01.00\";\"181\";\"Std\";\"\";\"10 20",
            "stated length",
        ),
        (minimon, "00:00:01.00;181;Std;Err;10", "flags"),
    ] {
        let read = told(&format!("{heading}{line}"));
        assert!(read.len() == 1 && read[0].contains(why), "{line}: {read:?}");
    }
}

#[test]
fn a_log_that_is_cut_anywhere_gives_no_other_frame() {
    let frames = |bytes: &[u8]| Vec::from_iter(read(bytes).into_iter().filter_map(|line| line.1));
    for name in [
        "candump-plain.txt",
        "candump-a-S.txt",
        "pcan-1.1.trc",
        "pcan-2.1.trc",
        "minimon.trc",
    ] {
        // Cut after its length, an empty remote frame is a whole line of an empty data frame.
        let log = sample(name).replace("[0]  remote", "[2]  remote");
        let whole = frames(log.as_bytes());
        for end in 0..log.len() {
            let start = frames(&log.as_bytes()[..end]);
            assert!(whole.starts_with(&start), "{name}: {start:?}");
        }
    }
}
