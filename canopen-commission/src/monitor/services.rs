//! The services whose frames stand alone: NMT, heartbeat, SYNC, TIME and emergencies.

use canopen_runtime::typed::TimeOfDay;
use canopen_runtime::{Emergency, Frame, NmtCommand, NmtState, NodeId};

use super::device::Device;
use super::message::{Message, Service, hex};

const MILLIS_IN_A_DAY: u32 = 86_400_000;

/// The command in an NMT frame, and its node unless it is for all.
pub(super) fn nmt_command(frame: Frame) -> Option<(NmtCommand, Option<NodeId>)> {
    match *frame.data() {
        [command, node @ 0..=127, ..] => {
            Some((NmtCommand::from_raw(command)?, NodeId::new(node).ok()))
        }
        _ => None,
    }
}

pub(super) fn nmt(message: Message) -> Message {
    let Some((command, node)) = nmt_command(message.frame) else {
        return message.of(Service::Nmt, None).malformed();
    };
    let command = match command {
        NmtCommand::Start => "start",
        NmtCommand::Stop => "stop",
        NmtCommand::EnterPreOperational => "enter pre-operational",
        NmtCommand::ResetNode => "reset node",
        NmtCommand::ResetCommunication => "reset communication",
    };
    let whom = if node.is_none() { ", to all nodes" } else { "" };
    message
        .of(Service::Nmt, node)
        .says(format_args!("{command}{whom}"))
}

pub(super) fn heartbeat(message: Message, node: NodeId) -> Message {
    let frame = message.frame;
    let message = message.of(Service::Heartbeat, Some(node));
    match *frame.data() {
        _ if frame.is_remote() => message.says("node guarding request"),
        [state] => message.says(NmtState::from_raw(state)),
        _ => message.malformed(),
    }
}

pub(super) fn sync(message: Message) -> Message {
    let message = message.of(Service::Sync, None);
    match *message.frame.data() {
        [] => message,
        [counter] => message.says(format_args!("counter {counter}")),
        _ => message.malformed(),
    }
}

pub(super) fn time(message: Message) -> Message {
    let message = message.of(Service::Time, None);
    let [a, b, c, d, e, f] = *message.frame.data() else {
        return message.malformed();
    };
    let time = TimeOfDay::from_raw(u64::from_le_bytes([a, b, c, d, e, f, 0, 0]));
    let millis = time.millis();
    if millis >= MILLIS_IN_A_DAY {
        return message.malformed();
    }
    let (year, month, day) = date(time.days().into());
    let (hour, minute, second) = (millis / 3_600_000, millis / 60_000 % 60, millis / 1000 % 60);
    message.says(format_args!(
        "{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{:03}",
        millis % 1000
    ))
}

/// The date so many days after 1 January 1984.
fn date(mut days: u32) -> (u32, u32, u32) {
    let (mut year, mut month) = (1984_u32, 1);
    loop {
        let length = match month {
            // The 16 bits of days end in 2163.
            2 => 28 + u32::from(year.is_multiple_of(4) && year != 2100),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        if days < length {
            return (year, month, days + 1);
        }
        days -= length;
        (year, month) = (year + month / 12, month % 12 + 1);
    }
}

pub(super) fn emergency(message: Message, node: NodeId, device: Device<'_>) -> Message {
    let mut message = message.of(Service::Emergency, Some(node));
    let frame = message.frame;
    let Some(emergency) = Emergency::from_bytes(frame.data()) else {
        return message.malformed();
    };
    message.error_code = Some(emergency.code);
    let mut details = match frame.data().get(2) {
        Some(register) => format!("; register {register:02X}h"),
        None => String::new(),
    };
    let vendor = frame.data().get(3..).unwrap_or_default();
    if vendor.iter().any(|&byte| byte != 0) {
        details += &format!(", vendor data {}", hex(vendor));
    }
    if emergency.is_reset() {
        return message.says(format_args!("error reset{details}"));
    }
    let diagnosis = device
        .info
        .diagnose(emergency.code, vendor.first().copied())
        .to_string();
    message.warns(format_args!("{}{details}", diagnosis.trim_end_matches('.')))
}
