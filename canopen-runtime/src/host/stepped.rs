//! Virtual time: no threads, and the clock moves only while a call waits.

use core::future::poll_fn;
use core::pin::pin;
use core::sync::atomic::{AtomicUsize, Ordering};
use core::task::Waker;
use core::time::Duration;
use std::boxed::Box;
use std::sync::Mutex;
#[cfg(feature = "machine")]
use std::sync::{Arc, Weak};
use std::thread::{self, ThreadId};
use std::vec::Vec;

#[cfg(feature = "machine")]
use super::background::Tasks;
use super::signal;
use super::standard::DRAIN_TIME;
use super::woken::Woken;
use crate::Instant;
use crate::engine::storage::Heap;
use crate::engine::{Engine, Pace};
use crate::lock::lock;
use crate::transport::SteppedBus;

/// The longest step, for waits without a deadline.
const LONGEST_STEP: Duration = Duration::from_secs(1);
/// A bus that gives this many errors in a row will not move the clock, so the host does, by
/// this much for each.
const MOST_ERRORS: u32 = 1024;
const ERROR_STEP: Duration = Duration::from_millis(1);
/// How much real time a future that is due gets to run, if other threads are in blocking calls
/// and if none is.
const THREAD_PATIENCE: Duration = Duration::from_secs(5);
const TASK_PATIENCE: Duration = Duration::from_millis(20);

pub(super) struct Stepped {
    state: Mutex<State>,
    /// The calls of `block_on` under way.
    drivers: AtomicUsize,
    #[cfg(feature = "machine")]
    background: Mutex<Vec<Weak<Tasks>>>,
}

struct State {
    engine: Engine<Heap>,
    bus: Box<dyn SteppedBus>,
    errors: u32,
    /// The threads that are in the middle of a blocking call, between two of its waits.
    polling: Vec<ThreadId>,
}

impl State {
    fn is_idle(&self) -> bool {
        self.polling.is_empty() && !self.engine.has_runnable()
    }

    /// Takes in one frame or error that comes by `deadline`. Returns whether it was a frame.
    fn receive_until(&mut self, deadline: Instant) -> bool {
        let received = self.bus.receive_until(deadline).transpose();
        self.errors = if matches!(received, Some(Err(_))) {
            self.errors.saturating_add(1)
        } else {
            0
        };
        let reached = match received {
            None => deadline,
            Some(_) if self.errors > MOST_ERRORS => deadline.min(self.engine.now + ERROR_STEP),
            Some(_) => Instant::ZERO,
        };
        self.engine.set_time(self.bus.now().max(reached));
        if let Some(received) = received {
            self.engine.receive(received);
        }
        matches!(received, Some(Ok(_)))
    }

    /// Frames come before timers: a heartbeat that is just in time is in time.
    fn catch_up(&mut self) {
        while self.receive_until(self.bus.now()) {}
        self.engine.tick();
    }

    fn step(&mut self) {
        self.receive_until(self.engine.alarm().min(self.engine.now + LONGEST_STEP));
        self.catch_up();
    }
}

impl Stepped {
    pub(super) fn new(bus: Box<dyn SteppedBus>) -> Self {
        let mut engine = Engine::<Heap>::new();
        engine.pacer().set(bus.pacing());
        let state = Mutex::new(State {
            engine,
            bus,
            errors: 0,
            polling: Vec::new(),
        });
        Self {
            state,
            drivers: AtomicUsize::new(0),
            #[cfg(feature = "machine")]
            background: Mutex::default(),
        }
    }

    fn with_state<R>(&self, f: impl FnOnce(&mut State) -> R) -> R {
        let mut state = lock(&self.state);
        let result = f(&mut state);
        let State { engine, bus, .. } = &mut *state;
        if engine.has_outgoing() {
            engine.pacer().set(bus.pacing());
        }
        engine.flush(|frame| bus.send(frame));
        let woken = Woken::take(&mut engine.woken);
        drop(state);
        woken.wake();
        result
    }

    pub(super) fn with<R>(&self, f: impl FnOnce(&mut Engine<Heap>) -> R) -> R {
        self.with_state(|state| {
            state.catch_up();
            f(&mut state.engine)
        })
    }

