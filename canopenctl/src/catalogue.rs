//! The descriptions among which a node is looked for: the bundled ones and a folder of the user's.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{fs, io, ptr};

use canopen_codegen::{Description, Loader, model::Address};
use canopen_commission::{Recognition, read_value, recognise};
use canopen_runtime::Node;

use crate::{
    device::{self, MOST_TRIED},
    failure::{Failure, Outcome},
    machine, output, overlay,
};

/// The files are read when the first node is looked for.
pub struct Catalogue {
    folder: Option<PathBuf>,
    shelves: OnceLock<Shelves>,
}

/// The user's YAML wins over a bundled description, and that over a vendor's file, since each
/// corrects the next.
struct Shelves {
    yaml: Shelf,
    bundled: Shelf,
    vendors: Shelf,
}

/// Descriptions of one rank, and for each what follows `--device` to choose it.
#[derive(Default)]
struct Shelf {
    descriptions: Vec<Description>,
    arguments: Vec<String>,
}

/// The description that fits a node.
pub struct Fit {
    pub description: Arc<Description>,
    /// What follows `--device` to choose it.
    pub argument: String,
}

impl Catalogue {
    pub fn new(folder: Option<PathBuf>) -> Outcome<Self> {
        if let Some(folder) = folder.as_deref().filter(|folder| !folder.is_dir()) {
            return Err(Failure::usage(format!(
                "there is no folder of descriptions {}\nfor one file, use --device",
                folder.display()
            )));
        }
        let shelves = OnceLock::new();
        Ok(Self { folder, shelves })
    }

    /// Whether it has more than the bundled descriptions.
    pub fn has_folder(&self) -> bool {
        self.folder.is_some()
    }

    /// The bundled descriptions. As every first use does, this reads the files, and warns of each
    /// that does not load.
    pub fn bundled(&self) -> Outcome<&[Description]> {
        Ok(&self.shelves()?.bundled.descriptions)
    }

    /// The description of `node`, or else the `--device` of each that may be it. This only reads.
    pub fn find(&self, node: &Node) -> Outcome<Result<Fit, Vec<String>>> {
        let Shelves {
            yaml,
            bundled,
            vendors,
        } = self.shelves()?;
        let mut guesses = Vec::new();
        for shelf in [yaml, bundled, vendors] {
            if shelf.descriptions.is_empty() {
                continue;
            }
            let fitting = match recognise(node, &shelf.descriptions)? {
                Recognition::Certain(one) => shelf.with_rivals(one),
                Recognition::Likely(several) if several.iter().any(|one| has_identity(one)) => {
                    nearest(node, several)?
                }
                Recognition::Likely(guessed) => {
                    guesses.extend(guessed.iter().map(|one| shelf.argument(one).to_owned()));
                    continue;
                }
            };
            let argument = |one: &&Description| shelf.argument(one).to_owned();
            // Copies of one file are no doubt.
            let is_copy =
                |one: &Description| fitting.iter().all(|other| other.objects == one.objects);
            return Ok(match fitting.first() {
                Some(one) if is_copy(one) => Ok(Fit {
                    description: Arc::new((*one).clone()),
                    argument: argument(one),
                }),
                _ => Err(distinct(fitting.iter().map(argument).collect())),
            });
        }
        Ok(Err(distinct(guesses)))
    }

    fn shelves(&self) -> Outcome<&Shelves> {
        if let Some(shelves) = self.shelves.get() {
            return Ok(shelves);
        }
        let descriptions = device::bundled()?;
        let mut shelves = Shelves {
            yaml: Shelf::default(),
            bundled: Shelf {
                arguments: descriptions.iter().map(|one| one.name.clone()).collect(),
                descriptions,
            },
            vendors: Shelf::default(),
        };
        let mut files = Vec::new();
        if let Some(folder) = &self.folder {
            list(folder, &mut files).map_err(|cause| {
                Failure::error(format!("cannot read {}: {cause}", folder.display()))
            })?;
        }
        files.sort();
        for file in files {
            let added = match overlay::is_yaml(&file) {
                true if machine::file(&file).is_machine() => Ok(()),
                true => shelves.yaml.add(&file),
                false => shelves.vendors.add(&file),
            };
            if added.is_err() {
                output::message(format!(
                    "warning: {} is left out, as it does not load; `canopenctl check` says why",
                    file.display()
                ));
            }
        }
        Ok(self.shelves.get_or_init(|| shelves))
    }
}

impl Shelf {
    /// Adds each variant and revision that the file offers.
    fn add(&mut self, file: &Path) -> Outcome {
        let variants = match overlay::is_yaml(file) {
            true => Loader::new().variants(file)?,
            false => Vec::new(),
        };
        let none = variants.is_empty().then_some(None);
        for variant in variants.into_iter().take(MOST_TRIED).map(Some).chain(none) {
            let flag = variant.iter().map(|name| format!(" --variant {name}"));
            let argument = file.display().to_string() + &String::from_iter(flag);
            for description in device::revisions(file, variant)? {
                self.descriptions.push(description);
                self.arguments.push(argument.clone());
            }
        }
        Ok(())
    }

    fn argument(&self, of: &Description) -> &str {
        let mut all = self.descriptions.iter().zip(&self.arguments);
        let own = all.find(|(description, _)| ptr::eq(*description, of));
        own.map_or("", |(_, argument)| argument)
    }

    /// `one`, and those of other files that state its identity.
    fn with_rivals<'a>(&'a self, one: &'a Description) -> Vec<&'a Description> {
        let rivals = self.descriptions.iter().filter(|other| {
            (other.identity, &other.name) == (one.identity, &one.name)
                && self.argument(other) != self.argument(one)
        });
        [one].into_iter().chain(rivals).collect()
    }
}

/// The revisions of one file follow each other, and have one argument.
fn distinct(mut arguments: Vec<String>) -> Vec<String> {
    arguments.dedup();
    arguments
}

fn has_identity(description: &Description) -> bool {
    let identity = description.identity;
    identity.vendor_id.and(identity.product_code).is_some()
}

/// Of several files for one product, those with the node's very revision, and then those with its
/// device name, as far as there are any.
fn nearest<'a>(node: &Node, several: Vec<&'a Description>) -> Outcome<Vec<&'a Description>> {
    let revision = node.identity()?.revision;
    let has_revision = |one: &Description| revision.is_some() && one.identity.revision == revision;
    let has_name = |one: &Description| {
        let entry = one.entry(Address::new(0x1008, 0));
        entry.is_some_and(|entry| {
            read_value(node, entry).is_ok_and(|name| entry.default == Some(name))
        })
    };
    let tests: [&dyn Fn(&Description) -> bool; 2] = [&has_revision, &has_name];
    Ok(tests.into_iter().fold(several, |all, passes| {
        let passed: Vec<_> = all.iter().copied().filter(|one| passes(one)).collect();
        if passed.is_empty() { all } else { passed }
    }))
}

/// The description files in `folder` and below it. A DCF or XDC is left out, as a backup of one
/// node; so are links to folders, hidden names and Cargo's `target`.
fn list(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (name, path) = (entry.file_name(), entry.path());
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if name.as_encoded_bytes().starts_with(b".") || name == "target" {
            continue;
        } else if entry.file_type()?.is_dir() {
            list(&path, files)?;
        } else if path.is_file()
            && (extension == "eds" || extension == "xdd" || overlay::is_yaml(&path))
        {
            files.push(path);
        }
    }
    Ok(())
}
