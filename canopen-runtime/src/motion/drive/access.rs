//! How an axis reaches its drive: by PDO what is mapped, and by SDO all else.

use core::time::Duration;

use super::deadline::Deadline;
use super::objects::{self, Object};
use super::parameters::Parameters;
use super::pdos::Pdos;
use crate::cia402::{AxisEntry, AxisInfo, Controlword, Mode, Quirks, Statusword};
use crate::host::Host;
use crate::motion::error::{Cause, MotionError, Outcome};
use crate::motion::settings::AxisSettings;
use crate::motion::units::Scale;
use crate::services::{Network, Node};
use crate::{Checkpoint, Error, Frame, Instant, NmtCommand, NmtState, Untyped};

/// A read changes nothing, so one that gets no answer is asked again. A write never is.
const READ_ATTEMPTS: u32 = 3;

/// How long a TPDO may be silent before the drive is asked by SDO.
const RECENT: Duration = Duration::from_millis(100);

/// How old a value from a TPDO may be where it is taken for the present one.
const FRESH: Duration = Duration::from_millis(10);

/// One axis of a drive, as far as reading and writing go.
pub struct Drive<H: Host> {
    node: Node<Untyped, H>,
    info: &'static AxisInfo,
    number: u8,
    settings: AxisSettings,
    parameters: Parameters,
    homed: bool,
    pdos: Pdos<H>,
    controlword: Controlword,
    since: Checkpoint,
    /// The node's count of SDO writes, as far as they are this axis's or have been looked into.
    known_writes: u64,
    /// The last statusword that came by SDO. A TPDO from before then is older news.
    status_read: Option<(Instant, Statusword)>,
    stopped: bool,
    /// When this axis last started the node.
    started: Option<Instant>,
}

