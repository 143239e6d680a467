//! Writing a drive's objects and its controlword.

use super::{Drive, Route};
use crate::Frame;
use crate::cia402::Controlword;
use crate::host::Host;
use crate::linked::if_linked;
use crate::motion::drive::Template;
use crate::motion::drive::objects::{self, Object};
use crate::motion::error::{Cause, Outcome};

impl<H: Host> Drive<H> {
    /// The node's count of SDO writes, if some went past this axis.
    pub fn foreign_writes(&self) -> Option<u64> {
        Some(self.node.download_count()).filter(|&count| count != self.known_writes)
    }

    pub fn accept_writes(&mut self, count: u64) {
        self.known_writes = count;
    }

    /// Writes by SDO, once.
    pub async fn write(&mut self, object: Object, value: i64) -> Outcome {
        self.node.check(self.since)?;
        self.download(object, value, false).await.map(drop)
    }

    /// Some drives refuse an SDO write to what an RPDO maps, which does no harm if that was `sent`.
    /// Tells whether the drive took the write.
    async fn download(&mut self, object: Object, value: i64, sent: bool) -> Outcome<bool> {
        let entry = object.entry(self.info)?;
        let (min, max) = entry.range();
        let bytes = object.within(value, min, max)?.to_le_bytes();
        let written = self
            .node
            .write_bytes(entry.address, &bytes[..entry.size.into()])
            .await;
        let is_answered = written
            .as_ref()
            .err()
            .is_none_or(|error| error.abort_code().is_some());
        self.known_writes += u64::from(is_answered);
        match written.map_err(Cause::from) {
            Err(cause) if !(sent && cause.refused_entry().is_some()) => Err(cause),
            written => Ok(self.node.check(self.since).map(|()| written.is_ok())?),
        }
    }

    /// Sends `value` without waiting for a SYNC, by PDO if it is mapped.
    pub async fn stream(&mut self, object: Object, value: i64) -> Outcome {
        match self.pdos.send(object.address(self.info), value)? {
            true => Ok(()),
            false => self.write(object, value).await,
        }
    }

    /// Takes note that the drive has `value`, and gives the PDO for the caller to send more in.
    pub fn template(&mut self, object: Object, value: i64) -> Option<Template> {
        self.pdos.template(object.address(self.info), value)
    }

    /// As `stream`, and lets a synchronous PDO act before another frame can replace it.
    pub async fn set(&mut self, object: Object, value: i64) -> Outcome {
        if !self.pdos.send(object.address(self.info), value)? {
            self.write(object, value).await?;
        }
        self.let_act(object).await
    }

    async fn let_act(&self, object: Object) -> Outcome {
        match self.pdos.are_synchronous() && self.pdos.rpdo_of(object.address(self.info)).is_some()
        {
            true => if_linked!(sync, self.next_sync()),
            false => Ok(()),
        }
    }

    /// Writes by SDO, which is confirmed, and by PDO, so that no later frame brings the old
    /// value back.
    pub async fn write_through(&mut self, object: Object, value: i64) -> Outcome {
        self.node.check(self.since)?;
        let sent = self.pdos.send(object.address(self.info), value)?;
        self.download(object, value, sent).await?;
        self.let_act(object).await
    }

    pub fn rpdo_of(&self, object: Object) -> Option<u16> {
        self.pdos.rpdo_of(object.address(self.info))
    }

    /// The controlword that was sent last.
    pub const fn controlword(&self) -> Controlword {
        self.controlword
    }

    pub async fn command(&mut self, word: Controlword) -> Outcome {
        self.note(word);
        self.set(objects::CONTROLWORD, word.to_raw().into()).await?;
        self.check_route(word).await
    }

    /// Whether the last controlword asks for torque.
    pub const fn expects_torque(&self) -> bool {
        self.controlword.contains(Controlword::COMMAND_ENABLE)
    }

    fn note(&mut self, word: Controlword) {
        self.controlword = word;
        #[cfg(feature = "std")]
        if !self.expects_torque() {
            (self.node).engine(|engine| engine.dismiss_stand_ins(self.node.id(), self.number));
        }
        if word.contains(Controlword::SWITCH_ON) {
            self.claim();
        }
    }

    /// Of several axes that were made for one drive, the last to enable or command it has it.
    pub fn claim(&mut self) {
        if self.claim.is_none() || self.has_successor() {
            self.claim = Some(self.node.axis_claims(self.info.offset, 1));
        }
    }

    pub fn has_successor(&self) -> bool {
        (self.claim).is_some_and(|claim| claim != self.node.axis_claims(self.info.offset, 0))
    }

    async fn check_route(&mut self, word: Controlword) -> Outcome {
        let Route::OnTrial(before) = self.route else {
            return Ok(());
        };
        let written = word.to_raw().into();
        if let Some(kept) = self.read_optional(objects::CONTROLWORD).await?
            && kept as u16 != word.to_raw()
        {
            return Err(objects::CONTROLWORD.not_kept(self.info, written, kept));
        }
        // The first may have been there already.
        self.route = match before.is_some_and(|before| before != word) {
            true => Route::Open,
            false => Route::OnTrial(Some(word)),
        };
        Ok(())
    }

    /// Commands by every way there is, whatever has gone wrong before.
    pub async fn command_surely(&mut self, word: Controlword) -> Outcome {
        let sent = self.offer(word);
        let value = word.to_raw().into();
        let is_confirmed = self.download(objects::CONTROLWORD, value, sent).await?;
        self.check_route(word).await?;
        if sent && self.sync_period().is_some() {
            self.let_act(objects::CONTROLWORD).await?;
        }
        match is_confirmed {
            true => Ok(()),
            false => self.read_back(objects::CONTROLWORD, value).await,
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
        self.note(word);
        let address = objects::CONTROLWORD.address(self.info);
        let sent = self.pdos.send(address, word.to_raw().into());
        self.pdos.replace_waiting(address);
        sent.unwrap_or(false)
    }

    /// The frame that commands `word`, for the caller to send.
    pub fn command_frame(&mut self, word: Controlword) -> Outcome<Option<Frame>> {
        self.node.check(self.since)?;
        self.note(word);
        Ok(self.pdos.frame(
            objects::CONTROLWORD.address(self.info),
            word.to_raw().into(),
        ))
    }
}
