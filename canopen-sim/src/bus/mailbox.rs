//! The frames that wait at one port.

use std::collections::VecDeque;
use std::sync::{Arc, Condvar};

use canopen_runtime::Frame;

/// About two seconds of a full bus at 1 Mbit/s.
const CAPACITY: usize = 16_384;

#[derive(Default)]
pub(crate) struct Mailbox {
    pub frames: VecDeque<Frame>,
    /// Whether frames were lost since this was last cleared.
    pub overrun: bool,
    /// Whether the port has left the bus.
    pub closed: bool,
    /// The threads that wait on `bell`.
    pub waiting: usize,
    pub bell: Arc<Condvar>,
}

impl Mailbox {
    /// When full it loses the oldest frame, so a reader that is behind stalls nobody.
    pub fn push(&mut self, frame: Frame) {
        if self.frames.len() == CAPACITY {
            self.frames.pop_front();
            self.overrun = true;
        }
        self.frames.push_back(frame);
    }

    pub fn has_news(&self) -> bool {
        self.closed || !self.frames.is_empty()
    }
}
