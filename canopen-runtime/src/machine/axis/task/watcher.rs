//! The task's side of the cell: waiting for news in it, and breaking work off for them.

use core::future::poll_fn;
use core::pin::pin;
use core::task::Poll;
use core::time::Duration;

use crate::Instant;
use crate::host::Host;
use crate::machine::axis::cell::AxisCell;
use crate::machine::axis::command::Stops;
use crate::machine::shared::Shared;

/// The pause between two looks at an idle drive, where each is a transfer.
const IDLE_PAUSE: Duration = Duration::from_millis(100);

/// The latest time in a cycle at which its TPDOs are looked at. They count as fresh until then.
const LATEST_LOOK: Duration = Duration::from_millis(8);

/// The least that breaks a piece of work off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Urgency {
    /// Any stop.
    Stop,
    /// Any stop but a halt.
    Cancel,
    QuickStop,
    Detach,
}

impl Urgency {
    fn is_met(self, stops: Stops) -> bool {
        match self {
            Self::Stop => stops != Stops::NONE,
            Self::Cancel => stops.ends_commands(),
            Self::QuickStop => stops.quick,
            Self::Detach => false,
        }
    }
}

/// The cell from one `attach` to the next `detach`. After that, it does nothing.
pub(super) struct Watcher<'a, H: Host> {
    cell: &'a Shared<AxisCell, H>,
    epoch: u32,
}

impl<H: Host> Clone for Watcher<'_, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H: Host> Copy for Watcher<'_, H> {}

impl<'a, H: Host> Watcher<'a, H> {
    pub(super) const fn new(cell: &'a Shared<AxisCell, H>, epoch: u32) -> Self {
        Self { cell, epoch }
    }

    pub(super) fn with<R>(self, f: impl FnOnce(&mut AxisCell) -> R) -> Option<R> {
        (self.cell).with(|cell| (cell.epoch == self.epoch).then(|| f(cell)))
    }

    pub(super) fn change<R>(self, f: impl FnOnce(&mut AxisCell) -> R) -> Option<R> {
        (self.cell).change(|cell| (cell.epoch == self.epoch).then(|| f(cell)))
    }

    pub(super) fn now(self) -> Instant {
        self.cell.host().with(|engine| engine.now)
    }

    pub(super) fn syncs(self) -> u64 {
        let last = self.cell.host().with(|engine| engine.producers.last_sync);
        last.map_or(0, |last| last.sequence)
    }

    /// Waits until `deadline`, or until the cell `has_news` or is detached. Tells whether it has.
    pub(super) async fn pause(
        self,
        deadline: Instant,
        has_news: impl Fn(&AxisCell) -> bool,
    ) -> bool {
        let is_over =
            |cell: &mut AxisCell| (cell.epoch != self.epoch || has_news(cell)).then_some(());
        self.cell.until(deadline, is_over).await.is_some()
    }

    /// Does `work`, and drops it half way for anything of this `urgency`.
    pub(super) fn unless<F: Future>(
        self,
        urgency: Urgency,
        work: F,
    ) -> impl Future<Output = Option<F::Output>> {
        race(
            self.pause(Instant::NEVER, move |cell| urgency.is_met(cell.stops)),
            work,
        )
    }

    /// When to look at the drive again: once in each cycle, unless that is oftener than `pause`.
    pub(super) fn next_look(self, pause: Duration, is_costly: bool) -> Instant {
        self.cell.host().with(|engine| {
            let producers = &engine.producers;
            let cycle = producers.sync.zip(producers.last_sync);
            match cycle.filter(|(cycle, _)| cycle.period > pause) {
                _ if is_costly => engine.now + IDLE_PAUSE,
                Some((cycle, sync)) => {
                    let look = sync.arrived + (cycle.period / 2).min(LATEST_LOOK);
                    let next = [look, look + cycle.period]
                        .into_iter()
                        .find(|&at| at > engine.now);
                    next.unwrap_or(engine.now + pause)
                }
                None => engine.now + pause,
            }
        })
    }
}

/// The result of `work`, unless `interruption` comes first.
pub(super) async fn race<F: Future>(interruption: impl Future, work: F) -> Option<F::Output> {
    let (mut interruption, mut work) = (pin!(interruption), pin!(work));
    poll_fn(|context| match interruption.as_mut().poll(context) {
        Poll::Ready(_) => Poll::Ready(None),
        Poll::Pending => work.as_mut().poll(context).map(Some),
    })
    .await
}
