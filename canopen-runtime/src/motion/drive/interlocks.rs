//! The conditions that keep a drive from enabling or moving, such as an open STO input.

use super::{Drive, Object};
use crate::cia402::Blocks;
use crate::host::Host;
use crate::linked::if_linked;
use crate::motion::error::{Cause, Outcome};

impl<H: Host> Drive<H> {
    /// Fails with the first interlock that is active, and `blocks` that.
    async fn read_interlocks(&self, blocks: Blocks) -> Outcome {
        for interlock in self
            .info()
            .interlocks
            .iter()
            .filter(|row| row.blocks == blocks)
        {
            let reading = self
                .read_optional(Object::at("interlock", interlock.entry))
                .await?;
            if reading.is_some_and(|reading| interlock.is_active(reading)) {
                return Err(Cause::Interlock(interlock.cause));
            }
        }
        Ok(())
    }

    /// Refuses what an interlock `blocks`. An axis on PDOs does without SDO here, and learns of
    /// the interlock when its command fails.
    pub async fn check_interlocks(&self, blocks: Blocks) -> Outcome {
        match self.pdos().are_used() {
            true => Ok(()),
            false => self.read_interlocks(blocks).await,
        }
    }

    /// The interlock that lies behind `cause`, or else `cause`.
    pub async fn blame(&self, cause: Cause) -> Cause {
        match if_linked!(interlocks, self.read_suspects(&cause)) {
            Ok(()) => cause,
            Err(interlock) => interlock,
        }
    }

    /// Fails only with an interlock that may lie behind `cause`.
    async fn read_suspects(&self, cause: &Cause) -> Outcome {
        let suspects: &[Blocks] = match cause {
            Cause::Network(_) | Cause::Silent { .. } | Cause::Interlock(_) => &[],
            // A drive that is kept from its torque says so in its fault.
            Cause::Fault(_) => &[Blocks::Moving],
            _ => &[Blocks::Enabling, Blocks::Moving],
        };
        for &blocks in suspects {
            if let interlock @ Err(Cause::Interlock(_)) = self.read_interlocks(blocks).await {
                return interlock;
            }
        }
        Ok(())
    }
}
