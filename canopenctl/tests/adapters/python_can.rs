//! The same steps through our transports and through python-can. What python-can makes of the
//! mock shows that its codes and layouts are the vendors'.

use std::env;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::mock::{Mock, PATIENCE, frame};

/// The answers to the steps, and what the mock logged.
#[derive(Debug, PartialEq)]
struct Outcome {
    answers: String,
    log: Vec<String>,
}

/// Gives `ask` each step that is `send FRAME`, `receive` or `listen`, and the mock the others.
/// `listen` is a short `receive`, for when nothing should come.
fn walk(mock: &Mock, steps: &str, mut ask: impl FnMut(&str) -> String) -> String {
    let mut answers = Vec::new();
    for step in steps.split(", ") {
        if step == "receive" || step == "listen" || step.starts_with("send ") {
            answers.push(ask(step));
        } else {
            mock.control(step);
        }
    }
    answers.join(", ")
}

fn ours(vendor: &str, bit_rate: u32, steps: &str) -> Outcome {
    let mock = Mock::new();
    let channel = if vendor == "pcan" { "usb1" } else { "0" };
    let bus = mock.open(&format!("{vendor}:{channel}@{bit_rate}"));
    let answers = walk(&mock, steps, |step| {
        let wait = match step {
            "listen" => Duration::from_millis(50),
            _ => PATIENCE,
        };
        let answer = match step.strip_prefix("send ") {
            Some(text) => bus.send(&frame(text)).map(|()| "ok".into()),
            None => (bus.receive(wait))
                .map(|got| got.map_or("nothing".into(), |frame| frame.to_string())),
        };
        answer.unwrap_or_else(|error| format!("{error:?}"))
    });
    drop(bus);
    let log = mock.log();
    Outcome { answers, log }
}

fn theirs(vendor: &str, bit_rate: u32, steps: &str) -> Outcome {
    let mock = Mock::new();
    let mut python = Command::new(env::var_os("CANOPEN_PYTHON").expect("set CANOPEN_PYTHON"))
        .args(["-B", "tests/adapters/python_can.py", vendor])
        .arg(bit_rate.to_string())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = python.stdin.take().unwrap();
    let mut lines = BufReader::new(python.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "open");
    let answers = walk(&mock, steps, move |step| {
        writeln!(input, "{step}").unwrap();
        lines.next().unwrap().unwrap()
    });
    assert!(python.wait().unwrap().success());
    let log = mock.log();
    Outcome { answers, log }
}

/// Asserts our answers, and python-can's on PCAN and on Kvaser. Both must send `sent`.
#[track_caller]
fn compare(steps: &str, answers: &str, python: [&str; 2], sent: &[&str]) {
    for (vendor, python) in ["pcan", "kvaser"].into_iter().zip(python) {
        let outcomes = [ours, theirs].map(|side| side(vendor, 500_000, steps));
        for (Outcome { answers, log }, expected) in outcomes.iter().zip([answers, python]) {
            assert_eq!(answers, expected, "{vendor}");
            let frames = log.iter().filter_map(|line| line.strip_prefix("sent "));
            assert_eq!(Vec::from_iter(frames), sent, "{vendor}");
        }
    }
}

#[test]
#[ignore = "needs the mock library and python-can"]
fn every_kind_of_frame_passes_both_ways_and_our_own_do_not_come_back() {
    let kinds = [
        "080#",
        "7FF#0102030405060708",
        "00000581#4B",
        "1FFFFFFF#AA55",
        "701#R1",
        "181#R8",
        "00000701#R",
    ];
    let steps = kinds.map(|text| format!("send {text}, data {text}, receive"));
    let steps = steps.join(", ") + ", listen";
    let answers = kinds.map(|text| format!("ok, {text}")).join(", ") + ", nothing";
    compare(&steps, &answers, [&answers; 2], &kinds);
}

#[test]
#[ignore = "needs the mock library and python-can"]
fn each_bit_rate_is_set_as_python_can_sets_it() {
    for kilobits in [10, 20, 50, 100, 125, 250, 500, 800, 1000] {
        for vendor in ["pcan", "kvaser"] {
            let (rate, step) = (kilobits * 1000, "send 080#");
            let ours = ours(vendor, rate, step);
            if vendor == "kvaser" && [20, 800].contains(&kilobits) {
                // python-can has no timing for these. The mock refuses one that does not divide.
                assert!(ours.log[1].starts_with(&format!("bit rate {rate} from")));
            } else {
                assert_eq!(ours, theirs(vendor, rate, step));
            }
        }
    }
}

#[test]
#[ignore = "needs the mock library and python-can"]
fn a_frame_for_a_full_queue_is_not_sent_and_may_be_offered_again() {
    compare(
        "room 2, hold, send 201#01, send 201#02, send 201#03, flow, send 201#04",
        "ok, ok, QueueFull, ok",
        ["ok, ok, status 80, ok", "ok, ok, status -13, ok"],
        &["201#01", "201#02", "201#04"],
    );
}

#[test]
#[ignore = "needs the mock library and python-can"]
fn bus_off_is_reported_though_no_read_tells_of_it() {
    compare(
        "send 201#01, bus-off, receive, send 201#02, receive",
        "ok, BusOff, BusOff, BusOff",
        [
            "ok, nothing, status 10, nothing",
            "ok, nothing, ok, nothing",
        ],
        &["201#01"],
    );
}

#[test]
#[ignore = "needs the mock library and python-can"]
fn unplugging_is_found_by_a_read_or_a_write() {
    let python = ["ok, status 1400, status 1400", "ok, status -15, status -15"];
    for steps in ["receive, send 201#02", "send 201#02, receive"] {
        let steps = format!("send 201#01, unplug, {steps}");
        compare(
            &steps,
            "ok, Disconnected, Disconnected",
            python,
            &["201#01"],
        );
    }
}

#[test]
#[ignore = "needs the mock library and python-can"]
fn only_classic_frames_of_other_senders_are_data() {
    compare(
        "error 008#00190800, echo 585#01, fd 585#0102030405060708090A0B0C, data 705#05, \
         receive, receive, listen, listen",
        "ErrorFrame, 705#05, nothing, nothing",
        ["error frame, echo, fd frame, 705#05"; 2],
        &[],
    );
}

#[test]
#[ignore = "needs the mock library and python-can"]
fn an_overrun_is_reported_and_the_frame_after_it_is_kept() {
    compare(
        "late 185#01, data 185#02, receive, receive, receive",
        "Overrun, 185#01, 185#02",
        ["status 40, 185#01, 185#02", "185#01, 185#02, nothing"],
        &[],
    );
}
