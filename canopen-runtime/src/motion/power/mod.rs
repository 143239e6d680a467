//! The power state machine of CiA 402.

mod fault;

use core::time::Duration;

use super::drive::{DWELL, Drive};
use super::error::{Cause, DriveFault, Outcome};
use crate::cia402::{Controlword, State, Statusword};
use crate::host::Host;

/// What an axis has done to its drive's power stage.
#[derive(Debug, Default)]
pub struct Power {
    /// Whether commands may be given: this axis enabled the drive, and nothing has stopped it.
    enabled: bool,
    /// Whether the drive may have power through this axis, so that a drop must stop it.
    responsible: bool,
    /// Emergencies up to this count are from before the present fault.
    old_emergencies: u64,
    /// Whether a fault is reported without its code, so that a group can stop its other axes first.
    defers_diagnosis: bool,
}

impl Power {
    pub const fn is_enabled(&self) -> bool {
        self.enabled
    }

    pub const fn set_responsible(&mut self, responsible: bool) {
        self.responsible = responsible;
    }

    pub const fn defer_diagnosis(&mut self, deferred: bool) {
        self.defers_diagnosis = deferred;
    }

    /// Takes on a drive that is in Operation Enabled.
    pub const fn take_over(&mut self) {
        self.enabled = true;
    }

    pub async fn identify_fault<H: Host>(&self, drive: &Drive<H>) -> DriveFault {
        fault::identify(drive, self.old_emergencies).await
    }

    /// The statusword of a drive that is not in a fault.
    pub async fn healthy_status<H: Host>(&mut self, drive: &mut Drive<H>) -> Outcome<Statusword> {
        let status = drive.status().await?;
        if status.state().is_fault() {
            self.enabled = false;
            return Err(Cause::Fault(match self.defers_diagnosis {
                true => DriveFault::Unknown,
                false => self.identify_fault(drive).await,
            }));
        }
        Ok(status)
    }

    /// The statusword of a drive that takes commands.
    pub async fn enabled_status<H: Host>(&mut self, drive: &mut Drive<H>) -> Outcome<Statusword> {
        let status = self.healthy_status(drive).await?;
        self.enabled &= status.state() == State::OperationEnabled;
        match self.enabled {
            true => Ok(status),
            false => Err(Cause::NotEnabled(status.state())),
        }
    }

    /// Leaves a drive that was found in `state` without torque, and ready for its first command.
    pub async fn reach_start<H: Host>(&mut self, drive: &mut Drive<H>, state: State) -> Outcome {
        self.enabled = false;
        if state.is_powered() {
            // Transition 16 would go on with whatever was stopped, so the way leads through 12.
            self.stop_in_turn(drive).await?;
            self.transition(drive, State::SwitchOnDisabled).await?;
        }
        let timeout = drive.settings().transition_timeout;
        let mut deadline = drive.deadline("end of the drive's start-up", timeout);
        loop {
            let status = self.healthy_status(drive).await?;
            if status.state() != State::NotReadyToSwitchOn {
                break;
            }
            drive.pause(&mut deadline, status).await?;
        }
        self.old_emergencies = drive.node().emergency_count();
        Ok(())
    }

    /// Commands `goal`, and waits until the drive shows it.
    pub async fn transition<H: Host>(&mut self, drive: &mut Drive<H>, goal: State) -> Outcome {
        let (command, awaited) = match goal {
            State::SwitchOnDisabled => (
                Controlword::COMMAND_DISABLE_VOLTAGE,
                "change to Switch On Disabled",
            ),
            State::ReadyToSwitchOn => (
                Controlword::COMMAND_SHUTDOWN,
                "change to Ready To Switch On (is the motor supply on?)",
            ),
            State::SwitchedOn => (
                Controlword::COMMAND_SWITCH_ON,
                "change to Switched On (are the motor supply and the enable input on?)",
            ),
            _ => (
                Controlword::COMMAND_ENABLE,
                "change to Operation Enabled (are the motor supply and the enable input on?)",
            ),
        };
        drive.command(command).await?;
        let mut deadline = drive.deadline(awaited, drive.settings().transition_timeout);
        loop {
            let status = self.healthy_status(drive).await?;
            // Some drives pass through Switch On Disabled by themselves.
            let passed =
                goal == State::SwitchOnDisabled && status.state() == State::ReadyToSwitchOn;
            if status.state() == goal || passed {
                self.enabled = goal == State::OperationEnabled;
                return Ok(());
            }
            drive.pause(&mut deadline, status).await?;
        }
    }

