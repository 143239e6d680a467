//! Keeping the motors without torque while a command changes their settings.

use canopen_codegen::Description;
use canopen_commission::{ensure_disabled, must_disable};
use canopen_runtime::{Node, cia402::State};

use crate::{
    failure::{Failure, Outcome},
    output,
};

/// The need for a node's axes to be disabled.
pub struct Disabled<'a> {
    pub node: &'a Node,
    pub description: &'a Description,
    /// Whether only Switch On Disabled will do.
    pub fully: bool,
}

impl Disabled<'_> {
    fn obstacle(&self) -> Outcome<Option<State>> {
        Ok(must_disable(self.node, self.description, self.fully)?)
    }

    /// For a dry run.
    pub fn note_if_not(&self) -> Outcome {
        if let Some(state) = self.obstacle()? {
            output::message(format!(
                "note: the drive is in {state}, and must be disabled first: see --disable"
            ));
        }
        Ok(())
    }

    /// Refuses an enabled drive, unless it `may_disable` it.
    pub fn ensure(&self, may_disable: bool) -> Outcome {
        if ensure_disabled(self.node, self.description, self.fully, may_disable)? {
            output::message("note: the drive was disabled, and stays so");
        }
        Ok(())
    }

    /// Another master, or a setting itself, may enable the drive while it is half configured.
    pub fn check_still(&self) -> Outcome {
        let enabled = must_disable(self.node, self.description, false)?;
        enabled.map_or(Ok(()), |state| {
            Err(Failure::error(format!(
                "node {} went to {state} meanwhile\nstop whatever enables it, then try again",
                self.node.id()
            )))
        })
    }
}
