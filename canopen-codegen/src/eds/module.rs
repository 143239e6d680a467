//! The objects that the modules of a modular device bring (CiA 306).

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::Range,
};

use super::{
    Blocks,
    compact::count_entry,
    heading::{Heading, ModulePart, Part},
    ini::{IniFile, Section},
    slots, under,
};
use crate::{
    Diagnostic,
    input::{Budget, FIRST_OBJECT, ModuleList, literal},
    model::{Access, Address, Entry, Object, ObjectKind, Value},
};

/// The highest sub-index of an array's elements.
const LAST_ELEMENT: u8 = 254;

type Objects = BTreeMap<u16, Object>;

/// What one module adds to an array.
struct Extension {
    header: Range<usize>,
    /// The pattern of the new entries.
    entry: Entry,
    /// `None` if the file does not tell.
    share: Option<Share>,
    /// The sub-index after which the array goes on at the next index, if it does.
    wraps_after: Option<u8>,
}

/// How much of an array one module takes.
#[derive(Clone, Copy)]
enum Share {
    Entries(u8),
    /// Bits of an entry that it shares with the next modules.
    Bits(u8),
}

/// How far an array is filled.
struct Filling {
    last: Address,
    spare_bits: u32,
    /// Whether further entries have no known place.
    ended: bool,
}

