//! The task that keeps SYNC and the host's heartbeat going, and notices a program that hangs.

use super::axis::AxisCell;
use super::error::Stop;
use super::state::{Core, View};
use crate::engine::Topic;
use crate::host::Host;
use crate::{Error, Instant};

/// The outputs are sent again once this many SYNCs have gone without them.
const REPEAT_AFTER: u64 = 2;

/// Stops the machine when it is dropped, and then SYNC and the heartbeat.
pub(super) struct Clock<H: Host>(Core<H>);

impl<H: Host> Clock<H> {
    pub fn start(core: &Core<H>) -> Result<Self, Error> {
        if core.view(|view| core::mem::replace(&mut view.engine.has_machine, true)) {
            return Err(Error::InvalidArgument(
                "this network runs a machine already: drop that one first",
            ));
        }
        let clock = Self(core.clone());
        if let Some(cycle) = core.plan.cycle {
            core.network.start_sync(cycle)?;
        }
        core.start_heartbeat()?;
        Ok(clock)
    }

    pub async fn run(self) {
        let (core, mut seen) = (&self.0, 0);
        loop {
            let deadline = match core.plan.cycle {
                Some(cycle) => core.network.now() + cycle.saturating_mul(2),
                None => Instant::NEVER,
            };
            let sync = core.until(Topic::Sync, deadline, |view| {
                Some(view.engine.producers.sync_count()).filter(|&count| count != seen)
            });
            seen = sync.await.unwrap_or(seen);
            core.view(|view| {
                view.watch_program();
                if seen >= view.machine.sent + REPEAT_AFTER {
                    // The nodes' tasks learn of a bus that has failed.
                    let _ = view.send_outputs();
                }
            });
        }
    }
}

impl<H: Host> Drop for Clock<H> {
    fn drop(&mut self) {
        let network = &self.0.network;
        self.0.view(|view| {
            view.stop(Stop::Asked);
            // A handle to an axis may outlive the machine, and must not wait for its task.
            view.axes.iter_mut().for_each(AxisCell::detach);
            view.engine.wake_all();
            view.engine.spacing.set(None);
        });
        if self.0.plan.cycle.is_some() {
            // The safe outputs act at this SYNC. If it is lost, the nodes miss the heartbeat.
            let _ = network.send_sync();
            network.stop_sync();
        }
        network.stop_heartbeat();
        self.0.view(|view| view.engine.has_machine = false);
    }
}

impl<H: Host> View<'_, H> {
    fn watch_program(&mut self) {
        let (now, timeout) = (self.engine.now, self.plan.hang_timeout);
        let Some(last_call) = &mut self.machine.last_call else {
            return;
        };
        // A machine that is stopped has nothing to gain from it, and a load to hold.
        if self.machine.stop.is_some()
            || self.engine.producers.sync_count() < self.machine.waits_until
            || self.axes.iter().any(AxisCell::is_awaited)
        {
            *last_call = now;
        } else if now - *last_call > timeout {
            self.leave_cycle();
            self.stop(Stop::Hung(timeout));
            self.machine.is_mute = true;
            self.engine.set_heartbeat(None);
        }
    }

    /// The program may stay away from now on.
    pub fn leave_cycle(&mut self) {
        (self.machine.last_call, self.machine.last_cycle) = (None, None);
    }
}

/// A call of the program that waits on the machine, which does not count as hanging.
pub(super) struct Waiting<'a, H: Host>(&'a Core<H>);

impl<H: Host> Core<H> {
    fn start_heartbeat(&self) -> Result<(), Error> {
        let period = self.plan.heartbeat;
        period.map_or(Ok(()), |period| {
            self.network.start_heartbeat(self.plan.host_id, period)
        })
    }

    pub(super) fn waiting(&self) -> Result<Waiting<'_, H>, Error> {
        self.waiting_for(u64::MAX)
    }

    /// A call that is over after this many SYNCs, unless its executor hangs.
    pub(super) fn waiting_for(&self, syncs: u64) -> Result<Waiting<'_, H>, Error> {
        let was_mute = self.view(|view| {
            view.machine.waits_until = view.engine.producers.sync_count().saturating_add(syncs);
            core::mem::take(&mut view.machine.is_mute)
        });
        let waiting = Waiting(self);
        if was_mute {
            self.start_heartbeat()?;
        }
        Ok(waiting)
    }
}

impl<H: Host> Drop for Waiting<'_, H> {
    fn drop(&mut self) {
        self.0.view(|view| {
            view.machine.waits_until = 0;
            view.machine.last_call = view.machine.last_call.map(|_| view.engine.now);
        });
    }
}
