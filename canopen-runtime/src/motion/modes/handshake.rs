//! The set-point handshake of profile position mode: bit 4 of the controlword, and bit 12 of the
//! statusword.

use super::Controller;
use super::start::{Next, StartWait};
use crate::cia402::{Controlword, Mode, Quirks, Statusword};
use crate::host::Host;
use crate::linked::if_linked;
use crate::motion::awaited;
use crate::motion::drive::{DWELL, Deadline, Standstill, objects};
use crate::motion::error::{Cause, Outcome};

pub const ACKNOWLEDGE: Statusword = Statusword::SET_POINT_ACKNOWLEDGE;

/// Whether bit 12 falls within the drive's reaction time, and so can answer a new set-point.
pub async fn is_free<H: Host>(axis: &mut Controller<H>) -> Outcome<bool> {
    let deadline = axis.drive.deadline(awaited::ROOM);
    if axis.shows_bit(ACKNOWLEDGE, false, &deadline).await? {
        return Ok(true);
    }
    let was_held = finish(axis).await?;
    let deadline = axis.drive.deadline(awaited::ROOM);
    Ok(was_held && axis.shows_bit(ACKNOWLEDGE, false, &deadline).await?)
}

/// Clears bit 4 in a drive that still has it set, and tells whether it had.
pub async fn finish<H: Host>(axis: &mut Controller<H>) -> Outcome<bool> {
    let is_held = axis.drive.has_lost(Controlword::NEW_SET_POINT).await?;
    if is_held {
        axis.drive.command_surely(axis.drive.controlword()).await?;
    }
    Ok(is_held)
}

/// Waits for room behind the move under way, until that move's `deadline`.
pub async fn await_room<H: Host>(axis: &mut Controller<H>, deadline: &Deadline) -> Outcome {
    is_free(axis).await?;
    await_surely(axis, false, deadline).await.map(drop)
}

/// Waits until bit 12 is `set`, or clear. Between queued moves a late TPDO may be about the move
/// before, so an SDO has to bear it out.
async fn await_surely<H: Host>(
    axis: &mut Controller<H>,
    set: bool,
    deadline: &Deadline,
) -> Outcome<Statusword> {
    let mut deadline = *deadline;
    loop {
        axis.await_bit(ACKNOWLEDGE, set, &deadline).await?;
        let status = axis.drive.read_status().await?;
        if status.contains(ACKNOWLEDGE) == set {
            return Ok(status);
        }
        axis.drive.pause(&mut deadline, status).await?;
    }
}

/// A start from rest.
#[derive(Clone, Copy)]
pub struct Start {
    /// The bits beside bit 4.
    pub bits: Controlword,
    /// Whether bit 12 is clear, so that it can answer.
    pub is_free: bool,
    /// Whether a group has sent it, together with those of axes that do not wait.
    pub is_sent: bool,
}

impl Start {
    /// Raises bit 4 until the drive acknowledges it or the axis moves toward `target`. Returns
    /// the statusword that acknowledged it, if one did.
    pub async fn give<H: Host>(
        mut self,
        axis: &mut Controller<H>,
        target: i64,
        standstill: &mut Standstill,
    ) -> Outcome<Option<Statusword>> {
        let raised = self.bits | Controlword::NEW_SET_POINT;
        if !self.is_sent {
            axis.operate(raised).await?;
        }
        let (began, mut wait) = (axis.drive.now(), StartWait::new(&axis.drive, &axis.power));
        let answer = loop {
            let asked = axis.drive.now();
            let status = axis.enabled_status().await?;
            if self.is_free && status.contains(ACKNOWLEDGE) {
                break Some(status);
            }
            if asked - began >= DWELL {
                standstill.observe(&axis.drive, axis.drive.fresh(objects::POSITION).await?);
            }
            let next = wait.next(asked);
            // Where bit 12 may still answer, it has its time to.
            if standstill.has_moved() && (!self.is_free || next != Next::Wait) {
                break None;
            }
            if next != Next::Wait && axis.drive.has_lost(Controlword::NEW_SET_POINT).await? {
                return Err(Cause::Timeout {
                    awaited: awaited::ACKNOWLEDGE.0,
                    timeout: axis.drive.settings().reaction_timeout,
                    status,
                });
            }
            // So short a move shows no motion.
            let is_there = |off| standstill.is_at(&axis.drive, target.saturating_add(off));
            match next {
                Next::Wait => {}
                _ if (-2..=2).any(is_there) => break None,
                _ if self.is_sent => return Err(Cause::StartIgnored(status)),
                // A distance is given only once.
                Next::Repeat if !self.bits.contains(Controlword::RELATIVE) => {
                    axis.operate(Controlword::empty()).await?;
                    axis.drive.sleep(DWELL).await?;
                    self.is_free = !axis.enabled_status().await?.contains(ACKNOWLEDGE);
                    axis.operate(raised).await?;
                }
                Next::Extend | Next::Repeat => {}
                Next::GiveUp => return Err(Cause::StartIgnored(status)),
            }
            let pause = axis.drive.settings().poll_interval;
            axis.drive.sleep(pause).await?;
        };
        axis.power.note_start();
        match answer {
            Some(_) => axis.operate(Controlword::empty()).await?,
            // Bit 12 will not tell that the drive has seen the bit fall.
            None => {
                axis.drive
                    .command_surely(Controlword::COMMAND_ENABLE)
                    .await?;
                axis.drive.sleep(DWELL).await?;
            }
        }
        Ok(answer)
    }
}

