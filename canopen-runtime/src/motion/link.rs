//! How an axis reaches its drive: by PDO what is mapped, and by SDO all else.

use core::time::Duration;

use super::error::Outcome;
use super::pdos::Pdos;
use super::slot::{self, Slot};
use super::{Cause, MotionError};
use crate::asynch::{Network, Node};
use crate::cia402::{AxisEntry, AxisInfo, Controlword, Statusword};
use crate::host::Host;
use crate::{Checkpoint, DeviceInfo, Error, Frame, Instant, NmtCommand, NmtState, NodeId, Untyped};

/// A read changes nothing, so one that gets no answer is asked again. A write never is.
const READ_ATTEMPTS: u32 = 3;

/// How long a TPDO may be silent before the drive is asked by SDO.
const RECENT: Duration = Duration::from_millis(100);

/// How old a value from a TPDO may be where it is taken for the present one.
const FRESH: Duration = Duration::from_millis(10);

pub(super) struct Link<H: Host> {
    pub node: Node<Untyped, H>,
    pub device: &'static DeviceInfo,
    pub info: &'static AxisInfo,
    pub number: u8,
    pub pdos: Pdos<H>,
    controlword: Controlword,
    since: Checkpoint,
    /// The node's count of SDO writes, as far as they are this link's or have been looked into.
    known_writes: u64,
    /// The last statusword that came by SDO. A TPDO from before then is older news.
    status_read: Option<(Instant, Statusword)>,
    stopped: bool,
    /// When this link last started the node.
    started: Option<Instant>,
}

impl<H: Host> Link<H> {
    pub(super) fn new(node: Node<Untyped, H>, number: u8) -> Result<Self, MotionError> {
        let device = node.info();
        let missing = MotionError {
            node: node.id(),
            axis: number,
            cause: Cause::NoAxis,
        };
        Ok(Self {
            device,
            info: device.axes.get(usize::from(number)).ok_or(missing)?,
            number,
            pdos: Pdos::new(),
            controlword: Controlword::COMMAND_DISABLE_VOLTAGE,
            since: node.checkpoint(),
            known_writes: node.download_count(),
            status_read: None,
            stopped: false,
            started: None,
            node,
        })
    }

    pub(super) fn error(&self, cause: Cause) -> MotionError {
        MotionError {
            node: self.node.id(),
            axis: self.number,
            cause,
        }
    }

    pub(super) fn network(&self) -> &Network<H> {
        self.node.network()
    }

    pub(super) fn now(&self) -> Instant {
        self.network().now()
    }

    /// Ends early if the node restarts or is lost.
    pub(super) async fn sleep(&self, duration: Duration) -> Outcome {
        Ok(self
            .node
            .check_until(self.since, self.now() + duration)
            .await?)
    }

    pub(super) async fn next_sync(&self) -> Outcome {
        let period = self.network().sync_period().unwrap_or_default();
        self.network()
            .next_sync(period.saturating_add(self.node.timeout()))
            .await?;
        Ok(self.node.check(self.since)?)
    }

    /// Puts past losses of the node and the bus behind. A restart stays an error, since the
    /// drive has forgotten its settings, its PDOs and its home.
    pub(super) fn renew(&mut self) {
        self.since = Checkpoint {
            boots: self.since.boots,
            ..self.node.checkpoint()
        };
    }

    /// Makes a stopped node answer again, and one that left Operational take PDOs again.
    pub(super) async fn wake(&mut self) -> Outcome {
        self.renew();
        self.node.check(self.since)?;
        if self.is_stopped() || self.pdos.are_used() && !self.seems_operational() {
            self.start_node()?;
            // What the TPDOs said last is from before.
            self.read_status().await?;
        }
        Ok(())
    }

    /// Starts a stopped node, which would not hear a stop. The stop is tried whatever comes of it.
    pub(super) fn rouse(&mut self) {
        if self.is_stopped() {
            self.start_node().ok();
        }
    }

    fn is_stopped(&self) -> bool {
        let said_so = self
            .node
            .state()
            .is_some_and(|state| state.value == NmtState::Stopped);
        (self.stopped || said_so) && !self.node.is_operational()
    }

    /// A node without a heartbeat shows only by its silence that it has left Operational.
    fn seems_operational(&self) -> bool {
        let word = self.pdos.latest(slot::STATUSWORD.address(self.info));
        let heard = word.ok().flatten().map(|word| word.arrived);
        let last = heard.max(self.started);
        self.node.is_operational() && last.is_some_and(|at| self.now() - at <= RECENT)
    }

