//! Keeps the Rust names that programs got from a file that was read garbled, or without its
//! modules.

use crate::{model::Description, names::Names};

/// Gives `description` an alias for each name that it has only as `former`.
pub(super) fn keep(former: Description, description: &mut Description) {
    let (before, now) = (Names::new(&former), Names::new(description));
    let keep = |aliases: &mut Vec<String>, before: Option<&String>, now: Option<&String>| {
        aliases.extend(
            before
                .filter(|_| before != now)
                .map(|name| name.to_lowercase()),
        );
    };
    for object in description.objects.values_mut() {
        let [was, is] = [&before, &now].map(|names| Some(&names.group(object.index)?.constant));
        keep(&mut object.aliases, was, is);
        for entry in &mut object.entries {
            let address = entry.address;
            let [was, is] = [&before, &now].map(|names| Some(&names.entry(address)?.constant));
            keep(&mut entry.aliases, was, is);
            if let Some(former) = former.entry(address) {
                entry.meaning.clone_from(&former.meaning);
            }
        }
    }
    // A type that YAML writes on an entry is named after it, and can have no alias.
    description.types = former.types;
}
