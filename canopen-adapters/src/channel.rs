//! An open channel of either vendor.

use std::fmt;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use crate::driver::{Driver, Fault, Message, Read, lock};

/// The silence after which a receiver asks the controller for its state. A library need not
/// report bus-off or unplugging unasked.
const SILENCE: Duration = Duration::from_millis(20);
/// The silence after which a sender asks, which happens only if nobody receives.
const LONG_SILENCE: Duration = Duration::from_millis(100);
/// The longest wait for queued frames at the end.
pub(crate) const DRAIN_TIME: Duration = Duration::from_secs(1);

/// An open channel. One thread may receive while others send.
pub struct Channel {
    driver: Box<dyn Driver>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// When a frame or a check last showed that the controller is on the bus.
    confirmed: Option<Instant>,
    bus_off: bool,
    /// Unplugged or closed, which is final.
    ended: bool,
    /// The frame that follows an overrun that has been reported.
    held: Option<Message>,
}

impl Channel {
    pub(crate) fn new(driver: impl Driver + 'static) -> Self {
        Self {
            driver: Box::new(driver),
            state: Mutex::default(),
        }
    }

    /// Hands `message` to the adapter without waiting for the bus.
    ///
    /// # Errors
    /// [`Fault::QueueFull`] if there is no room now. After any error the frame was not sent.
    pub fn send(&self, message: &Message) -> Result<(), Fault> {
        if !message.is_valid() {
            return Err(Fault::Refused);
        }
        self.check_after(LONG_SILENCE)?;
        self.note(self.driver.write(message))
    }

    /// The next classic frame from another sender, or `None` if none came within about `timeout`.
    ///
    /// # Errors
    /// After any error but [`Fault::Disconnected`], receiving may go on.
    pub fn receive(&self, timeout: Duration) -> Result<Option<Message>, Fault> {
        let start = Instant::now();
        loop {
            match &mut *lock(&self.state) {
                State { ended: true, .. } => return Err(Fault::Disconnected),
                State { held, .. } if held.is_some() => return Ok(held.take()),
                _ => {}
            }
            let wait = timeout.saturating_sub(start.elapsed()).min(SILENCE);
            match self.note(self.driver.read(wait))? {
                Read::Frame(message) if message.is_valid() => {
                    lock(&self.state).confirmed = Some(Instant::now());
                    return Ok(Some(message));
                }
                Read::AfterOverrun(message) => {
                    lock(&self.state).held = Some(message).filter(Message::is_valid);
                    return Err(Fault::Overrun);
                }
                Read::Empty => self.check_after(SILENCE)?,
                Read::Frame(_) | Read::Other => {}
            }
            if start.elapsed() >= timeout {
                return Ok(None);
            }
        }
    }

    /// Ends sending and receiving, and waits up to a second for the queued frames to go out.
    /// Dropping the channel does this too, and then leaves the bus.
    pub fn close(&self) {
        let mut state = lock(&self.state);
        let can_send = !state.ended && !state.bus_off;
        state.ended = true;
        drop(state);
        if can_send {
            self.driver.drain(DRAIN_TIME);
        }
    }

    /// Fails if the controller is not on the bus. It is asked if it was off, or after `silence`.
    fn check_after(&self, silence: Duration) -> Result<(), Fault> {
        let state = lock(&self.state);
        if state.ended {
            return Err(Fault::Disconnected);
        }
        if !state.bus_off && state.confirmed.is_some_and(|at| at.elapsed() < silence) {
            return Ok(());
        }
        drop(state);
        self.note(self.driver.check())?;
        let mut state = lock(&self.state);
        (state.confirmed, state.bus_off) = (Some(Instant::now()), false);
        Ok(())
    }

    /// Remembers an outage.
    fn note<T>(&self, outcome: Result<T, Fault>) -> Result<T, Fault> {
        match outcome {
            Err(Fault::BusOff) => lock(&self.state).bus_off = true,
            Err(Fault::Disconnected) => lock(&self.state).ended = true,
            _ => {}
        }
        outcome
    }
}

impl Drop for Channel {
    fn drop(&mut self) {
        self.close();
    }
}

impl fmt::Debug for Channel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Channel").finish_non_exhaustive()
    }
}
