//! The steps that take one node from any state to Operational, as its plan says.

use core::time::Duration;

use canopen_core::machine::{NodePlan, Reset, Supervision};
use canopen_core::sdo_value::little_endian;

use super::error::NodeFault;
use super::{acting, pdo};
use crate::engine::{Engine, Monitor, Topic};
use crate::host::{Host, wait};
use crate::services::{Node, optional};
use crate::typed::{Mapping, Setting, with_bit_field};
use crate::{
    Address, Checkpoint, Error, Identity, IdentityPolicy, Instant, NmtCommand, NmtState, Untyped,
};

/// The pause after a failure.
pub(super) const RETRY: Duration = Duration::from_millis(250);
/// A node that is still starting up may refuse what it takes later.
const TRIES: u8 = 3;
/// A node without a serial number that was away for longer may have been replaced.
const NO_TIME_TO_REPLACE: Duration = Duration::from_secs(10);

/// One node, and what is known of it from one configuration to the next.
pub(super) struct Setup<H: Host> {
    pub node: Node<Untyped, H>,
    pub plan: &'static NodePlan,
    /// Whether it has had the reset that the file asks for.
    is_reset: bool,
    /// Whether it has not answered the last question.
    is_absent: bool,
    /// The count of its boot-up messages when it was last written to.
    boots: u32,
    proof: Option<Proof>,
    /// When it was last in service.
    pub last_seen: Instant,
    /// The refusals since it last booted or was in service.
    pub refusals: u8,
    /// Whether it was given outputs, and may have missed the frame that made them safe.
    pub has_live_outputs: bool,
}

/// What shows that a node has not restarted, though its boot-up message may have been missed: a
/// setting that it does not have after a restart.
#[derive(Clone, Copy)]
struct Proof {
    setting: Setting,
    identity: Identity,
    stores: u32,
}

/// A node that is configured, and not started yet.
pub(super) struct Configured {
    /// From before the first write.
    pub since: Checkpoint,
    /// Whether it is known to have run on since it was last configured.
    pub has_run_on: bool,
}

impl<H: Host> Setup<H> {
    pub fn new(mut node: Node<Untyped, H>, plan: &'static NodePlan) -> Self {
        node.gives_way = true;
        Self {
            boots: node.checkpoint().boots,
            node,
            plan,
            is_reset: false,
            is_absent: false,
            proof: None,
            last_seen: Instant::ZERO,
            refusals: 0,
            has_live_outputs: false,
        }
    }

    pub async fn configure(&mut self) -> Result<Configured, NodeFault> {
        let identity = self.identify().await?;
        self.reset().await?;
        let since = self.node.checkpoint();
        let has_booted = core::mem::replace(&mut self.boots, since.boots) != since.boots;
        if has_booted {
            (self.proof, self.refusals) = (None, 0);
        }
        if self.has_live_outputs && !has_booted {
            self.make_outputs_safe().await?;
        }
        self.has_live_outputs = false;
        let has_run_on = self.has_run_on(identity).await?;
        // A setting may act each time that it is written, as an encoder's preset does.
        if !has_run_on {
            self.proof = None;
            // In Operational it may refuse a mapping, and would act on half of its settings.
            self.node.nmt(NmtCommand::EnterPreOperational)?;
            match self.node.read_identifiers().await {
                // Some devices say nothing to an entry that they lack.
                Ok(()) | Err(Error::NoReply { .. }) => {}
                Err(error) => return Err(error.into()),
            }
            for setting in self.plan.settings {
                if self.may_write(setting).await? {
                    self.write(setting).await?;
                }
            }
        }
        for plan in self.plan.pdos {
            pdo::set_up(&self.node, plan).await?;
        }
        let mut proof = self.proof;
        for setting in self.plan.supervision_settings {
            if has_booted && proof.is_none() && self.holds(setting).await? == Some(false) {
                proof = Some(Proof {
                    setting: *setting,
                    identity,
                    stores: self.stores(),
                });
            }
            self.write(setting).await?;
        }
        // A restart between two steps fails neither of them, and undoes the first.
        self.node.check(since)?;
        self.proof = proof;
        Ok(Configured { since, has_run_on })
    }

    async fn identify(&mut self) -> Result<Identity, NodeFault> {
        self.node.stop_watching();
        // A node in Stopped answers nothing. Another is left in its state for now, since some
        // drives drop their load on this command.
        let is_stopped = match (self.node.state(), self.plan.supervision) {
            (Some(last), Supervision::Heartbeat(_)) => last.value == NmtState::Stopped,
            _ => self.is_absent,
        };
        if is_stopped || !self.is_reset {
            self.node.nmt(NmtCommand::EnterPreOperational)?;
        }
        let answer = self.ask().await;
        self.is_absent = answer == Err(NodeFault::Absent);
        answer?;
        let (expected, serial_number) = (&self.plan.identity, self.plan.serial_number);
        let is_checked =
            Identity::from(*expected) != Identity::default() || serial_number.is_some();
        let found = match self.node.identity().await {
            Err(Error::NoReply { .. } | Error::Value { .. }) if !is_checked => Identity::default(),
            found => found?,
        };
        let is_expected = IdentityPolicy::MajorRevision.accepts(expected, &found)
            && (serial_number.is_none() || serial_number == found.serial_number);
        match is_expected {
            true => Ok(found),
            false => Err(NodeFault::Identity { found }),
        }
    }

