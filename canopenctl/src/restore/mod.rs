//! `canopenctl restore`.

mod report;
mod selection;

use std::{ops::ControlFlow, path::PathBuf, sync::Arc};

use canopen_codegen::Description;
use canopen_commission::{RestoreOptions, RestorePlan, RestoreReport, device_info, load_settings};

use crate::{
    bus::{Found, NodeArgs},
    device,
    failure::{Failure, Outcome},
    interrupt,
    output::{self, counted},
    progress::Bar,
};
use report::Report;
use selection::addresses;

const AFTER_THE_PDOS: u16 = 0x1C00;

/// Writes the settings of a backup to a node
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl restore --bus can0 --node 1 axis1.dcf --dry-run
  canopenctl restore --bus can0 --node 1 axis1.dcf --store
  canopenctl restore --bus can0 --node 2 axis1.dcf --skip home_offset
  canopenctl restore --bus can0 --node 5 axis5.dcf --include 0x2000..0x2022,0x2100:3

It writes only what differs, and reads it back. Commands, set-points, the node id
and the bit rate are never written. Without --store the settings are lost at power-off.
The exit status is 1 while a doubtful entry differs: name it with --include or --skip.")]
pub struct Restore {
    #[command(flatten)]
    node: NodeArgs,
    /// A DCF or XDC, from `canopenctl backup` or another tool
    file: PathBuf,
    /// Show what would be written, and write nothing
    #[arg(long, short = 'n')]
    dry_run: bool,
    /// Have the node keep the settings, once all of them read back
    #[arg(long)]
    store: bool,
    /// Stop and disable an enabled drive first; its load may then move
    #[arg(long)]
    disable: bool,
    /// Leave these alone: entries, whole indices or ranges FIRST..LAST, with commas between
    #[arg(long, value_name = "OBJECTS")]
    skip: Vec<String>,
    /// Write these although they are doubtful, one unit's calibration, or a shared COB-ID
    #[arg(long, value_name = "OBJECTS")]
    include: Vec<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Restore {
    pub fn run(self) -> Outcome {
        let file = load_settings(&self.file)?;
        let Found { node, description } = self.node.find(&self.node.bus.open()?)?;
        let (description, likely) = match description {
            Ok(description) => (description, Vec::new()),
            Err(likely) => (Arc::new(described_by(&file)?), likely),
        };
        let node = node.with_info(device_info(&description));
        self.node.check(&node, &description)?;
        let mut options = RestoreOptions::default();
        options.skip = addresses(&self.skip, 0, &file, &description)?;
        // Including a COB-ID or a mapping overrides its check, which a wide range does not mean.
        options.include = addresses(&self.include, AFTER_THE_PDOS, &file, &description)?;
        options.ignore_identity = self.node.ignore_identity;
        options.disable = self.disable;

        let bar = Bar::new("comparing");
        let plan = RestorePlan::new(&node, &description, &file, &options, |done, total| {
            bar.set(done, total)
        })?;
        drop(bar);
        if !plan.identified && !options.ignore_identity {
            // Two sizes of one drive have the same entries, and gains that do not suit each other.
            if likely.len() > 1 {
                return Err(Failure::error(format!(
                    "node {} has no identity, and may be {}; the file is for {}\nnothing was \
                     written; say which it is with --device",
                    node.id(),
                    likely.join(" or "),
                    description.name
                )));
            }
            output::message(
                "warning: the file or the node has no identity, so only their entries were compared",
            );
        }
        let mut report = Report::new(&node, &description, &file, &plan, self.dry_run);
        if self.dry_run {
            return report.print(self.json);
        }

        let interrupted = interrupt::catch()?;
        let bar = Bar::new("writing");
        let applied = plan.apply(|done, total| {
            bar.set(done, total);
            if interrupted.happened() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        drop(bar);
        let outcome = match applied {
            Ok(done) => {
                report.record(&done, true);
                let stored = if self.store { node.store() } else { Ok(()) };
                report.stored = self.store && stored.is_ok();
                stored.map_err(Failure::from).and(settled(&done))
            }
            Err(unfinished) => {
                report.record(&unfinished.report, false);
                Err(unfinished.cause.into())
            }
        };
        report.print(self.json).and(outcome)
    }
}

/// Fails while an entry differs that may be a setting.
fn settled(done: &RestoreReport) -> Outcome {
    if done.doubtful.is_empty() {
        return Ok(());
    }
    Err(Failure::error(format!(
        "the restore is not complete: {} from the file\nlook each up in the manual, and name it \
         with --include if it is a setting, or else with --skip",
        counted(
            done.doubtful.len(),
            "doubtful entry differs",
            "doubtful entries differ"
        ),
    )))
}

/// The bundled description that a backup was made with, which knows more than a DCF can hold: when
/// entries are writable, and how the drive stores. Otherwise the file describes itself.
fn described_by(file: &Description) -> Outcome<Description> {
    let same = |bundled: &Description| {
        bundled.device.vendor == file.device.vendor && bundled.device.product == file.device.product
    };
    let bundled = device::bundled()?.into_iter().rfind(same);
    Ok(bundled.unwrap_or_else(|| file.clone()))
}
