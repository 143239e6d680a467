//! `canopenctl schema`.

use std::path::PathBuf;

use crate::{failure::Outcome, output};

/// Writes the JSON Schema of the YAML format, for completion in an editor
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl schema -o device.schema.json

Then start the YAML file with this line:
  # yaml-language-server: $schema=device.schema.json")]
pub struct Schema {
    /// Write to this file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Schema {
    pub fn run(self) -> Outcome {
        output::document(self.output.as_deref(), canopen_codegen::yaml::SCHEMA)
    }
}
