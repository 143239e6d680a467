//! Whether a node is the kind of device that a file's settings came from.

use canopen_codegen::model::{Address, Description, Value};
use canopen_codegen::rust::expected_identity;
use canopen_runtime::{IdentityPolicy, Node};

use crate::recognise::{self, DEVICE_NAME, other_device};
use crate::{Error, transfer::optional};

/// Fails if anything speaks against it, and tells whether anything speaks for it.
pub(super) fn check(
    node: &Node,
    description: &Description,
    file: &Description,
) -> Result<bool, Error> {
    let found = optional(node.identity())?.unwrap_or_default();
    if !IdentityPolicy::MajorRevision.accepts(&expected_identity(file), &found) {
        return Err(other_device(node, file, found.to_string()));
    }
    if file.identity.product_code.is_some() {
        return Ok(true);
    }
    if let (Some(described), Some(saved)) = (&description.device.product, &file.device.product)
        && !described.trim().eq_ignore_ascii_case(saved.trim())
    {
        return Err(other_device(node, file, described.clone()));
    }
    let saved = |address| file.entry(address)?.configured.as_ref();
    if let Some(saved) = saved(Address::new(0x1000, 0)).and_then(Value::as_integer)
        && let Some(found) = optional(node.upload_as::<u32>((0x1000, 0)))?
        && saved != found.into()
    {
        return Err(other_device(
            node,
            file,
            format!("of device type {found:08X}h"),
        ));
    }
    let saved = match saved(DEVICE_NAME) {
        Some(Value::Text(name)) if !name.trim().is_empty() => name,
        _ => return Ok(false),
    };
    match node
        .network()
        .block_on(recognise::text(node.as_async(), DEVICE_NAME))?
    {
        Some(name) if name == saved.trim() => Ok(true),
        Some(name) => Err(other_device(node, file, format!("named `{name}`"))),
        None => Err(other_device(node, file, "a device without a name".into())),
    }
}
