//! Starting the command whose turn it is.

use super::watcher::Urgency;
use super::{Doing, Outcome, Task};
use crate::host::Host;
use crate::machine::axis::command::Command;
use crate::machine::axis::stated;
use crate::motion::attended::{Fed, Goal};
use crate::motion::{Cause, Profile};

impl<H: Host> Task<'_, H> {
    /// A command that a stop breaks off stays in the queue, unless the stop has ended it.
    pub(super) async fn start(&mut self, ticket: u64, command: Command) -> Outcome {
        // The travel counts from the home, and means nothing without one.
        let has_home = self.axis.is_homed();
        self.axis.set_settings(match has_home {
            true => stated::with_travel(self.settings, &self.plan.settings),
            false => self.settings,
        })?;
        let urgency = match command {
            Command::Move(Goal::To(_) | Goal::Round(..), _) | Command::Stream(Fed::Positions)
                if !has_home =>
            {
                return Err(self.axis.error(Cause::NotHomed));
            }
            Command::Jog => return self.jog(ticket).await,
            Command::Stream(fed) => return self.stream(ticket, fed).await,
            Command::Home(_) | Command::Move(..) | Command::Run(_) | Command::Pulses(_) => {
                Urgency::Stop
            }
            // It moves nothing, so a halt can wait for it.
            _ => Urgency::Cancel,
        };
        let watcher = self.watcher;
        let given = watcher.unless(urgency, self.give(ticket, command)).await;
        match given.transpose()? {
            Some(true) => self.doing = Doing::Command(ticket, command.goes_on()),
            Some(false) => self.tell(|cell| cell.finish(ticket)),
            None => {}
        }
        Ok(())
    }

    /// Takes note that the drive's last command is being replaced.
    pub(super) fn replace(&mut self) {
        self.doing = Doing::Nothing;
        self.watcher.with(|cell| cell.report.is_running = false);
    }

    /// Tells whether the drive now carries the command out, or it is done already.
    async fn give(&mut self, ticket: u64, command: Command) -> Outcome<bool> {
        match command {
            Command::Enable => self.axis.enable().await?,
            Command::ResetFault => {
                self.axis.reset_fault().await?;
                self.has_fault = false;
            }
            Command::AssumeHomed => {
                self.axis.trust_counter().await?;
                self.axis.assume_homed();
                self.watcher.with(|cell| cell.needs_home = true);
            }
            Command::Home(given) => {
                if let Some(homing) = given.or(self.plan.settings.homing.map(stated::homing)) {
                    self.change_probe(None).await?;
                    self.replace();
                    // A `detach` may come before the axis can say so.
                    (self.watcher)
                        .with(|cell| (cell.report.is_homed, cell.needs_home) = (false, true));
                    return self.axis.home(homing).await.map(|_| true);
                }
                if !self.axis.is_homed() {
                    return Err(self.axis.error(Cause::NotHomed));
                }
            }
            Command::Move(goal, profile) => {
                return self.start_move(ticket, goal, profile).await.map(|()| true);
            }
            Command::Run(profile) => {
                self.replace();
                return self.axis.run_at(profile).await.map(|_| true);
            }
            Command::Pulses(ratio) => {
                self.replace();
                match ratio {
                    Some(ratio) => self.axis.follow_pulses_at(ratio).await?,
                    None => self.axis.follow_pulses().await?,
                };
                return Ok(true);
            }
            Command::Probe(probe) => self.change_probe(probe).await?,
            Command::Outputs(bits, levels) => self.axis.set_outputs(bits, levels).await?,
            Command::OpenBrake => self.axis.open_brake().await?,
            Command::CloseBrake => {
                self.replace();
                self.axis.close_brake().await?;
            }
            Command::Jog | Command::Stream(_) => {}
        }
        Ok(false)
    }

    async fn start_move(&mut self, ticket: u64, goal: Goal, given: Option<Profile>) -> Outcome {
        let reason = "the move has no velocity: state the axis's `max_velocity`, or give a profile";
        let profile = given.or(stated::max_velocity(&self.plan.settings).map(Profile::new));
        let profile = profile.ok_or_else(|| self.axis.error(Cause::Unsupported(reason)))?;
        self.replace();
        let planned = self.axis.plan_move(goal, profile).await?;
        let placed = Command::Move(planned.goal(), given);
        self.watcher.with(|cell| {
            if cell.first().is_some_and(|first| first.0 == ticket)
                && let Some(command) = cell.queue.front_mut()
            {
                *command = placed;
            }
        });
        self.axis.start_planned(planned).await
    }
}
