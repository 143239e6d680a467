//! `canopenctl export`.

mod dbc;

use std::path::PathBuf;

use canopen_codegen::{Description, machine::Machine};
use canopen_runtime::NodeId;

use crate::{
    arguments,
    device::{self, Choice},
    failure::{Failure, Outcome},
    machine, output,
};

/// Writes a description in another format, or the PDOs of a node or a machine as a DBC
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl export isv2-can --format eds -o isv2.eds
  canopenctl export drive.eds --format yaml -o drive.yaml
  canopenctl export drive.yaml --format markdown -o drive.md
  canopenctl export drive.eds --format dbc --node-id 5 -o drive.dbc
  canopenctl export cell.yaml --format dbc -o cell.dbc")]
pub struct Export {
    #[arg(help = format!("{}; or for dbc a machine file", device::HELP))]
    device: PathBuf,
    /// What to write
    #[arg(long, ignore_case = true)]
    format: Format,
    /// For dbc: the node id, from which the PDOs' identifiers follow [default: a DCF's]
    #[arg(long, value_name = "N", value_parser = arguments::node_id)]
    node_id: Option<u8>,
    /// Write to this file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    choice: Choice,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// A CiA 306 data sheet, for PLCs and other stacks
    Eds,
    /// The data sheet with the node id and bit rate
    Dcf,
    /// A description that stands alone, as a start for curating
    Yaml,
    /// A reference page
    Markdown,
    /// The PDOs as messages and signals, for SavvyCAN, cantools and other CAN tools
    Dbc,
}

impl Export {
    pub fn run(self) -> Outcome {
        if self.node_id.is_some() && self.format != Format::Dbc {
            return Err(Failure::usage("--node-id is only for --format dbc"));
        }
        let text = match machine::in_place_of_device(&self.device, &self.choice, false)? {
            Some(machine) => self.of_machine(&machine)?,
            None => self.of_device(&self.choice.load_for(&self.device, self.output.as_deref())?)?,
        };
        output::document(self.output.as_deref(), &text)
    }

    fn of_machine(&self, machine: &Machine) -> Outcome<String> {
        if self.format != Format::Dbc {
            return Err(Failure::usage(
                "a machine file is exported only as a DBC\nuse --format dbc, or name one of its devices",
            ));
        }
        if self.node_id.is_some() {
            return Err(Failure::usage(
                "--node-id is not for a machine file, which states the id of each node",
            ));
        }
        output::diagnostics(machine.warnings());
        Ok(dbc::of_machine(machine))
    }

    fn of_device(&self, description: &Description) -> Outcome<String> {
        Ok(match self.format {
            Format::Eds => description.to_eds(),
            Format::Dcf => description.to_dcf(),
            Format::Yaml => description.to_yaml(),
            Format::Markdown => description.to_markdown(),
            Format::Dbc => dbc::of_node(description, self.node(description)?),
        })
    }

    /// The id in a file without configured values is only the factory's, and is not assumed.
    fn node(&self, description: &Description) -> Outcome<NodeId> {
        let is_of_one_node = description.entries().any(|it| it.configured.is_some());
        let own = description.commissioning.node_id.filter(|_| is_of_one_node);
        let id = self.node_id.or(own).and_then(|id| NodeId::new(id).ok());
        id.ok_or_else(|| {
            Failure::usage("a DBC needs --node-id, since the identifiers of PDOs follow from it")
        })
    }
}
