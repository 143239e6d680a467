//! The commands that the program keeps up from cycle to cycle: the jog and the streams.

use core::convert::Infallible;

use super::watcher::{Urgency, Watcher, race};
use super::{Outcome, Task};
use crate::host::Host;
use crate::machine::axis::cell::AxisCell;
use crate::machine::axis::feed::Feed;
use crate::machine::axis::ledger::Lane;
use crate::motion::attended::{Fed, Feeding};

/// Waits until the jog with this ticket is released or interrupted, or its calls have stopped.
async fn release<H: Host>(watcher: Watcher<'_, H>, ticket: u64) {
    while let Some(hold) = watcher.with(|cell| cell.held_jog(ticket)).flatten()
        && watcher.now() < hold.until
        && !(watcher.pause(hold.until, |cell| cell.held_jog(ticket).is_none())).await
    {}
}

impl<H: Host> Task<'_, H> {
    pub(super) async fn jog(&mut self, ticket: u64) -> Outcome {
        let watcher = self.watcher;
        self.replace();
        let jogged = race(release(watcher, ticket), self.keep_jogging(ticket));
        jogged.await.transpose()?;
        let braked = watcher.unless(Urgency::QuickStop, self.brake()).await;
        braked.transpose()?;
        self.tell(|cell| cell.finish(ticket));
        Ok(())
    }

    async fn keep_jogging(&mut self, ticket: u64) -> Outcome<Infallible> {
        let (by_moves, mut given) = (self.axis.jogs_by_moves(), None);
        loop {
            let hold = self.watcher.with(|cell| cell.held_jog(ticket)).flatten();
            match hold.map(|hold| hold.velocity) {
                Some(velocity) if by_moves => {
                    self.axis.jog_to_the_end(velocity).await?;
                    // It may stand at the end of its travel, with no move to watch.
                    self.look().await?;
                }
                Some(velocity) if given.replace(velocity) != Some(velocity) => {
                    self.axis.run_at(velocity).await?;
                }
                Some(_) => drop(self.axis.current_move().poll().await?),
                None => {}
            }
            self.attend().await?;
            if self.watcher.pause(self.next_look(false), |_| false).await {
                // The cell is detached, which ends the race.
                core::future::pending::<()>().await;
            }
        }
    }

    pub(super) async fn stream(&mut self, ticket: u64, fed: Fed) -> Outcome {
        let watcher = self.watcher;
        self.replace();
        let opened = watcher.unless(Urgency::Stop, self.axis.open_feeding(fed));
        let Some(mut feeding) = opened.await.transpose()? else {
            return Ok(());
        };
        let scale = self.axis.known_scale();
        watcher.with(|cell| {
            if cell.ledger.first_open(Lane::Queue) == Some(ticket) {
                cell.feed = Some(Feed::new(ticket, fed, &feeding, scale));
            }
        });
        let fed = watcher.unless(Urgency::QuickStop, self.keep_feeding(ticket, &mut feeding));
        fed.await.unwrap_or(Ok(()))
    }

    async fn keep_feeding(&mut self, ticket: u64, feeding: &mut Feeding) -> Outcome {
        let mut is_established = false;
        loop {
            if !is_established && feeding.is_established() {
                is_established = true;
                self.tell(|cell| cell.finish(ticket));
            }
            let syncs = self.watcher.syncs();
            let next = |cell: &mut AxisCell| {
                let is_replaced = is_established && !cell.queue.is_empty();
                cell.feed.take_if(|feed| is_replaced && feed.is_empty());
                cell.feed.as_mut().map(|feed| feed.take(syncs))
            };
            let taken = match self.watcher.with(next).flatten() {
                Some(Ok(target)) => self.axis.take_target(feeding, target),
                Some(Err(cause)) => Err(self.axis.error(cause)),
                None => break,
            };
            if let Err(error) = taken {
                // The program learns of it now, and the axis is busy until it stands.
                self.fail(error, None);
                break;
            }
            self.axis.feed(feeding).await?;
            self.tell_place();
        }
        self.axis.close_feeding(feeding).await
    }
}
