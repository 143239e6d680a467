//! Waking futures outside the engine's lock, without an allocation each time.

use core::cell::Cell;
use core::mem;
use core::task::Waker;
use std::vec::Vec;

std::thread_local!(static SPARE: Cell<Vec<Waker>> = const { Cell::new(Vec::new()) });

pub(super) struct Woken(Vec<Waker>);

impl Woken {
    /// Empties `list`, and leaves it the memory of an earlier one.
    pub(super) fn take(list: &mut Vec<Waker>) -> Self {
        if list.is_empty() {
            return Self(Vec::new());
        }
        let spare = SPARE.try_with(Cell::take).unwrap_or_default();
        Self(mem::replace(list, spare))
    }

    pub(super) fn wake(mut self) {
        if !self.0.is_empty() {
            self.0.drain(..).for_each(Waker::wake);
            // A thread that is ending has no use for it.
            let _ = SPARE.try_with(|spare| spare.set(self.0));
        }
    }
}
