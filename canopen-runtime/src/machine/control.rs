//! What a program asks of a machine as a whole, written once for both kinds of handles.

use core::time::Duration;

use canopen_core::machine::Supervision;

use super::axis::asynch::Axis;
use super::error::{BootReport, MachineError, NodeStatus, Stop};
use super::layout::{Async, Handles};
use super::state::{CHANGES, Core};
use crate::host::Host;
use crate::{Error, Instant, Untyped};

const CONSUMER_HEARTBEAT: u16 = 0x1016;
const LIFE_TIME_FACTOR: (u16, u8) = (0x100D, 0);

impl<H: Host> Core<H> {
    /// Waits until each node is in service or has had its time.
    pub(super) async fn finish_boot(&self) -> Result<(), MachineError> {
        let booted = self.until(CHANGES, Instant::NEVER, |view| {
            view.nodes.iter().all(|node| node.is_settled).then(|| {
                view.machine.has_booted = true;
                let missed = view.statuses().find(NodeStatus::blocks_machine)?;
                view.stop(Stop::Node(missed));
                Some(BootReport::new(view.statuses()))
            })
        });
        booted
            .await
            .flatten()
            .map_or(Ok(()), |report| Err(MachineError::Boot(report)))
    }

    pub(super) async fn resume(&self, timeout: Duration) -> Result<(), MachineError> {
        if self.view(|view| view.machine.is_shut_down) {
            let advice = "a machine that is shut down cannot resume: drop it, and boot again";
            return Err(Error::InvalidArgument(advice).into());
        }
        let _waiting = self.waiting()?;
        let deadline = self.view(|view| {
            if view.nodes.iter().any(|node| node.fault.is_some()) {
                view.machine.retries = view.machine.retries.wrapping_add(1);
                view.engine.wake_all();
            }
            view.engine.now + timeout
        });
        match self
            .until(CHANGES, deadline, |view| view.resume().ok())
            .await
        {
            Some(()) => Ok(()),
            None => self
                .view(|view| view.resume())
                .map_err(MachineError::NotReady),
        }
    }

    fn axes_in_service(&self) -> impl Iterator<Item = (Axis<Untyped, H>, bool)> {
        let handles = Async::new(self.clone());
        let axes = self.axes();
        let axes = axes.filter(|&(node, _)| self.view(|view| view.nodes[node].fault.is_none()));
        axes.map(move |(node, axis)| {
            let homing = self.plan.nodes[node].axes[axis].settings.homing;
            (handles.axis(node, axis), homing.is_some())
        })
    }

    fn check_running(&self) -> Result<(), MachineError> {
        let stop = self.view(|view| {
            view.machine.is_told = true;
            view.machine.stop.clone()
        });
        stop.map_or(Ok(()), |stop| Err(MachineError::Stopped(stop)))
    }

    pub(super) async fn enable_and_home(&self) -> Result<(), MachineError> {
        let _waiting = self.waiting()?;
        let prepared = async {
            for (axis, _) in self.axes_in_service() {
                // What failed before is over.
                let _ = axis.check();
                axis.reset_fault()?.wait().await?;
                axis.enable()?.wait().await?;
            }
            for (axis, has_homing) in self.axes_in_service() {
                if has_homing && !axis.is_homed() {
                    axis.home()?.wait().await?;
                }
            }
            Ok(())
        };
        self.check_running()?;
        let outcome = prepared.await;
        // The stop is the cause of what an axis fails with then.
        self.check_running().and(outcome)
    }

    pub(super) async fn shut_down(&self) -> Result<(), MachineError> {
        let _waiting = self.waiting()?;
        self.view(|view| view.stop(Stop::Asked));
        for (axis, _) in self.axes_in_service() {
            let _ = axis.check();
            axis.disable()?.wait().await?;
        }
        self.view(|view| view.machine.is_shut_down = true);
        for (place, plan) in self.plan.nodes.iter().enumerate() {
            let node = self.network.node(plan.id)?;
            if self.view(|view| view.nodes[place].fault.is_some()) {
                continue;
            }
            let settings = plan.supervision_settings.iter();
            for setting in settings.filter(|setting| setting.address.index == CONSUMER_HEARTBEAT) {
                node.download_as(setting.address, 0_u32).await?;
            }
            if let Supervision::Guarding(..) = plan.supervision {
                node.download_as(LIFE_TIME_FACTOR, 0_u8).await?;
            }
        }
        Ok(())
    }
}