impl IniFile<'_> {
    /// The objects of the modules that are `listed` in YAML, or else connected in the file.
    pub(super) fn modules(
        &mut self,
        blocks: &Blocks<'_>,
        listed: Option<&ModuleList>,
        budget: &mut Budget,
    ) -> Result<Objects, Diagnostic> {
        let catalogue = slots::catalogue(blocks);
        let plugged = match listed {
            _ if self.reading.plain => Vec::new(),
            Some(list) => self.listed_modules(list, &catalogue)?,
            None => self.connected_modules(blocks, &catalogue),
        };
        let mut objects = Objects::new();
        let mut extensions = BTreeMap::new();
        for (&number, own) in catalogue.iter().filter(|(it, _)| plugged.contains(it)) {
            self.check_module_lists(number, own, blocks);
            self.add_fixed(own, &mut objects, budget)?;
            extensions.insert(number, self.extensions(own));
        }
        let mut fillings = BTreeMap::new();
        for extension in plugged.iter().filter_map(|it| extensions.get(it)).flatten() {
            let index = extension.entry.address.index;
            let filling = fillings.entry(index).or_insert(Filling {
                last: Address::new(index, 0),
                spare_bits: 0,
                ended: false,
            });
            self.extend(extension, filling, &mut objects, budget)?;
        }
        Ok(objects)
    }

    /// Warns of the objects that a module lists, and that neither it nor the device describes.
    fn check_module_lists(&mut self, number: u16, own: &Blocks<'_>, all: &Blocks<'_>) {
        let described = own.iter().filter_map(|(heading, _)| match heading {
            Heading::Module(_, ModulePart::Fixed(index, _) | ModulePart::Extension(index)) => {
                Some(*index)
            }
            _ => None,
        });
        let described: BTreeSet<_> = described.collect();
        let is_the_devices = |index| {
            let first = Heading::Object(index, Part::Main);
            let at = all.partition_point(|(heading, _)| *heading < first);
            matches!(all.get(at), Some((Heading::Object(found, _), _)) if *found == index)
        };
        for list in [0, 1] {
            let list = self.section(under(own, Heading::Module(number, ModulePart::List(list))));
            for (index, span) in list.listed_indices() {
                if !described.contains(&index) && !is_the_devices(index) {
                    let message = format!(
                        "module {number} lists {index:04X}h but has no section for it; it is left out"
                    );
                    self.warn("not-expanded", span, message);
                }
            }
        }
    }

    fn add_fixed(
        &mut self,
        own: &Blocks<'_>,
        objects: &mut Objects,
        budget: &mut Budget,
    ) -> Result<(), Diagnostic> {
        let mut sections: BTreeMap<u16, Vec<_>> = BTreeMap::new();
        for (heading, block) in own {
            if let Heading::Module(_, ModulePart::Fixed(index @ FIRST_OBJECT.., part)) = *heading {
                let as_object = (Heading::Object(index, part), block.clone());
                sections.entry(index).or_default().push(as_object);
            }
        }
        for (index, blocks) in sections {
            let so_far = objects.remove(&index);
            objects.extend(
                self.object(index, &blocks, so_far, budget)?
                    .map(|it| (index, it)),
            );
        }
        Ok(())
    }

    fn extensions(&mut self, own: &Blocks<'_>) -> Vec<Extension> {
        let mut extensions = Vec::new();
        for same in own.chunk_by(|a, b| a.0 == b.0) {
            let [
                (Heading::Module(_, ModulePart::Extension(index @ FIRST_OBJECT..)), _),
                ..,
            ] = *same
            else {
                continue;
            };
            let section = self.section(same.iter().map(|(_, block)| block));
            extensions.push(Extension {
                entry: self.entry(Address::new(index, 1), &section, None),
                share: share(&section),
                wraps_after: self.number(&section, "ObjExtend").filter(|&sub| sub > 0),
                header: section.header,
            });
        }
        extensions
    }

    /// Adds the entries of one plugged module to an array.
    fn extend(
        &mut self,
        extension: &Extension,
        filling: &mut Filling,
        objects: &mut Objects,
        budget: &mut Budget,
    ) -> Result<(), Diagnostic> {
        if filling.ended {
            return Ok(());
        }
        let Extension { header, entry, .. } = extension;
        let mut end = |why: &str, filling: &mut Filling| {
            filling.ended = true;
            let Address { index, sub } = filling.last;
            let message = format!("{index:04X}h ends at sub-index {sub}: {why}");
            self.reading
                .warn("not-expanded", (self.source, header), message);
            Ok(())
        };
        let count = match (extension.share, entry.data_type.bits().map(u32::from)) {
            (Some(Share::Entries(count)), _) => count.into(),
            (Some(Share::Bits(bits)), Some(width)) => {
                let lacking = u32::from(bits).saturating_sub(filling.spare_bits);
                let count = lacking.div_ceil(width);
                filling.spare_bits = filling.spare_bits + count * width - u32::from(bits);
                count
            }
            _ => return end("this module has no valid `Count`", filling),
        };
        for _ in 0..count {
            let Address { index, sub } = filling.last;
            let is_full = sub >= extension.wraps_after.unwrap_or(u8::MAX).min(LAST_ELEMENT);
            filling.last = match index
                .checked_add(1)
                .filter(|_| extension.wraps_after.is_some())
            {
                _ if !is_full => Address::new(index, sub + 1),
                Some(next) => Address::new(next, 1),
                None => return end("it has no room for further modules", filling),
            };
            let Address { index, sub } = filling.last;
            let mut element = entry.clone();
            element.address = filling.last;
            element.name = format!("{} {sub}", entry.name);
            let spent = budget.spend(&element);
            spent.map_err(|found| self.source.place(header.clone(), found))?;
            let mut array = Object::new(index, &entry.name, ObjectKind::Array);
            array.insert(count_entry(index, "NrOfObjects", Access::Ro, sub));
            array.insert(element);
            match objects.get_mut(&index) {
                Some(object) => complete(object, array),
                None => drop(objects.insert(index, array)),
            }
        }
        Ok(())
    }
}

/// `Count=4` is four entries, and `Count=0;2` two bits.
fn share(section: &Section) -> Option<Share> {
    let text = &section.get("Count")?.value;
    match (literal::number(text)?, text.split_once(';')) {
        (0, Some((_, bits))) => literal::number(bits).map(Share::Bits),
        (count, _) => Some(Share::Entries(count)),
    }
}

/// Gives `object` the entries of `more` that it lacks, and has its sub-index 0 count them.
pub(super) fn complete(object: &mut Object, more: Object) {
    if object.entries.is_empty() && object.name.is_empty() {
        *object = more;
        return;
    }
    if [object.kind, more.kind].contains(&ObjectKind::Variable) {
        return;
    }
    let before = object.entries.len();
    for entry in more.entries {
        if object.entry(entry.address.sub).is_none() {
            object.insert(entry);
        }
    }
    let highest = object.entries.last().map(|last| last.address.sub.into());
    let has_grown = object.entries.len() > before;
    if let Some(count) = object.entry_mut(0).filter(|_| has_grown) {
        count.default = highest.map(Value::Integer);
    }
}