    /// Only the first contact resets: later a drive may hold a load.
    async fn reset(&mut self) -> Result<(), Error> {
        let timeout = self.plan.boot_timeout;
        let outcome = match self.plan.reset {
            _ if self.is_reset => return Ok(()),
            Reset::Node => self.node.reset(timeout).await,
            Reset::Communication => self.node.reset_communication(timeout).await,
            Reset::None => Ok(()),
        };
        match outcome {
            // The next step tells whether only the boot-up message is missing.
            Ok(()) | Err(Error::Timeout { .. }) => self.is_reset = true,
            Err(error) => return Err(error),
        }
        Ok(())
    }

    fn stores(&self) -> u32 {
        (self.node).engine(|engine| engine.nodes[self.node.place].stores)
    }

    async fn has_run_on(&self, identity: Identity) -> Result<bool, Error> {
        let is_the_same = identity.serial_number.is_some_and(|number| number != 0)
            || self.node.network().now() - self.last_seen < NO_TIME_TO_REPLACE;
        match self.proof {
            Some(proof)
                if is_the_same && (proof.identity, proof.stores) == (identity, self.stores()) =>
            {
                Ok(self.holds(&proof.setting).await? == Some(true))
            }
            _ => Ok(false),
        }
    }

    /// The entry's value, unless the node refuses to tell it or it is no number.
    async fn read(&self, address: Address, bytes: usize) -> Result<Option<u64>, Error> {
        let mut buffer = [0; 8];
        match self.node.upload_into(address, &mut buffer).await {
            Ok(data) => Ok(data.get(..bytes).map(little_endian)),
            Err(Error::Sdo { .. }) => Ok(None),
            Err(error) => Err(error),
        }
    }

    async fn holds(&self, setting: &Setting) -> Result<Option<bool>, Error> {
        let value = self.read(setting.address, setting.data.len()).await?;
        Ok(value.map(|value| value == little_endian(setting.data)))
    }

    /// A drive that has torque gets no mode or set-point that would move it. An axis of the machine
    /// does without them, since each of its commands sets its own.
    async fn may_write(&self, setting: &Setting) -> Result<bool, NodeFault> {
        let Some((number, statusword)) = acting::moved_axis(self.plan.device, setting) else {
            return Ok(true);
        };
        if !self
            .read(statusword, 2)
            .await?
            .is_some_and(acting::has_torque)
        {
            return Ok(true);
        }
        let is_stated = (self.plan.axes.iter()).any(|axis| usize::from(axis.number) == number);
        match is_stated || self.holds(setting).await? == Some(true) {
            true => Ok(false),
            false => Err(NodeFault::HasTorque(setting.address)),
        }
    }

    /// A refusal does not count if the node has the value: a drive with torque locks many entries.
    async fn write(&self, setting: &Setting) -> Result<(), Error> {
        match self.node.download(setting.address, setting.data).await {
            Err(error) if error.abort_code().is_some() => match self.holds(setting).await? {
                Some(true) => Ok(()),
                _ => Err(error),
            },
            outcome => outcome,
        }
    }

    /// Puts the outputs in the RPDO at `place` in their safe state before the start can make them
    /// act, and returns the frame that changes nothing then. An entry that cannot be read is
    /// taken to be as in the frame `known`.
    pub async fn first_outputs(&self, place: usize, known: u64) -> Result<u64, Error> {
        let (mut image, mut shift) = (known, 0);
        for &raw in self.plan.pdos[place].mapping.unwrap_or_default() {
            let field = Mapping::from_raw(raw);
            let bytes = usize::from(field.bits).div_ceil(8).min(8);
            let held = match field.is_padding() {
                true => Some(0),
                false => self.read(field.address, bytes).await?,
            };
            let before = held.map_or(image, |held| with_bit_field(image, shift, field.bits, held));
            image = with_safe_outputs(self.plan, place, before);
            let safe = crate::typed::bit_field(image, shift, field.bits);
            if held.is_some_and(|held| crate::typed::bit_field(held, 0, field.bits) != safe) {
                // A node that takes the entry only by PDO gets it right after the start.
                let data = &safe.to_le_bytes()[..bytes];
                optional(self.node.download(field.address, data).await)?;
            }
            shift += u32::from(field.bits);
        }
        Ok(image)
    }

    /// Puts all its outputs in their safe state, as far as SDO can.
    pub async fn make_outputs_safe(&self) -> Result<(), Error> {
        for (place, pdo) in self.plan.pdos.iter().enumerate() {
            if !pdo.transmits && has_signals(self.plan, place) {
                self.first_outputs(place, 0).await?;
            }
        }
        Ok(())
    }

