//! Setting an axis up, and giving and taking its torque.

use core::time::Duration;

use super::Sequencer;
use super::job::Job;
use crate::apart::apart;
use crate::cia402::{Mode, Quirks, State};
use crate::host::Host;
use crate::linked::{self, if_linked};
use crate::motion::drive::Object;
use crate::motion::error::{Cause, Outcome};
use crate::motion::modes::Controller;

/// What may be the first write of an axis to its drive's controlword.
#[derive(Clone, Copy)]
enum Step {
    Enable(Option<Mode>),
    SwitchOff { rested: bool },
    QuickStop,
    ResetFault,
}

impl<H: Host> Sequencer<H> {
    pub async fn use_pdos(&mut self) -> Outcome {
        self.axis.drive.wake().await?;
        self.refresh().await?;
        let pdos = self.drive().find_pdos().await?;
        self.axis.drive.install(pdos)?;
        self.axis.prepare_for_pdos().await
    }

    pub async fn map_pdos(&mut self) -> Outcome {
        self.axis.drive.wake().await?;
        let pdos = self.axis.drive.map_pdos().await?;
        self.refresh().await?;
        self.axis.drive.install(pdos)?;
        self.axis.prepare_for_pdos().await
    }

    pub fn arm_watchdog(&mut self, host: u8, timeout: Duration) -> impl Future<Output = Outcome> {
        self.axis.drive.arm_watchdog(host, timeout)
    }

    pub fn disarm_watchdog(&mut self, host: u8) -> impl Future<Output = Outcome> {
        self.axis.drive.disarm_watchdog(host)
    }

    pub async fn ignore_limit_switches(&mut self) -> Outcome {
        let reason = "the description has no way to switch the limit inputs off";
        let way = self.drive().info().limit_switches_off;
        let (address, value) = way.ok_or(Cause::Unsupported(reason))?;
        let switches = Object::at("limit switch setting", address);
        if self.drive().read_optional(switches).await? == Some(value) {
            return Ok(());
        }
        if self.status().await?.state().is_powered() {
            return Err(Cause::Unsupported(
                "the limit inputs cannot change while the axis is enabled",
            ));
        }
        self.disable().await?;
        self.axis.drive.write(switches, value).await
    }

    /// Enables the drive in `mode`, or else in the first in which it can wait.
    pub async fn enable_in(&mut self, mode: Option<Mode>) -> Outcome {
        self.axis.drive.wake().await?;
        self.refresh().await?;
        if let Some(mode) = mode.filter(|&mode| !self.axis.can_wait_in(mode)) {
            return Err(Cause::NoMode(mode));
        }
        let state = self.axis.healthy_status().await?.state();
        let is_ours = self.axis.power.is_enabled() && !matches!(self.job, Job::Unknown);
        if state == State::OperationEnabled && is_ours && !self.drive().has_successor() {
            return Ok(());
        }
        self.axis.power.set_responsible(true);
        self.job = Job::Unknown;
        let outcome = self.on_any_route(Step::Enable(mode)).await;
        match outcome {
            // The drive stands and holds, in the mode that it was found in.
            Err(cause) if cause.is_unwillingness() && state == State::OperationEnabled => {
                Err(self.recover(cause).await)
            }
            outcome => {
                let outcome = self.conclude_at_rest(outcome);
                self.explained(outcome).await
            }
        }
    }

    pub fn enable(&mut self) -> impl Future<Output = Outcome> {
        self.enable_in(None)
    }

    /// Takes `step` by SDO, or else through the drive's own RPDOs if it takes commands only there.
    async fn on_any_route(&mut self, step: Step) -> Outcome {
        self.axis.drive.try_route(true);
        let outcome = loop {
            let Controller { drive, power, .. } = &mut self.axis;
            let outcome = match step {
                Step::Enable(mode) => apart!(self.axis.enable(mode)),
                Step::SwitchOff { rested } => apart!(power.switch_off(drive, rested)),
                Step::QuickStop => power.stop_in_turn(drive).await,
                Step::ResetFault => if_linked!(fault_reset, self.axis.reset_fault()),
            };
            match outcome {
                Err(cause) if apart!(self.axis.drive.reroute(&cause)) => {}
                outcome => break outcome,
            }
        };
        self.axis.drive.try_route(false);
        outcome
    }

    pub async fn disable(&mut self) -> Outcome {
        self.axis.drive.renew();
        self.axis.power.set_responsible(true);
        self.axis.drive.rouse();
        let patience = self.drive().settings().patience();
        let rested = self.axis.power.has_control()
            && match self.is_idle().await {
                // An axis has arrived once it is within its window, where it may still move.
                Ok(true) => self.drive().comes_to_rest(patience).await == Ok(true),
                Ok(false) => self.come_to_rest().await.is_ok() || self.axis.power.is_holding(),
                Err(_) => false,
            };
        self.job = Job::None;
        let outcome = self.on_any_route(Step::SwitchOff { rested }).await;
        self.or_stop(outcome)
    }

    pub async fn quick_stop(&mut self) -> Outcome {
        self.job = Job::None;
        match self.axis.power.quick_stop(&mut self.axis.drive).await {
            // The urgent write is not answered, so only this one tells of a refusal.
            Err(Cause::Timeout { status, .. }) if status.state() == State::OperationEnabled => {
                self.on_any_route(Step::QuickStop).await
            }
            outcome => outcome,
        }
    }

    pub async fn reset_fault(&mut self) -> Outcome {
        self.axis.drive.wake().await?;
        if !self.status().await?.state().is_fault() {
            return Ok(());
        }
        self.job = Job::None;
        linked::use_fault_reset();
        self.on_any_route(Step::ResetFault).await
    }

    pub async fn stop_node(&mut self) -> Outcome {
        if self.drive().has(Quirks::NMT_STOP_FAULTS) || !self.axis.power.is_enabled() {
            self.disable().await?;
        } else {
            self.cancel().await?;
        }
        self.axis.drive.stop_node()
    }
}
