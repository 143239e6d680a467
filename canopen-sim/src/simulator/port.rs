//! Connections to a simulated bus.

use std::mem;
use std::time::Duration;

use canopen_runtime::transport::{Pacing, SteppedBus, Transport};
use canopen_runtime::{BusError, Frame, Instant};

use super::Simulator;
use crate::bus::Sender;

/// A connection to a simulated bus, for raw frames.
///
/// It receives what everyone else sends, from its making on. It holds 16,384 frames, and then
/// loses the oldest.
#[derive(Debug)]
pub struct Port {
    pub(crate) sim: Simulator,
    pub(crate) number: u64,
}

impl Port {
    pub(crate) fn new(sim: Simulator) -> Self {
        let number = sim.bus().add_mailbox();
        Self { sim, number }
    }

    /// Puts `frame` on the bus. It arrives once time passes. On a [`Wire`](crate::Wire) it is lost
    /// if the adapter is full.
    pub fn send(&self, frame: Frame) {
        let mut bus = self.sim.bus();
        let latency = bus.latency;
        bus.offer(frame, Sender::Port(self.number), latency);
    }

    /// The next frame, for which it lets at most `timeout` pass.
    pub fn receive(&self, timeout: Duration) -> Option<Frame> {
        let deadline = self.sim.now() + timeout;
        self.next(deadline).or_else(|_| self.next(deadline)).ok()?
    }

    /// Lets `time` pass, and returns every frame that has arrived and was not yet received.
    pub fn collect(&self, time: Duration) -> Vec<Frame> {
        self.sim.advance(time);
        let mut bus = self.sim.bus();
        let mailbox = bus.mailboxes.get_mut(&self.number);
        mailbox.map_or_else(Vec::new, |mailbox| mem::take(&mut mailbox.frames).into())
    }

    pub(crate) fn next(&self, deadline: Instant) -> Result<Option<Frame>, BusError> {
        let mut bus = self.sim.clock().wait(deadline, Some(self.number));
        match bus.mailboxes.get_mut(&self.number) {
            Some(mailbox) if !mailbox.closed => match mem::take(&mut mailbox.overrun) {
                true => Err(BusError::Overrun),
                false => Ok(mailbox.frames.pop_front()),
            },
            _ => Err(BusError::Disconnected),
        }
    }

    /// Ends every wait on this port, now and later.
    pub(crate) fn close(&self) {
        if let Some(mailbox) = self.sim.bus().mailboxes.get_mut(&self.number) {
            mailbox.closed = true;
            // In a panic nothing else rings.
            mailbox.bell.notify_all();
        }
    }
}

impl Drop for Port {
    fn drop(&mut self) {
        self.sim.bus().mailboxes.remove(&self.number);
    }
}

impl SteppedBus for Port {
    fn now(&self) -> Instant {
        self.sim.now()
    }

    fn send(&mut self, frame: &Frame) -> Result<(), BusError> {
        self.sim.bus().send(*frame, self.number)
    }

    fn pacing(&self) -> Pacing {
        self.sim.bus().wire.map_or(Pacing::None, |wire| wire.pacing)
    }

    fn receive_until(&mut self, deadline: Instant) -> Result<Option<Frame>, BusError> {
        self.next(deadline)
    }
}

/// A port of a simulator that runs in real time.
pub(crate) struct RealTimePort(pub Port);

impl Transport for RealTimePort {
    fn send(&self, frame: &Frame) -> Result<(), BusError> {
        self.0.sim.bus().send(*frame, self.0.number)
    }

    fn pacing(&self) -> Pacing {
        self.0.pacing()
    }

    fn receive(&self, timeout: Duration) -> Result<Option<Frame>, BusError> {
        self.0.next(self.0.sim.now() + timeout)
    }

    fn close(&self) {
        self.0.close();
    }
}
