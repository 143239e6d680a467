//! Futures that run beside the program: on a thread in real time, and between the steps of
//! virtual time.

use core::pin::Pin;
use core::sync::atomic::{AtomicBool, Ordering};
use core::task::{Context, Waker};
use std::boxed::Box;
use std::io;
use std::sync::{Arc, Mutex, OnceLock};
use std::task::Wake;
use std::thread::{self, JoinHandle, Thread};
use std::vec::Vec;

use crate::lock::lock;

pub(crate) type Task = Pin<Box<dyn Future<Output = ()> + Send>>;

/// Tasks, each with a waker of its own.
pub(super) struct Tasks {
    tasks: Mutex<Vec<(Task, Arc<Flag>, Waker)>>,
    bell: Arc<Bell>,
}

/// Rings when any task is woken.
#[derive(Default)]
struct Bell {
    rung: AtomicBool,
    thread: OnceLock<Thread>,
}

struct Flag {
    raised: AtomicBool,
    bell: Arc<Bell>,
}

impl Wake for Flag {
    fn wake(self: Arc<Self>) {
        self.raised.store(true, Ordering::Release);
        self.bell.rung.store(true, Ordering::Release);
        if let Some(thread) = self.bell.thread.get() {
            thread.unpark();
        }
    }
}

impl Tasks {
    pub(super) fn new(tasks: impl IntoIterator<Item = Task>) -> Arc<Self> {
        let bell = Arc::new(Bell::default());
        let tasks = tasks.into_iter().map(|task| {
            let flag = Arc::new(Flag {
                raised: AtomicBool::new(false),
                bell: Arc::clone(&bell),
            });
            let waker = Waker::from(Arc::clone(&flag));
            waker.wake_by_ref();
            (task, flag, waker)
        });
        Arc::new(Self {
            tasks: Mutex::new(tasks.collect()),
            bell,
        })
    }

    pub(super) fn is_due(&self) -> bool {
        self.bell.rung.load(Ordering::Acquire)
    }

    /// Polls the tasks that were woken, unless another call is doing so. Tells whether it did.
    pub(super) fn run(&self) -> bool {
        let Ok(mut tasks) = self.tasks.try_lock() else {
            return false;
        };
        let is_due = self.bell.rung.swap(false, Ordering::AcqRel);
        if is_due {
            tasks.retain_mut(|(task, flag, waker)| {
                !flag.raised.swap(false, Ordering::AcqRel)
                    || (task.as_mut().poll(&mut Context::from_waker(waker))).is_pending()
            });
        }
        is_due
    }
}

/// Keeps tasks running. They are dropped with it, in their order.
pub(crate) struct Background {
    tasks: Arc<Tasks>,
    thread: Option<(JoinHandle<()>, Arc<AtomicBool>)>,
}

impl Background {
    /// Tasks that their host runs.
    pub(super) fn polled(tasks: Arc<Tasks>) -> Self {
        Self {
            tasks,
            thread: None,
        }
    }

    pub(super) fn on_a_thread(tasks: Arc<Tasks>) -> io::Result<Self> {
        let stopping = Arc::new(AtomicBool::new(false));
        let (own, is_stopping) = (Self::polled(Arc::clone(&tasks)), Arc::clone(&stopping));
        // After a panic the tasks go with `own`, which stops what they drive.
        let thread = thread::Builder::new()
            .name("canopen-machine".into())
            .spawn(move || {
                own.tasks.bell.thread.get_or_init(thread::current);
                while !is_stopping.load(Ordering::Acquire) {
                    if !own.tasks.run() {
                        thread::park();
                    }
                }
            })?;
        Ok(Self {
            tasks,
            thread: Some((thread, stopping)),
        })
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        if let Some((thread, stopping)) = self.thread.take() {
            stopping.store(true, Ordering::Release);
            thread.thread().unpark();
            // A panic there has been printed.
            let _ = thread.join();
        }
        drop(core::mem::take(&mut *lock(&self.tasks.tasks)));
    }
}
