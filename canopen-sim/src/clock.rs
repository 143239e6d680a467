//! What makes time pass: whoever waits in virtual time, or the wall clock in real time.

use std::collections::BTreeMap;
use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use canopen_runtime::Instant;

use crate::Error;
use crate::bus::{Bus, Mailbox};

/// A simulation that falls further behind the wall clock than this loses the time instead.
const LONGEST_LAG: Duration = Duration::from_millis(50);

/// Longer waits are cut into pieces, which keeps the system's own arithmetic in range.
const LONGEST_SLEEP: Duration = Duration::from_secs(3600);

type Action = Box<dyn FnOnce() + Send>;

/// A panic in a test's own closure must not take the other handles with it.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn spawn<T: Send + 'static>(
    name: &str,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<JoinHandle<T>, Error> {
    let builder = thread::Builder::new().name(format!("canopen-sim {name}"));
    builder.spawn(work).map_err(Error::Thread)
}

pub(crate) struct Clock {
    state: Mutex<State>,
    pacer_bell: Condvar,
}

struct State {
    bus: Bus,
    /// By time, and then in the order given.
    actions: BTreeMap<(Instant, u64), Action>,
    actions_made: u64,
    pace: Option<Pace>,
}

/// Ties the simulation's time to the wall clock.
struct Pace {
    wall: std::time::Instant,
    simulated: Instant,
    /// When the pacer thread wakes by itself.
    alarm: Instant,
    stopped: bool,
}

impl State {
    fn next_action(&self) -> Instant {
        let first = self.actions.first_key_value();
        first.map_or(Instant::NEVER, |((at, _), _)| *at)
    }

    fn due(&self) -> Instant {
        self.bus.due().min(self.next_action())
    }

    fn take_due_action(&mut self) -> Option<Action> {
        let first = self.actions.first_entry()?;
        (first.key().0 <= self.bus.now).then(|| first.remove())
    }

    fn follow_wall_clock(&mut self) {
        if let Some(pace) = &mut self.pace {
            let wall = std::time::Instant::now();
            let now = pace.simulated + wall.saturating_duration_since(pace.wall);
            pace.wall = wall;
            pace.simulated = now.min(self.bus.due() + LONGEST_LAG);
            self.bus.run_until(pace.simulated);
        }
    }

    /// Wakes the threads for which there is something new.
    fn ring(&mut self, pacer_bell: &Condvar) {
        if self.pace.is_none() {
            return;
        }
        self.bus.run_until(self.bus.now);
        for mailbox in self.bus.mailboxes.values() {
            if mailbox.waiting > 0 && mailbox.has_news() {
                mailbox.bell.notify_all();
            }
        }
        let due = self.due();
        if let Some(pace) = self.pace.as_mut().filter(|pace| due < pace.alarm) {
            pace.alarm = due;
            pacer_bell.notify_one();
        }
    }
}

/// The bus at the present time.
pub(crate) struct Present<'a> {
    state: MutexGuard<'a, State>,
    pacer_bell: &'a Condvar,
}

impl Deref for Present<'_> {
    type Target = Bus;

    fn deref(&self) -> &Bus {
        &self.state.bus
    }
}

impl DerefMut for Present<'_> {
    fn deref_mut(&mut self) -> &mut Bus {
        &mut self.state.bus
    }
}

impl Drop for Present<'_> {
    fn drop(&mut self) {
        if !thread::panicking() {
            self.state.ring(self.pacer_bell);
        }
    }
}

impl Clock {
    pub fn new(bus: Bus) -> Self {
        Self {
            state: Mutex::new(State {
                bus,
                actions: BTreeMap::new(),
                actions_made: 0,
                pace: None,
            }),
            pacer_bell: Condvar::new(),
        }
    }

