//! Reading a drive's objects, from a TPDO that is new enough or else by SDO.

use core::time::Duration;

use super::{Drive, RECENT};
use crate::cia402::{State, Statusword};
use crate::host::Host;
use crate::motion::drive::objects::{self, Object};
use crate::motion::error::{Cause, Outcome};
use crate::services::Width;
use crate::{Error, Instant};

/// A read changes nothing, so one that gets no answer is asked again. A write never is.
const READ_ATTEMPTS: u32 = 3;

/// How old a value from a TPDO may be where it is taken for the present one.
const FRESH: Duration = Duration::from_millis(10);

/// The frames of a cyclic TPDO that may be lost before its node counts as silent.
const MISSING_FRAMES: u64 = 2;

impl<H: Host> Drive<H> {
    pub fn read(&self, object: Object) -> impl Future<Output = Outcome<i64>> {
        self.read_within(object, self.node.timeout())
    }

    async fn read_within(&self, object: Object, timeout: Duration) -> Outcome<i64> {
        let is_misleading = object.is(objects::POSITION) && self.parameters.has_only_increments;
        let entry = object
            .find(self.info)
            .filter(|entry| entry.readable && !is_misleading);
        let entry = entry.ok_or_else(|| object.missing(self.info))?;
        let mut attempts = 0;
        let received = loop {
            self.node.check(self.since)?;
            attempts += 1;
            match self.node.read_number(entry.address, timeout).await {
                Err(Error::NoReply { .. } | Error::Preempted { .. })
                    if attempts < READ_ATTEMPTS => {}
                outcome => break outcome?,
            }
        };
        // The padding of a short reply is checked against the sign.
        let raw = received.integer(entry.size.into(), entry.signed)?;
        self.node.check(self.since)?;
        Ok(entry.decode(raw))
    }

    /// `None` if the description lacks the entry or the drive refuses to give it.
    pub async fn read_optional(&self, object: Object) -> Outcome<Option<i64>> {
        optional(self.read(object).await)
    }

    /// Reads a standard object that the axis's `entries` do not list, if the drive gives it.
    pub async fn probe(&self, object: Object, width: Width) -> Outcome<Option<u32>> {
        let value = self
            .node
            .read_unsigned(object.address(self.info), width)
            .await
            .ok();
        Ok(self.node.check(self.since).map(|()| value)?)
    }

    /// The present value, if the drive gives one.
    pub async fn fresh_optional(&self, object: Object) -> Outcome<Option<i64>> {
        optional(self.fresh(object).await)
    }

    /// The value of a moment ago.
    pub fn recent(&self, object: Object) -> impl Future<Output = Outcome<i64>> {
        self.no_older(object, self.recent_age())
    }

    /// With a slow SYNC, a TPDO is not overdue before it has missed its cycles.
    fn recent_age(&self) -> Duration {
        let period = self.sync_period().filter(|_| self.pdos.are_synchronous());
        RECENT.max(
            period
                .unwrap_or_default()
                .saturating_mul(MISSING_FRAMES as u32 + 2),
        )
    }

    /// The present value.
    pub fn fresh(&self, object: Object) -> impl Future<Output = Outcome<i64>> {
        self.no_older(object, FRESH)
    }

    async fn no_older(&self, object: Object, age: Duration) -> Outcome<i64> {
        self.node.check(self.since)?;
        match self.pdos.latest(object.address(self.info))? {
            Some(sample) if sample.age <= age && sample.arrived > self.jumped => Ok(sample.value),
            _ => self.read(object).await,
        }
    }

    /// The cycles that the statusword's TPDO has missed, if they are too many. `None` if it does
    /// not come in cycles.
    fn silence(&mut self) -> Outcome<Option<Option<u64>>> {
        let Some(period) = self.sync_period() else {
            return Ok(None);
        };
        let syncs = self.syncs();
        let address = objects::STATUSWORD.address(self.info);
        let missing = self.pdos.missing_frames(address, syncs)?;
        // An adapter may hold frames back for longer than a short cycle.
        let latency = (self.settings.reaction_timeout / 32).div_duration_f64(period) as u64;
        Ok(missing.map(|missing| (missing > MISSING_FRAMES.max(latency)).then_some(missing)))
    }

    /// Fails within a few cycles of the node's falling silent, so that the axes which move with
    /// it are not held up.
    pub async fn check_alive(&mut self) -> Outcome {
        self.node.check(self.since)?;
        match self.silence()? {
            Some(Some(cycles)) => Err(Cause::Silent { cycles }),
            Some(None) => Ok(()),
            None if self.pdos.receives(objects::STATUSWORD.address(self.info)) => {
                self.status_by(true).await.map(drop)
            }
            None => Ok(()),
        }
    }

    /// Never older than one that was returned before.
    pub fn status(&mut self) -> impl Future<Output = Outcome<Statusword>> {
        self.status_by(false)
    }

    async fn status_by(&mut self, hurry: bool) -> Outcome<Statusword> {
        self.node.check(self.since)?;
        let is_silent = self.silence()?.flatten().is_some();
        let address = objects::STATUSWORD.address(self.info);
        let by_pdo = self.pdos.latest(address)?.filter(|_| !is_silent);
        let by_pdo = by_pdo.map(|word| (word.arrived, self.statusword(word.value)));
        // An answer stays good while a TPDO would have told of a change.
        let by_sdo = self
            .status_read
            .filter(|_| self.pdos.receives(address) && !is_silent);
        let is_outdated = |pdo: &(Instant, _)| by_sdo.is_some_and(|sdo| sdo.0 >= pdo.0);
        if let Some((arrived, status)) = by_pdo.filter(|pdo| !is_outdated(pdo)).or(by_sdo)
            && self.now() - arrived <= self.recent_age()
        {
            return Ok(self.log(status));
        }
        let timeout = match hurry || is_silent {
            true => self.node.timeout().min(self.settings.reaction_timeout / 5),
            false => self.node.timeout(),
        };
        self.read_status_within(timeout).await
    }

    pub fn read_status(&mut self) -> impl Future<Output = Outcome<Statusword>> {
        self.read_status_within(self.node.timeout())
    }

    async fn read_status_within(&mut self, timeout: Duration) -> Outcome<Statusword> {
        let status = self.statusword(self.read_within(objects::STATUSWORD, timeout).await?);
        self.status_read = Some((self.now(), status));
        Ok(self.log(status))
    }

    fn log(&mut self, status: Statusword) -> Statusword {
        let state = status.state();
        if self.is_endless() && state != State::OperationEnabled {
            let now = self.now();
            self.odometer.run_out(now);
        }
        if cfg!(any(feature = "log", feature = "defmt"))
            && self.logged.replace(state) != Some(state)
        {
            note!(
                info,
                "node {}, axis {}: {state}",
                self.node.id(),
                self.number
            );
        }
        status
    }

    fn statusword(&self, raw: i64) -> Statusword {
        // A statusword of 32 bits that two motors share has the second in its high half.
        let is_shared = objects::STATUSWORD
            .find(self.info)
            .is_some_and(|word| word.size == 4 && word.address.sub == 0);
        let shift = if is_shared && self.info.motor == Some(2) {
            16
        } else {
            0
        };
        Statusword::from_raw((raw >> shift) as u16)
    }
}

fn optional(value: Outcome<i64>) -> Outcome<Option<i64>> {
    match value {
        Err(Cause::NoEntry { .. }) => Ok(None),
        Err(Cause::Network(error)) if error.abort_code().is_some() => Ok(None),
        value => value.map(Some),
    }
}
