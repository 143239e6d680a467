//! The Rust names of everything in a description.
//!
//! Names are valid in every edition, unique in their scope, and stable: one changes only when
//! something else comes to claim the same name, and then both get their index appended.
//!
//! ```
//! use canopen_codegen::model::Address;
//! use canopen_codegen::{Loader, names::Names};
//!
//! let eds = "[2000]\nParameterName=Motor speed\nDataType=0x0006\nAccessType=rw\n";
//! let names = Names::new(&Loader::new().load_text("pump.eds", eds)?.description);
//!
//! let speed = Address::new(0x2000, 0);
//! assert_eq!(names.entry(speed).map(|name| name.path()), Some("MOTOR_SPEED".into()));
//! assert_eq!(names.find("motor speed"), Some(speed));
//! # Ok::<(), canopen_codegen::Error>(())
//! ```

mod identifier;
mod scope;
mod standard;
mod types;

use std::collections::BTreeMap;

#[cfg(feature = "machine")]
pub(crate) use identifier::camel as type_name;
pub(crate) use identifier::is_module_name;
use identifier::{camel, constant, field, module, snake_case};
use scope::{Claim, fingerprint, settle};
#[doc(hidden)]
pub use standard::{StandardName, StandardNames};
pub(crate) use types::{EnumNames, FieldNames, Raw, Shape, TypeName, TypeNames};

use crate::model::{Address, Description, LayoutField, Object, ObjectKind, PdoDirection};

/// The name of the module for a device, from a file's stem or any other text.
///
/// ```
/// assert_eq!(canopen_codegen::names::module_name("TMCM-1240 V3.22"), "tmcm_1240_v3_22");
/// ```
pub fn module_name(text: &str) -> String {
    match snake_case(text) {
        stem if stem.is_empty() => "device".into(),
        stem => module(&stem),
    }
}

/// What `text` becomes as a type or variant, before clashes are settled. Empty if it gives no name.
#[cfg(feature = "yaml")]
pub(crate) fn type_spelling(text: &str) -> String {
    camel(&snake_case(text))
}

/// What `text` becomes as a constant, before clashes are settled. Empty if it gives no name.
#[cfg(feature = "yaml")]
pub(crate) fn constant_spelling(text: &str) -> String {
    constant(&snake_case(text))
}

/// The Rust names of one description.
#[derive(Clone, Debug)]
pub struct Names {
    entries: BTreeMap<Address, EntryName>,
    groups: BTreeMap<u16, GroupName>,
    pdos: Vec<PdoName>,
    pub(crate) types: TypeNames,
    /// One for each of the description's presets.
    pub(crate) presets: Vec<String>,
}

/// The constant for one entry.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EntryName {
    /// The module of its array or record; `None` for a plain variable.
    pub module: Option<String>,
    /// The constant, such as `VENDOR_ID`.
    pub constant: String,
    /// Deprecated constants beside it that stand for the same entry.
    pub aliases: Vec<String>,
    /// The constant that its field in a PDO struct is named after.
    pub(crate) oldest: String,
}

/// The module for one array or record.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GroupName {
    /// The module, such as `identity_object`.
    pub module: String,
    /// The constant that indexes it. It is generated for an array whose elements have one type.
    pub constant: String,
    /// Its deprecated former names.
    pub aliases: Vec<GroupName>,
}

/// The struct for one default PDO or named layout.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PdoName {
    /// The struct, such as `Tpdo1`.
    pub name: String,
    /// Who sends it.
    pub direction: PdoDirection,
    /// The number of a default PDO.
    pub number: Option<u16>,
    /// What is mapped, each with its field in the struct; padding has none. A field cannot have
    /// an alias, so it is named after the entry's first alias if there is one.
    pub fields: Vec<(LayoutField, Option<String>)>,
    pub(crate) description: Option<String>,
}

impl EntryName {
    /// The path within the device's module, such as `identity_object::VENDOR_ID`.
    pub fn path(&self) -> String {
        match &self.module {
            Some(module) => format!("{module}::{}", self.constant),
            None => self.constant.clone(),
        }
    }

    fn new(module: Option<&str>, claim: &Claim) -> Self {
        Self {
            module: module.map(str::to_owned),
            constant: constant(&claim.stem),
            aliases: claim.aliases.iter().map(|alias| constant(alias)).collect(),
            oldest: constant(claim.oldest.as_ref().unwrap_or(&claim.stem)),
        }
    }
}

impl GroupName {
    fn new(stem: &str, aliases: &[String]) -> Self {
        Self {
            module: module(stem),
            constant: constant(stem),
            aliases: aliases.iter().map(|alias| Self::new(alias, &[])).collect(),
        }
    }
}

impl Names {
    /// Names everything in `description`.
    pub fn new(description: &Description) -> Self {
        let (types, layouts) = TypeNames::new(description);
        let presets = description.presets.iter();
        let mut presets: Vec<_> = presets
            .map(|preset| Claim::new(&preset.name, "preset", fingerprint(&preset.name)))
            .collect();
        settle(&mut presets, constant, |_| false);
        let mut names = Self {
            entries: BTreeMap::new(),
            groups: BTreeMap::new(),
            pdos: Vec::new(),
            types,
            presets: presets.iter().map(|claim| constant(&claim.stem)).collect(),
        };
        names.name_objects(description);
        names.name_pdos(description, layouts);
        names
    }

    /// The name of the entry at `address`.
    pub fn entry(&self, address: Address) -> Option<&EntryName> {
        self.entries.get(&address)
    }

