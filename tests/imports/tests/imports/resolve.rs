//! Which file uses which, with every re-export followed to its definition.

use std::collections::{BTreeMap, BTreeSet};

use crate::scan::{Crate, Segments, joined};

/// What a path stands for.
enum Target {
    Module(Segments),
    /// An item, by the module that defines it.
    Item(Segments),
}

/// The look-ups under way, since glob imports may lead back to where they start.
type Visiting = BTreeSet<(Segments, String)>;

impl Crate {
    /// For each file and each other file that it uses, one path that does so.
    pub fn uses(&self) -> BTreeMap<(Segments, Segments), String> {
        let mut uses = BTreeMap::new();
        for (at, module) in &self.modules {
            let imports = module.imports.iter();
            let imports = imports.map(|import| (&import.path, Some(import)));
            for (path, import) in imports.chain(module.mentions.iter().map(|path| (path, None))) {
                let used = match (self.resolve(at, path, &mut Visiting::new()), import) {
                    (None, _) => continue,
                    // A variable may have the name of a module.
                    (Some(Target::Module(_)), None) => continue,
                    // What `use super::*` brings counts where it is mentioned.
                    (Some(Target::Module(used)), _) if at.starts_with(&used) => continue,
                    (Some(Target::Module(used) | Target::Item(used)), _) => used,
                };
                // A module that only passes on what its children define does not use it.
                if import.is_some_and(|import| import.is_reexport) && used.starts_with(at) {
                    continue;
                }
                let files = (module.file.clone(), self.modules[&used].file.clone());
                uses.entry(files).or_insert_with(|| path.join("::"));
            }
        }
        uses
    }

    /// `None` for what is not of this crate.
    fn resolve(&self, from: &[String], path: &[String], visiting: &mut Visiting) -> Option<Target> {
        let mut module = from.to_vec();
        for (position, segment) in path.iter().enumerate() {
            match segment.as_str() {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                "self" => {}
                name => match self.look_up(&module, name, visiting) {
                    Some(Some(Target::Module(inner))) => module = inner,
                    Some(other) => return other,
                    // A macro defines it.
                    None => return (position > 0).then_some(Target::Item(module)),
                },
            }
        }
        Some(Target::Module(module))
    }

    /// What `name` is in a module: `None` if unknown, and `Some(None)` if another crate's.
    fn look_up(
        &self,
        at: &[String],
        name: &str,
        visiting: &mut Visiting,
    ) -> Option<Option<Target>> {
        let child = joined(at, name);
        let module = &self.modules[at];
        if self.modules.contains_key(&child) {
            return Some(Some(Target::Module(child)));
        }
        if module.items.contains(name) {
            return Some(Some(Target::Item(at.to_vec())));
        }
        if let Some(home) = self.exported_macros.get(name).filter(|_| at.is_empty()) {
            return Some(Some(Target::Item(home.clone())));
        }
        let step = (at.to_vec(), name.to_owned());
        if !visiting.insert(step.clone()) {
            return None;
        }
        let found = match module.imports.iter().find(|import| import.name == name) {
            Some(import) => Some(self.resolve(at, &import.path, visiting)),
            None => {
                let mut globs = module.imports.iter().filter(|import| import.name == "*");
                globs.find_map(|glob| match self.resolve(at, &glob.path, visiting)? {
                    Target::Module(inner) => self.look_up(&inner, name, visiting),
                    Target::Item(_) => None,
                })
            }
        };
        visiting.remove(&step);
        found
    }
}
