//! Waiting for the inputs that answer a SYNC, and sending the outputs for the next.

use core::ops::Deref;
use core::time::Duration;

use canopen_core::machine::PdoPlan;
use canopen_core::sdo_value::little_endian;

use super::error::{MachineError, Stop};
use super::image::{Reader, Writer};
use super::layout::{Handles, Layout};
use super::pdo;
use super::state::{Core, View};
use crate::engine::Topic;
use crate::host::Host;
use crate::{Error, Instant, Sample};

/// The tenths of a cycle for which a TPDO is waited for: one that came last time, and one that
/// did not. The rest of the cycle is for the program and its outputs.
const PATIENCE: (u32, u32) = (9, 5);

/// One cycle of a machine. Its outputs go out when it is [sent](Self::send) or dropped.
///
/// It dereferences to the machine's axes.
#[non_exhaustive]
pub struct Cycle<'a, L: Layout, K: Handles> {
    /// The inputs, which all answer one SYNC. One that does not is an error, not a value.
    pub inputs: L::Inputs,
    /// The outputs, as they last went out.
    pub outputs: L::Outputs,
    /// For each node, whether it is in service.
    pub in_service: L::InService,
    timing: Timing,
    core: &'a Core<K::Host>,
    axes: &'a L::Axes<K>,
    is_sent: bool,
}

#[derive(Clone, Copy)]
struct Timing {
    time: Instant,
    missed: u64,
}

impl<'a, L: Layout, K: Handles> Cycle<'a, L, K> {
    pub(super) async fn next(
        core: &'a Core<K::Host>,
        axes: &'a L::Axes<K>,
    ) -> Result<Self, MachineError> {
        let read = |image: &Reader<'_>| (L::inputs(image), L::outputs(image), L::in_service(image));
        let (timing, (inputs, outputs, in_service)) = core.next_cycle(read).await?;
        Ok(Self {
            inputs,
            outputs,
            in_service,
            timing,
            core,
            axes,
            is_sent: false,
        })
    }

    /// When its SYNC was sent, on the network's clock.
    pub const fn time(&self) -> Instant {
        self.timing.time
    }

    /// How many cycles were missed since the one before, because the program or the host was late.
    pub const fn missed(&self) -> u64 {
        self.timing.missed
    }

    /// Why the machine is stopped, if it is.
    pub fn stopped(&self) -> Option<Stop> {
        self.core.view(|view| view.machine.stop.clone())
    }

    /// Sends the outputs. Dropping the cycle does that too, and leaves a failure to `next_cycle`.
    ///
    /// # Errors
    /// If an output was changed that cannot be written. The others go out all the same, unless
    /// the machine has stopped during this cycle.
    pub fn send(mut self) -> Result<(), MachineError> {
        self.is_sent = true;
        self.core.view(|view| {
            let sent = view.commit(|image| L::write(&self.outputs, image));
            sent.map_err(|failure| match failure {
                MachineError::NotWritten { .. } => view.take_news().unwrap_or(failure),
                _ => failure,
            })
        })
    }
}

impl<L: Layout, K: Handles> Drop for Cycle<'_, L, K> {
    fn drop(&mut self) {
        #[cfg(feature = "std")]
        if std::thread::panicking() {
            return;
        }
        if !self.is_sent {
            self.core.view(|view| {
                view.machine.failure = view.commit(|image| L::write(&self.outputs, image)).err();
            });
        }
    }
}

impl<L: Layout, K: Handles> Deref for Cycle<'_, L, K> {
    type Target = L::Axes<K>;

    fn deref(&self) -> &Self::Target {
        self.axes
    }
}

impl<L: Layout, K: Handles> core::fmt::Debug for Cycle<'_, L, K> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Cycle")
            .field("time", &self.timing.time)
            .field("inputs", &self.inputs)
            .field("outputs", &self.outputs)
            .finish_non_exhaustive()
    }
}

/// What a cycle that cannot begin yet waits for, and until when.
type Pending = (Topic, Instant);

impl<H: Host> Core<H> {
    async fn next_cycle<T>(
        &self,
        read: impl Fn(&Reader<'_>) -> T,
    ) -> Result<(Timing, T), MachineError> {
        let period = (self.plan.cycle).ok_or(Error::InvalidArgument(
            "this machine has no cycle: state `cycle` under `bus` in its file",
        ))?;
        let _waiting = self.waiting_for(2)?;
        let timeout = self
            .plan
            .hang_timeout
            .saturating_add(period.saturating_mul(2));
        let give_up = self.view(|view| {
            // A cycle that is half over leaves too little time for its outputs.
            let last = view.engine.producers.last_sync;
            if let Some(sync) = last.filter(|sync| view.engine.now - sync.arrived > period / 2) {
                view.machine.passed = sync.sequence;
            }
            view.engine.now + timeout
        });
        let step = |view: &mut View<'_, H>| -> Result<Result<_, MachineError>, Pending> {
            if let Some(failure) = view.take_news() {
                return Ok(Err(failure));
            }
            let is_late = view.engine.now >= give_up;
            let last = view.engine.producers.last_sync;
            match last.filter(|sync| sync.sequence > view.machine.passed) {
                None if is_late => {
                    let outage = view.engine.outage.map(Error::Bus);
                    Ok(Err(outage.unwrap_or(Error::NoSync { timeout }).into()))
                }
                None => Err((Topic::Sync, give_up)),
                Some(sync) => match view.awaited_input(sync, period).filter(|_| !is_late) {
                    Some(pending) => Err(pending),
                    None => Ok(Ok((view.latch(sync), read(&view.reader())))),
                },
            }
        };
        let mut next = self.view(step);
        loop {
            let pending = match next {
                Ok(outcome) => return outcome,
                Err(pending) => pending,
            };
            let changed = self.until(pending.0, pending.1, |view| {
                Some(step(view)).filter(|next| next.as_ref().err() != Some(&pending))
            });
            next = changed.await.unwrap_or_else(|| self.view(step));
        }
    }
}

