//! `canopenctl import`.

use std::path::PathBuf;

use canopen_commission::Import as Imported;

use crate::{
    failure::{Failure, Outcome},
    inputs, output,
};

/// Turns the bus.yml of ros2_canopen or of Lely's dcfgen into a machine file
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl import config/bus.yml -o robot.yaml
  canopenctl check robot.yaml")]
pub struct Import {
    /// The bus.yml, with the EDS files that it names beside it
    #[arg(value_name = "BUS_YML")]
    bus_file: PathBuf,
    /// The machine file to write. Corrections of descriptions are written beside it
    #[arg(short, long, value_name = "MACHINE")]
    output: PathBuf,
}

impl Import {
    pub fn run(self) -> Outcome {
        if self.output.as_os_str() == "-" {
            let message = "a machine file has paths from its own folder\ngive a file name";
            return Err(Failure::usage(message));
        }
        let imported = Imported::load(&self.bus_file, &self.output)?;
        inputs::note(&imported.files);
        let overlays = imported.overlays.iter().map(|(path, text)| (path, text));
        let files: Vec<_> = overlays.chain([(&self.output, &imported.text)]).collect();
        for (path, _) in &files {
            output::check_writable(path)?;
        }
        for (path, _) in &imported.overlays {
            let is_ours = || std::fs::read(path).is_ok_and(|held| Imported::is_overlay(&held));
            if path.exists() && !(path.is_file() && is_ours()) {
                let message = format!("{} is in the way", path.display());
                return Err(Failure::error(
                    message + "\nremove it, or give another file name",
                ));
            }
        }
        for (path, text) in &files {
            output::file(path, text)?;
        }
        for warning in &imported.warnings {
            output::diagnostic(warning);
        }
        for line in &imported.left_out {
            output::line(format!("left out {line}"))?;
        }
        files
            .iter()
            .try_for_each(|(path, _)| output::line(format!("wrote {}", path.display())))
    }
}
