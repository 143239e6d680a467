//! `canopenctl schema`.

use std::path::PathBuf;

use crate::{failure::Outcome, output};

/// Writes the JSON Schema of device YAML or of machine files, for completion in an editor
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl schema -o device.schema.json
  canopenctl schema --machine -o machine.schema.json

Then start the YAML file with this line:
  # yaml-language-server: $schema=device.schema.json")]
pub struct Schema {
    /// The schema of machine files, in place of that of descriptions
    #[arg(long)]
    machine: bool,
    /// Write to this file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Schema {
    pub fn run(self) -> Outcome {
        let schema = match self.machine {
            true => canopen_codegen::machine::SCHEMA,
            false => canopen_codegen::yaml::SCHEMA,
        };
        output::document(self.output.as_deref(), schema)
    }
}
