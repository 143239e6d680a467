//! Real time: one thread receives, one keeps the timers, and callers send for themselves.

use core::sync::atomic::{AtomicBool, Ordering};
use core::time::Duration;
use std::boxed::Box;
use std::io;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::vec::Vec;

use super::signal;
use super::standard::DRAIN_TIME;
use super::woken::Woken;
use crate::engine::storage::Heap;
use crate::engine::{Engine, Pace};
use crate::lock::lock;
use crate::transport::Transport;
use crate::{BusError, Instant};

/// How often the receiving thread looks up to see whether the network is gone.
const RECEIVE_TIME: Duration = Duration::from_millis(100);
/// The pause after an outage, which a transport may report on every call.
const OUTAGE_PAUSE: Duration = Duration::from_millis(10);
/// By how much a timed wait may be late. On Windows only `sleep` is finer than the system's tick.
const COARSE_TICK: Duration = Duration::from_millis(if cfg!(windows) { 16 } else { 0 });

pub(super) struct Threaded {
    shared: Arc<Shared>,
    threads: Vec<JoinHandle<()>>,
}

struct Shared {
    state: Mutex<State>,
    alarm_moved: Condvar,
    transport: Box<dyn Transport>,
    start: std::time::Instant,
    stopping: AtomicBool,
}

struct State {
    engine: Engine<Heap>,
    /// When the timer thread means to wake.
    planned: Instant,
}

impl Shared {
    fn now(&self) -> Instant {
        Instant::from_start(self.start.elapsed())
    }

    fn with<R>(&self, f: impl FnOnce(&mut Engine<Heap>) -> R) -> R {
        let mut state = lock(&self.state);
        state.engine.set_time(self.now());
        let result = f(&mut state.engine);
        self.settle(state);
        result
    }

    /// Wakes only after unlocking: a waker may run or drop a future, which locks again.
    fn settle(&self, mut state: MutexGuard<'_, State>) {
        state.engine.flush(|frame| self.transport.send(frame));
        let earlier = state.engine.alarm() < state.planned;
        if earlier {
            state.planned = state.engine.alarm();
        }
        let woken = Woken::take(&mut state.engine.woken);
        drop(state);
        if earlier {
            self.alarm_moved.notify_one();
        }
        woken.wake();
    }

    fn is_stopping(&self) -> bool {
        self.stopping.load(Ordering::Acquire)
    }

    fn receive(&self) {
        let _farewell = Farewell(self);
        while !self.is_stopping() {
            let Some(received) = self.transport.receive(RECEIVE_TIME).transpose() else {
                continue;
            };
            self.with(|engine| engine.receive(received));
            match received {
                Err(BusError::Disconnected) => break,
                Err(error) if error.is_outage() => thread::sleep(OUTAGE_PAUSE),
                _ => {}
            }
        }
    }

    fn keep_time(&self) {
        loop {
            let mut state = lock(&self.state);
            if self.is_stopping() {
                return;
            }
            let (now, alarm) = (self.now(), state.engine.alarm());
            if now < alarm && alarm - now <= COARSE_TICK {
                drop(state);
                thread::sleep((alarm - now).min(Duration::from_millis(1)));
            } else if now < alarm {
                state.planned = alarm;
                let woken = self
                    .alarm_moved
                    .wait_timeout(state, alarm - now - COARSE_TICK);
                drop(woken.unwrap_or_else(PoisonError::into_inner));
            } else {
                state.planned = Instant::ZERO;
                state.engine.set_time(now);
                state.engine.tick();
                self.settle(state);
            }
        }
    }
}

/// Tells the callers when nothing more will be received, even if the transport panicked.
struct Farewell<'a>(&'a Shared);

impl Drop for Farewell<'_> {
    fn drop(&mut self) {
        self.0
            .with(|engine| engine.receive(Err(BusError::Disconnected)));
    }
}

impl Threaded {
    pub(super) fn start(transport: Box<dyn Transport>) -> io::Result<Self> {
        let mut engine = Engine::<Heap>::new();
        engine.pacer().set(transport.pacing());
        let shared = Arc::new(Shared {
            state: Mutex::new(State {
                engine,
                planned: Instant::ZERO,
            }),
            alarm_moved: Condvar::new(),
            transport,
            start: std::time::Instant::now(),
            stopping: AtomicBool::new(false),
        });
        let mut host = Self {
            shared,
            threads: Vec::new(),
        };
        host.spawn("canopen-receive", Shared::receive)?;
        host.spawn("canopen-timers", Shared::keep_time)?;
        Ok(host)
    }

    fn spawn(&mut self, name: &str, run: fn(&Shared)) -> io::Result<()> {
        let shared = Arc::clone(&self.shared);
        self.threads.push(
            thread::Builder::new()
                .name(name.into())
                .spawn(move || run(&shared))?,
        );
        Ok(())
    }

    pub(super) fn with<R>(&self, f: impl FnOnce(&mut Engine<Heap>) -> R) -> R {
        self.shared.with(f)
    }

    pub(super) fn awaits_answer(&self) -> bool {
        self.shared.transport.awaits_answer()
    }

    #[cfg(feature = "machine")]
    pub(super) fn keep_open(&self) {
        self.shared.transport.keep_open();
    }

    pub(super) fn block_on<F: Future>(future: F) -> F::Output {
        signal::block_on(future, |_| thread::park())
    }
}

impl Drop for Threaded {
    fn drop(&mut self) {
        let shared = &*self.shared;
        let deadline = shared.with(|engine| engine.now + engine.backlog()) + DRAIN_TIME;
        let is_done = |engine: &mut Engine<Heap>| {
            // This may be the timer thread itself, dropping a task that it woke.
            engine.tick();
            let is_settled = engine.is_disconnected() || !shared.transport.awaits_answer();
            engine.is_drained() && is_settled || engine.now >= deadline
        };
        while !shared.with(is_done) {
            thread::sleep(Duration::from_millis(1));
        }
        // Under the lock, so that the timer thread cannot miss it and then sleep.
        shared.with(|_| shared.stopping.store(true, Ordering::Release));
        shared.alarm_moved.notify_one();
        shared.transport.close();
        for thread in self.threads.drain(..) {
            if thread.thread().id() != thread::current().id() {
                // A panic there has been printed, and reported as a disconnection.
                let _ = thread.join();
            }
        }
    }
}