/// Queues the set-point behind a move under way. Bit 12 is clear.
pub async fn queue<H: Host>(axis: &mut Controller<H>) -> Outcome<Statusword> {
    axis.operate(Controlword::NEW_SET_POINT).await?;
    let deadline = axis.drive.deadline(awaited::ACKNOWLEDGE);
    let status = await_surely(axis, true, &deadline).await?;
    axis.operate(Controlword::empty()).await.map(|()| status)
}

/// Puts the set-point in place of those that the drive has, with `halt` beside bit 4. Tells
/// whether bit 12 has shown it: by rising, and by falling once the buffer is empty.
pub async fn replace<H: Host>(axis: &mut Controller<H>, halt: Controlword) -> Outcome<bool> {
    // Until bit 12 falls, the drive may not have seen bit 4 clear, and would miss the edge.
    let dwell = Deadline::new(awaited::ROOM.0, DWELL, axis.drive.now());
    let is_free = axis.shows_bit(ACKNOWLEDGE, false, &dwell).await?;
    axis.operate(halt | Controlword::CHANGE_IMMEDIATELY | Controlword::NEW_SET_POINT)
        .await?;
    if !is_free {
        // With a full buffer bit 12 is set already.
        axis.drive.sleep(DWELL).await?;
    }
    let deadline = axis.drive.deadline(awaited::ACKNOWLEDGE);
    let rose = axis.shows_bit(ACKNOWLEDGE, true, &deadline).await?;
    axis.operate(halt).await?;
    let deadline = axis.drive.deadline(awaited::NEW_SET_POINT);
    Ok(rose && axis.shows_bit(ACKNOWLEDGE, false, &deadline).await?)
}

/// Makes a halted drive forget its set-points, so that the end of the halt moves nothing.
/// One that is said to drop them by itself is not relied on.
pub async fn discard_set_points<H: Host>(axis: &mut Controller<H>) -> Outcome {
    let drive = &mut axis.drive;
    if_linked!(motors, drive.hold_other_motors(objects::TARGET_POSITION))?;
    let position = drive.fresh(objects::POSITION).await?;
    // Next to the wrap, a target on the other side of it is a whole turn away. So may
    // be any target, for a drive that turns only one way.
    if drive.is_near_wrap(position) || drive.parameters().chooses_way() {
        let last = drive.read_optional(objects::TARGET_POSITION).await?;
        let is_through = last.is_some_and(|last| drive.is_near(last, position))
            && !(drive.is_endless() && drive.aim().is_distance)
            && !drive.read_status().await?.contains(ACKNOWLEDGE);
        if is_through {
            return Ok(());
        }
    } else {
        let target = drive.within_range(position);
        drive.stage(objects::TARGET_POSITION, target).await?;
        let is_target = drive
            .fit_drive_target(objects::TARGET_POSITION, position)
            .is_ok();
        if is_target && !drive.has(Quirks::NO_CHANGE_IMMEDIATELY) {
            // A drive that is slow to take the target would keep the old one.
            drive.sleep(drive.latch_time()).await?;
            if replace(axis, Controlword::HALT).await? {
                return Ok(());
            }
        }
    }
    axis.restart_mode(Mode::ProfilePosition).await
}