    #[cfg(feature = "machine")]
    pub(super) fn adopt(&self, tasks: &Arc<Tasks>) {
        let mut background = lock(&self.background);
        background.retain(|tasks| tasks.strong_count() > 0);
        background.push(Arc::downgrade(tasks));
    }

    /// Polls the tasks in the background that are due. Returns whether there were any.
    #[cfg(feature = "machine")]
    fn run_background(&self) -> bool {
        let at = |place: usize| lock(&self.background).get(place).map(Weak::upgrade);
        let all = (0..).map_while(at).flatten();
        all.filter(|tasks| tasks.is_due()).any(|tasks| {
            let _driving = Driving::new(&self.drivers);
            let _polling = Polling::mark(self, true);
            tasks.run()
        })
    }

    #[cfg(not(feature = "machine"))]
    const fn run_background(&self) -> bool {
        false
    }

    /// Lets time pass, unless some future has yet to act at this time. Returns whether it did.
    fn step(&self) -> bool {
        self.with_state(|state| {
            let idle = state.is_idle();
            if idle {
                state.step();
            }
            idle
        })
    }

    pub(super) fn block_on<F: Future>(&self, future: F) -> F::Output {
        let _driving = Driving::new(&self.drivers);
        // A call made from inside a future must not wait for that future.
        let _nested = Polling::mark(self, false);
        let mut future = pin!(future);
        let marked = poll_fn(|context| {
            let _polling = Polling::mark(self, true);
            future.as_mut().poll(context)
        });
        signal::block_on(marked, |signal| {
            if !self.run_background() && !self.step() {
                self.await_turn(signal);
            }
        })
    }

    /// Another thread's future is due, and should run at this very time. One that its owner has
    /// stopped polling never will, so the patience is limited.
    fn await_turn(&self, signal: &signal::Signal) {
        let start = std::time::Instant::now();
        let patience = || {
            if self.drivers.load(Ordering::Acquire) > 1 {
                THREAD_PATIENCE
            } else {
                TASK_PATIENCE
            }
        };
        while start.elapsed() < patience() {
            if signal.is_raised() || lock(&self.state).is_idle() {
                return;
            }
            thread::park_timeout(Duration::from_micros(100));
        }
        let mut state = lock(&self.state);
        state.engine.overlook_runnable();
        state.polling.clear();
    }

    /// Under another executor nobody else would let time pass, so the waiting future does. It
    /// does not on its `first` poll, so that the futures joined with it start at the same time.
    pub(super) fn pending(&self, waker: &Waker, first: bool) {
        if self.drivers.load(Ordering::Acquire) == 0 {
            if !first {
                while self.run_background() {}
                self.with_state(|state| {
                    // Or the tasks in line behind it would time out while its thread is slow.
                    if state.is_idle() && !state.engine.has_running_transfer() {
                        state.step();
                    }
                });
            }
            waker.wake_by_ref();
        }
    }
}

/// Marks the calling thread as polling or not, until dropped.
struct Polling<'a> {
    host: &'a Stepped,
    before: bool,
}

impl<'a> Polling<'a> {
    fn mark(host: &'a Stepped, polling: bool) -> Self {
        Self {
            host,
            before: Self::set(host, polling),
        }
    }

    fn set(host: &Stepped, polling: bool) -> bool {
        let (threads, id) = (&mut lock(&host.state).polling, thread::current().id());
        let before = threads.contains(&id);
        threads.retain(|&other| other != id);
        threads.extend(polling.then_some(id));
        before
    }
}

impl Drop for Polling<'_> {
    fn drop(&mut self) {
        Self::set(self.host, self.before);
    }
}

struct Driving<'a>(&'a AtomicUsize);

impl<'a> Driving<'a> {
    fn new(drivers: &'a AtomicUsize) -> Self {
        drivers.fetch_add(1, Ordering::AcqRel);
        Self(drivers)
    }
}

impl Drop for Driving<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::AcqRel);
    }
}

impl Drop for Stepped {
    fn drop(&mut self) {
        let deadline = self.with(|engine| engine.now + engine.backlog()) + DRAIN_TIME;
        while self.with(|engine| !engine.is_drained() && engine.now < deadline) {
            self.with_state(|state| {
                let departure = state.engine.pacer().next_departure();
                state.engine.schedule(departure.unwrap_or(deadline));
                state.step();
            });
        }
    }
}
