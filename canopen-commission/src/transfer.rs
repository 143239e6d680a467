//! Reading and writing entries whose type is known only at run time.

use canopen_codegen::model::{Entry, Value};
use canopen_core::sdo_value::unsized_value;
use canopen_runtime::{Node, Uploaded};

use crate::Error;

/// Reads `entry` from `node`.
///
/// # Errors
/// If the transfer fails, or the node's value has another size than the entry's type. A short
/// number that is padded to four bytes with zeros or with its sign is read.
pub fn read_value(node: &Node, entry: &Entry) -> Result<Value, Error> {
    decode(
        node,
        entry,
        &node.upload_with_progress(entry.address, |_| {})?,
    )
}

pub(crate) fn decode(node: &Node, entry: &Entry, uploaded: &Uploaded) -> Result<Value, Error> {
    let size = entry.data_type.size().filter(|_| !uploaded.exact);
    Value::decode_padded(unsized_value(&uploaded.data, size), entry.data_type).ok_or(Error::Size {
        node: node.id(),
        address: entry.address,
        data_type: entry.data_type,
        size: uploaded.data.len(),
    })
}

/// Writes `value` to `entry` on `node`, once. [`Words::check`](crate::Words::check) knows the
/// limits; this does not.
///
/// # Errors
/// If the value does not fit the entry's type, or the transfer fails.
pub fn write_value(node: &Node, entry: &Entry, value: &Value) -> Result<(), Error> {
    let bytes = value.resolve(node.id().get()).encode(entry.data_type);
    let bytes = bytes.ok_or(Error::Type {
        node: node.id(),
        address: entry.address,
        data_type: entry.data_type,
    })?;
    Ok(node.download(entry.address, &bytes)?)
}

/// The answer, or `None` if the node refused or sent something else than was expected.
pub(crate) fn optional<T>(
    answer: Result<T, canopen_runtime::Error>,
) -> Result<Option<T>, canopen_runtime::Error> {
    match answer {
        Err(canopen_runtime::Error::Sdo { .. } | canopen_runtime::Error::Value { .. }) => Ok(None),
        other => other.map(Some),
    }
}
