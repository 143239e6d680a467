//! The power state machine of CiA 402.

use core::time::Duration;

use super::Cause;
use super::error::Outcome;
use super::job::Job;
use super::sequencer::{DWELL, Sequencer};
use super::slot::{self, Slot};
use crate::cia402::{Controlword, Quirks, State};
use crate::host::Host;

impl<H: Host> Sequencer<H> {
    pub(super) async fn enable(&mut self) -> Outcome {
        self.link.wake().await?;
        self.refresh().await?;
        let state = self.healthy_status().await?.state();
        if state == State::OperationEnabled && self.enabled && !matches!(self.job, Job::Unknown) {
            return Ok(());
        }
        // The drive may not have shown yet that it was told to stop.
        let running = state == State::OperationEnabled
            && self
                .link
                .read_optional(slot::CONTROLWORD)
                .await?
                .is_none_or(|word| word & 0x0F == 0x0F);
        self.responsible = true;
        self.job = Job::Unknown;
        let outcome = match running {
            true => self.take_over().await,
            false => self.power_up(state).await,
        };
        self.or_stop(outcome)?;
        self.job = Job::None;
        Ok(())
    }

    /// Takes a drive that another program left enabled, and keeps its torque.
    async fn take_over(&mut self) -> Outcome {
        self.enabled = true;
        self.come_to_rest().await?;
        self.enter(self.holding_mode()?).await
    }

    async fn power_up(&mut self, state: State) -> Outcome {
        self.enabled = false;
        if state.is_powered() {
            // Transition 16 would go on with whatever was stopped, so the way leads through 12.
            self.stop_in_turn().await?;
            self.transition(
                Controlword::COMMAND_DISABLE_VOLTAGE,
                State::SwitchOnDisabled,
            )
            .await?;
        }
        let mut wait = self.deadline(
            "end of the drive's start-up",
            self.settings.transition_timeout,
        );
        loop {
            let status = self.healthy_status().await?;
            if status.state() != State::NotReadyToSwitchOn {
                break;
            }
            self.pause(&mut wait, status).await?;
        }
        self.old_emergencies = self.link.node.emergency_count();
        self.transition(Controlword::COMMAND_SHUTDOWN, State::ReadyToSwitchOn)
            .await?;
        self.transition(Controlword::COMMAND_SWITCH_ON, State::SwitchedOn)
            .await?;
        let mode = self.holding_mode()?;
        let confirmed = self.prepare(mode).await?;
        self.transition(Controlword::COMMAND_ENABLE, State::OperationEnabled)
            .await?;
        self.enabled = true;
        if !confirmed {
            self.confirm_mode(mode).await?;
        }
        Ok(())
    }

    async fn transition(&mut self, command: Controlword, goal: State) -> Outcome {
        let awaited = match goal {
            State::SwitchOnDisabled => "change to Switch On Disabled",
            State::ReadyToSwitchOn => "change to Ready To Switch On (is the motor supply on?)",
            State::SwitchedOn => {
                "change to Switched On (are the motor supply and the enable input on?)"
            }
            _ => "change to Operation Enabled (are the motor supply and the enable input on?)",
        };
        self.link.command(command).await?;
        let mut wait = self.deadline(awaited, self.settings.transition_timeout);
        loop {
            let status = self.healthy_status().await?;
            // Some drives pass through Switch On Disabled by themselves.
            let passed =
                goal == State::SwitchOnDisabled && status.state() == State::ReadyToSwitchOn;
            if status.state() == goal || passed {
                return Ok(());
            }
            self.pause(&mut wait, status).await?;
        }
    }

    pub(super) async fn disable(&mut self) -> Outcome {
        let outcome = self.power_down().await;
        self.or_stop(outcome)?;
        self.responsible = false;
        Ok(())
    }

    async fn power_down(&mut self) -> Outcome {
        self.link.renew();
        self.responsible = true;
        self.link.rouse();
        let rested = self.enabled
            && match self.is_idle().await {
                Ok(idle) => idle || self.come_to_rest().await.is_ok(),
                Err(_) => false,
            };
        if !rested {
            self.stop_in_turn().await?;
        }
        self.enabled = false;
        self.job = Job::None;
        if rested {
            // "Disable operation" lets the drive close its brake before the torque goes.
            self.link
                .command_surely(Controlword::COMMAND_SWITCH_ON)
                .await?;
            self.await_no_power().await?;
        }
        self.link
            .command_surely(Controlword::COMMAND_DISABLE_VOLTAGE)
            .await?;
        self.await_no_power().await?;
        // Some entries can be written only in Switch On Disabled, which some drives never stay in.
        let locked = |state| !matches!(state, State::ReadyToSwitchOn | State::SwitchedOn);
        self.reaches(locked, self.settings.reaction_timeout)
            .await
            .map(drop)
    }

