//! The power state machine of CiA 402.

mod fault;

use core::mem::replace;
use core::time::Duration;

use super::awaited;
use super::drive::{DWELL, Deadline, Drive, Standstill};
use super::error::{Cause, DriveFault, Outcome};
use crate::Instant;
use crate::apart::apart;
use crate::cia402::{Controlword, State, Statusword};
use crate::host::Host;
use crate::linked::if_linked;

/// How far an axis has its drive in hand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Control {
    /// It has not enabled the drive, or something has stopped it.
    #[default]
    None,
    /// It has enabled the drive, and may give commands.
    Enabled,
    /// A command has failed. The drive holds the load at rest until it is enabled or disabled.
    Holding,
    /// It has sent a quick stop without waiting, which may not have arrived.
    Stopped,
}

/// What an axis has done to its drive's power stage.
#[derive(Debug, Default)]
pub struct Power {
    control: Control,
    /// Whether the drive may have power through this axis, so that a drop must stop it.
    responsible: bool,
    /// When the drive got its torque, until it has taken a start.
    idle_since: Option<Instant>,
    /// Whether the drive has gone on to Operation Enabled by itself.
    enables_itself: bool,
    /// Emergencies up to this count are from before the present fault.
    old_emergencies: u64,
    /// Whether the axis moves in a group, whose other axes must stop before anything else is done.
    in_group: bool,
}

impl Power {
    pub fn is_enabled(&self) -> bool {
        self.control == Control::Enabled
    }

    /// Whether the drive has torque through this axis, and no stop has been sent.
    pub fn has_control(&self) -> bool {
        matches!(self.control, Control::Enabled | Control::Holding)
    }

    /// Whether a failure has left the axis at rest, with its torque.
    pub fn is_holding(&self) -> bool {
        self.control == Control::Holding
    }

    /// Whether its last word to the drive was a quick stop that nothing has confirmed.
    #[cfg(feature = "machine")]
    pub fn may_have_missed_stop(&self) -> bool {
        self.control == Control::Stopped
    }

    /// Refuses further commands, and leaves the drive its torque.
    pub const fn hold(&mut self) {
        self.control = Control::Holding;
    }

    pub const fn set_responsible(&mut self, responsible: bool) {
        self.responsible = responsible;
    }

    pub const fn is_in_group(&self) -> bool {
        self.in_group
    }

    pub const fn set_in_group(&mut self, in_group: bool) {
        self.in_group = in_group;
    }

    pub const fn idle_since(&self) -> Option<Instant> {
        self.idle_since
    }

    pub const fn note_start(&mut self) {
        self.idle_since = None;
    }

    pub fn identify_fault<H: Host>(&self, drive: &Drive<H>) -> impl Future<Output = DriveFault> {
        fault::identify(drive, self.old_emergencies)
    }

    /// The statusword of a drive that is not in a fault.
    pub async fn healthy_status<H: Host>(&mut self, drive: &mut Drive<H>) -> Outcome<Statusword> {
        let status = drive.status().await?;
        if status.state().is_fault() {
            self.control = Control::None;
            return Err(Cause::Fault(match self.in_group {
                true => DriveFault::Unknown,
                false => apart!(self.identify_fault(drive)),
            }));
        }
        Ok(status)
    }

    /// The statusword of a drive that takes commands.
    pub async fn enabled_status<H: Host>(&mut self, drive: &mut Drive<H>) -> Outcome<Statusword> {
        let status = self.healthy_status(drive).await?;
        // Motors that share a controlword are commanded one at a time.
        if status.state() != State::OperationEnabled
            || drive.has_other_motors() && drive.has_successor()
        {
            self.control = Control::None;
        }
        match self.is_enabled() {
            true => Ok(status),
            false => Err(Cause::NotEnabled(status.state())),
        }
    }

