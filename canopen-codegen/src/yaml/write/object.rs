//! The `objects` section.

use std::collections::BTreeSet;

use super::{
    layout::{Item, Pairs, quoted},
    note, unusual, word,
};
use crate::model::{
    Address, DataType, Description, Effect, Entry, Mappable, Object, ObjectKind, TypeKind, Value,
    Writable,
};

/// The keys that a group states once where all its entries from 1 up agree.
const SHARED: [&str; 10] = [
    "type",
    "access",
    "pdo",
    "default",
    "min",
    "max",
    "advisory_min",
    "advisory_max",
    "section",
    "unverified",
];

impl Description {
    pub(super) fn object_keys(&self) -> Pairs {
        let faults = self.default_mappings().filter_map(Result::err);
        let unusable: BTreeSet<_> = faults.map(|fault| fault.address.index).collect();
        let pair = |object: &Object| {
            let keys = match (object.kind, object.entries.as_slice()) {
                (ObjectKind::Variable, [only]) if only.address.sub == 0 => self.entry_keys(only),
                _ => self.group_keys(object),
            };
            let usable = unusable.contains(&object.index).then_some(false);
            (
                format!("{:#06X}", object.index),
                keys.bare("usable", usable),
            )
        };
        self.objects.values().map(pair).collect()
    }

    /// The sub-indices 0 that the reader would add, and the device does not have.
    pub(super) fn absent_counts(&self) -> Item {
        let groups = (self.objects.values()).filter(|object| object.entry(0).is_none());
        Item::list(groups.map(|object| Item::bare(format!("{:#06X}:0", object.index))))
    }

    fn group_keys(&self, object: &Object) -> Pairs {
        let mut entries: Vec<_> = (object.entries.iter())
            .map(|entry| (entry.address.sub, self.entry_keys(entry)))
            .collect();
        let mut members: Vec<_> = (entries.iter_mut())
            .filter_map(|(sub, keys)| (*sub > 0).then_some(&mut keys.0))
            .collect();
        let mut shared = match members.as_slice() {
            [first, _, ..] => first.to_vec(),
            _ => Vec::new(),
        };
        shared.retain(|pair| {
            SHARED.contains(&pair.0.as_str()) && members.iter().all(|keys| keys.contains(pair))
        });
        for keys in &mut members {
            keys.retain(|pair| !shared.contains(pair));
        }
        let kind = match object.kind {
            ObjectKind::Array => ObjectKind::Array,
            ObjectKind::Record | ObjectKind::Variable => ObjectKind::Record,
        };
        let mut keys = names(&object.name, &object.rust_name, &object.aliases)
            .text("description", &object.description)
            .with("kind", word(kind));
        keys.0.extend(shared);
        keys.with("entries", entries.into_iter().collect::<Pairs>())
    }

    fn entry_keys(&self, entry: &Entry) -> Pairs {
        let spelled = |own: &Option<Value>| own.as_ref().map(|own| value(Some(entry), own));
        // Without a word on it, 1018h would take its defaults from `identity`.
        let no_default = self.identifies(entry.address).then(|| Item::bare("none"));
        let low = ["advisory_min", "min"][usize::from(entry.low_enforced)];
        let high = ["advisory_max", "max"][usize::from(entry.high_enforced)];
        let allowed = entry.allowed_runs("..").into_iter();
        let unit = entry.unit.as_ref();
        let scale = unit.map(|unit| unit.scale).filter(|&scale| scale != 1.0);
        let symbol = unit.filter(|unit| !unit.symbol.is_empty() || scale.is_none());
        let meaning = (entry.meaning.as_ref()).and_then(|name| self.types.get_key_value(name));
        let meaning_key = match meaning.map(|(_, named)| &named.kind) {
            Some(TypeKind::Bits(_)) => "bits",
            _ => "values",
        };
        names(&entry.name, &entry.rust_name, &entry.aliases)
            .text("description", &entry.description)
            .with("type", word(entry.data_type))
            .with("access", word(entry.access))
            .maybe("pdo", unusual(entry.mappable, Mappable::No))
            .maybe("default", spelled(&entry.default).or(no_default))
            .maybe("configured", spelled(&entry.configured))
            .maybe(low, spelled(&entry.low))
            .maybe(high, spelled(&entry.high))
            .unless_empty("allowed", Item::list(allowed.map(Item::bare)))
            .maybe("unit", symbol.map(|unit| Item::text(&unit.symbol)))
            .bare("unit", entry.denies_unit.then_some("none"))
            .bare("values", entry.denies_meaning.then_some("none"))
            .bare("scale", scale.map(real))
            .maybe(meaning_key, meaning.map(|(name, _)| Item::text(name)))
            .maybe("writable", unusual(entry.writable, Writable::Always))
            .maybe("effect", unusual(entry.effect, Effect::Immediately))
            .maybe("role", entry.role.map(word))
            .flag("refuse_download", entry.refuse_download)
            .flag("refuse_scan", entry.refuse_scan)
            .text("section", &entry.section)
            .maybe("corrected", note(&entry.corrected))
            .maybe("unverified", note(&entry.unverified))
    }

    fn identifies(&self, Address { index, sub }: Address) -> bool {
        let identity = self.identity;
        match (index, sub) {
            (0x1018, 1) => identity.vendor_id.is_some(),
            (0x1018, 2) => identity.product_code.is_some(),
            (0x1018, 3) => identity.revision.is_some(),
            _ => false,
        }
    }
}

fn names(name: &str, rust_name: &Option<String>, aliases: &[String]) -> Pairs {
    Pairs::default()
        .with("name", Item::text(name))
        .text("rust_name", rust_name)
        .unless_empty("aliases", Item::list(aliases.iter().map(Item::text)))
}

/// A value for `entry`, in hex where it is an identifier or a signature and not a quantity.
pub(super) fn value(entry: Option<&Entry>, value: &Value) -> Item {
    let is_code = entry.is_some_and(|entry| {
        let is_time = matches!(entry.address.index, 0x1006 | 0x1007 | 0x1013);
        entry.data_type == DataType::U32 && entry.address.index < 0x2000 && !is_time
    });
    match value {
        Value::Integer(number @ 0x10..) if is_code => Item::bare(format!("{number:#010X}")),
        Value::Integer(_) | Value::NodeRelative(_) => Item::bare(value),
        Value::Real(number) => Item::bare(real(*number)),
        Value::Text(text) => Item::text(text),
        Value::Bytes(_) => Item::bare(quoted(&value.to_string())),
    }
}

/// The shortest spelling that reads back as this number.
fn real(number: f64) -> String {
    match number {
        f64::INFINITY => ".inf".into(),
        f64::NEG_INFINITY => "-.inf".into(),
        _ if number.is_nan() => ".nan".into(),
        _ => format!("{number:?}"),
    }
}
