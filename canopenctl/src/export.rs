//! `canopenctl export`.

use std::path::PathBuf;

use crate::{
    device::{self, Choice},
    failure::Outcome,
    output,
};

/// Writes a description in another format
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl export isv2-can --format eds -o isv2.eds
  canopenctl export drive.eds --format yaml -o drive.yaml
  canopenctl export drive.yaml --format markdown -o drive.md")]
pub struct Export {
    #[arg(help = device::HELP)]
    device: PathBuf,
    /// What to write
    #[arg(long, ignore_case = true)]
    format: Format,
    /// Write to this file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    choice: Choice,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A CiA 306 data sheet, for PLCs and other stacks
    Eds,
    /// The data sheet with the node id and bit rate
    Dcf,
    /// A description that stands alone, as a start for curating
    Yaml,
    /// A reference page
    Markdown,
}

impl Export {
    pub fn run(self) -> Outcome {
        let description = self.choice.load_for(&self.device, self.output.as_deref())?;
        let text = match self.format {
            Format::Eds => description.to_eds(),
            Format::Dcf => description.to_dcf(),
            Format::Yaml => description.to_yaml(),
            Format::Markdown => description.to_markdown(),
        };
        output::document(self.output.as_deref(), &text)
    }
}
