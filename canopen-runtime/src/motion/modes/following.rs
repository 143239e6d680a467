//! The following error that a drive shows in bit 13, without a fault.

use crate::Instant;
use crate::cia402::Statusword;
use crate::host::Host;
use crate::motion::drive::Drive;

/// Bit 13 during one command.
#[derive(Clone, Copy, Debug)]
pub struct FollowingError {
    /// Whether it has been set since before the command, and so tells nothing of it.
    is_stale: bool,
    since: Option<Instant>,
}

impl FollowingError {
    pub const fn new(before: Statusword) -> Self {
        Self {
            is_stale: before.contains(Statusword::FOLLOWING_ERROR),
            since: None,
        }
    }

    /// Whether it has been set for the reaction timeout. An axis may catch up on a shorter one.
    pub fn lasts<H: Host>(&mut self, drive: &Drive<H>, status: Statusword) -> bool {
        if !status.contains(Statusword::FOLLOWING_ERROR) {
            (self.is_stale, self.since) = (false, None);
            return false;
        }
        let since = *self.since.get_or_insert(drive.now());
        !self.is_stale && drive.now() - since >= drive.settings().reaction_timeout
    }
}
