//! Running a future on the calling thread.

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
    let signal = Arc::new(Signal {
        raised: AtomicBool::new(false),
        thread: thread::current(),
    });
    let waker = Waker::from(Arc::clone(&signal));
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(&waker)) {
            return output;
        }
        while !signal.raised.swap(false, Ordering::AcqRel) {
            idle(&signal);
        }
    }
}