impl<H: Host> Drive<H> {
    pub fn new(node: Node<Untyped, H>, number: u8) -> Result<Self, MotionError> {
        let device = node.info();
        let missing = MotionError {
            node: node.id(),
            axis: number,
            cause: Cause::NoAxis,
        };
        Ok(Self {
            settings: AxisSettings::DEFAULT,
            parameters: Parameters::default(),
            homed: false,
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

    pub fn error(&self, cause: Cause) -> MotionError {
        MotionError {
            node: self.node.id(),
            axis: self.number,
            cause,
        }
    }

    pub const fn node(&self) -> &Node<Untyped, H> {
        &self.node
    }

    pub const fn info(&self) -> &'static AxisInfo {
        self.info
    }

    pub const fn number(&self) -> u8 {
        self.number
    }

    pub const fn has(&self, quirk: Quirks) -> bool {
        self.info.quirks.contains(quirk)
    }

    pub const fn settings(&self) -> &AxisSettings {
        &self.settings
    }

    pub fn configure(&mut self, settings: AxisSettings) -> Outcome {
        self.settings = settings.checked()?;
        Ok(())
    }

    pub const fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    pub async fn read_parameters(&mut self) -> Outcome {
        self.parameters = Parameters::read(self).await?;
        Ok(())
    }

    /// Notes that the drive has `value` in `object`.
    pub fn remember(&mut self, object: Object, value: i64) {
        self.parameters.update(object, value);
    }

    pub fn scale(&self) -> Scale {
        (self.parameters.scale).with_mm_per_revolution(self.settings.mm_per_revolution)
    }

    pub fn supports(&self, mode: Mode) -> bool {
        self.info.electronic_axle == Some(mode.to_raw())
            || self.info.modes.contains(&mode) && self.parameters.allows(mode)
    }

    pub const fn is_homed(&self) -> bool {
        self.homed
    }

    pub const fn set_homed(&mut self, homed: bool) {
        self.homed = homed;
    }

    pub const fn pdos(&self) -> &Pdos<H> {
        &self.pdos
    }

    pub(super) const fn pdos_mut(&mut self) -> &mut Pdos<H> {
        &mut self.pdos
    }

    pub fn deadline(&self, awaited: &'static str, timeout: Duration) -> Deadline {
        Deadline::new(awaited, timeout, self.now())
    }

    /// Sleeps until the next look at the drive.
    pub async fn pause(&self, deadline: &mut Deadline, status: Statusword) -> Outcome {
        deadline.check(self.now(), status)?;
        self.sleep(self.settings.poll_interval).await
    }

    pub fn network(&self) -> &Network<H> {
        self.node.network()
    }

    pub fn now(&self) -> Instant {
        self.network().now()
    }

    /// Ends early if the node restarts or is lost.
    pub async fn sleep(&self, duration: Duration) -> Outcome {
        Ok(self
            .node
            .check_until(self.since, self.now() + duration)
            .await?)
    }

    pub async fn next_sync(&self) -> Outcome {
        let period = self.network().sync_period().unwrap_or_default();
        self.network()
            .next_sync(period.saturating_add(self.node.timeout()))
            .await?;
        Ok(self.node.check(self.since)?)
    }

    /// Puts past losses of the node and the bus behind. A restart stays an error, since the
    /// drive has forgotten its settings, its PDOs and its home.
    pub fn renew(&mut self) {
        self.since = Checkpoint {
            boots: self.since.boots,
            ..self.node.checkpoint()
        };
    }

    /// Makes a stopped node answer again, and one that left Operational take PDOs again.
    pub async fn wake(&mut self) -> Outcome {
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
    pub fn rouse(&mut self) {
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
        let word = self.pdos.latest(objects::STATUSWORD.address(self.info));
        let heard = word.ok().flatten().map(|word| word.arrived);
        let last = heard.max(self.started);
        self.node.is_operational() && last.is_some_and(|at| self.now() - at <= RECENT)
    }

    pub fn start_node(&mut self) -> Outcome {
        self.node.start()?;
        (self.stopped, self.started) = (false, Some(self.now()));
        Ok(())
    }

    pub fn stop_node(&mut self) -> Outcome {
        self.stopped = true;
        Ok(self.node.nmt(NmtCommand::Stop)?)
    }

    /// The node's count of SDO writes, if some went past this axis.
    pub fn foreign_writes(&self) -> Option<u64> {
        Some(self.node.download_count()).filter(|&count| count != self.known_writes)
    }

    pub fn accept_writes(&mut self, count: u64) {
        self.known_writes = count;
    }

    pub async fn read(&self, object: Object) -> Outcome<i64> {
        let entry = object.find(self.info).filter(|entry| entry.readable);
        let entry = entry.ok_or_else(|| object.missing(self.info))?;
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
    pub async fn read_optional(&self, object: Object) -> Outcome<Option<i64>> {
        match self.read(object).await {
            Err(Cause::NoEntry { .. }) => Ok(None),
            Err(Cause::Network(error)) if error.abort_code().is_some() => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// The value of a moment ago.
    pub async fn recent(&self, object: Object) -> Outcome<i64> {
        self.no_older(object, RECENT).await
    }

    /// The present value.
    pub async fn fresh(&self, object: Object) -> Outcome<i64> {
        self.no_older(object, FRESH).await
    }

    async fn no_older(&self, object: Object, age: Duration) -> Outcome<i64> {
        self.node.check(self.since)?;
        match self.pdos.latest(object.address(self.info))? {
            Some(sample) if sample.age <= age => Ok(sample.value),
            _ => self.read(object).await,
        }
    }

    /// Never older than one that was returned before.
    pub async fn status(&mut self) -> Outcome<Statusword> {
        self.node.check(self.since)?;
        let address = objects::STATUSWORD.address(self.info);
        let by_pdo = self.pdos.latest(address)?;
        let by_pdo = by_pdo.map(|word| (word.arrived, Statusword::from_raw(word.value as u16)));
        // An answer stays good while a TPDO would have told of a change.
        let by_sdo = self.status_read.filter(|_| self.pdos.receives(address));
        match by_pdo.into_iter().chain(by_sdo).max_by_key(|word| word.0) {
            Some((arrived, status)) if self.now() - arrived <= RECENT => Ok(status),
            _ => self.read_status().await,
        }
    }

    pub async fn read_status(&mut self) -> Outcome<Statusword> {
        let status = Statusword::from_raw(self.read(objects::STATUSWORD).await? as u16);
        self.status_read = Some((self.now(), status));
        Ok(status)
    }

    /// Writes by SDO, once.
    pub async fn write(&mut self, object: Object, value: i64) -> Outcome {
        self.node.check(self.since)?;
        self.download(object, value).await
    }

    async fn download(&mut self, object: Object, value: i64) -> Outcome {
        let entry = object.entry(self.info)?;
        let (min, max) = entry.range();
        let bytes = object.within(value, min, max)?.to_le_bytes();
        self.node
            .download(entry.address, &bytes[..entry.size.into()])
            .await?;
        self.known_writes += 1;
        Ok(self.node.check(self.since)?)
    }

    /// Sends `value` without waiting for a SYNC, by PDO if it is mapped.
    pub async fn stream(&mut self, object: Object, value: i64) -> Outcome {
        match self.pdos.send(object.address(self.info), value)? {
            true => Ok(()),
            false => self.write(object, value).await,
        }
    }

    /// As `stream`, and lets a synchronous PDO act before another frame can replace it.
    pub async fn set(&mut self, object: Object, value: i64) -> Outcome {
        self.stream(object, value).await?;
        self.let_act(object).await
    }

    async fn let_act(&self, object: Object) -> Outcome {
        match self.pdos.are_synchronous() && self.pdos.rpdo_of(object.address(self.info)).is_some()
        {
            true => self.next_sync().await,
            false => Ok(()),
        }
    }

    /// Writes by SDO, which is confirmed, and by PDO, so that no later frame brings the old
    /// value back.
    pub async fn write_through(&mut self, object: Object, value: i64) -> Outcome {
        self.pdos.send(object.address(self.info), value)?;
        self.write(object, value).await?;
        self.let_act(object).await
    }

    /// Sets a target for a start bit that follows. Unless one frame carries both, the target is
    /// confirmed, or its loss would start a move to the old one.
    pub async fn stage(&mut self, object: Object, value: i64) -> Outcome {
        let rpdo = self.rpdo_of(object);
        match rpdo.is_some() && rpdo == self.rpdo_of(objects::CONTROLWORD) {
            true => self.set(object, value).await,
            false => self.write_through(object, value).await,
        }
    }

    pub fn rpdo_of(&self, object: Object) -> Option<u16> {
        self.pdos.rpdo_of(object.address(self.info))
    }

    /// The controlword that was sent last.
    pub const fn controlword(&self) -> Controlword {
        self.controlword
    }

    pub async fn command(&mut self, word: Controlword) -> Outcome {
        self.controlword = word;
        self.set(objects::CONTROLWORD, word.to_raw().into()).await
    }

    /// Commands by every way there is, whatever has gone wrong before.
    pub async fn command_surely(&mut self, word: Controlword) -> Outcome {
        let sent = self.offer(word);
        self.download(objects::CONTROLWORD, word.to_raw().into())
            .await?;
        match sent && self.network().sync_period().is_some() {
            true => self.let_act(objects::CONTROLWORD).await,
            false => Ok(()),
        }
    }

    /// As `command_surely`, without waiting. If the bus has failed, nothing more can be done.
    pub fn command_urgently(&mut self, word: Controlword) {
        self.rouse();
        self.offer(word);
        let address = objects::CONTROLWORD.address(self.info);
        let queued = self
            .node
            .download_urgently(address, &word.to_raw().to_le_bytes());
        self.known_writes += u64::from(queued.is_ok());
    }

    fn offer(&mut self, word: Controlword) -> bool {
        self.controlword = word;
        let address = objects::CONTROLWORD.address(self.info);
        let sent = self.pdos.send(address, word.to_raw().into());
        self.pdos.replace_waiting(address);
        sent.unwrap_or(false)
    }

    /// The frame that commands `word`, for the caller to send.
    pub fn command_frame(&mut self, word: Controlword) -> Outcome<Option<Frame>> {
        self.node.check(self.since)?;
        self.controlword = word;
        Ok(self.pdos.frame(
            objects::CONTROLWORD.address(self.info),
            word.to_raw().into(),
        ))
    }
}