    /// Takes on a drive that is in Operation Enabled.
    pub async fn take_over<H: Host>(&mut self, drive: &mut Drive<H>) -> Outcome {
        self.control = Control::Enabled;
        drive.claim();
        if !drive.status().await?.contains(Statusword::REMOTE) {
            drive.start_node()?;
        }
        Ok(())
    }

    /// Leaves a drive that was found in `state` without torque, and ready for its first command.
    pub async fn reach_start<H: Host>(&mut self, drive: &mut Drive<H>, state: State) -> Outcome {
        self.control = Control::None;
        if state.is_powered() {
            // Transition 16 would go on with whatever was stopped, so the way leads through 12.
            self.stop_in_turn(drive).await?;
            if_linked!(brake, drive.set_brake(true))?;
            self.transition(drive, State::SwitchOnDisabled).await?;
        }
        let mut deadline = drive.deadline(awaited::START_UP);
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
        // Some drives go on to the next state by themselves.
        let (command, awaited, next) = match goal {
            State::SwitchOnDisabled => (
                Controlword::COMMAND_DISABLE_VOLTAGE,
                awaited::SWITCH_ON_DISABLED,
                State::ReadyToSwitchOn,
            ),
            State::ReadyToSwitchOn => (
                Controlword::COMMAND_SHUTDOWN,
                awaited::READY_TO_SWITCH_ON,
                goal,
            ),
            State::SwitchedOn => (
                Controlword::COMMAND_SWITCH_ON,
                awaited::SWITCHED_ON,
                State::OperationEnabled,
            ),
            _ => (
                Controlword::COMMAND_ENABLE,
                awaited::OPERATION_ENABLED,
                goal,
            ),
        };
        drive.command(command).await?;
        let (mut deadline, began) = (drive.deadline(awaited), drive.now());
        let (mut was_checked, mut was_started) = (false, false);
        loop {
            let status = self.healthy_status(drive).await?;
            if [goal, next].contains(&status.state()) {
                self.enables_itself |= goal == State::SwitchedOn && status.state() == next;
                break;
            }
            let waited = drive.now() - began;
            // A drive that has followed the steps so far hears its commands, and is likely slow.
            let start_after = match goal {
                State::OperationEnabled if status.contains(Statusword::REMOTE) => {
                    drive.settings().transition_timeout / 2
                }
                _ => drive.settings().reaction_timeout,
            };
            if waited >= start_after
                && !replace(&mut was_started, true)
                && drive.start_if_unsure(status)?
            {
                drive.command(command).await?;
            }
            if waited >= drive.settings().reaction_timeout
                && !replace(&mut was_checked, true)
                && drive.has_lost(Controlword::COMMAND_ENABLE).await?
            {
                drive.command_surely(command).await?;
            }
            drive.pause(&mut deadline, status).await?;
        }
        if goal == State::OperationEnabled {
            (self.control, self.idle_since) = (Control::Enabled, Some(drive.now()));
        }
        Ok(())
    }

    /// Takes the torque from an axis at rest.
    pub async fn release<H: Host>(&mut self, drive: &mut Drive<H>) -> Outcome {
        self.control = Control::None;
        // "Disable operation" lets the drive close its brake before the torque goes. One that
        // enables itself does not stay in Switched On, and gets "shutdown".
        if !self.enables_itself {
            drive.command_surely(Controlword::COMMAND_SWITCH_ON).await?;
            if reaches(
                drive,
                |state| !state.is_powered(),
                drive.settings().patience(),
            )
            .await?
            {
                return Ok(());
            }
        }
        drive.command_surely(Controlword::COMMAND_SHUTDOWN).await?;
        await_no_power(drive).await
    }

