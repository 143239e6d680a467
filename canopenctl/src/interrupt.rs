//! Ctrl-C and SIGTERM as a flag, for commands that must tidy up before they end.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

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
