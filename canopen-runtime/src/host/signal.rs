//! Running a future on the calling thread.

use core::cell::Cell;
use core::pin::pin;
use core::sync::atomic::{AtomicBool, Ordering};
use core::task::{Context, Poll, Waker};
use std::sync::Arc;
use std::task::Wake;
use std::thread::{self, Thread};

/// A waker that raises a flag and unparks its thread.
pub(super) struct Signal {
    raised: AtomicBool,
    thread: Thread,
}

impl Signal {
    pub(super) fn is_raised(&self) -> bool {
        self.raised.load(Ordering::Acquire)
    }
}

impl Wake for Signal {
    fn wake(self: Arc<Self>) {
        self.raised.store(true, Ordering::Release);
        self.thread.unpark();
    }
}

/// Polls `future` to its end. `idle` is called for as long as it has not been woken.
pub(super) fn block_on<F: Future>(future: F, mut idle: impl FnMut(&Signal)) -> F::Output {
    // Kept from call to call, so that a cycle allocates nothing. A stale wake only costs a poll.
    std::thread_local!(static SPARE: Cell<Option<Arc<Signal>>> = const { Cell::new(None) });
    let signal = SPARE
        .try_with(Cell::take)
        .ok()
        .flatten()
        .unwrap_or_else(|| {
            Arc::new(Signal {
                raised: AtomicBool::new(false),
                thread: thread::current(),
            })
        });
    signal.raised.store(false, Ordering::Release);
    let waker = Waker::from(Arc::clone(&signal));
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(&waker)) {
            let _ = SPARE.try_with(|spare| spare.set(Some(signal)));
            return output;
        }
        while !signal.raised.swap(false, Ordering::AcqRel) {
            idle(&signal);
        }
    }
}