impl<H: Host> View<'_, H> {
    /// A stop that the program does not know of, or what its last outputs failed with.
    fn take_news(&mut self) -> Option<MachineError> {
        match self.machine.stop.as_ref().filter(|_| !self.machine.is_told) {
            Some(stop) => {
                let news = MachineError::Stopped(stop.clone());
                self.machine.is_told = true;
                // The stop says as much.
                (self.machine.failure)
                    .take_if(|failure| matches!(failure, MachineError::NotWritten { .. }));
                self.leave_cycle();
                Some(news)
            }
            None => self.machine.failure.take(),
        }
    }

    /// Of the TPDOs that have yet to answer `sync`, the one that will be last on the bus.
    fn awaited_input(&mut self, sync: Sample<()>, period: Duration) -> Option<Pending> {
        let mut last: Option<(Option<u16>, Pending)> = None;
        for node in (0..self.nodes.len()).filter(|&node| self.nodes[node].fault.is_none()) {
            let cyclic = (self.nodes[node].first_slot..).zip(self.plan.nodes[node].pdos);
            for (slot, plan) in cyclic.filter(|(_, plan)| plan.transmits && plan.max_age.is_none())
            {
                if let Some(key) = self.slots[slot].inbox
                    && let Some(answers) = self.engine.inbox(key).map(|inbox| inbox.answers)
                    && !answers.is_complete(sync.sequence)
                {
                    let tenths = match answers.missed(sync.sequence) {
                        0 | 1 => PATIENCE.0,
                        _ => PATIENCE.1,
                    };
                    let deadline = sync.arrived + period / 10 * tenths;
                    if self.engine.now < deadline && last.is_none_or(|(id, _)| id < plan.can_id) {
                        last = Some((plan.can_id, (Topic::Inbox(key), deadline)));
                    }
                }
            }
        }
        last.map(|(_, pending)| pending)
    }

    fn fresh_frame(&mut self, slot: usize, plan: &PdoPlan, sync: u64) -> Option<u64> {
        let now = self.engine.now;
        let inbox = self.engine.inbox(self.slots[slot].inbox?)?;
        let latest = inbox.latest.filter(|_| inbox.revoked.is_none())?;
        let is_fresh = match plan.max_age {
            Some(age) => now - latest.arrived <= age,
            None => inbox.answers.has_answered(sync),
        };
        let data = latest.value.frame.data();
        (is_fresh && data.len() >= pdo::bytes(plan)).then(|| little_endian(data))
    }

    fn latch(&mut self, sync: Sample<()>) -> Timing {
        for node in 0..self.nodes.len() {
            // No stop tells of an optional node that went and returned since the last cycle.
            let has_left = self.plan.nodes[node].optional
                && self.nodes[node].was_in_service
                && self.pdos(node).any(|(slot, _)| self.slots[slot].is_void);
            let is_in_service = self.nodes[node].fault.is_none() && !has_left;
            self.nodes[node].was_in_service = is_in_service;
            for (slot, plan) in self.pdos(node) {
                self.slots[slot].is_void = false;
                self.slots[slot].given = match plan.transmits {
                    true if is_in_service => self.fresh_frame(slot, plan, sync.sequence),
                    true => None,
                    false => Some(self.slots[slot].image),
                };
            }
        }
        let machine = &mut *self.machine;
        let number = sync.sequence + self.engine.statistics.missed_syncs;
        let before = machine.last_cycle.replace(number);
        let missed = before.map_or(0, |before| number.saturating_sub(before + 1));
        if missed > 0 {
            note!(warn, "the program has missed {missed} of its cycles");
        }
        machine.counts.cycles += 1;
        machine.counts.missed += missed;
        (machine.passed, machine.last_call) = (sync.sequence, Some(self.engine.now));
        Timing {
            time: sync.arrived,
            missed,
        }
    }

    fn reader(&self) -> Reader<'_> {
        Reader {
            plan: self.plan,
            nodes: self.nodes,
            slots: self.slots,
            axes: self.axes,
        }
    }

    /// Marks the PDOs that are known not to work, though their node's task has yet to act on it.
    fn void_the_unusable(&mut self) {
        for node in 0..self.nodes.len() {
            let is_operational = self.is_operational(node);
            for (slot, _) in self.pdos(node) {
                if self.slots[slot].inbox.is_some() && !(is_operational && self.is_bound(slot)) {
                    self.slots[slot].is_void = true;
                }
            }
        }
    }

    fn commit(&mut self, write: impl FnOnce(&mut Writer<'_>)) -> Result<(), MachineError> {
        self.void_the_unusable();
        let is_stopped = self.machine.stop.is_some();
        let mut writer = Writer {
            plan: self.plan,
            nodes: self.nodes,
            slots: self.slots,
            is_stopped,
            is_news: is_stopped && !self.machine.is_told,
            failure: None,
        };
        write(&mut writer);
        let failure = writer.failure;
        // After outputs that are late, the cycle that has begun meanwhile is left out.
        self.machine.passed = self.engine.producers.sync_count();
        self.send_outputs()?;
        failure.map_or(Ok(()), Err)
    }
}