    pub fn bus(&self) -> Present<'_> {
        let mut state = lock(&self.state);
        state.follow_wall_clock();
        Present {
            state,
            pacer_bell: &self.pacer_bell,
        }
    }

    pub fn is_real_time(&self) -> bool {
        lock(&self.state).pace.is_some()
    }

    pub fn schedule(&self, delay: Duration, action: Action) {
        let Present { state, .. } = &mut self.bus();
        state.actions_made += 1;
        let key = (state.bus.now + delay, state.actions_made);
        state.actions.insert(key, action);
    }

    /// Lets time pass until `deadline`, or until there is news at `port`.
    pub fn wait(&self, deadline: Instant, port: Option<u64>) -> Present<'_> {
        let has_news = |bus: &Bus| {
            port.is_some_and(|port| bus.mailboxes.get(&port).is_none_or(Mailbox::has_news))
        };
        let mut state = lock(&self.state);
        loop {
            state.follow_wall_clock();
            if has_news(&state.bus) {
                break;
            }
            if state.pace.is_some() {
                if state.bus.now >= deadline {
                    break;
                }
                state = self.sleep(state, deadline, port);
                continue;
            }
            let until = deadline.max(state.bus.now).min(state.next_action());
            // Waiting for ever on a bus where nothing is due must not use up all of time.
            if until == Instant::NEVER && state.bus.due() == Instant::NEVER {
                break;
            }
            if !state.bus.step(until) {
                let Some(action) = state.take_due_action() else {
                    break;
                };
                drop(state);
                action();
                state = lock(&self.state);
            }
        }
        Present {
            state,
            pacer_bell: &self.pacer_bell,
        }
    }

    fn sleep<'a>(
        &'a self,
        mut state: MutexGuard<'a, State>,
        deadline: Instant,
        port: Option<u64>,
    ) -> MutexGuard<'a, State> {
        state.ring(&self.pacer_bell);
        let time = (deadline - state.bus.now).min(LONGEST_SLEEP);
        let mailbox = port.and_then(|port| state.bus.mailboxes.get_mut(&port));
        let bell = mailbox.map_or_else(Arc::default, |mailbox| {
            mailbox.waiting += 1;
            mailbox.bell.clone()
        });
        (state, _) = (bell.wait_timeout(state, time)).unwrap_or_else(PoisonError::into_inner);
        if let Some(mailbox) = port.and_then(|port| state.bus.mailboxes.get_mut(&port)) {
            mailbox.waiting -= 1;
        }
        state
    }

    /// From here on time follows the wall clock, until [`stop`](Self::stop).
    pub fn start_real_time(self: &Arc<Self>) -> Result<(), Error> {
        let mut state = lock(&self.state);
        if state.pace.is_none() {
            let clock = self.clone();
            spawn("clock", move || clock.keep_pace())?;
            // The link to the program has a latency of its own.
            state.bus.latency = Duration::ZERO;
            state.pace = Some(Pace {
                wall: std::time::Instant::now(),
                simulated: state.bus.now,
                alarm: Instant::ZERO,
                stopped: false,
            });
        }
        Ok(())
    }

    fn keep_pace(&self) {
        let mut state = lock(&self.state);
        loop {
            state.follow_wall_clock();
            state.ring(&self.pacer_bell);
            if let Some(action) = state.take_due_action() {
                drop(state);
                action();
                state = lock(&self.state);
                continue;
            }
            let (now, due) = (state.bus.now, state.due());
            let Some(pace) = state.pace.as_mut().filter(|pace| !pace.stopped) else {
                return;
            };
            pace.alarm = due;
            let time = (due - now).saturating_sub(pace.wall.elapsed());
            // However far behind it is, the other threads get their turn at the lock.
            let time = time.clamp(Duration::from_micros(20), LONGEST_SLEEP);
            let woken = self.pacer_bell.wait_timeout(state, time);
            (state, _) = woken.unwrap_or_else(PoisonError::into_inner);
        }
    }

    pub fn stop(&self) {
        if let Some(pace) = &mut lock(&self.state).pace {
            pace.stopped = true;
            self.pacer_bell.notify_one();
        }
    }
}
