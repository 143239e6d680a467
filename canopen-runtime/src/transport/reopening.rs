//! A bus that was opened by its name, and so can be opened again.

use core::sync::atomic::{AtomicBool, Ordering};
use core::time::Duration;
use std::boxed::Box;
use std::string::String;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use super::{BusError, OpenError, Pacing, Transport};
use crate::Frame;
use crate::lock::lock;

/// The pause between two tries to open the bus.
const RETRY: Duration = Duration::from_millis(250);
/// How long a controller gets to leave bus-off by itself.
const BUS_OFF_TIME: Duration = Duration::from_secs(1);

/// Until [`keep_open`](Transport::keep_open), it is the transport inside and nothing more.
pub(crate) struct Reopening {
    name: String,
    pacing: Pacing,
    keeps_open: AtomicBool,
    state: Mutex<State>,
}

struct State {
    link: Option<Arc<dyn Transport>>,
    /// When to open the bus again, unless a frame comes before.
    due: Option<Instant>,
}

impl Reopening {
    pub(crate) fn open(name: &str) -> Result<Box<dyn Transport>, OpenError> {
        let link = super::open(name)?;
        Ok(Box::new(Self {
            name: name.into(),
            pacing: link.pacing(),
            keeps_open: AtomicBool::new(false),
            state: Mutex::new(State {
                link: Some(link.into()),
                due: None,
            }),
        }))
    }

    fn link(&self) -> Result<Arc<dyn Transport>, BusError> {
        lock(&self.state).link.clone().ok_or(BusError::Unplugged)
    }

    fn note(&self, error: BusError) -> BusError {
        let (wait, error) = match error {
            _ if !self.keeps_open.load(Ordering::Acquire) => return error,
            BusError::Disconnected => (Duration::ZERO, BusError::Unplugged),
            BusError::BusOff => (BUS_OFF_TIME, error),
            _ => return error,
        };
        (lock(&self.state).due).get_or_insert_with(|| Instant::now() + wait);
        error
    }

    /// Only the receiving thread does this, since opening may block.
    fn reopen_if_due(&self) {
        let mut state = lock(&self.state);
        if state.due.is_none_or(|due| Instant::now() < due) {
            return;
        }
        let old = state.link.take();
        drop(state);
        // A serial port or a vendor's channel opens only once at a time.
        drop(old);
        let link = super::open(&self.name).ok().map(Arc::from);
        if link.is_some() {
            note!(info, "{} is open again", self.name);
        }
        *lock(&self.state) = State {
            due: link.is_none().then(|| Instant::now() + RETRY),
            link,
        };
    }
}

impl Transport for Reopening {
    fn send(&self, frame: &Frame) -> Result<(), BusError> {
        self.link()?.send(frame).map_err(|error| self.note(error))
    }

    fn receive(&self, timeout: Duration) -> Result<Option<Frame>, BusError> {
        if self.keeps_open.load(Ordering::Acquire) {
            self.reopen_if_due();
        }
        let frame = (self.link()?.receive(timeout)).map_err(|error| self.note(error))?;
        if frame.is_some() {
            lock(&self.state).due = None;
        }
        Ok(frame)
    }

    fn pacing(&self) -> Pacing {
        self.pacing
    }

    fn awaits_answer(&self) -> bool {
        self.link().is_ok_and(|link| link.awaits_answer())
    }

    fn close(&self) {
        self.keeps_open.store(false, Ordering::Release);
        if let Ok(link) = self.link() {
            link.close();
        }
    }

    fn keep_open(&self) {
        self.keeps_open.store(true, Ordering::Release);
    }
}
