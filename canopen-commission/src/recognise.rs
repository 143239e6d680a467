//! Which description fits a node.

use canopen_codegen::model::{Address, DataType, Description, Value};
use canopen_codegen::rust::expected_identity;
use canopen_runtime::{Error as NodeError, Identity, IdentityPolicy, Node, Untyped, asynch};

use crate::{Error, transfer::optional};

pub(crate) const DEVICE_NAME: Address = Address::new(0x1008, 0);

/// How many of a vendor's entries a node must have for a description to be likely.
const PROBES: usize = 12;

/// Which of several descriptions fit a node.
#[derive(Clone, Debug, PartialEq)]
pub enum Recognition<'a> {
    /// The node's identity, or failing that its device name, is this one's.
    Certain(&'a Description),
    /// These state no identity, but the node has a sample of their entries. The list may be empty.
    Likely(Vec<&'a Description>),
}

/// Finds the description of `node` among `candidates`. This only reads.
///
/// # Errors
/// If the node does not answer.
pub fn recognise<'a>(node: &Node, candidates: &'a [Description]) -> Result<Recognition<'a>, Error> {
    let identity = optional(node.identity())?.unwrap_or_default();
    Ok(node.network().block_on(async {
        let name = text(node.as_async(), DEVICE_NAME).await?;
        among(node.as_async(), &identity, name.as_deref(), candidates).await
    })?)
}

pub(crate) async fn among<'a>(
    node: &asynch::Node<Untyped>,
    identity: &Identity,
    name: Option<&str>,
    candidates: &'a [Description],
) -> Result<Recognition<'a>, NodeError> {
    let possible = candidates.iter().filter(|candidate| {
        IdentityPolicy::MajorRevision.accepts(&expected_identity(candidate), identity)
    });
    let (certain, others): (Vec<_>, Vec<_>) = possible.partition(|candidate| {
        let own_name = candidate
            .entry(DEVICE_NAME)
            .and_then(|entry| entry.default.as_ref());
        let named = matches!(own_name, Some(Value::Text(own)) if Some(own.trim()) == name);
        named
            || candidate
                .identity
                .vendor_id
                .and(candidate.identity.product_code)
                .is_some()
    });
    // Firmware adds more than it takes away, so an older description is the safer one.
    let nearest = certain.iter().min_by_key(|candidate| {
        let revisions = candidate.identity.revision.zip(identity.revision);
        revisions.map_or((2, 0), |(own, found)| {
            (u8::from(own > found), own.abs_diff(found))
        })
    });
    match nearest {
        Some(best) if certain.iter().all(|other| other.name == best.name) => {
            return Ok(Recognition::Certain(best));
        }
        Some(_) => return Ok(Recognition::Likely(certain)),
        None => {}
    }
    let profile = optional(node.upload_as::<u32>((0x1000, 0)).await)?.map(|word| word as u16);
    let mut likely = Vec::new();
    for candidate in others {
        if candidate.profile == profile && has_entries_of(node, candidate).await? {
            likely.push(candidate);
        }
    }
    Ok(Recognition::Likely(likely))
}

async fn has_entries_of(
    node: &asynch::Node<Untyped>,
    candidate: &Description,
) -> Result<bool, NodeError> {
    let own: Vec<_> = (candidate.objects.range(0x2000..0x6000))
        .flat_map(|(_, object)| &object.entries)
        .filter(|entry| entry.access.is_readable() && !entry.refuse_scan)
        .filter(|entry| entry.unverified.is_none() && entry.data_type.size().is_some())
        .collect();
    for entry in own.iter().step_by((own.len() / PROBES).max(1)) {
        let answer = optional(node.upload_with_progress(entry.address, |_| {}).await)?;
        if !answer
            .is_some_and(|read| !read.exact || Some(read.data.len()) == entry.data_type.size())
        {
            return Ok(false);
        }
    }
    Ok(own.len() >= PROBES)
}

/// The text at `at`, if the node has any.
pub(crate) async fn text(
    node: &asynch::Node<Untyped>,
    at: Address,
) -> Result<Option<String>, NodeError> {
    let bytes = optional(node.with_upload_limit(1024).upload(at).await)?;
    let text = bytes.and_then(|bytes| Value::decode(&bytes, DataType::String));
    let text = match text {
        Some(Value::Text(text)) => text,
        Some(Value::Bytes(bytes)) => String::from_utf8_lossy(&bytes).replace('\0', ""),
        _ => return Ok(None),
    };
    Ok(Some(text.trim().to_owned()).filter(|text| !text.is_empty()))
}

/// Refuses a node that reports another vendor, product or major revision than `description`
/// states. A part that the node lacks or leaves at 0 proves nothing, and passes.
///
/// # Errors
/// [`Error::OtherDevice`], or if the node does not answer.
pub fn check_product(node: &Node, description: &Description) -> Result<(), Error> {
    let expected = description.identity;
    if expected == Default::default() {
        return Ok(());
    }
    let found = optional(node.identity())?.unwrap_or_default();
    let clash = |expected: Option<u32>, found: Option<u32>| {
        expected
            .zip(found)
            .is_some_and(|(expected, found)| found != 0 && expected != found)
    };
    let other_major = (expected.revision.zip(found.revision))
        .is_some_and(|(expected, found)| found != 0 && expected >> 16 != found >> 16);
    if clash(expected.vendor_id, found.vendor_id)
        || clash(expected.product_code, found.product_code)
        || other_major
    {
        return Err(other_device(node, description, found.to_string()));
    }
    Ok(())
}

pub(crate) fn other_device(node: &Node, expected: &Description, found: String) -> Error {
    let name = expected.device.product.as_ref().unwrap_or(&expected.name);
    let expected = format!("{name} ({})", Identity::from(expected_identity(expected)));
    let [expected, found] =
        [expected, found].map(|text| canopen_codegen::printable(&text).into_owned());
    Error::OtherDevice {
        node: node.id(),
        expected,
        found,
    }
}
