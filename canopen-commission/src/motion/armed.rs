//! The watchdog of a [`Motion`](super::Motion), for a program that commands an axis itself.

use std::fmt;

use canopen_runtime::Node;
use canopen_runtime::motion::{Axis, MotionError};

use super::{Watchdog, guard::Guard};

/// A drive that watches this program. Dropping it ends the heartbeat, so that the drive stops.
pub struct ArmedWatchdog {
    node: Node,
    guard: Guard,
}

impl Watchdog {
    /// Arms the watchdog of `axis`, which is the one with this `number` on `node`. It gives `None`
    /// and writes nothing if the description has no heartbeat consumer.
    ///
    /// # Errors
    /// If the drive cannot be made to stop when it loses its host. What was changed is put back.
    #[doc(hidden)]
    pub fn arm(
        self,
        node: &Node,
        number: u8,
        axis: &mut Axis,
    ) -> Result<Option<ArmedWatchdog>, MotionError> {
        let network = node.network();
        let Some(guard) = network.block_on(Guard::new(node.as_async(), number, self)) else {
            return Ok(None);
        };
        let outcome = network.block_on(guard.arm(axis.as_async()));
        let node = node.clone();
        let armed = ArmedWatchdog { node, guard };
        if outcome.is_err() {
            network.block_on(armed.guard.disarm(axis.as_async())).ok();
            network.block_on(armed.guard.restore(armed.node.as_async()));
        }
        outcome.map(|()| Some(armed))
    }
}

impl ArmedWatchdog {
    /// Leaves the drive set as it was found. The axis should be at rest.
    ///
    /// # Errors
    /// If the drive does not take that. It then stops, as the heartbeat ends.
    pub fn disarm(self, axis: &mut Axis) -> Result<(), MotionError> {
        self.node.network().block_on(async {
            self.guard.disarm(axis.as_async()).await?;
            self.guard.restore(self.node.as_async()).await;
            Ok(())
        })
    }
}

impl Drop for ArmedWatchdog {
    fn drop(&mut self) {
        self.guard.end_heartbeat(self.node.as_async());
    }
}

impl fmt::Debug for ArmedWatchdog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ArmedWatchdog").field(&self.node).finish()
    }
}