    /// Takes the torque away: from an axis that has `rested`, or else after a quick stop.
    pub async fn switch_off<H: Host>(&mut self, drive: &mut Drive<H>, rested: bool) -> Outcome {
        self.enabled = false;
        if rested {
            // "Disable operation" lets the drive close its brake before the torque goes.
            drive.command_surely(Controlword::COMMAND_SWITCH_ON).await?;
            await_no_power(drive).await?;
        } else {
            self.stop_in_turn(drive).await?;
        }
        drive
            .command_surely(Controlword::COMMAND_DISABLE_VOLTAGE)
            .await?;
        await_no_power(drive).await?;
        // Some entries can be written only in Switch On Disabled, which some drives never stay in.
        let locked = |state| !matches!(state, State::ReadyToSwitchOn | State::SwitchedOn);
        reaches(drive, locked, drive.settings().reaction_timeout).await?;
        self.responsible = false;
        Ok(())
    }

    /// Sends a quick stop without waiting for anything.
    pub fn stop_now<H: Host>(&mut self, drive: &mut Drive<H>) {
        self.enabled = false;
        if self.responsible {
            drive.command_urgently(Controlword::COMMAND_QUICK_STOP);
        }
    }

    pub async fn quick_stop<H: Host>(&mut self, drive: &mut Drive<H>) -> Outcome {
        drive.renew();
        self.enabled = false;
        drive.command_urgently(Controlword::COMMAND_QUICK_STOP);
        await_quick_stop(drive).await
    }

    /// A quick stop that breaks into no other transfer.
    async fn stop_in_turn<H: Host>(&mut self, drive: &mut Drive<H>) -> Outcome {
        drive.renew();
        self.enabled = false;
        drive
            .command_surely(Controlword::COMMAND_QUICK_STOP)
            .await?;
        await_quick_stop(drive).await
    }

    /// Resets the fault that the drive shows.
    pub async fn reset_fault<H: Host>(&mut self, drive: &mut Drive<H>) -> Outcome {
        self.enabled = false;
        if drive.pdos().are_used() {
            // Many faults send a node to Pre-operational.
            drive.start_node()?;
        }
        drive.command(Controlword::COMMAND_DISABLE_VOLTAGE).await?;
        await_no_power(drive).await?;
        drive.sleep(DWELL).await?;
        let emergencies = drive.node().emergency_count();
        drive.command(Controlword::FAULT_RESET).await?;
        let timeout = drive.settings().reaction_timeout.saturating_mul(2);
        let cleared = reaches(drive, |state| !state.is_fault(), timeout).await?;
        drive.command(Controlword::COMMAND_DISABLE_VOLTAGE).await?;
        if cleared {
            self.old_emergencies = emergencies;
            // A fault whose cause remains comes back at once.
            drive.sleep(DWELL).await?;
        }
        self.healthy_status(drive).await.map(drop)
    }
}

/// Whether the drive gets to a `wanted` state within `timeout`.
async fn reaches<H: Host>(
    drive: &mut Drive<H>,
    wanted: fn(State) -> bool,
    timeout: Duration,
) -> Outcome<bool> {
    let mut deadline = drive.deadline("change of state", timeout);
    loop {
        let status = drive.status().await?;
        if wanted(status.state()) {
            return Ok(true);
        }
        if deadline.check(drive.now(), status).is_err() {
            return Ok(false);
        }
        drive.sleep(drive.settings().poll_interval).await?;
    }
}

async fn await_no_power<H: Host>(drive: &mut Drive<H>) -> Outcome {
    let timeout = drive.settings().transition_timeout;
    let mut deadline = drive.deadline("end of the motor's torque", timeout);
    loop {
        let status = drive.status().await?;
        if !status.state().is_powered() {
            return Ok(());
        }
        drive.pause(&mut deadline, status).await?;
    }
}

async fn await_quick_stop<H: Host>(drive: &mut Drive<H>) -> Outcome {
    let settings = *drive.settings();
    let mut reaction = drive.deadline("reaction to the quick stop", settings.reaction_timeout);
    let mut braking = drive.deadline("standstill after the quick stop", settings.motion_timeout);
    loop {
        let status = drive.status().await?;
        match status.state() {
            State::OperationEnabled => drive.pause(&mut reaction, status).await?,
            state if state.is_powered() && !drive.stands_still().await? => {
                drive.pause(&mut braking, status).await?;
            }
            _ => return Ok(()),
        }
    }
}
