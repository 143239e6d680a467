//! SDO transfers in words, and what they show of a node's PDOs.

use std::time::Duration;

use canopen_codegen::model::{Entry, Value};
use canopen_core::sdo_value::unsized_value;
use canopen_runtime::{AbortCode, NodeId};

use super::Monitor;
use super::device::Device;
use super::identifiers::Channel;
use super::message::{Field, Message, Service, hex};
use super::transfer::{ABORT, Progress, Side, Transfer, address_in, word_in};

/// How long a transfer may pause before it is reported as stuck.
const PATIENCE: Duration = Duration::from_secs(1);

impl Monitor<'_> {
    /// Tells once of each transfer that has waited over a second by `now`. At the end of a log,
    /// [`Duration::MAX`] gives all that are still open. A late reply is decoded all the same.
    pub fn overdue(&mut self, now: Duration) -> Vec<Message> {
        let mut messages = Vec::new();
        for (channel, transfer) in &mut self.transfers {
            if !transfer.is_overdue && now.saturating_sub(transfer.last.time) > PATIENCE {
                transfer.is_overdue = true;
                messages.push(unfinished(transfer, self.devices.of(channel.node)));
            }
        }
        messages.sort_by_key(|message| message.time);
        messages
    }

    pub(super) fn sdo(&mut self, message: Message, channel: Channel, side: Side) -> Vec<Message> {
        let node = channel.node;
        let message = message.of(Service::Sdo, Some(node));
        let (frame, device) = (message.frame, self.devices.of(node));
        let data = frame.data();
        let mut open = self.transfers.remove(&channel);

        if let Some(mut transfer) = open.take() {
            match transfer.take(side, data) {
                Progress::Done => return vec![self.finish(message, node, &transfer)],
                Progress::Step(step) => return vec![self.step(message, channel, transfer, &step)],
                Progress::Foreign => open = Some(transfer),
            }
        }
        if let (Some(&ABORT), Some(address), Some(code)) =
            (data.first(), address_in(data), word_in(data))
        {
            // In the middle of a transfer, some devices leave the address out.
            let is_meant = |open: &mut Transfer| {
                open.address == address || !open.is_unanswered() || address.index == 0
            };
            let aborted = open.take_if(is_meant);
            self.transfers.extend(open.map(|other| (channel, other)));
            let what = aborted
                .as_ref()
                .map_or(device.title(address), |aborted| subject(aborted, device));
            if side == Side::Server && aborted.is_some_and(|aborted| aborted.is_write) {
                self.mappings.refused(node);
            }
            let how = match side {
                Side::Server => "refused",
                Side::Client => "given up by the client",
            };
            let mut message = message.warns(format_args!("{what} {how}: {}", AbortCode(code)));
            message.abort_code = Some(AbortCode(code));
            return vec![message];
        }

        let next = match side {
            Side::Client => Transfer::requested(&message),
            Side::Server => Transfer::implied(&message),
        };
        let Some(mut next) = next else {
            self.transfers.extend(open.map(|other| (channel, other)));
            return vec![message.warns(format_args!(
                "{} belongs to no transfer that was seen",
                hex(data)
            ))];
        };
        let given_up = open.filter(|open| !open.is_overdue);
        let mut messages = Vec::from_iter(given_up.map(|open| unfinished(&open, device)));
        if next.is_write {
            self.mappings.writing(node, device, next.address);
        }
        messages.push(match (side, next.take(side, data)) {
            (Side::Client, _) => self.step(message, channel, next, "requested"),
            (_, Progress::Step(step)) => self.step(message, channel, next, &step),
            // With no request before it, this may as well be a segment of a block.
            (_, Progress::Done) => {
                let value = next
                    .data()
                    .map_or(String::new(), |data| format!(" as {}", hex(data)));
                let what = subject(&next, device);
                message.says(format_args!(
                    "{what} answered{value}, but the request was not seen"
                ))
            }
            (_, Progress::Foreign) => message.malformed(),
        });
        messages
    }

    fn step(
        &mut self,
        message: Message,
        channel: Channel,
        mut transfer: Transfer,
        step: &str,
    ) -> Message {
        let what = subject(&transfer, self.devices.of(channel.node));
        transfer.last = message.clone();
        transfer.is_overdue = false;
        self.transfers.insert(channel, transfer);
        let mut message = message.says(format_args!("{what}: {step}"));
        message.is_step = true;
        message
    }

    fn finish(&mut self, mut message: Message, node: NodeId, transfer: &Transfer) -> Message {
        let device = self.devices.of(node);
        let what = heading(transfer, device);
        let Some(data) = transfer.data() else {
            return message.warns(format_args!(
                "{what} ended, but not all of its data was seen intact"
            ));
        };
        let data = unpadded(transfer, device, data);
        self.mappings
            .shown(node, device, transfer.address, data, transfer.is_write);
        let field = device.field(transfer.address, data);
        let text = format!("{what} = {}", field.text);
        message.fields.push(field);
        message.says(text)
    }
}

fn unpadded<'d>(transfer: &Transfer, device: Device<'_>, data: &'d [u8]) -> &'d [u8] {
    // An answer may state four bytes for a shorter number, and a read takes that.
    let is_padded = |entry: &&Entry| {
        let is_readable = || Value::decode_padded(data, entry.data_type).is_some();
        transfer.is_padded || !transfer.is_write && is_readable()
    };
    let entry = device.entry(transfer.address).filter(is_padded);
    unsized_value(data, entry.and_then(|entry| entry.data_type.size()))
}

fn heading(transfer: &Transfer, device: Device<'_>) -> String {
    let verb = if transfer.is_write { "write" } else { "read" };
    format!("{verb} {}", device.title(transfer.address))
}

/// The heading, and the value of a write whose request holds it.
fn subject(transfer: &Transfer, device: Device<'_>) -> String {
    let heading = heading(transfer, device);
    let field = |data| device.field(transfer.address, unpadded(transfer, device, data));
    match transfer.expedited().map(field) {
        Some(Field { text, .. }) => format!("{heading} = {text}"),
        None => heading,
    }
}

fn unfinished(transfer: &Transfer, device: Device<'_>) -> Message {
    let how = if transfer.is_unanswered() {
        "no reply"
    } else {
        "not finished"
    };
    let what = subject(transfer, device);
    transfer.last.clone().warns(format_args!("{what}: {how}"))
}
