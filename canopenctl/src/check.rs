//! `canopenctl check`.

use std::path::{Path, PathBuf};

use canopen_codegen::machine::Machine;
use canopen_codegen::{Diagnostics, Loaded, Loader, Severity};
use serde::Serialize;

use crate::device::MOST_TRIED;
use crate::{
    device::{self, Choice},
    failure::{Failure, Outcome},
    json, machine,
    output::{self, counted},
    pdo_table::{self, PdoTable},
};

/// Reads descriptions and machine files, and reports what is wrong in them
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl check vendor/*.eds
  canopenctl check --strict drive.yaml
  canopenctl check cell.yaml

Of a machine file it also prints the PDO table and the bus load.
Without --variant and --revision, every variant and revision of a YAML file must load.
At most 300 of them are tried.")]
pub struct Check {
    #[arg(value_name = "DEVICE", required = true, help = format!("{}; or a machine file", device::HELP))]
    devices: Vec<PathBuf>,
    /// Count warnings as errors
    #[arg(long)]
    strict: bool,
    /// List the findings one to a line, with no summary of repeats
    #[arg(long)]
    all: bool,
    /// Print JSON
    #[arg(long, conflicts_with = "all")]
    json: bool,
    #[command(flatten)]
    choice: Choice,
}

#[derive(Serialize)]
struct Report {
    passed: bool,
    devices: Vec<Checked>,
}

#[derive(Serialize)]
struct Checked {
    device: String,
    passed: bool,
    errors: Vec<json::Finding>,
    warnings: Vec<json::Finding>,
    #[serde(skip_serializing_if = "Option::is_none")]
    machine: Option<pdo_table::Report>,
}

/// What a file holds.
enum Content {
    Device(Box<Loaded>),
    Machine(Box<Machine>),
}

impl Content {
    fn warnings(&self) -> &Diagnostics {
        match self {
            Self::Device(loaded) => &loaded.warnings,
            Self::Machine(machine) => machine.warnings(),
        }
    }
}

impl Check {
    pub fn run(self) -> Outcome {
        if self.json {
            return self.report();
        }
        let mut outcome = Ok(());
        for device in &self.devices {
            let name = device.to_string_lossy();
            let name = canopen_codegen::printable(&name);
            match self.load(device) {
                Ok(content) => {
                    self.show(content.warnings());
                    let size = match &content {
                        Content::Device(loaded) => {
                            counted(loaded.description.entries().count(), "entry", "entries")
                        }
                        Content::Machine(machine) => {
                            output::line(PdoTable(machine))?;
                            counted(machine.nodes().len(), "node", "nodes")
                        }
                    };
                    let warnings = counted(content.warnings().len(), "warning", "warnings");
                    output::line(format!("{name}: ok, {size}, {warnings}"))?;
                }
                Err(failure) => {
                    match failure {
                        Failure::Description(error) => self.show(error.diagnostics()),
                        other => drop(other.report()),
                    }
                    output::message(format!("{name}: failed"));
                    outcome = Err(Failure::Finding);
                }
            }
        }
        outcome
    }

    fn load(&self, path: &Path) -> Outcome<Content> {
        Ok(
            match machine::in_place_of_device(path, &self.choice, self.strict)? {
                Some(machine) => Content::Machine(machine.into()),
                None => Content::Device(self.load_device(path)?.into()),
            },
        )
    }

    /// Loads what was picked. Where no variant was, all must load, and the first is reported.
    fn load_device(&self, device: &Path) -> Outcome<Loaded> {
        let loader = Loader::new().strict(self.strict);
        let unpicked = match self.load_revisions(&loader, device, MOST_TRIED) {
            Err(Failure::Description(error))
                if (error.diagnostics().iter()).any(|found| found.code() == "variant-needed") =>
            {
                error
            }
            other => return other,
        };
        let mut first = None;
        let variants = loader.variants(device)?;
        note_untried(variants.len(), MOST_TRIED, "first", "variant");
        let each = (MOST_TRIED / variants.len().max(1)).max(1);
        for variant in variants.iter().take(MOST_TRIED) {
            let loaded = (self.load_revisions(&loader.clone().variant(variant), device, each))
                .inspect_err(|_| output::message(format!("in variant {variant}:")))?;
            first.get_or_insert(loaded);
        }
        first.ok_or(Failure::Description(unpicked))
    }

    /// Loads the picked revision. With none picked, the `most` newest must load.
    fn load_revisions(&self, loader: &Loader, device: &Path, most: usize) -> Outcome<Loaded> {
        let load = |loader| self.choice.load_with(loader, device);
        let loaded = load(loader.clone())?;
        if self.choice.revision.is_none() {
            note_untried(loaded.revisions.len(), most, "newest", "revision");
            for older in loaded.revisions.iter().rev().take(most).skip(1) {
                load(loader.clone().revision(older))
                    .inspect_err(|_| output::message(format!("in revision {older}:")))?;
            }
        }
        Ok(loaded)
    }

    fn report(&self) -> Outcome {
        let check = |device: &PathBuf| {
            let loaded = self.load(device);
            let passed = loaded.is_ok();
            let machine = match &loaded {
                Ok(Content::Machine(machine)) => Some(machine.as_ref().into()),
                _ => None,
            };
            let found = match loaded {
                Ok(content) => content.warnings().clone(),
                Err(Failure::Description(error)) => error.diagnostics().clone(),
                Err(other) => {
                    other.report();
                    Diagnostics::default()
                }
            };
            let of = |severity| {
                let chosen = found.iter().filter(|found| found.severity() == severity);
                chosen.map(json::Finding::from).collect()
            };
            Checked {
                device: device.display().to_string(),
                passed,
                errors: of(Severity::Error),
                warnings: of(Severity::Warning),
                machine,
            }
        };
        let devices: Vec<_> = self.devices.iter().map(check).collect();
        let passed = devices.iter().all(|device| device.passed);
        json::print(&Report { passed, devices })?;
        passed.then_some(()).ok_or(Failure::Finding)
    }

    fn show(&self, found: &Diagnostics) {
        if !self.all {
            return output::diagnostics(found);
        }
        found
            .iter()
            .for_each(|finding| output::message(finding.one_line()));
        if let unlisted @ 1.. = found.len() - found.iter().count() {
            output::message(format!("and {unlisted} more like these"));
        }
    }
}

fn note_untried(count: usize, tried: usize, which: &str, kind: &str) {
    if count > tried {
        output::message(format!(
            "note: only the {which} {tried} of {count} {kind}s are tried; check another with --{kind}"
        ));
    }
}
