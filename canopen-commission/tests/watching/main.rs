//! The monitor, guarded motion and traces, in virtual time.

#![allow(clippy::unwrap_used, clippy::panic)]

mod log;
mod motion;
mod pdo;
mod sdo;
mod services;
mod trace;

use std::time::Duration;

use canopen_codegen::{Description, Loader};
use canopen_commission::monitor::{Message, Monitor};
use canopen_runtime::NodeId;

const DRIVE: &str = "
version: 1
standard:
  0x1008:
  0x1400: {subs: [1, 2]}
  0x1600: {subs: [1..4], maps: [0x6040]}
  0x1800: {subs: [1, 2]}
  0x1A00: {subs: [1..4], maps: [0x6041, 0x6064]}
  0x603F:
  0x6040:
  0x6041:
  0x6060:
  0x6061:
  0x6064:
  0x606C:
objects:
  0x2000: {name: Level, type: u16, access: rw, unit: '%', scale: 0.1}
  0x2001: {name: Note, type: string, access: rw}
faults:
  - {code: 0xFF01, name: Stall}
";

fn drive() -> Description {
    Loader::new()
        .load_text("drive.yaml", DRIVE)
        .unwrap()
        .description
}

/// A monitor for which node 1 is `description`.
fn monitor(description: &Description) -> Monitor<'_> {
    let mut monitor = Monitor::new();
    monitor.describe(NodeId::new(1).ok(), description);
    monitor
}

/// What `frames` say, without the steps of transfers.
fn messages(monitor: &mut Monitor<'_>, frames: &str) -> Vec<Message> {
    let frames = frames
        .split_whitespace()
        .map(|frame| frame.parse().unwrap());
    let all = frames.flat_map(|frame| monitor.decode(Duration::ZERO, frame));
    all.filter(|message| !message.is_step).collect()
}

fn texts(frames: &str) -> Vec<String> {
    let messages = messages(&mut monitor(&drive()), frames);
    messages.into_iter().map(|message| message.text).collect()
}

fn last(frames: &str) -> String {
    texts(frames).pop().unwrap()
}