    /// Every entry's name, in the order of its address.
    pub fn entries(&self) -> impl Iterator<Item = (Address, &EntryName)> {
        self.entries.iter().map(|(&address, name)| (address, name))
    }

    /// The name of the array or record at `index`.
    pub fn group(&self, index: u16) -> Option<&GroupName> {
        self.groups.get(&index)
    }

    /// The module of the [standard names](StandardNames): `standard`, or `standard_` if an array
    /// or record of the description is called so.
    #[doc(hidden)]
    pub fn standard_module(&self) -> &'static str {
        let mut groups = self
            .groups
            .values()
            .flat_map(|group| group.aliases.iter().chain([group]));
        match groups.any(|group| group.module == "standard") {
            true => "standard_",
            false => "standard",
        }
    }

    /// The structs for the default PDOs, then for the named layouts.
    pub fn pdos(&self) -> &[PdoName] {
        &self.pdos
    }

    /// The entry that a path or an alias names. Case and the separators between words do not
    /// matter, and `.` may stand for `::`.
    pub fn find(&self, path: &str) -> Option<Address> {
        let only = |wanted: &str, spell: fn(&str) -> String| {
            let wanted = spell(wanted);
            let names_it = |address: &&Address| self.paths(**address).any(|p| spell(&p) == wanted);
            let mut found = self.entries.keys().filter(names_it);
            found.next().copied().filter(|_| found.next().is_none())
        };
        only(path, |path| path.replace('.', "::").to_ascii_lowercase())
            .or_else(|| only(path, snake_case))
    }

    /// Every path that reaches the entry at `address`: its own first, then the deprecated ones.
    pub fn paths(&self, address: Address) -> impl Iterator<Item = String> {
        let prefixes: Vec<String> = match self.group(address.index) {
            Some(group) => std::iter::once(group)
                .chain(&group.aliases)
                .map(|group| format!("{}::", group.module))
                .collect(),
            None => vec![String::new()],
        };
        let name = self.entry(address);
        prefixes.into_iter().flat_map(move |prefix| {
            let constants = name.map(|name| std::iter::once(&name.constant).chain(&name.aliases));
            let constants = constants.into_iter().flatten();
            constants.map(move |constant| format!("{prefix}{constant}"))
        })
    }

    fn name_objects(&mut self, description: &Description) {
        let mut claims: Vec<_> = description.objects.values().map(object_claim).collect();
        settle(&mut claims, str::to_owned, |_| false);
        for (object, claim) in description.objects.values().zip(claims) {
            if let (ObjectKind::Variable, [entry]) = (object.kind, object.entries.as_slice()) {
                let name = EntryName::new(None, &claim);
                self.entries.insert(entry.address, name);
                continue;
            }
            let group = GroupName::new(&claim.stem, &claim.aliases);
            let members = object.entries.iter().map(|entry| {
                Claim::new(&entry.name, "sub", entry.address.sub.to_string())
                    .curated(entry.rust_name.as_deref(), &entry.aliases)
            });
            let mut members: Vec<_> = members.collect();
            settle(&mut members, str::to_owned, |_| false);
            for (entry, claim) in object.entries.iter().zip(&members) {
                let name = EntryName::new(Some(&group.module), claim);
                self.entries.insert(entry.address, name);
            }
            self.groups.insert(object.index, group);
        }
    }

    fn name_pdos(&mut self, description: &Description, layouts: Vec<String>) {
        for pdo in description.default_pdos() {
            self.pdos.push(PdoName {
                name: format!("{:?}{}", pdo.direction, pdo.number),
                direction: pdo.direction,
                number: Some(pdo.number),
                fields: self.name_fields(&pdo.fields),
                description: None,
            });
        }
        for (layout, name) in description.layouts.iter().zip(layouts) {
            self.pdos.push(PdoName {
                name,
                direction: layout.direction,
                number: None,
                fields: self.name_fields(&layout.fields),
                description: layout.description.clone(),
            });
        }
    }

    fn name_fields(&self, fields: &[LayoutField]) -> Vec<(LayoutField, Option<String>)> {
        let named =
            |mapped: &LayoutField| self.entry(mapped.address).filter(|_| !mapped.is_padding());
        let mut claims = Vec::new();
        let mut offset = 0_usize;
        for mapped in fields {
            if let Some(name) = named(mapped) {
                let Address { index, sub } = mapped.address;
                let uses = fields
                    .iter()
                    .filter(|other| other.address == mapped.address);
                let suffix = match (uses.count(), &name.module) {
                    (1, None) => format!("{index:04x}"),
                    (1, Some(_)) => format!("{index:04x}_{sub}"),
                    _ => format!("bit{offset}"),
                };
                claims.push(Claim::new(&name.oldest, "entry", suffix));
            }
            offset += usize::from(mapped.bits);
        }
        settle(&mut claims, field, |_| false);
        let mut spelt = claims.iter().map(|claim| field(&claim.stem));
        let fields = fields.iter();
        fields
            .map(|mapped| (*mapped, named(mapped).and_then(|_| spelt.next())))
            .collect()
    }
}

fn object_claim(object: &Object) -> Claim {
    let (name, rust_name, aliases) = match (object.kind, object.entries.as_slice()) {
        (ObjectKind::Variable, [entry]) => (&entry.name, &entry.rust_name, &entry.aliases),
        _ => (&object.name, &object.rust_name, &object.aliases),
    };
    Claim::new(name, "object", format!("{:04x}", object.index))
        .curated(rust_name.as_deref(), aliases)
}
