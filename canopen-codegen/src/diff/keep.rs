//! Carrying old Rust names over to a new description.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::Bindings;
use crate::model::{Address, Description, Entry, Object, ObjectKind};
use crate::names::Names;

/// Giving one thing another name can end a clash and so change a second's. That rarely goes on.
const ROUNDS: usize = 8;

/// A new description that also answers to the Rust names of an old one.
///
/// Each old constant and module whose address still exists becomes a deprecated alias, the old
/// description's own aliases included. An old name never comes to reach another address: what
/// the new description calls by it gets its index appended, which is a [`NameConflict`].
///
/// ```
/// use canopen_codegen::Loader;
/// use canopen_codegen::diff::{BaseFile, Diff, KeptNames};
///
/// let load = |name: &str| {
///     let eds = format!("[2000]\nParameterName={name}\nDataType=0x0006\nAccessType=rw\n");
///     Loader::new().load_text("pump.eds", eds).map(|loaded| loaded.description)
/// };
/// let (old, new) = (load("Speed")?, load("Motor speed")?);
/// let kept = KeptNames::new(&old, &new);
///
/// assert!(Diff::new(&old, &new).is_breaking());
/// assert!(!Diff::new(&old, kept.description()).is_breaking());
/// let yaml = kept.to_yaml(&BaseFile::new("pump.eds"));
/// assert!(yaml.contains("aliases: [\"SPEED\"]"));
/// # Ok::<(), canopen_codegen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct KeptNames {
    description: Description,
    pub(super) edits: BTreeMap<Item, Edit>,
    conflicts: Vec<NameConflict>,
    lost: Vec<String>,
}

/// An old name that the new description gives to something else.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NameConflict {
    /// The constant or module.
    pub name: String,
    /// What it named; sub-index 0 for a whole object.
    pub was: Address,
    /// Whether it still names that, as a deprecated alias. Otherwise it names nothing.
    pub kept: bool,
    /// What the new description gives it to.
    pub claimant: Address,
    /// What that is called instead.
    pub substitute: String,
}

impl fmt::Display for NameConflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, was, claimant) = (&self.name, self.was, self.claimant);
        write!(
            f,
            "{name} was {was}, and the new file gives it to {claimant}; "
        )?;
        match self.kept {
            true => write!(f, "it stays with {was}")?,
            false => write!(f, "it is left out")?,
        }
        write!(f, ", and {claimant} is {}", self.substitute)
    }
}

/// Something that has a name: an object, or with a sub-index a member of an array or record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Item {
    pub index: u16,
    pub sub: Option<u8>,
}

impl Item {
    /// Objects share one scope, and the members of each group have their own.
    fn scope(self) -> Option<u16> {
        self.sub.map(|_| self.index)
    }

    fn address(self) -> Address {
        Address::new(self.index, self.sub.unwrap_or(0))
    }

    fn suffixed(self, name: &str) -> String {
        match self.sub {
            Some(sub) => format!("{name}_{sub}"),
            None => format!("{name}_{:04X}", self.index),
        }
    }
}

/// What the YAML says about one item.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Edit {
    pub rust_name: Option<String>,
    /// Why it has that `rust_name`.
    pub reason: Option<String>,
    pub aliases: Option<Vec<String>>,
}

/// An item's names, each spelt as a constant.
struct Spelling {
    name: String,
    aliases: Vec<String>,
    /// The name that its field in a PDO struct is made from.
    field: String,
    is_group: bool,
}

fn spellings(names: &Names) -> BTreeMap<Item, Spelling> {
    let mut all = BTreeMap::new();
    for (Address { index, sub }, entry) in names.entries() {
        let group = names.group(index);
        let spelling = Spelling {
            name: entry.constant.clone(),
            aliases: entry.aliases.clone(),
            field: entry.oldest.clone(),
            is_group: false,
        };
        let sub = group.map(|_| sub);
        all.insert(Item { index, sub }, spelling);
        if let Some(group) = group {
            all.entry(Item { index, sub: None })
                .or_insert_with(|| Spelling {
                    name: group.constant.clone(),
                    aliases: group.aliases.iter().map(|a| a.constant.clone()).collect(),
                    field: group.aliases.first().unwrap_or(group).constant.clone(),
                    is_group: true,
                });
        }
    }
    all
}

impl KeptNames {
    /// Works out what `new` needs in order to keep the names of `old`.
    pub fn new(old: &Description, new: &Description) -> Self {
        let mut kept = Self {
            description: new.clone(),
            edits: BTreeMap::new(),
            conflicts: Vec::new(),
            lost: Vec::new(),
        };
        let bindings = Bindings::new(old);
        let former = spellings(&bindings.names);
        for _ in 0..ROUNDS {
            if !kept.settle(old, &former) {
                break;
            }
        }
        let reached = Bindings::new(&kept.description).targets;
        let paths = bindings.targets.into_iter();
        let lost = paths.filter(|(path, address)| {
            new.entry(*address).is_some() && reached.get(path) != Some(address)
        });
        kept.lost = lost.map(|(path, _)| path).collect();
        kept
    }

