//! The COB-IDs of one node's file on another node.
//!
//! Two nodes with one RPDO identifier obey the same commands, and two with one TPDO identifier
//! collide.

use crate::model::{Address, Description, Entry, Value};

use super::order::{INVALID, is_pdo_cob_id};

/// The bits of a COB-ID that make the identifier, the choice of 11 or 29 bits among them.
const IDENTIFIER: i128 = 0x3FFF_FFFF;

/// The value of a COB-ID that no two nodes normally share.
fn own_cob_id(entry: &Entry, configured: &Value) -> Option<i128> {
    let Address { index, sub } = entry.address;
    let is_own = is_pdo_cob_id(entry.address)
        || matches!((index, sub), (0x1014, 0) | (0x1201..=0x127F, 1 | 2));
    match configured {
        Value::Integer(cob_id) if is_own => Some(*cob_id),
        _ => None,
    }
}

/// The node id that the entry's default would need to give `cob_id`.
fn owner(entry: &Entry, cob_id: i128) -> Option<u8> {
    let index = i128::from(entry.address.index);
    let base = match (&entry.default, index) {
        (Some(Value::NodeRelative(base)), _) => base & IDENTIFIER,
        (_, 0x1014) => 0x80,
        (_, 0x1400..=0x1403) => 0x200 + 0x100 * (index - 0x1400),
        (_, 0x1800..=0x1803) => 0x180 + 0x100 * (index - 0x1800),
        _ => return None,
    };
    let id = u8::try_from((cob_id & IDENTIFIER) - base).ok();
    id.filter(|id| (1..=127).contains(id))
}

/// Whether `cob_id` is the entry's default for node `id`, or any predefined identifier of that node.
fn follows(entry: &Entry, cob_id: i128, id: u8) -> bool {
    owner(entry, cob_id) == Some(id)
        || cob_id & 0x7F == id.into() && (0x80..0x580).contains(&(cob_id & IDENTIFIER))
}

/// What `stated` in a file of node `from` is on node `to`.
fn moved(entry: &Entry, configured: &Value, from: Option<u8>, to: u8) -> Value {
    match own_cob_id(entry, configured).zip(from) {
        Some((cob_id, from)) if follows(entry, cob_id, from) => {
            Value::Integer(cob_id - i128::from(from) + i128::from(to))
        }
        _ => configured.resolve(to),
    }
}

/// Why `stated` in a file of node `from` may belong to another node than `to`.
pub fn doubt(entry: &Entry, configured: &Value, from: Option<u8>, to: u8) -> Option<String> {
    let cob_id = own_cob_id(entry, configured).filter(|cob_id| cob_id & INVALID == 0)?;
    let shown = cob_id & IDENTIFIER;
    match from {
        Some(from) if from == to || follows(entry, cob_id, from) => None,
        Some(from) => Some(format!(
            "node {from} and node {to} would both use {shown:03X}h"
        )),
        None => owner(entry, cob_id)
            .filter(|&id| id != to)
            .map(|id| format!("{shown:03X}h is that of node {id}, and the file has no `NodeID`")),
    }
}

/// The value `configured` in `file`, as node `id` would read it back from `entry` of `description`.
pub fn on_node(
    description: &Description,
    file: &Description,
    entry: &Entry,
    configured: &Value,
    id: u8,
) -> Option<Value> {
    let mut value = moved(entry, configured, file.commissioning.node_id, id);
    if let Value::Integer(cob_id) = &mut value
        && is_pdo_cob_id(entry.address)
        && description.communication.pdo.no_rtr_bit_required
    {
        *cob_id |= 1 << 30;
    }
    Value::decode(&value.encode(entry.data_type)?, entry.data_type)
}
