//! One variable or sub-entry from its section.

use canopen_core::parse::{self, Dialect};

use super::ini::{IniFile, Key, Section};
use crate::{
    input::{ValueTexts, literal},
    model::{Access, Address, DataType, Entry},
};

const DOMAIN_OBJECT: u8 = 2;

impl IniFile<'_> {
    /// The entry that `section` describes. A sub-entry takes a type or an access that it lacks
    /// from its `parent`, except for the count at sub-index 0.
    pub(super) fn entry(
        &mut self,
        address: Address,
        section: &Section,
        parent: Option<&Section>,
    ) -> Entry {
        let is_count = parent.is_some() && address.sub == 0;
        let inherited = |name| {
            section
                .get(name)
                .or_else(|| parent.filter(|_| !is_count)?.get(name))
        };
        let object_type = section
            .get("ObjectType")
            .and_then(|key| literal::number(&key.value));
        let is_domain = object_type == Some(DOMAIN_OBJECT);
        let mut warn = |code, key: Option<&Key>, message: &str| {
            let span = key.map_or(&section.header, |key| &key.span);
            self.reading
                .warn_about(address, code, (self.source, span), message);
        };

        let name = section.name().unwrap_or_else(|| {
            warn("missing-name", None, "the entry has no name");
            String::new()
        });
        let key = inherited("DataType");
        let code = key.and_then(|key| type_code(&key.value));
        let range = code.and_then(|code| self.range_types.get(&code));
        let known_type = code
            .and_then(DataType::from_code)
            .or(range.map(|range| range.base));
        let data_type = known_type.unwrap_or_else(|| {
            match key {
                None if is_domain => {}
                None if is_count => {
                    warn(
                        "unknown-type",
                        key,
                        "there is no `DataType`; the count is read as u8",
                    );
                    return DataType::U8;
                }
                None => warn(
                    "unknown-type",
                    key,
                    "there is no `DataType`; it is read as bytes",
                ),
                Some(_) => warn(
                    "unknown-type",
                    key,
                    "the type is unknown; it is read as bytes",
                ),
            }
            DataType::Domain
        });
        let key = inherited("AccessType");
        let access = key
            .and_then(|key| literal::access(&key.value))
            .unwrap_or_else(|| {
                if key.is_none() && is_domain {
                    return Access::Rw;
                }
                warn(
                    "unknown-access",
                    key,
                    "the `AccessType` is missing or unknown; `ro` is taken",
                );
                Access::Ro
            });

        let mut entry = Entry::new(address, name, data_type, access);
        if let Some(key) = section.get("PDOMapping") {
            match literal::mappable(&key.value, access) {
                Some(mappable) => entry.mappable = mappable,
                None => warn(
                    "bad-value",
                    Some(key),
                    "`PDOMapping` is not 0 or 1; 0 is taken",
                ),
            }
        }
        if let Some(key) = section.get("DownloadFile").or(section.get("UploadFile")) {
            let message = "the value is in another file, which is not read";
            warn("external-value", Some(key), message);
        }
        if section.get("PDOMapping").is_none() {
            self.reading.mapping_unstated.push(address);
        }
        entry.description = self.description(section);
        let flags = section.get("ObjFlags").or_else(|| parent?.get("ObjFlags"));
        entry.set_object_flags(
            flags
                .and_then(|key| literal::number(&key.value))
                .unwrap_or(0),
        );

        let placed = |name| section.get(name).map(Key::placed);
        let mut texts = ValueTexts {
            default: placed("DefaultValue"),
            configured: placed("ParameterValue"),
            low: placed("LowLimit").or_else(|| range?.limit(0)),
            high: placed("HighLimit").or_else(|| range?.limit(1)),
        };
        if known_type.is_none() && data_type == DataType::Domain && !is_domain {
            // The digits of a number are not its bytes.
            texts = ValueTexts::default();
        }
        texts.apply(&mut entry, Dialect::Eds, self.source, self.reading);
        entry.unit = self.unit(&entry, section);
        let is_empty = section.get("ParameterValueIsEmpty");
        if entry.configured.is_none() && is_empty.is_some_and(|key| &*key.value == "1") {
            entry.configured = crate::model::Value::decode(&[], data_type);
        }
        entry
    }
}

impl Key {
    /// The value without enclosing quotes, and its place.
    pub(super) fn placed(&self) -> (&str, std::ops::Range<usize>) {
        (literal::unquoted(&self.value), self.span.clone())
    }
}

fn type_code(text: &str) -> Option<u16> {
    let text = literal::uncommented(text);
    // Four digits are an index that lost its `0x`.
    let index = parse::integer(text, Dialect::Hex).filter(|_| text.len() == 4);
    index.or_else(|| literal::number(text)).or_else(|| {
        let mut all = DataType::ALL.iter();
        let named = all.find(|known| known.standard_name().eq_ignore_ascii_case(text));
        named.map(|known| known.code())
    })
}