    pub(super) fn start_node(&mut self) -> Outcome {
        self.node.start()?;
        (self.stopped, self.started) = (false, Some(self.now()));
        Ok(())
    }

    pub(super) fn stop_node(&mut self) -> Outcome {
        self.stopped = true;
        Ok(self.node.nmt(NmtCommand::Stop)?)
    }

    /// The node's count of SDO writes, if some went past this link.
    pub(super) fn foreign_writes(&self) -> Option<u64> {
        Some(self.node.download_count()).filter(|&count| count != self.known_writes)
    }

    pub(super) fn accept_writes(&mut self, count: u64) {
        self.known_writes = count;
    }

    pub(super) async fn read(&self, slot: Slot) -> Outcome<i64> {
        let entry = slot.find(self.info).filter(|entry| entry.readable);
        let entry = entry.ok_or_else(|| slot.missing(self.info))?;
        let mut attempts = 0;
        let value = loop {
            self.node.check(self.since)?;
            attempts += 1;
            match self.upload(entry).await {
                Err(Error::NoReply { .. } | Error::Preempted { .. })
                    if attempts < READ_ATTEMPTS => {}
                outcome => break outcome?,
            }
        };
        self.node.check(self.since)?;
        Ok(value)
    }

    async fn upload(&self, entry: &AxisEntry) -> Result<i64, Error> {
        let (node, address) = (&self.node, entry.address);
        // The padding of a short reply is checked against the sign.
        Ok(match (entry.size, entry.signed) {
            (1, false) => node.upload_as::<u8>(address).await?.into(),
            (1, true) => node.upload_as::<i8>(address).await?.into(),
            (2, false) => node.upload_as::<u16>(address).await?.into(),
            (2, true) => node.upload_as::<i16>(address).await?.into(),
            (4, _) => entry.decode(node.upload_as::<u32>(address).await?.into()),
            _ => entry.decode(node.upload_as(address).await?),
        })
    }

