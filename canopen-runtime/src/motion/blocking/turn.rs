//! Lets the streams of one thread share each cycle: only the last to send waits for the SYNC.

use std::sync::{Arc, Mutex};

use crate::lock::lock;

/// One target from each stream that a thread has opened.
#[derive(Debug, Default)]
struct Round {
    number: u64,
    open: usize,
    sent: usize,
}

impl Round {
    const fn end(&mut self) {
        (self.number, self.sent) = (self.number + 1, 0);
    }
}

std::thread_local! {
    static ROUND: Arc<Mutex<Round>> = Arc::default();
}

/// A stream's place in the rounds of the thread that opened it.
#[derive(Debug)]
pub(super) struct Turn {
    round: Arc<Mutex<Round>>,
    /// The round in which it sent last.
    sent_in: Option<u64>,
}

impl Turn {
    pub(super) fn new() -> Self {
        let round = ROUND.try_with(Arc::clone).unwrap_or_default();
        lock(&round).open += 1;
        Self {
            round,
            sent_in: None,
        }
    }

    /// Counts a target, and tells whether it is the last of its round.
    pub(super) fn is_last(&mut self) -> bool {
        let mut round = lock(&self.round);
        if self.sent_in == Some(round.number) {
            // Another stream has left its turn out.
            round.end();
        }
        self.sent_in = Some(round.number);
        round.sent += 1;
        let is_last = round.sent >= round.open;
        if is_last {
            round.end();
        }
        is_last
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        let mut round = lock(&self.round);
        round.open -= 1;
        round.end();
    }
}
