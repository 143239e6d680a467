//! What the vendors' libraries have in common.

use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// A classic CAN frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Message {
    /// The identifier.
    pub id: u32,
    /// Whether the identifier has 29 bits, and not 11.
    pub extended: bool,
    /// Whether this is a remote frame, which has a length and no data.
    pub remote: bool,
    /// The length, 0 to 8.
    pub len: u8,
    /// The data, in the first `len` bytes.
    pub data: [u8; 8],
}

impl Message {
    pub(crate) fn is_valid(&self) -> bool {
        self.len <= 8 && self.id >> if self.extended { 29 } else { 11 } == 0
    }
}

/// A fault of the bus or the adapter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The transmit queue has no room now.
    QueueFull,
    /// The library will not take this frame.
    Refused,
    /// The controller left the bus after too many errors.
    BusOff,
    /// The adapter is gone, or the channel is closed.
    Disconnected,
    /// Received frames were lost.
    Overrun,
    /// The controller saw an error on the wire, and carries on.
    ErrorFrame,
}

/// A channel that this computer has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChannelInfo {
    /// The name to open it by, such as `usb1` or `0`.
    pub name: String,
    /// The product, as the library names it.
    pub description: String,
    /// Whether a program has it open, if the library tells.
    pub in_use: Option<bool>,
}

/// What one read gave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Read {
    /// The queue is empty.
    Empty,
    /// Something that is no classic frame of another sender.
    Other,
    Frame(Message),
    /// A frame, before which others were lost.
    AfterOverrun(Message),
}

/// An open channel of one vendor. Dropping it closes the channel at once.
pub(crate) trait Driver: Send + Sync {
    /// Queues a valid message. After an error it is not queued.
    fn write(&self, message: &Message) -> Result<(), Fault>;

    /// Reads once, and waits no longer than about `timeout`. It may be `Empty` sooner.
    fn read(&self, timeout: Duration) -> Result<Read, Fault>;

    /// Asks the controller, which may take a round trip on USB. Fails if it is bus-off or gone.
    fn check(&self) -> Result<(), Fault>;

    /// Waits for the queued frames to go out, no longer than `limit`.
    fn drain(&self, limit: Duration);
}

/// The setting for `bit_rate` in a vendor's table.
pub(crate) fn setting_for<T: Copy>(table: &[(u32, T)], bit_rate: u32) -> io::Result<T> {
    let found = table.iter().find(|(rate, _)| *rate == bit_rate);
    found.map(|(_, setting)| *setting).ok_or_else(|| {
        let rates = Vec::from_iter(table.iter().map(|(rate, _)| format!("{}k", rate / 1000)));
        let rates = rates.join(", ");
        let reason = format!("{bit_rate} bit/s is not among the adapter's bit rates: {rates}");
        io::Error::new(io::ErrorKind::InvalidInput, reason)
    })
}

/// A wait in whole milliseconds. It is rounded up, since a fraction would not wait at all.
pub(crate) fn millis(time: Duration) -> u16 {
    u16::try_from(time.as_micros().div_ceil(1000)).unwrap_or(u16::MAX)
}

/// Locks `mutex` even if poisoned: a panicking thread must still be able to stop its drives.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
