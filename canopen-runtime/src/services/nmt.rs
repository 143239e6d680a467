//! Commanding one node's NMT state, and watching that it lives.

use core::time::Duration;

use super::Node;
use super::sdo::optional;
use crate::engine::{Monitor, Topic};
use crate::host::{Host, wait};
use crate::{Awaited, Error, NmtCommand, NmtState, Sample};

const GUARD_TIME: (u16, u8) = (0x100C, 0);
const LIFE_TIME_FACTOR: (u16, u8) = (0x100D, 0);
const PRODUCER_HEARTBEAT_TIME: (u16, u8) = (0x1017, 0);

impl<D, H: Host> Node<D, H> {
    /// Gives the node an NMT command. The protocol has no answer to it.
    pub fn nmt(&self, command: NmtCommand) -> Result<(), Error> {
        self.network.send(command.frame(Some(self.id)))
    }

    /// Makes the node operational, so that its PDOs flow.
    pub fn start(&self) -> Result<(), Error> {
        self.nmt(NmtCommand::Start)
    }

    /// Restarts the node and waits for its boot-up message.
    pub async fn reset(&self, timeout: Duration) -> Result<(), Error> {
        self.boot(Some(NmtCommand::ResetNode), timeout).await
    }

    /// Resets the node's communication and waits for its boot-up message.
    pub async fn reset_communication(&self, timeout: Duration) -> Result<(), Error> {
        self.boot(Some(NmtCommand::ResetCommunication), timeout)
            .await
    }

    /// Waits for the node's next boot-up message.
    pub async fn wait_for_boot(&self, timeout: Duration) -> Result<(), Error> {
        self.boot(None, timeout).await
    }

    async fn boot(&self, command: Option<NmtCommand>, timeout: Duration) -> Result<(), Error> {
        let (since, deadline) = (self.checkpoint(), self.network.now() + timeout);
        command.map_or(Ok(()), |command| self.nmt(command))?;
        // A node that restarts is silent, so being lost does not end this wait.
        let booted = wait(
            &self.network.host,
            Topic::Node(self.place),
            deadline,
            |engine| {
                let booted = engine.nodes[self.place].boots != since.boots;
                engine
                    .check_bus(since.failures)
                    .map(|()| booted.then_some(()))
                    .transpose()
            },
        );
        Ok(booted
            .await
            .ok_or(self.timed_out(Awaited::BootUp, timeout))??)
    }

    /// The state in the node's last heartbeat, boot-up message or answer to guarding.
    pub fn state(&self) -> Option<Sample<NmtState>> {
        self.engine(|engine| Some(engine.nodes[self.place].heartbeat?.seen_at(engine.now)))
    }

    /// Whether the node is operational by its last heartbeat or the last NMT command to it,
    /// whichever came later. False if there was neither.
    pub fn is_operational(&self) -> bool {
        self.engine(|engine| engine.nodes[self.place].operational)
    }

    /// Waits for a new heartbeat that reports `state`.
    pub async fn wait_for_state(&self, state: NmtState, timeout: Duration) -> Result<(), Error> {
        if state == NmtState::BootUp {
            return self.wait_for_boot(timeout).await;
        }
        let (before, deadline) = (
            self.state().map(|last| last.sequence),
            self.network.now() + timeout,
        );
        let reported = self.wait_for(
            self.checkpoint(),
            Topic::Node(self.place),
            deadline,
            |engine| {
                engine.nodes[self.place]
                    .heartbeat
                    .filter(|last| last.value == state && Some(last.sequence) != before)
            },
        );
        reported
            .await?
            .map(drop)
            .ok_or(self.timed_out(Awaited::State(state), timeout))
    }

    /// Has the node send a heartbeat every `period` (1017h), and counts it as lost after two and a
    /// half periods without one.
    pub async fn start_heartbeat(&self, period: Duration) -> Result<(), Error> {
        self.download_as(PRODUCER_HEARTBEAT_TIME, milliseconds(period)?)
            .await?;
        self.watch_heartbeat(period * 5 / 2);
        Ok(())
    }

    /// Counts the node as lost whenever no heartbeat has come for `timeout`, starting now. That is
    /// an [event](crate::Event::Lost), and fails the calls that wait on the node.
    pub fn watch_heartbeat(&self, timeout: Duration) {
        self.set_monitor(Some(Monitor {
            timeout,
            guard_time: None,
        }));
    }

    /// Guards the node: asks for its state every `guard_time`, and counts it as lost after
    /// `life_time_factor` of those without an answer. Where the node has the entries, its heartbeat
    /// is switched off (1017h) and it is told to guard the master in turn (100Ch, 100Dh).
    pub async fn start_guarding(
        &self,
        guard_time: Duration,
        life_time_factor: u8,
    ) -> Result<(), Error> {
        let millis = milliseconds(guard_time)?;
        if life_time_factor < 2 {
            return Err(Error::InvalidArgument(
                "the life time factor must be at least 2",
            ));
        }
        let unless_absent = |written: Result<(), Error>| match written {
            Err(error) if error.abort_code() == Some(crate::AbortCode::NO_OBJECT) => Ok(()),
            written => written,
        };
        optional(self.download_as(PRODUCER_HEARTBEAT_TIME, 0_u16).await)?;
        unless_absent(self.download_as(GUARD_TIME, millis).await)?;
        unless_absent(self.download_as(LIFE_TIME_FACTOR, life_time_factor).await)?;
        let timeout = guard_time * life_time_factor.into();
        self.set_monitor(Some(Monitor {
            timeout,
            guard_time: Some(guard_time),
        }));
        Ok(())
    }

    /// Stops watching the node's heartbeat, or guarding it. A node that guards the master will react.
    pub fn stop_watching(&self) {
        self.set_monitor(None);
    }

    /// Whether the node is watched and has fallen silent.
    pub fn is_lost(&self) -> bool {
        self.engine(|engine| engine.nodes[self.place].lost)
    }

    pub(crate) fn set_monitor(&self, monitor: Option<Monitor>) {
        self.engine(|engine| engine.set_monitor(self.place, monitor));
    }

    pub(super) fn timed_out(&self, awaited: Awaited, timeout: Duration) -> Error {
        Error::Timeout {
            node: self.id,
            awaited,
            timeout,
        }
    }
}

fn milliseconds(period: Duration) -> Result<u16, Error> {
    let millis = u16::try_from(period.as_millis())
        .ok()
        .filter(|&millis| millis > 0);
    millis.ok_or(Error::InvalidArgument(
        "a heartbeat or guard time must be 1 ms to 65.535 s",
    ))
}
