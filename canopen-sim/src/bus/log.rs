//! The record of what was sent.

use std::collections::VecDeque;
use std::fmt;

use canopen_runtime::protocol::candump::Record;
use canopen_runtime::{Frame, Instant};

/// The log keeps this many of the latest frames.
const CAPACITY: usize = 65_536;

/// One frame that was put on the bus. Prints as a line of a candump log.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LoggedFrame {
    /// When it was sent.
    pub time: Instant,
    /// The frame.
    pub frame: Frame,
    /// The simulated node that sent it; `None` for a network, a port or a client.
    pub node: Option<u8>,
    /// Whether a [`Disturbance`](crate::Disturbance) kept it from arriving.
    pub dropped: bool,
}

impl fmt::Display for LoggedFrame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let record = Record {
            time: self.time.since_start(),
            interface: "sim",
            frame: self.frame,
        };
        record.fmt(f)
    }
}

#[derive(Default)]
pub(crate) struct Log(pub VecDeque<LoggedFrame>);

impl Log {
    pub fn push(&mut self, time: Instant, frame: Frame, node: Option<u8>, dropped: bool) {
        if self.0.len() == CAPACITY {
            self.0.pop_front();
        }
        self.0.push_back(LoggedFrame {
            time,
            frame,
            node,
            dropped,
        });
    }
}
