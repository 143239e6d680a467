//! A chip with an async CAN driver on the twin's bus, and its executor, in virtual time.
//!
//! Both are strict: a task is polled only when it was woken, and a dropped future wakes nobody.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::rc::{Rc, Weak};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, Wake, Waker};
use std::time::Duration;

use canopen_runtime::host::AsyncController;
use canopen_runtime::{BusError, Frame, Instant};
use canopen_sim::{Port, Simulator};

use crate::hosts::Message;

/// How long the chip takes to send a frame.
pub const FRAME_TIME: Duration = Duration::from_micros(110);

pub struct Chip {
    pub twin: Simulator,
    port: Port,
    pub received: RefCell<VecDeque<Result<Frame, BusError>>>,
    /// Until then no frame is acknowledged, so it stays in its mailbox.
    pub cut_until: Cell<Instant>,
    pub next_send_fails: Cell<Option<BusError>>,
    /// What left, and when.
    pub sent: RefCell<Vec<(Frame, Instant)>>,
    pub polls: Cell<u32>,
    waits: RefCell<Vec<Weak<Wait>>>,
}

struct Wait {
    /// `None` waits for a frame.
    deadline: Option<Instant>,
    waker: Waker,
}

struct Woken(AtomicBool);

impl Wake for Woken {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Chip {
    pub fn on(twin: Simulator) -> Self {
        Self {
            port: twin.port(),
            twin,
            received: RefCell::default(),
            cut_until: Cell::default(),
            next_send_fails: Cell::default(),
            sent: RefCell::default(),
            polls: Cell::default(),
            waits: RefCell::default(),
        }
    }

    fn is_over(&self, deadline: Option<Instant>) -> bool {
        match deadline {
            Some(deadline) => self.twin.now() >= deadline,
            None => !self.received.borrow().is_empty(),
        }
    }

    async fn wait(&self, deadline: Option<Instant>) {
        let mut held = None;
        poll_fn(|context| {
            if self.is_over(deadline) {
                return Poll::Ready(());
            }
            let waker = context.waker().clone();
            let wait = held.insert(Rc::new(Wait { deadline, waker }));
            self.waits.borrow_mut().push(Rc::downgrade(wait));
            Poll::Pending
        })
        .await;
    }

    /// Runs `main` to its end, and `other` beside it as a task of its own.
    pub fn execute<R>(&self, main: impl Future<Output = R>, other: impl Future) -> R {
        let result = Cell::new(None);
        let main = pin!(async { result.set(Some(main.await)) });
        let other = pin!(async {
            other.await;
            std::future::pending().await
        });
        let tasks: [Pin<&mut dyn Future<Output = ()>>; 2] = [main, other];
        let mut tasks = tasks.map(|task| (task, Arc::new(Woken(true.into()))));
        loop {
            let mut is_idle = true;
            for (task, woken) in &mut tasks {
                if woken.0.swap(false, Ordering::Relaxed) {
                    is_idle = false;
                    self.polls.set(self.polls.get() + 1);
                    let waker = Waker::from(Arc::clone(woken));
                    let _ = task.as_mut().poll(&mut Context::from_waker(&waker));
                }
                if let Some(result) = result.take() {
                    return result;
                }
            }
            assert!(self.polls.get() < 1_000_000, "a task spins");
            if is_idle {
                self.sleep_until_an_interrupt();
            }
        }
    }

    fn sleep_until_an_interrupt(&self) {
        let mut waits = self.waits.borrow_mut();
        waits.retain(|wait| wait.strong_count() > 0);
        let waits: Vec<_> = waits.iter().filter_map(Weak::upgrade).collect();
        if !waits.iter().any(|wait| self.is_over(wait.deadline)) {
            let deadline = waits.iter().filter_map(|wait| wait.deadline).min();
            let timeout = deadline.expect("no timer is set") - self.twin.now();
            let frame = self.port.receive(timeout);
            self.received.borrow_mut().extend(frame.map(Ok));
        }
        let over = waits.iter().filter(|wait| self.is_over(wait.deadline));
        over.for_each(|wait| wait.waker.wake_by_ref());
    }
}

impl AsyncController for &Chip {
    type Frame = Message;

    async fn receive(&self) -> Result<Message, BusError> {
        self.wait(None).await;
        self.received.borrow_mut().pop_front().unwrap().map(Message)
    }

    async fn send(&self, Message(frame): Message) -> Result<(), BusError> {
        self.next_send_fails.take().map_or(Ok(()), Err)?;
        let start = self.now().max(self.cut_until.get());
        self.wait(Some(start + FRAME_TIME)).await;
        self.port.send(frame);
        self.sent.borrow_mut().push((frame, self.now()));
        Ok(())
    }

    fn now(&self) -> Instant {
        self.twin.now()
    }

    async fn sleep_until(&self, deadline: Instant) {
        assert_ne!(deadline, Instant::NEVER);
        self.wait(Some(deadline)).await;
    }
}
