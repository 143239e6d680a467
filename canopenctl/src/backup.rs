//! `canopenctl backup`.

use std::path::PathBuf;

use canopen_commission::{Omission, backup, guessed_roles};
use serde::Serialize;

use crate::{
    bus::NodeArgs,
    failure::{Failure, Outcome},
    json,
    output::{self, counted},
    overlay,
    progress::Bar,
    remark::Remark,
};

/// Saves a node's settings as a DCF
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl backup --bus can0 --node 1 -o axis1.dcf
  canopenctl backup --bus can0 --node 5 --device drive.eds -o axis5.dcf --roles drive.yaml

It only reads. An old file is replaced in one step, and only by a complete backup.")]
pub struct Backup {
    #[command(flatten)]
    node: NodeArgs,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Write the file even if some settings cannot be read
    #[arg(long)]
    allow_incomplete: bool,
    /// Also write the guessed roles as a YAML description, to review and then use as --device
    #[arg(long, value_name = "FILE")]
    roles: Option<PathBuf>,
    /// Print a report as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report {
    node: u8,
    written: bool,
    saved: usize,
    guessed: usize,
    doubtful: usize,
    for_reference: Vec<Remark>,
    absent: Vec<Remark>,
    lost: Vec<Remark>,
}

impl Backup {
    pub fn run(self) -> Outcome {
        let to_stdout = self.output.as_os_str() == "-";
        if self.json && to_stdout {
            return Err(Failure::usage(
                "--json needs a file for -o, since both would be printed",
            ));
        }
        let extension = self
            .output
            .extension()
            .unwrap_or_default()
            .to_ascii_lowercase();
        if ["eds", "yaml", "yml", "xdd", "xdc"]
            .iter()
            .any(|other| extension == *other)
        {
            let message = format!("{} is named like a description", self.output.display());
            return Err(Failure::usage(
                message + "\na backup is a DCF: end its name in .dcf",
            ));
        }
        if let Some(path) = &self.roles {
            if !overlay::is_yaml(path) {
                return Err(Failure::usage("--roles writes YAML: end its name in .yaml"));
            }
            overlay::check_new(path)?;
            output::check_writable(path)?;
        }
        let (node, description) = self.node.connect(&self.node.bus.open()?)?;
        let bar = Bar::new("reading");
        let backup = backup(&node, &description, |done, total| bar.set(done, total))?;
        drop(bar);
        let absent = backup.absent.iter();
        let reasons = backup.for_reference.iter().map(|&(_, why)| why);
        let doubtful = reasons.filter(|&why| why == Omission::Doubtful).count();
        let report = Report {
            node: node.id().get(),
            written: backup.saved + doubtful > 0
                && (backup.lost.is_empty() || self.allow_incomplete),
            saved: backup.saved,
            guessed: backup.guessed.len(),
            doubtful,
            for_reference: Remark::all(&description, &backup.for_reference),
            absent: absent
                .map(|&at| Remark::new(&description, at, "the node lacks it"))
                .collect(),
            lost: Remark::all(&description, &backup.lost),
        };
        if report.written {
            output::document(Some(&self.output), &backup.file.to_dcf())?;
        }
        if let Some(path) = &self.roles {
            let base = overlay::base(&self.node, &description, path)?;
            output::file(path, &guessed_roles(&description, &base))?;
            output::message(format!(
                "wrote {0}; review it, then use it with --device {0}",
                path.display()
            ));
        }
        if self.json {
            json::print(&report)?;
        } else if !(report.lost.is_empty() && report.absent.is_empty()) {
            output::message(Remark::table(
                "NOT SAVED",
                report.lost.iter().chain(&report.absent),
            ));
        }
        let (id, file) = (node.id(), self.output.display());
        if !report.written {
            if backup.saved + backup.lost.len() + backup.absent.len() == 0 {
                return Err(Failure::error(format!(
                    "{} describes no settings, so {file} was not written\n`role: setting` in a \
                     YAML description makes an entry one",
                    description.name
                )));
            }
            let advice = match backup.saved {
                0 => "check --device with `canopenctl verify`",
                _ => "check --device with `canopenctl verify`, or add --allow-incomplete",
            };
            return Err(Failure::error(format!(
                "node {id}: {} read and {} failed, so {file} was not written\n{advice}",
                counted(backup.saved, "setting was", "settings were"),
                backup.lost.len(),
            )));
        }
        let settings = counted(backup.saved, "setting", "settings");
        output::message(format!(
            "saved {settings} of node {id} ({}) to {file}",
            description.name
        ));
        if report.guessed + doubtful > 0 {
            output::message(format!(
                "note: roles were guessed: {} taken for settings, and {} saved that `restore` will \
                 not write",
                counted(report.guessed, "entry was", "entries were"),
                counted(doubtful, "doubtful entry was", "doubtful entries were"),
            ));
            if self.roles.is_none() {
                output::message("note: --roles FILE.yaml writes the guesses, to review once");
            }
        }
        Ok(())
    }
}
