//! Ctrl-C and SIGTERM as a flag, for commands that must tidy up before they end.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

#[cfg(unix)]
use nix::sys::signal::{SigSet, Signal};

use crate::failure::{Failure, Outcome};

/// Whether the user has asked to stop.
#[derive(Clone, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn happened(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// From now on the signals set the flag and no longer end the program. Call it once.
pub fn catch() -> Outcome<Interrupt> {
    let interrupt = Interrupt::default();
    let flag = interrupt.clone();
    ctrlc::set_handler(move || flag.0.store(true, Ordering::Relaxed))
        .map_err(|cause| Failure::error(format!("cannot catch Ctrl-C: {cause}")))?;
    Ok(interrupt)
}

/// Ctrl-Z, which is kept from suspending a program that has an axis to stop.
pub struct Suspension(());

#[cfg(unix)]
impl Suspension {
    /// Call it before any other thread is started, since each has its own signal mask.
    pub fn hold_back() -> Outcome<Self> {
        // The second suspends a background job that writes to its terminal.
        let signals = SigSet::from_iter([Signal::SIGTSTP, Signal::SIGTTOU]);
        let failure = |cause| Failure::error(format!("cannot catch Ctrl-Z: {cause}"));
        signals.thread_block().map(Self).map_err(failure)
    }

    /// Has it count as Ctrl-C.
    pub fn turn_into(self, interrupt: &Interrupt) {
        let flag = interrupt.clone();
        std::thread::spawn(move || {
            if SigSet::from(Signal::SIGTSTP).wait().is_ok() {
                flag.0.store(true, Ordering::Relaxed);
            }
        });
    }
}

#[cfg(not(unix))]
impl Suspension {
    pub fn hold_back() -> Outcome<Self> {
        Ok(Self(()))
    }

    pub fn turn_into(self, _: &Interrupt) {}
}
