//! `canopenctl diff`.

use std::{
    fs,
    path::{Path, PathBuf},
};

use canopen_codegen::{
    Loaded,
    diff::{self, BaseFile, Change, KeptNames},
};
use serde::Serialize;

use crate::{
    device::{self, Choice},
    failure::{Failure, Outcome},
    inputs, json, output,
};

/// Shows what changed between two descriptions, and what that breaks
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl diff drive-1.0.eds drive-2.0.eds
  canopenctl diff drive-1.0.eds drive-2.0.eds --keep-names drive.yaml
  canopenctl diff drive.yaml drive.yaml --old-revision 1.0 --new-revision 2.0

The exit status is 1 when a change from OLD to NEW is breaking, also with --keep-names.")]
pub struct Diff {
    /// The description that the program was written for: a file or a bundled name
    old: PathBuf,
    #[arg(help = device::HELP)]
    new: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Write YAML, based on NEW, that keeps the Rust names of OLD as deprecated aliases
    #[arg(long, value_name = "FILE")]
    keep_names: Option<PathBuf>,
    /// The variant of OLD, where it has several
    #[arg(long, value_name = "NAME")]
    old_variant: Option<String>,
    /// The variant of NEW, where it has several
    #[arg(long, value_name = "NAME")]
    new_variant: Option<String>,
    /// The firmware revision of OLD, where it has several [default: the newest]
    #[arg(long, value_name = "NAME")]
    old_revision: Option<String>,
    /// The firmware revision of NEW, where it has several [default: the newest]
    #[arg(long, value_name = "NAME")]
    new_revision: Option<String>,
}

#[derive(Serialize)]
struct Report<'a> {
    breaking: bool,
    changes: Vec<Element<'a>>,
}

#[derive(Serialize)]
struct Element<'a> {
    kind: &'static str,
    index: Option<u16>,
    sub: Option<u8>,
    breaking: bool,
    silent: bool,
    subject: &'a str,
    old: Option<&'a str>,
    new: Option<&'a str>,
    note: Option<&'a str>,
}

impl<'a> From<&'a Change> for Element<'a> {
    fn from(change: &'a Change) -> Self {
        Self {
            kind: change.kind.name(),
            index: change.address.map(|address| address.index),
            sub: change.address.map(|address| address.sub),
            breaking: change.breaking,
            silent: change.silent,
            subject: &change.subject,
            old: change.old.as_deref(),
            new: change.new.as_deref(),
            note: change.note.as_deref(),
        }
    }
}

impl Diff {
    pub fn run(self) -> Outcome {
        if self.keep_names.as_deref() == Some(Path::new("-")) {
            return Err(Failure::usage(
                "--keep-names needs a file, since its `base` is relative to it",
            ));
        }
        let old = load(&self.old, &self.old_variant, &self.old_revision)?;
        let new = load(&self.new, &self.new_variant, &self.new_revision)?;
        let diff = diff::Diff::new(&old.description, &new.description);
        let kept = match &self.keep_names {
            Some(file) => Some((file, self.keep_names(file, &old, &new)?)),
            None => None,
        };

        let breaking = diff.is_breaking();
        if self.json {
            let changes = diff.changes().iter().map(Element::from).collect();
            json::print(&Report { breaking, changes })?;
        } else {
            output::line(&diff)?;
        }
        if let Some((file, kept)) = kept {
            report_kept(file, &old, &kept);
        }
        if breaking {
            Err(Failure::Finding)
        } else {
            Ok(())
        }
    }

    fn keep_names(&self, file: &Path, old: &Loaded, new: &Loaded) -> Outcome<KeptNames> {
        if new.files.is_empty() {
            let name = self.new.display();
            return Err(Failure::usage(format!(
                "--keep-names needs NEW as a file to refer to, and `{name}` is a bundled name\n\
                 write one with `canopenctl export {name} --format yaml -o {name}.yaml`"
            )));
        }
        let is_input = |loaded: &Loaded| loaded.files.iter().any(|f| inputs::is_same(f, file));
        let replaceable = match fs::metadata(file) {
            Ok(found) if found.is_file() && found.len() > 0 => {
                fs::read_to_string(file).is_ok_and(|text| KeptNames::holds_only_names(&text))
            }
            _ => true,
        };
        if is_input(new) || !replaceable {
            let cause = match is_input(new) {
                true => "NEW is read from it",
                false => "it holds more than kept names",
            };
            return Err(Failure::usage(format!(
                "--keep-names would overwrite {}, and {cause}\ngive another file name",
                file.display()
            )));
        }
        // OLD may be the names kept so far, which the new ones include.
        inputs::release(file);
        let kept = KeptNames::new(&old.description, &new.description);
        output::file(
            file,
            &kept.to_yaml(&BaseFile::seen_from(file, &self.new, new)?),
        )?;
        Ok(kept)
    }
}

fn load(device: &Path, variant: &Option<String>, revision: &Option<String>) -> Outcome<Loaded> {
    let (variant, revision) = (variant.clone(), revision.clone());
    let loaded = Choice {
        variant,
        revision,
        ..Choice::default()
    }
    .load(device)?;
    if !loaded.warnings.is_empty() {
        let count = output::counted(loaded.warnings.len(), "warning", "warnings");
        let device = device.display();
        output::message(format!(
            "note: {device} has {count}; see `canopenctl check`"
        ));
    }
    Ok(loaded)
}

fn report_kept(file: &Path, old: &Loaded, kept: &KeptNames) {
    for conflict in kept.conflicts() {
        output::message(format!("warning: {conflict}"));
    }
    for path in kept.lost() {
        output::message(format!("warning: {path} cannot be kept"));
    }
    let rest = diff::Diff::new(&old.description, kept.description());
    let breaking = rest.changes().iter().filter(|c| c.breaking).count();
    output::message(format!(
        "wrote {}; generating from it leaves {}",
        file.display(),
        output::counted(breaking, "breaking change", "breaking changes")
    ));
}