    /// Whether the drive gets to a `wanted` state within `timeout`.
    async fn reaches(&mut self, wanted: fn(State) -> bool, timeout: Duration) -> Outcome<bool> {
        let mut wait = self.deadline("change of state", timeout);
        loop {
            let status = self.link.status().await?;
            if wanted(status.state()) {
                return Ok(true);
            }
            if wait.check(self.link.now(), status).is_err() {
                return Ok(false);
            }
            self.link.sleep(self.settings.poll_interval).await?;
        }
    }

    async fn await_no_power(&mut self) -> Outcome {
        let mut wait = self.deadline(
            "end of the motor's torque",
            self.settings.transition_timeout,
        );
        loop {
            let status = self.link.status().await?;
            if !status.state().is_powered() {
                return Ok(());
            }
            self.pause(&mut wait, status).await?;
        }
    }

    pub(super) async fn quick_stop(&mut self) -> Outcome {
        self.link.renew();
        self.enabled = false;
        self.job = Job::None;
        self.link.command_urgently(Controlword::COMMAND_QUICK_STOP);
        self.await_quick_stop().await
    }

    /// A quick stop that breaks into no other transfer.
    async fn stop_in_turn(&mut self) -> Outcome {
        self.link.renew();
        (self.enabled, self.job) = (false, Job::None);
        self.link
            .command_surely(Controlword::COMMAND_QUICK_STOP)
            .await?;
        self.await_quick_stop().await
    }

    async fn await_quick_stop(&mut self) -> Outcome {
        let mut reaction =
            self.deadline("reaction to the quick stop", self.settings.reaction_timeout);
        let mut braking = self.deadline(
            "standstill after the quick stop",
            self.settings.motion_timeout,
        );
        loop {
            let status = self.link.status().await?;
            match status.state() {
                State::OperationEnabled => self.pause(&mut reaction, status).await?,
                state if state.is_powered() && !self.stands_still().await? => {
                    self.pause(&mut braking, status).await?;
                }
                _ => return Ok(()),
            }
        }
    }

    pub(super) async fn reset_fault(&mut self) -> Outcome {
        self.link.wake().await?;
        let status = self.link.read_status().await?;
        if !status.state().is_fault() {
            return Ok(());
        }
        self.enabled = false;
        self.job = Job::None;
        if self.link.pdos.are_used() {
            // Many faults send a node to Pre-operational.
            self.link.start_node()?;
        }
        self.link
            .command(Controlword::COMMAND_DISABLE_VOLTAGE)
            .await?;
        self.await_no_power().await?;
        self.link.sleep(DWELL).await?;
        let emergencies = self.link.node.emergency_count();
        self.link.command(Controlword::FAULT_RESET).await?;
        let timeout = self.settings.reaction_timeout.saturating_mul(2);
        let cleared = self.reaches(|state| !state.is_fault(), timeout).await?;
        self.link
            .command(Controlword::COMMAND_DISABLE_VOLTAGE)
            .await?;
        if cleared {
            self.old_emergencies = emergencies;
            // A fault whose cause remains comes back at once.
            self.link.sleep(DWELL).await?;
        }
        self.healthy_status().await.map(drop)
    }

    pub(super) async fn stop_node(&mut self) -> Outcome {
        if self.has(Quirks::NMT_STOP_FAULTS) || !self.enabled {
            self.disable().await?;
        } else {
            self.cancel().await?;
        }
        self.link.stop_node()
    }

    pub(super) async fn ignore_limit_switches(&mut self) -> Outcome {
        let reason = "the description has no way to switch the limit inputs off";
        let (address, value) = self
            .link
            .info
            .limit_switches_off
            .ok_or(Cause::Unsupported(reason))?;
        let switches = Slot::at("limit switch setting", address);
        if self.link.read_optional(switches).await? == Some(value) {
            return Ok(());
        }
        if self.link.read_status().await?.state().is_powered() {
            return Err(Cause::Unsupported(
                "the limit inputs cannot change while the axis is enabled",
            ));
        }
        self.disable().await?;
        self.link.write(switches, value).await
    }

    /// Whether the position stays put for a moment. A drive that shows none gets its time to react.
    pub(super) async fn stands_still(&mut self) -> Outcome<bool> {
        if slot::POSITION.find(self.link.info).is_none() {
            self.link.sleep(self.settings.reaction_timeout).await?;
            return Ok(self.link.read_optional(slot::VELOCITY).await?.unwrap_or(0) == 0);
        }
        // Three looks, since an axis that turns round passes the same place twice.
        let first = self.link.fresh(slot::POSITION).await?;
        for _ in 0..2 {
            self.link.sleep(DWELL / 2).await?;
            if self.link.fresh(slot::POSITION).await?.abs_diff(first) > self.jitter() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
