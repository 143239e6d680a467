//! `canopenctl restore-defaults`.

use canopen_codegen::model::{Address, Description};
use canopen_commission::command_nmt;
use canopen_runtime::{NmtCommand, Node};

use crate::{
    bus::{Found, NodeArgs, ask_for_device},
    disabled::Disabled,
    failure::{Failure, Outcome},
    output,
};

/// Where CiA 301 has the command for all parameters.
const RESTORE_ALL: Address = Address::new(0x1011, 1);

/// Restores a node's factory settings
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl backup --bus can0 --node 1 -o before.dcf
  canopenctl restore-defaults --bus can0 --node 1 --reset

The stored settings are lost, so make a backup first. On some devices the node id
and the bit rate go back too. An enabled drive is refused.")]
pub struct RestoreDefaults {
    #[command(flatten)]
    node: NodeArgs,
    /// Show what would be written, and write nothing
    #[arg(long, short = 'n')]
    dry_run: bool,
    /// Restart the node afterwards, which most devices need to take the defaults
    #[arg(long)]
    reset: bool,
    /// Stop and disable an enabled drive first; its load may then move
    #[arg(long)]
    disable: bool,
}

impl RestoreDefaults {
    pub fn run(self) -> Outcome {
        let bus = self.node.bus.open()?;
        let Found { node, description } = self.node.find(&bus)?;
        let (id, unknown) = (node.id(), Description::default());
        if let Ok(description) = &description {
            self.node.check(&node, description)?;
            if description.communication.restore.is_none()
                && description.entry(RESTORE_ALL).is_none()
            {
                return Err(Failure::error(format!(
                    "the description of {} gives no way to restore the defaults: it has no \
                     {RESTORE_ALL}\nif the manual has one, state it in YAML as `restore` under \
                     `communication`",
                    description.name
                )));
            }
        }
        let disabled = Disabled {
            node: &node,
            description: description.as_deref().unwrap_or(&unknown),
            fully: false,
        };
        if self.dry_run {
            disabled.note_if_not()?;
            return show_writes(&node);
        }
        disabled.ensure(self.disable)?;
        (node.restore_defaults()).map_err(|error| match &description {
            Err(likely) if error.abort_code().is_some() => Failure::error(format!(
                "{error}\nit may have a way of its own; {}",
                ask_for_device(likely)
            )),
            _ => error.into(),
        })?;
        output::line(format!("node {id} has been told to restore its defaults"))?;
        let moved = "its node id and bit rate may be the factory's again";
        if !self.reset {
            return output::line(format!(
                "Most devices take them at their next reset. Do not store before that.\n\
                 After it, {moved}."
            ));
        }
        command_nmt(&bus.restarting(&node), NmtCommand::ResetNode).map_err(|error| {
            Failure::error(format!("{error}\n{moved}; `canopenctl scan` finds it"))
        })?;
        output::line("it has restarted")
    }
}

fn show_writes(node: &Node) -> Outcome {
    for write in node.info().restore.writes {
        let bytes = write.data.iter().rev().map(|byte| format!("{byte:02X}"));
        let value: String = bytes.collect();
        output::line(format!("would write {} = 0x{value}", write.address))?;
    }
    output::line(format!("node {}: nothing was written", node.id()))
}
