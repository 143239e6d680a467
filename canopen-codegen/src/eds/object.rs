//! One object from its sections. Those that exist win over every count.

use super::{
    heading::{Heading, Part},
    ini::{Block, IniFile, Section},
    module,
};
use crate::{
    Diagnostic,
    input::{Budget, literal},
    model::{Address, Object, ObjectKind},
};

/// The sections of one object.
#[derive(Default)]
struct Sections {
    main: Option<Section>,
    names: Section,
    values: Section,
    subs: Vec<(u8, Section)>,
}

impl IniFile<'_> {
    /// The object at `index`, or `None` if its `blocks` describe no entry. What they spell out
    /// holds over what modules bring.
    pub(super) fn object(
        &mut self,
        index: u16,
        blocks: &[(Heading, Block<'_>)],
        from_modules: Option<Object>,
        budget: &mut Budget,
    ) -> Result<Option<Object>, Diagnostic> {
        let sections = self.sections(blocks);
        let no_section = Section::default();
        let main = sections.main.as_ref().unwrap_or(&no_section);
        let header = blocks
            .first()
            .map_or(0..0, |(_, block)| block.header.clone());
        let name = main.name().unwrap_or_default();
        let object_type = self.object_type(main);
        let compact = self.number::<u64>(main, "CompactSubObj").unwrap_or(0);
        let has_subs = compact > 0 || !sections.subs.is_empty();

        let kind = match object_type {
            Some(8) => ObjectKind::Array,
            Some(9) => ObjectKind::Record,
            _ if compact > 0 => ObjectKind::Array,
            _ if has_subs => {
                let (code, fault) = match sections.main {
                    Some(_) => (
                        "wrong-object-type",
                        "is not said to be an array or a record",
                    ),
                    None => ("missing-parent", "has no section of its own"),
                };
                let message = format!("has sub-entries but {fault}; it is read as a record");
                self.reading
                    .warn_of_object(index, code, (self.source, &header), &message);
                ObjectKind::Record
            }
            _ => ObjectKind::Variable,
        };
        let mut object = Object::new(index, name, kind);
        let is_typeless = main.get("DataType").is_none()
            && (main.keys.is_empty() || matches!(object_type, Some(0 | 5 | 6)));
        if kind == ObjectKind::Variable && !is_typeless {
            object.insert(self.entry(Address::new(index, 0), main, None));
        }
        if kind != ObjectKind::Variable && compact == 0 {
            object.description = self.description(main);
        }
        object.entries.reserve_exact(sections.subs.len());
        for (sub, section) in &sections.subs {
            object.insert(self.entry(Address::new(index, *sub), section, Some(main)));
        }
        let source = self.source;
        let place = |found| source.place(header.clone(), found);
        object
            .entries
            .iter()
            .try_for_each(|entry| budget.spend(entry))
            .map_err(place)?;
        if compact > 0 {
            self.expand(&mut object, compact, main, &sections.names, budget)
                .map_err(place)?;
        }
        let found = object.entries.len();
        if let Some(more) = from_modules {
            for entry in &object.entries {
                self.reading.from_modules.remove(&entry.address);
            }
            module::complete(&mut object, more);
        }
        self.configure(&mut object, &sections.values);

        if !self.reading.check_group(&object, (self.source, &header)) {
            return Ok(None);
        }
        if let Some(key) = main.get("SubNumber").filter(|_| has_subs && compact == 0)
            && literal::number(&key.value) != Some(found)
        {
            let fault = format!("has {found} sub-entries, whatever `SubNumber` says");
            self.reading.warn_of_object(
                index,
                "wrong-sub-number",
                (self.source, &key.span),
                &fault,
            );
        }
        object.entries.shrink_to_fit();
        Ok(Some(object))
    }

    fn sections(&mut self, blocks: &[(Heading, Block<'_>)]) -> Sections {
        let mut sections = Sections::default();
        for same in blocks.chunk_by(|a, b| a.0 == b.0) {
            let section = self.section(same.iter().map(|(_, block)| block));
            match same.first() {
                Some((Heading::Object(_, Part::Sub(sub)), _)) => {
                    sections.subs.push((*sub, section))
                }
                Some((Heading::Object(_, Part::Names), _)) => sections.names = section,
                Some((Heading::Object(_, Part::Values), _)) => sections.values = section,
                _ => sections.main = Some(section),
            }
        }
        sections
    }

    /// The object code of CiA 301, which some files give by its name.
    fn object_type(&mut self, main: &Section) -> Option<u8> {
        let word = literal::uncommented(&main.get("ObjectType")?.value);
        let codes = [("VAR", 7), ("ARRAY", 8), ("RECORD", 9), ("DOMAIN", 2)];
        let named = codes
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(word));
        named
            .map(|&(_, code)| code)
            .or_else(|| self.number(main, "ObjectType"))
    }

    /// The number that a key holds. Junk is absent, with a warning.
    pub(super) fn number<T: TryFrom<i128>>(&mut self, section: &Section, name: &str) -> Option<T> {
        let key = section.get(name)?;
        let number = literal::number(&key.value);
        if number.is_none() && !literal::uncommented(&key.value).is_empty() {
            let message = format!("`{}` is no valid `{name}`; it is left out", key.value);
            self.warn("bad-value", &key.span, message);
        }
        number
    }
}
