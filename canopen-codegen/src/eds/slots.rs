//! Which modules of a modular device are plugged in.

use std::{collections::BTreeMap, ops::Range};

use super::{
    Blocks,
    heading::{Heading, ModulePart},
    ini::IniFile,
    under,
};
use crate::{
    Diagnostic,
    input::{ModuleList, literal},
};

/// The most modules of one device: 1027h has a sub-index for each.
const MOST_MODULES: usize = 254;

/// The sections of each kind of module, by its number.
pub(super) type Catalogue<'a> = BTreeMap<u16, &'a Blocks<'a>>;

/// The kinds of module in `blocks`, which are sorted.
pub(super) fn catalogue<'a>(blocks: &'a Blocks<'a>) -> Catalogue<'a> {
    let number = |heading: &Heading| match heading {
        Heading::Module(number, _) => Some(*number),
        _ => None,
    };
    let modules = blocks.chunk_by(|a, b| number(&a.0) == number(&b.0));
    let numbered = modules.filter_map(|same| Some((number(&same.first()?.0)?, same)));
    numbered.collect()
}

impl IniFile<'_> {
    /// The numbers of the modules that a YAML file lists by order code, name or number.
    pub(super) fn listed_modules(
        &mut self,
        list: &ModuleList,
        catalogue: &Catalogue<'_>,
    ) -> Result<Vec<u16>, Diagnostic> {
        if catalogue.is_empty() {
            return Err(list.unmet());
        }
        if list.names.len() > MOST_MODULES {
            let message = format!("a device has at most {MOST_MODULES} modules");
            let found = Diagnostic::error("too-many-entries", message);
            return Err(list.source.place(list.span.clone(), found));
        }
        let mut called = Vec::new();
        for (&number, blocks) in catalogue {
            let info = self.section(under(blocks, Heading::Module(number, ModulePart::Info)));
            let names = ["OrderCode", "ProductName"].map(|key| info.text(key));
            let names = [number.to_string()]
                .into_iter()
                .chain(names.into_iter().flatten());
            called.push((number, names.collect::<Vec<_>>()));
        }
        let offer = |modules: &[&(u16, Vec<String>)]| {
            let each = modules.iter().map(|(_, names)| names.join(" = "));
            each.collect::<Vec<_>>().join("; ")
        };
        let number_of = |(name, span): &(String, Range<usize>)| {
            let is_it = |own: &String| own.eq_ignore_ascii_case(name);
            let (found, others): (Vec<_>, Vec<_>) = called
                .iter()
                .partition(|(_, names)| names.iter().any(is_it));
            let (message, meant) = match found[..] {
                [(number, _)] => return Ok(*number),
                [] => (format!("there is no module `{name}`"), others),
                _ => (format!("several modules are called `{name}`"), found),
            };
            let found = Diagnostic::error("no-such-choice", message)
                .with_help(format!("name one of: {}", offer(&meant)));
            Err(list.source.place(span.clone(), found))
        };
        list.names.iter().map(number_of).collect()
    }

    /// The numbers of the modules that a DCF lists, slot by slot. If one is in doubt there are
    /// none, since every entry after it could be at another sub-index.
    pub(super) fn connected_modules(
        &mut self,
        blocks: &Blocks<'_>,
        catalogue: &Catalogue<'_>,
    ) -> Vec<u16> {
        let list = self.section(under(blocks, Heading::ConnectedModules));
        if list.keys.is_empty() {
            let supported = self.section(under(blocks, Heading::SupportedModules));
            let count = supported.get("NrOfEntries");
            let counts = count.is_some_and(|key| literal::number(&key.value) != Some(0));
            let first = catalogue.values().find_map(|blocks| blocks.first());
            let first = first.map(|(_, block)| &block.header);
            if let Some(header) = counts.then_some(&supported.header).or(first) {
                let message = "the device is modular, and the file does not say which modules \
                               it has; list them in YAML, in `base: {file, modules}`";
                self.warn("not-expanded", header, message);
            }
            return Vec::new();
        }
        let slots: BTreeMap<_, _> = self.by_sub(&list).into_iter().collect();
        let counted = self.number(&list, "NrOfEntries").unwrap_or(slots.len());
        let mut modules = Vec::new();
        let mut doubt = (counted != slots.len()).then(|| {
            (
                &list.header,
                format!("{} of {counted} are listed", slots.len()),
            )
        });
        for key in slots.values() {
            match literal::number(&key.value) {
                Some(number) if catalogue.contains_key(&number) => modules.push(number),
                // An empty slot.
                Some(0) => {}
                _ => doubt = Some((&key.span, format!("there is no module `{}`", key.value))),
            }
        }
        if let Some((span, why)) = doubt {
            self.warn(
                "not-expanded",
                span,
                format!("the connected modules are left out: {why}"),
            );
            modules.clear();
        }
        modules
    }
}
