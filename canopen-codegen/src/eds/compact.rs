//! The compact forms of CiA 306: `CompactSubObj` and `CompactPDO`.

use canopen_core::parse::Dialect;

use super::ini::{IniFile, Key, Section};
use crate::{
    Diagnostic,
    input::{Budget, ValueTexts, literal},
    model::{Access, Address, DataType, Description, Entry, Object, ObjectKind, Value},
};

/// Sub-indices 1 to 6 of a PDO's communication record, one for each bit of `CompactPDO`.
const PDO_PARAMETERS: [(&str, DataType); 6] = [
    ("COB-ID", DataType::U32),
    ("Transmission type", DataType::U8),
    ("Inhibit time", DataType::U16),
    ("Compatibility entry", DataType::U8),
    ("Event timer", DataType::U16),
    ("SYNC start value", DataType::U8),
];

impl IniFile<'_> {
    /// Adds the `count` sub-entries that `main` stands for, where none is spelled out.
    pub(super) fn expand(
        &mut self,
        object: &mut Object,
        count: u64,
        main: &Section,
        names: &Section,
        budget: &mut Budget,
    ) -> Result<(), Diagnostic> {
        let index = object.index;
        let count = u8::try_from(count).map_err(|_| {
            let message = format!("`CompactSubObj` is {count}, past the limit of 255 sub-entries");
            Diagnostic::error("too-many-entries", message)
        })?;
        let missing: Vec<u8> = (1..=count)
            .filter(|&sub| object.entry(sub).is_none())
            .collect();
        let template = missing
            .first()
            .map(|&sub| self.entry(Address::new(index, sub), main, None));
        if object.entry(0).is_none() {
            // A mapping is changed through its count.
            let is_mapping = matches!(index, 0x1600..=0x17FF | 0x1A00..=0x1BFF);
            let access = template
                .as_ref()
                .filter(|_| is_mapping)
                .map_or(Access::Ro, |t| t.access);
            object.insert(count_entry(index, "NrOfObjects", access, count));
        }
        let Some(template) = template else {
            return Ok(());
        };
        let names: std::collections::BTreeMap<_, _> = self.by_sub(names).into_iter().collect();
        for sub in missing {
            let mut entry = template.clone();
            entry.address.sub = sub;
            entry.name = match names.get(&sub) {
                Some(key) => key.value.as_ref().into(),
                None => format!("{}{sub}", object.name),
            };
            budget.spend(&entry)?;
            if main.get("PDOMapping").is_none() {
                self.reading.mapping_unstated.push(entry.address);
            }
            self.reading
                .locate(entry.address, self.source, main.header.clone());
            object.insert(entry);
        }
        Ok(())
    }

    /// Applies an object's `[xxxxValue]` section.
    pub(super) fn configure(&mut self, object: &mut Object, values: &Section) {
        for (sub, key) in self.by_sub(values) {
            let Some(entry) = object.entry_mut(sub) else {
                self.warn(
                    "stray-line",
                    &key.span,
                    format!("there is no sub-index {sub} to set"),
                );
                continue;
            };
            let texts = ValueTexts {
                configured: Some(key.placed()),
                ..ValueTexts::default()
            };
            texts.apply(entry, Dialect::Eds, self.source, self.reading);
        }
    }

    /// The keys of a list of names or values, which are sub-indices in decimal.
    pub(super) fn by_sub<'s>(&mut self, list: &'s Section) -> Vec<(u8, &'s Key)> {
        let keys = list
            .keys
            .iter()
            .filter(|key| !key.name.eq_ignore_ascii_case("NrOfEntries"));
        keys.filter_map(|key| {
            let sub = key.name.parse().ok().or_else(|| literal::number(&key.name));
            if sub.is_none() {
                self.warn(
                    "stray-line",
                    &key.span,
                    format!("`{}` is no sub-index", key.name),
                );
            }
            Some((sub?, key))
        })
        .collect()
    }

    /// Adds the PDOs that `CompactPDO` implies: as many as are counted but not spelled out.
    pub(super) fn add_implicit_pdos(&mut self, description: &mut Description, info: &Section) {
        let subs = self.number::<u8>(info, "CompactPDO").unwrap_or(0);
        if subs == 0 {
            return;
        }
        let granularity = description.communication.pdo.granularity;
        let objects = &mut description.objects;
        for (kind, key, first, cob_id) in [
            ("RPDO", "NrOfRXPDO", 0x1400, 0x200),
            ("TPDO", "NrOfTXPDO", 0x1800, 0x180),
        ] {
            let counted = self.number::<usize>(info, key).unwrap_or(0);
            let exists = |n: &u16| {
                [0, 0x200]
                    .iter()
                    .any(|o| objects.contains_key(&(first + n + o)))
            };
            let (explicit, free): (Vec<u16>, Vec<u16>) = (0..0x200).partition(exists);
            let implicit = counted.saturating_sub(explicit.len());
            for &n in explicit.iter().chain(free.iter().take(implicit)) {
                let (index, name) = (first + n, format!("{kind} {}", n + 1));
                // Only four PDOs have a predefined identifier; the others start switched off.
                let cob_id = match n {
                    0..4 => Value::NodeRelative(cob_id + 0x100 * i128::from(n)),
                    _ => Value::Integer(0x8000_0000),
                };
                objects
                    .entry(index)
                    .or_insert_with(|| communication(index, &name, subs, cob_id));
                let index = index + 0x200;
                objects
                    .entry(index)
                    .or_insert_with(|| mapping(index, &name, granularity));
            }
        }
    }
}

pub(super) fn count_entry(index: u16, name: &str, access: Access, count: u8) -> Entry {
    let mut entry = Entry::new(Address::new(index, 0), name, DataType::U8, access);
    entry.default = Some(Value::Integer(count.into()));
    entry
}

fn communication(index: u16, pdo: &str, subs: u8, cob_id: Value) -> Object {
    let name = format!("{pdo} communication parameter");
    let mut object = Object::new(index, name, ObjectKind::Record);
    for (sub, (name, data_type)) in (1..).zip(PDO_PARAMETERS) {
        if subs >> (sub - 1) & 1 != 0 {
            object.insert(Entry::new(
                Address::new(index, sub),
                name,
                data_type,
                Access::Rw,
            ));
        }
    }
    if let Some(entry) = object.entry_mut(1) {
        entry.default = Some(cob_id);
    }
    let highest = object.entries.last().map_or(0, |entry| entry.address.sub);
    object.insert(count_entry(
        index,
        "Highest sub-index supported",
        Access::Ro,
        highest,
    ));
    object
}

fn mapping(index: u16, pdo: &str, granularity: Option<u8>) -> Object {
    let mut object = Object::new(
        index,
        format!("{pdo} mapping parameter"),
        ObjectKind::Record,
    );
    // A granularity of 0 says that mappings cannot change.
    let access = if granularity == Some(0) {
        Access::Ro
    } else {
        Access::Rw
    };
    object.insert(count_entry(index, "Number of mapped objects", access, 0));
    for sub in 1..=64 / granularity.filter(|&bits| bits > 0).unwrap_or(8) {
        let name = format!("Mapped object {sub}");
        object.insert(Entry::new(
            Address::new(index, sub),
            name,
            DataType::U32,
            access,
        ));
    }
    object
}
