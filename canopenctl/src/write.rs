//! `canopenctl write`.

use canopen_codegen::model::{Effect, Entry, Writable};
use canopen_commission::{ParseError, Words};
use canopen_runtime::AbortCode;

use crate::{
    failure::{Failure, Outcome},
    object::{self, Object, ObjectArgs, title},
    output,
};

/// Writes one entry of a node
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl write --bus can0 --node 1 producer_heartbeat_time 0.5s
  canopenctl write --bus can0 --node 1 modes_of_operation profile_position
  canopenctl write --bus can0 --node 1 controlword \"enable_voltage | no_quick_stop\"
  canopenctl write --bus can0 --node 1 --type i32 0x607C -2000

A bare number is the count on the wire; a number with a unit is converted.
The value is lost at power-off until `canopenctl store` keeps it.")]
pub struct Write {
    #[command(flatten)]
    args: ObjectArgs,
    #[arg(help = object::HELP)]
    object: String,
    /// A number with or without a unit, a name, flags joined by `|`, text, or bytes in hex
    #[arg(allow_hyphen_values = true)]
    value: String,
    /// Write what the description calls read-only or out of range
    #[arg(long)]
    force: bool,
}

impl Write {
    pub fn run(self) -> Outcome {
        let bus = self.args.node.bus.open()?;
        let object = self.args.finder(&bus, false).entry(&self.object)?;
        let Object {
            node,
            description,
            entry,
            ..
        } = &object;
        let (title, words) = (title(description, entry), object.words());
        let forcing = "--force sends it all the same";
        if !entry.access.is_writable() && !self.force {
            return Err(Failure::error(format!("{title} is read-only\n{forcing}")));
        }
        let parse = if self.force {
            Words::parse_unlimited
        } else {
            Words::parse
        };
        let value = parse(&words, &self.value).map_err(|error| match error {
            ParseError::OutOfRange(_) => Failure::error(format!("{title}: {error}\n{forcing}")),
            _ => Failure::error(format!("{title}: {error}")),
        })?;
        self.args.node.check(node, description)?;
        (object.write(&value)).map_err(|error| refusal(error, entry, &title))?;
        if self.args.data_type.is_none() {
            output::line(format!("{title} = {}", words.show(&value)))?;
        }
        if let Some(when) = when_in_effect(entry) {
            output::message(format!("note: it takes effect {when}"));
        }
        Ok(())
    }
}

/// A failed write, and when the entry can be written if that is the cause.
pub fn refusal(error: canopen_commission::Error, entry: &Entry, title: &str) -> Failure {
    let condition = match entry.writable {
        _ if error.abort_code() != Some(AbortCode::WRONG_STATE) => return error.into(),
        Writable::WhileDisabled => "while the drive is disabled",
        Writable::SwitchOnDisabled => "in Switch On Disabled",
        Writable::PreOperational => "after `canopenctl nmt pre-operational`",
        _ => return error.into(),
    };
    Failure::error(format!("{error}\n{title} can be written only {condition}"))
}

/// When a write takes effect, unless that is at once.
pub fn when_in_effect(entry: &Entry) -> Option<&'static str> {
    match entry.effect {
        Effect::AtStandstill => Some("once the motor stands still"),
        Effect::AfterDisable => Some("once the drive has been disabled"),
        Effect::AfterRestart => Some("after a store and a restart"),
        _ => None,
    }
}
