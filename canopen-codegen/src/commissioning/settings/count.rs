//! Sub-index 0 of a vendor's array or record.

use crate::model::{Entry, Object, ObjectKind};

use crate::commissioning::spelling::fold;

/// What vendors call a count. Some keep a value of its own at sub-index 0, under another name.
const NAMES: &str = "count number entries entry elements highest largest subindex nrof anzahl size";

/// The entry that says how many of the object's other entries are in use.
pub fn count_of(object: &Object) -> Option<&Entry> {
    let first = object
        .entry(0)
        .filter(|first| first.data_type.is_integer())?;
    let name = fold(&first.name);
    let is_named = name.is_empty() || NAMES.split(' ').any(|part| name.contains(part));
    let is_count = match object.kind {
        ObjectKind::Variable => false,
        _ if first.data_type.size() == Some(1) => is_named || is_mapping(object),
        _ => is_named && first.name != object.name,
    };
    is_count.then_some(first)
}

/// Whether the object lists other entries as a PDO mapping does, and so is changed as one.
pub fn is_mapping(object: &Object) -> bool {
    fold(&object.name).contains("mapping")
}
