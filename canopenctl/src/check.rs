//! `canopenctl check`.

use std::path::{Path, PathBuf};

use canopen_codegen::{Diagnostics, Loaded, Loader, Severity};
use serde::Serialize;

use crate::{
    device::{self, Choice},
    failure::{Failure, Outcome},
    json,
    output::{self, counted},
};

/// The most variants and revisions of one file that are tried. Each reads the whole file again.
const MOST_TRIED: usize = 300;

/// Reads descriptions and reports what is wrong in them
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl check vendor/*.eds
  canopenctl check --strict drive.yaml

Without --variant and --revision, every variant and revision of a YAML file must load.
At most 300 of them are tried.")]
pub struct Check {
    #[arg(value_name = "DEVICE", required = true, help = device::HELP)]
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
                Ok(loaded) => {
                    self.show(&loaded.warnings);
                    let entries = counted(loaded.description.entries().count(), "entry", "entries");
                    let warnings = counted(loaded.warnings.len(), "warning", "warnings");
                    output::line(format!("{name}: ok, {entries}, {warnings}"))?;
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

    /// Loads what was picked. Where no variant was, all must load, and the first is reported.
    fn load(&self, device: &Path) -> Outcome<Loaded> {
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
            let found = match loaded {
                Ok(loaded) => loaded.warnings,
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
