//! Telling rest from motion.

use super::{DWELL, Drive, objects};
use crate::host::Host;
use crate::motion::error::Outcome;

impl<H: Host> Drive<H> {
    /// Whether the position stays put for a moment. A drive that shows none gets its time to react.
    pub async fn stands_still(&self) -> Outcome<bool> {
        if objects::POSITION.find(self.info()).is_none() {
            self.sleep(self.settings().reaction_timeout).await?;
            return Ok(self.read_optional(objects::VELOCITY).await?.unwrap_or(0) == 0);
        }
        // Three looks, since an axis that turns round passes the same place twice.
        let first = self.fresh(objects::POSITION).await?;
        for _ in 0..2 {
            self.sleep(DWELL / 2).await?;
            if self.fresh(objects::POSITION).await?.abs_diff(first) > self.jitter() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