    /// Takes the torque away: from an axis that has `rested`, or else after a quick stop.
    pub async fn switch_off<H: Host>(&mut self, drive: &mut Drive<H>, rested: bool) -> Outcome {
        if !rested {
            self.stop_in_turn(drive).await?;
        }
        if_linked!(brake, drive.set_brake(true))?;
        if rested {
            self.release(drive).await?;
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

    /// Sends a quick stop without waiting for anything, unless another axis has enabled the drive
    /// since this one did.
    pub fn stop_now<H: Host>(&mut self, drive: &mut Drive<H>) {
        self.control = Control::None;
        if self.responsible && !drive.has_successor() {
            self.control = Control::Stopped;
            drive.command_urgently(Controlword::COMMAND_QUICK_STOP);
        }
    }

    pub async fn quick_stop<H: Host>(&mut self, drive: &mut Drive<H>) -> Outcome {
        drive.renew();
        self.control = Control::None;
        drive.command_urgently(Controlword::COMMAND_QUICK_STOP);
        await_quick_stop(drive).await
    }

    /// A quick stop that breaks into no other transfer.
    pub async fn stop_in_turn<H: Host>(&mut self, drive: &mut Drive<H>) -> Outcome {
        drive.renew();
        self.control = Control::None;
        drive
            .command_surely(Controlword::COMMAND_QUICK_STOP)
            .await?;
        await_quick_stop(drive).await
    }

    /// Resets the fault that the drive shows.
    pub async fn reset_fault<H: Host>(&mut self, drive: &mut Drive<H>) -> Outcome {
        self.control = Control::None;
        if drive.pdos().are_used() {
            // Many faults send a node to Pre-operational.
            drive.start_node()?;
        } else if !drive.status().await?.contains(Statusword::REMOTE) {
            drive.start_node()?;
        }
        drive.command(Controlword::COMMAND_DISABLE_VOLTAGE).await?;
        await_no_power(drive).await?;
        drive.sleep(DWELL).await?;
        let emergencies = drive.node().emergency_count();
        drive.command(Controlword::FAULT_RESET).await?;
        let mut deadline = drive.deadline(awaited::SWITCH_ON_DISABLED);
        let mut reaction = drive.deadline(awaited::REACTION);
        let cleared = loop {
            if !drive.status().await?.state().is_fault() {
                break true;
            }
            // A drive that reports its fault anew has answered the reset.
            let has_answered =
                reaction.has_passed(drive.now()) && fault::emergency(drive, emergencies).is_some();
            if has_answered || deadline.has_passed(drive.now()) {
                break false;
            }
            drive.sleep(drive.settings().poll_interval).await?;
        };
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
    let mut deadline = Deadline::new(awaited::NO_TORQUE.0, timeout, drive.now());
    loop {
        let is_there = wanted(drive.status().await?.state());
        if is_there || deadline.has_passed(drive.now()) {
            return Ok(is_there);
        }
        drive.sleep(drive.settings().poll_interval).await?;
    }
}

async fn await_no_power<H: Host>(drive: &mut Drive<H>) -> Outcome {
    let mut deadline = drive.deadline(awaited::NO_TORQUE);
    loop {
        let status = drive.status().await?;
        if !status.state().is_powered() {
            return Ok(());
        }
        drive.pause(&mut deadline, status).await?;
    }
}

async fn await_quick_stop<H: Host>(drive: &mut Drive<H>) -> Outcome {
    let mut reaction = drive.deadline(awaited::QUICK_STOP);
    let mut braking = drive.deadline(awaited::QUICK_STOP_STANDSTILL);
    let mut standstill = Standstill::new(drive.now());
    let mut was_started = false;
    loop {
        let status = drive.status().await?;
        if status.state() == State::OperationEnabled {
            if !status.contains(Statusword::REMOTE) && !replace(&mut was_started, true) {
                drive.start_node()?;
                drive
                    .command_surely(Controlword::COMMAND_QUICK_STOP)
                    .await?;
            }
            drive.pause(&mut reaction, status).await?;
            continue;
        }
        if !status.state().is_powered() {
            return Ok(());
        }
        standstill.look(drive).await?;
        standstill.position().map(|at| drive.count(at));
        if standstill.is_at_rest(drive) {
            drive.odometer().rest();
            return Ok(());
        }
        drive.pause(&mut braking, status).await?;
    }
}
