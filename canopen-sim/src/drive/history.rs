//! A record of events for tests to look at.

use std::collections::VecDeque;

/// A simulator that is served for days must not grow.
const CAPACITY: usize = 1024;

/// The latest events of one kind.
#[derive(Default)]
pub(crate) struct History<T>(VecDeque<T>);

impl<T: Copy> History<T> {
    pub(super) fn push(&mut self, event: T) {
        if self.0.len() == CAPACITY {
            self.0.pop_front();
        }
        self.0.push_back(event);
    }

    pub fn to_vec(&self) -> Vec<T> {
        self.0.iter().copied().collect()
    }
}