    /// `None` if the description lacks the entry or the drive refuses to give it.
    pub(super) async fn read_optional(&self, slot: Slot) -> Outcome<Option<i64>> {
        match self.read(slot).await {
            Err(Cause::NoEntry { .. }) => Ok(None),
            Err(Cause::Network(error)) if error.abort_code().is_some() => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// The value of a moment ago.
    pub(super) async fn recent(&self, slot: Slot) -> Outcome<i64> {
        self.no_older(slot, RECENT).await
    }

    /// The present value.
    pub(super) async fn fresh(&self, slot: Slot) -> Outcome<i64> {
        self.no_older(slot, FRESH).await
    }

    async fn no_older(&self, slot: Slot, age: Duration) -> Outcome<i64> {
        self.node.check(self.since)?;
        match self.pdos.latest(slot.address(self.info))? {
            Some(sample) if sample.age <= age => Ok(sample.value),
            _ => self.read(slot).await,
        }
    }

    /// Never older than one that was returned before.
    pub(super) async fn status(&mut self) -> Outcome<Statusword> {
        self.node.check(self.since)?;
        let address = slot::STATUSWORD.address(self.info);
        let by_pdo = self.pdos.latest(address)?;
        let by_pdo = by_pdo.map(|word| (word.arrived, Statusword::from_raw(word.value as u16)));
        // An answer stays good while a TPDO would have told of a change.
        let by_sdo = self.status_read.filter(|_| self.pdos.receives(address));
        match by_pdo.into_iter().chain(by_sdo).max_by_key(|word| word.0) {
            Some((arrived, status)) if self.now() - arrived <= RECENT => Ok(status),
            _ => self.read_status().await,
        }
    }

    pub(super) async fn read_status(&mut self) -> Outcome<Statusword> {
        let status = Statusword::from_raw(self.read(slot::STATUSWORD).await? as u16);
        self.status_read = Some((self.now(), status));
        Ok(status)
    }

    /// Writes by SDO, once.
    pub(super) async fn write(&mut self, slot: Slot, value: i64) -> Outcome {
        self.node.check(self.since)?;
        self.download(slot, value).await
    }

    async fn download(&mut self, slot: Slot, value: i64) -> Outcome {
        let entry = slot.entry(self.info)?;
        let (min, max) = entry.range();
        let bytes = slot.within(value, min, max)?.to_le_bytes();
        self.node
            .download(entry.address, &bytes[..entry.size.into()])
            .await?;
        self.known_writes += 1;
        Ok(self.node.check(self.since)?)
    }

    /// Sends `value` without waiting for a SYNC, by PDO if it is mapped.
    pub(super) async fn stream(&mut self, slot: Slot, value: i64) -> Outcome {
        match self.pdos.send(slot.address(self.info), value)? {
            true => Ok(()),
            false => self.write(slot, value).await,
        }
    }

    /// As `stream`, and lets a synchronous PDO act before another frame can replace it.
    pub(super) async fn set(&mut self, slot: Slot, value: i64) -> Outcome {
        self.stream(slot, value).await?;
        self.let_act(slot).await
    }

    async fn let_act(&self, slot: Slot) -> Outcome {
        match self.pdos.synchronous && self.pdos.rpdo_of(slot.address(self.info)).is_some() {
            true => self.next_sync().await,
            false => Ok(()),
        }
    }

    /// Writes by SDO, which is confirmed, and by PDO, so that no later frame brings the old
    /// value back.
    pub(super) async fn write_through(&mut self, slot: Slot, value: i64) -> Outcome {
        self.pdos.send(slot.address(self.info), value)?;
        self.write(slot, value).await?;
        self.let_act(slot).await
    }

    /// Sets a target for a start bit that follows. Unless one frame carries both, the target is
    /// confirmed, or its loss would start a move to the old one.
    pub(super) async fn stage(&mut self, slot: Slot, value: i64) -> Outcome {
        let rpdo = self.rpdo_of(slot);
        match rpdo.is_some() && rpdo == self.rpdo_of(slot::CONTROLWORD) {
            true => self.set(slot, value).await,
            false => self.write_through(slot, value).await,
        }
    }

    pub(super) fn rpdo_of(&self, slot: Slot) -> Option<u16> {
        self.pdos.rpdo_of(slot.address(self.info))
    }

    /// The controlword that was sent last.
    pub(super) const fn controlword(&self) -> Controlword {
        self.controlword
    }

    pub(super) async fn command(&mut self, word: Controlword) -> Outcome {
        self.controlword = word;
        self.set(slot::CONTROLWORD, word.to_raw().into()).await
    }

    /// Commands by every way there is, whatever has gone wrong before.
    pub(super) async fn command_surely(&mut self, word: Controlword) -> Outcome {
        let sent = self.offer(word);
        self.download(slot::CONTROLWORD, word.to_raw().into())
            .await?;
        match sent && self.network().sync_period().is_some() {
            true => self.let_act(slot::CONTROLWORD).await,
            false => Ok(()),
        }
    }

    /// As `command_surely`, without waiting. If the bus has failed, nothing more can be done.
    pub(super) fn command_urgently(&mut self, word: Controlword) {
        self.rouse();
        self.offer(word);
        let address = slot::CONTROLWORD.address(self.info);
        let queued = self
            .node
            .download_urgently(address, &word.to_raw().to_le_bytes());
        self.known_writes += u64::from(queued.is_ok());
    }

    fn offer(&mut self, word: Controlword) -> bool {
        self.controlword = word;
        let address = slot::CONTROLWORD.address(self.info);
        let sent = self.pdos.send(address, word.to_raw().into());
        self.pdos.replace_waiting(address);
        sent.unwrap_or(false)
    }

    /// The frame that commands `word`, for the caller to send.
    pub(super) fn command_frame(&mut self, word: Controlword) -> Outcome<Option<Frame>> {
        self.node.check(self.since)?;
        self.controlword = word;
        Ok(self
            .pdos
            .frame(slot::CONTROLWORD.address(self.info), word.to_raw().into()))
    }

    /// Sends the host's heartbeat at least every `period`.
    pub(super) fn produce_heartbeat(&self, host: NodeId, period: Duration) -> Outcome {
        match self.network().heartbeat() {
            Some((other, _)) if other != host => Err(Cause::Unsupported(
                "the network already sends its heartbeat under another node id",
            )),
            Some((_, running)) => Ok(self.network().start_heartbeat(host, running.min(period))?),
            None => Ok(self.network().start_heartbeat(host, period)?),
        }
    }
}
