//! The layer setting services of CiA 305 in words.

use canopen_runtime::protocol::lss::{REQUEST_ID, bit_timing_index};

use super::message::{Message, Service};

const PARTS: [&str; 4] = ["vendor id", "product code", "revision", "serial number"];
const RANGE_PARTS: [&str; 6] = [
    "vendor id",
    "product code",
    "lowest revision",
    "highest revision",
    "lowest serial number",
    "highest serial number",
];
const KILOBITS: [u32; 8] = [10, 20, 50, 125, 250, 500, 800, 1000];

pub(super) fn decode(message: Message) -> Message {
    let message = message.of(Service::Lss, None);
    let data = message.frame.data();
    let (text, refused) = match message.frame.id() == REQUEST_ID {
        true => (request(data), false),
        false => (
            reply(data),
            matches!(data, [0x11 | 0x13 | 0x17, 1..=0xFF, ..]),
        ),
    };
    match text {
        Some(text) if refused => message.warns(text),
        Some(text) => message.says(text),
        None => message.malformed(),
    }
}

fn part(number: u8) -> Option<&'static str> {
    PARTS.get(usize::from(number)).copied()
}

fn word(data: &[u8]) -> Option<String> {
    let word = u32::from_le_bytes(*data.get(1..)?.first_chunk()?);
    Some(format!("{word:08X}h"))
}

fn request(data: &[u8]) -> Option<String> {
    Some(match *data {
        [0x04, 0, ..] => "switch all nodes to waiting".into(),
        [0x04, 1, ..] => "switch all nodes to configuration".into(),
        [0x11, 0xFF, ..] => "take the node id away".into(),
        [0x11, id, ..] => format!("set node id {id}"),
        [0x13, table, index, ..] => {
            let is_meant =
                |rate: &&u32| table == 0 && bit_timing_index(**rate * 1000) == Some(index);
            match KILOBITS.iter().find(is_meant) {
                Some(rate) => format!("set bit rate {rate} kbit/s"),
                None => format!("set bit timing {index} of table {table}"),
            }
        }
        [0x15, low, high, ..] => {
            format!(
                "activate the bit rate after {} ms",
                u16::from_le_bytes([low, high])
            )
        }
        [0x17, ..] => "store the configuration".into(),
        [command @ 0x40..=0x43, ..] => format!("select {} {}", part(command - 0x40)?, word(data)?),
        [command @ 0x46..=0x4B, ..] => {
            let part = RANGE_PARTS.get(usize::from(command - 0x46))?;
            format!("look for {part} {}", word(data)?)
        }
        [0x4C, ..] => "look for nodes without an id".into(),
        [0x51, _, _, _, _, 0x80, ..] => "start a fastscan".into(),
        [0x51, _, _, _, _, bit, number, _] => {
            format!(
                "fastscan {} {} down to bit {bit}",
                part(number)?,
                word(data)?
            )
        }
        [command @ 0x5A..=0x5D, ..] => format!("ask for the {}", part(command - 0x5A)?),
        [0x5E, ..] => "ask for the node id".into(),
        _ => return None,
    })
}

fn reply(data: &[u8]) -> Option<String> {
    Some(match *data {
        [0x11, 0, ..] => "reply: node id set".into(),
        [0x13, 0, ..] => "reply: bit rate set".into(),
        [0x17, 0, ..] => "reply: stored".into(),
        [0x11 | 0x13 | 0x17, 0xFF, code, ..] => format!("reply: the vendor's error {code}"),
        [0x11, 1, ..] => "reply: the node id is out of range".into(),
        [0x13, 1, ..] => "reply: the bit rate is not supported".into(),
        [0x17, 1, ..] => "reply: storing is not supported".into(),
        [0x17, 2, ..] => "reply: the storage failed".into(),
        [0x11 | 0x13 | 0x17, code, ..] => format!("reply: error {code}"),
        [0x44, ..] => "reply: selected".into(),
        [0x4F, ..] => "reply: a node matches".into(),
        [0x50, ..] => "reply: a node has no id".into(),
        [command @ 0x5A..=0x5D, ..] => format!("reply: {} {}", part(command - 0x5A)?, word(data)?),
        [0x5E, 0xFF, ..] => "reply: no node id".into(),
        [0x5E, id, ..] => format!("reply: node id {id}"),
        _ => return None,
    })
}
