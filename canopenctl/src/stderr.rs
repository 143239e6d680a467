//! Standard error for a command that must never wait for it.
//!
//! A write blocks while a terminal is held by Ctrl-S, a remote session stalls or a pipe is full.
//! The heartbeat goes on meanwhile, so an axis would run on with nobody to stop it.

use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

type Job = Box<dyn FnOnce() + Send>;

/// The writes that may wait. Any further ones are lost.
const BACKLOG: usize = 16_384;

fn queue() -> MutexGuard<'static, Option<SyncSender<Job>>> {
    static QUEUE: Mutex<Option<SyncSender<Job>>> = Mutex::new(None);
    QUEUE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Has `job` write to standard error: at once, or in its turn while there is a [`Writer`].
pub fn write(job: impl FnOnce() + Send + 'static) {
    let sender = queue().clone();
    match sender {
        Some(sender) => drop(sender.try_send(Box::new(job))),
        None => job(),
    }
}

/// A thread that does the waiting. Dropping it waits until all is written.
pub struct Writer(Option<JoinHandle<()>>);

impl Writer {
    pub fn start() -> Self {
        let (sender, jobs) = sync_channel::<Job>(BACKLOG);
        *queue() = Some(sender);
        let work = move || jobs.into_iter().for_each(|job| job());
        Self(Some(thread::spawn(work)))
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        *queue() = None;
        self.0.take().map(JoinHandle::join);
    }
}