    /// Starts the node and watches it. Node guarding begins only if `guards`, since the node
    /// reacts once it ends.
    pub fn start(&self, guards: bool) -> Result<(), Error> {
        let (timeout, guard_time) = match self.plan.supervision {
            Supervision::Heartbeat(timeout) => (timeout, None),
            Supervision::Guarding(time, factor) if guards => {
                (time * factor.max(2).into(), Some(time))
            }
            _ => return self.node.start(),
        };
        self.node.start()?;
        self.node.set_monitor(Some(Monitor {
            timeout,
            guard_time,
        }));
        Ok(())
    }

    /// Waits for the node's next word on its state, or until `deadline`.
    pub async fn next_state(
        &self,
        since: Checkpoint,
        deadline: Instant,
    ) -> Result<Option<NmtState>, Error> {
        let (place, before) = (self.node.place, self.node.state().map(|last| last.sequence));
        let reported = self
            .node
            .wait_for(since, Topic::Node(place), deadline, |engine| {
                let last = engine.nodes[place].heartbeat?;
                (Some(last.sequence) != before).then_some(last.value)
            });
        reported.await
    }

    /// Waits until a node that is watched says that it is Operational.
    pub async fn confirm_start(&self, since: Checkpoint) -> Result<(), NodeFault> {
        let mut state = self.next_state(since, Instant::NEVER).await;
        // The first heartbeat may have been on its way before the start.
        if matches!(state, Ok(Some(state)) if state != NmtState::Operational) {
            state = self.next_state(since, Instant::NEVER).await;
        }
        match state {
            Ok(Some(NmtState::Operational) | None) => Ok(()),
            Ok(Some(state)) => Err(NodeFault::NotOperational(state)),
            Err(Error::Lost { .. }) if self.ask().await.is_ok() => Err(NodeFault::NoHeartbeat),
            Err(error) => Err(error.into()),
        }
    }

    /// Whether the node answers a read.
    pub async fn ask(&self) -> Result<(), NodeFault> {
        let mut stranger = self.node.with_timeout(self.node.timeout() / 4);
        stranger.may_be_absent = true;
        match stranger.device_type().await {
            Err(Error::NoReply { .. }) => Err(NodeFault::Absent),
            Err(error @ (Error::Bus(_) | Error::Rebooted { .. })) => Err(error.into()),
            _ => Ok(()),
        }
    }

    /// Counts a failure, and tells whether another try would only end the same way.
    pub fn is_final(&mut self, fault: &NodeFault) -> bool {
        match fault {
            NodeFault::Identity { .. } | NodeFault::HasTorque(_) => true,
            NodeFault::Network(Error::Bus(_) | Error::NoReply { .. } | Error::Busy { .. })
            | NodeFault::Network(Error::Preempted { .. } | Error::PdoSetup { cause: None, .. }) => {
                false
            }
            NodeFault::Network(_) | NodeFault::NoHeartbeat => {
                (self.proof, self.refusals) = (None, self.refusals.saturating_add(1));
                self.refusals >= TRIES
            }
            _ => false,
        }
    }

    /// Whether a boot that began at `start` gives the node up after a failure that is not final.
    pub fn is_overdue(&self, fault: &NodeFault, start: Instant) -> bool {
        self.plan.optional && *fault == NodeFault::Absent
            || self.node.network().now() - start >= self.plan.boot_timeout
    }

    /// Pauses before the next try, unless the node boots before, or is heard after a silence: it
    /// may then still be doing what it was last told.
    pub async fn pause(&self, fault: &NodeFault) {
        let is_silence = match fault {
            NodeFault::Restarted | NodeFault::Network(Error::Preempted { .. }) => return,
            NodeFault::Lost | NodeFault::Absent | NodeFault::Network(Error::Bus(_)) => true,
            _ => false,
        };
        let (network, place) = (self.node.network(), self.node.place);
        let signs = |engine: &mut Engine<H::Storage>| {
            let node = &engine.nodes[place];
            let heard = node.heartbeat.filter(|_| is_silence);
            (node.boots, heard.map(|last| last.sequence))
        };
        let (before, until) = (self.node.engine(signs), network.now() + RETRY);
        let news = wait(&network.host, Topic::Node(place), until, |engine| {
            (signs(engine) != before).then_some(())
        });
        news.await;
    }
}

/// `image` of the RPDO at `place`, with each output that has a safe state in it.
pub(super) fn with_safe_outputs(plan: &NodePlan, place: usize, image: u64) -> u64 {
    let outputs = plan
        .outputs
        .iter()
        .filter(|output| output.signal.pdo == place);
    outputs.fold(image, |image, output| match output.on_loss {
        Some(safe) => with_bit_field(image, output.signal.shift.into(), output.signal.bits, safe),
        None => image,
    })
}

/// Whether the program reads or writes anything through the PDO at `place`.
pub(super) fn has_signals(plan: &NodePlan, place: usize) -> bool {
    let of_axes = plan
        .axes
        .iter()
        .flat_map(|axis| [&axis.status, &axis.position]);
    let outputs = plan.outputs.iter().map(|output| &output.signal);
    let mut signals = plan.inputs.iter().chain(of_axes.flatten()).chain(outputs);
    signals.any(|signal| signal.pdo == place)
}