    /// The new description with the aliases in it.
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// The old names that the new description gives to something else. Only a person can tell
    /// whether the vendor moved the entry or mended its label.
    pub fn conflicts(&self) -> &[NameConflict] {
        &self.conflicts
    }

    /// The old paths that are not kept although their address still exists. When a variable
    /// becomes an array or record, or the reverse, sub-index 0 is no longer the same thing.
    pub fn lost(&self) -> &[String] {
        &self.lost
    }

    /// One pass over every name. Returns whether it changed any.
    fn settle(&mut self, old: &Description, former: &BTreeMap<Item, Spelling>) -> bool {
        let present = spellings(&Names::new(&self.description));
        let mut owners = BTreeMap::new();
        for (&item, spelling) in former {
            let names = spelling.aliases.iter().chain([&spelling.name]);
            owners.extend(names.map(|name| ((item.scope(), name.clone()), item)));
        }
        let mut taken: BTreeSet<_> = (present.iter())
            .map(|(item, spelling)| (item.scope(), spelling.name.clone()))
            .collect();
        let survives = |item: &Item| {
            let now = present.get(item)?;
            former.get(item).filter(|was| was.is_group == now.is_group)
        };

        let mut changed = false;
        for (&item, now) in &present {
            let other_owner = |name: &String| {
                let owner = owners.get(&(item.scope(), name.clone()));
                owner.copied().filter(|&owner| owner != item)
            };
            let was = survives(&item);
            let mut edit = self.edits.get(&item).cloned().unwrap_or_default();
            let mut name = now.name.clone();
            if let Some(owner) = other_owner(&name) {
                while other_owner(&name).is_some() || !taken.insert((item.scope(), name.clone())) {
                    name = item.suffixed(&name);
                }
                let conflict = NameConflict {
                    name: now.name.clone(),
                    was: owner.address(),
                    kept: survives(&owner).is_some(),
                    claimant: item.address(),
                    substitute: name.clone(),
                };
                (edit.rust_name, edit.reason) = (Some(name.clone()), Some(conflict.to_string()));
                self.conflicts.push(conflict);
            } else if let Some(was) = was
                && was.name == item.suffixed(&name)
                && chosen_name(old, item) == Some(&was.name)
                && chosen_name(&self.description, item).is_none()
            {
                // An earlier upgrade withheld the plain name, and old code may still use it.
                name.clone_from(&was.name);
                edit.rust_name = Some(name.clone());
                edit.reason = Some(format!("{} once named something else", now.name));
            }

            let own = now.aliases.iter().filter(|a| other_owner(a).is_none());
            let (aliases, field) = alias_list(was, own, &name);
            if aliases.iter().filter(|a| **a != name).ne(&now.aliases)
                || field.is_some_and(|field| !now.is_group && *field != now.field)
            {
                edit.aliases = Some(aliases);
            }
            if edit != self.edits.get(&item).cloned().unwrap_or_default() {
                apply(&mut self.description, item, &edit);
                self.edits.insert(item, edit);
                changed = true;
            }
        }
        changed
    }
}

/// The aliases for an item called `name`, and the one that its PDO field must be named after.
/// That one comes first, even when it is `name` itself.
fn alias_list<'a>(
    was: Option<&'a Spelling>,
    own: impl Iterator<Item = &'a String>,
    name: &str,
) -> (Vec<String>, Option<&'a String>) {
    let old = was.into_iter().flat_map(|was| {
        let first = std::iter::once(&was.field);
        first.chain(&was.aliases).chain([&was.name])
    });
    let mut aliases: Vec<String> = Vec::new();
    for alias in old.chain(own) {
        if !aliases.contains(alias) && (alias != name || aliases.is_empty()) {
            aliases.push(alias.clone());
        }
    }
    if aliases == [name] {
        aliases.clear();
    }
    (aliases, was.map(|was| &was.field))
}

/// A variable's names are those of its one entry.
fn variable(object: &Object) -> Option<&Entry> {
    match (object.kind, object.entries.as_slice()) {
        (ObjectKind::Variable, [entry]) => Some(entry),
        _ => None,
    }
}

fn chosen_name(description: &Description, item: Item) -> Option<&String> {
    let object = description.objects.get(&item.index)?;
    match (item.sub, variable(object)) {
        (Some(sub), _) => object.entry(sub)?.rust_name.as_ref(),
        (None, Some(entry)) => entry.rust_name.as_ref(),
        (None, None) => object.rust_name.as_ref(),
    }
}

fn apply(description: &mut Description, item: Item, edit: &Edit) -> Option<()> {
    let object = description.objects.get_mut(&item.index)?;
    let sub = item.sub.or(variable(object).map(|entry| entry.address.sub));
    let (rust_name, aliases) = match sub {
        Some(sub) => object
            .entry_mut(sub)
            .map(|e| (&mut e.rust_name, &mut e.aliases))?,
        None => (&mut object.rust_name, &mut object.aliases),
    };
    if edit.rust_name.is_some() {
        rust_name.clone_from(&edit.rust_name);
    }
    aliases.clone_from(edit.aliases.as_ref()?);
    Some(())
}
