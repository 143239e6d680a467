//! `canopenctl check`.

use std::path::PathBuf;

use canopen_codegen::Loader;

use crate::{
    device::{self, Choice},
    failure::{Failure, Outcome},
    output::{self, counted},
};

/// Reads descriptions and reports what is wrong in them
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl check vendor/*.eds
  canopenctl check --strict drive.yaml")]
pub struct Check {
    #[arg(value_name = "DEVICE", required = true, help = device::HELP)]
    devices: Vec<PathBuf>,
    /// Count warnings as errors
    #[arg(long)]
    strict: bool,
    /// List the findings one to a line, with no summary of repeats
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    choice: Choice,
}

impl Check {
    pub fn run(self) -> Outcome {
        let mut outcome = Ok(());
        for device in &self.devices {
            let name = device.to_string_lossy();
            let name = canopen_codegen::printable(&name);
            match self
                .choice
                .load_with(Loader::new().strict(self.strict), device)
            {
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

    fn show(&self, found: &canopen_codegen::Diagnostics) {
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
