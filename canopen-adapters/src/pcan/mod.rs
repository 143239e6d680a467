//! PEAK's adapters, through PCAN-Basic, or PCBUSB on macOS.
//!
//! The environment variable `CANOPEN_PCAN_LIBRARY` names the library's file, if it is not where
//! the system looks.

#[allow(unsafe_code)]
mod api;
mod codes;
#[allow(unsafe_code)]
mod event;

use std::sync::Mutex;
use std::time::{Duration, Instant};
use std::{io, mem, thread};

use self::api::Api;
use self::event::Event;
use crate::channel::{Channel, DRAIN_TIME};
use crate::driver::{ChannelInfo, Driver, Fault, Message, Read, lock, setting_for};

/// Each bit rate with its `TPCANBaudrate`.
const TIMINGS: [(u32, u16); 9] = [
    (10_000, 0x672F),
    (20_000, 0x532F),
    (50_000, 0x472F),
    (100_000, 0x432F),
    (125_000, 0x031C),
    (250_000, 0x011C),
    (500_000, 0x001C),
    (800_000, 0x0016),
    (1_000_000, 0x0014),
];

/// Each kind of channel, with what its number is added to for 1 to 8, and for 9 to 16.
const KINDS: [(&str, u16, u16); 3] = [
    ("usb", 0x50, 0x500),
    ("pci", 0x40, 0x400),
    ("lan", 0x800, 0x800),
];

// The bits of a channel's condition.
const AVAILABLE: u32 = 0x1;
const OCCUPIED: u32 = 0x2;

/// The bit times allowed for a queued frame: the longest frame, and another sender's before it.
const FRAME_BITS: u32 = 2 * 160;
/// The time allowed for a frame to get from the library to the controller.
const LATENCY: Duration = Duration::from_millis(50);

/// Held while the library's list of channels is searched or changed.
static CHANNELS: Mutex<()> = Mutex::new(());

/// The name and the handle of every channel that there can be.
fn handles() -> impl Iterator<Item = (String, u16)> {
    KINDS.into_iter().flat_map(|(kind, low, high)| {
        (1..=16).map(move |n| (format!("{kind}{n}"), n + if n <= 8 { low } else { high }))
    })
}

/// The handle of `usb1`, or of `PCAN_USBBUS1` as PEAK spells it.
fn handle_of(name: &str) -> io::Result<u16> {
    let lower = name.to_ascii_lowercase();
    let short = match lower.strip_prefix("pcan_") {
        Some(long) => long.replacen("bus", "", 1),
        None => lower,
    };
    let found = handles().find(|(known, _)| *known == short);
    found.map(|(_, handle)| handle).ok_or_else(|| {
        let names = "usb1 to usb16, pci1 to pci16 or lan1 to lan16";
        let reason = format!("{name:?} is not a PCAN channel: name one of {names}");
        io::Error::new(io::ErrorKind::InvalidInput, reason)
    })
}

/// The channels that are plugged in. None of them is opened.
///
/// # Errors
/// If the library is not installed. The message says what to install.
pub fn list() -> io::Result<Vec<ChannelInfo>> {
    let api = Api::load()?;
    let _channels = lock(&CHANNELS);
    let present = handles().filter_map(|(name, handle)| {
        let condition = api.condition(handle)?;
        (condition & (AVAILABLE | OCCUPIED) != 0).then(|| ChannelInfo {
            name,
            description: api.hardware_name(handle).unwrap_or_default(),
            in_use: Some(condition & OCCUPIED != 0),
        })
    });
    Ok(present.collect())
}

/// Opens the channel with this name, such as `usb1`, at `bit_rate` in bit/s.
///
/// # Errors
/// [`io::ErrorKind::InvalidInput`] if no adapter has such a name or bit rate. Otherwise, if the
/// library is not installed, or the channel is missing or in use.
#[doc(hidden)]
pub fn open(name: &str, bit_rate: u32) -> io::Result<Channel> {
    let (handle, timing) = (handle_of(name)?, setting_for(&TIMINGS, bit_rate)?);
    let api = Api::load()?;
    let _channels = lock(&CHANNELS);
    codes::opened(api.initialize(handle, timing))?;
    api.allow_error_frames(handle);
    Ok(Channel::new(Pcan {
        event: Event::new(&api, handle),
        api,
        handle,
        frame_time: Duration::from_secs(FRAME_BITS.into()) / bit_rate,
        calls: Mutex::default(),
    }))
}

struct Pcan {
    api: Api,
    handle: u16,
    event: Event,
    frame_time: Duration,
    /// Held during each call on the channel. None of them waits.
    calls: Mutex<Calls>,
}

#[derive(Default)]
struct Calls {
    last_read: u32,
    /// When the queue should be empty. The library cannot tell, and drops the rest at the end.
    sent_by: Option<Instant>,
}

impl Pcan {
    fn read_now(&self) -> Result<Read, Fault> {
        let mut calls = lock(&self.calls);
        let (status, raw) = self.api.read(self.handle);
        codes::read(status, mem::replace(&mut calls.last_read, status), raw)
    }
}

impl Driver for Pcan {
    fn write(&self, message: &Message) -> Result<(), Fault> {
        let mut calls = lock(&self.calls);
        codes::written(self.api.write(self.handle, codes::raw(message)))?;
        let now = Instant::now();
        let start = calls.sent_by.unwrap_or(now).clamp(now, now + DRAIN_TIME);
        calls.sent_by = Some(start + self.frame_time);
        Ok(())
    }

    fn read(&self, timeout: Duration) -> Result<Read, Fault> {
        match self.read_now()? {
            Read::Empty if !timeout.is_zero() => {
                self.event.wait(timeout);
                self.read_now()
            }
            read => Ok(read),
        }
    }

    fn check(&self) -> Result<(), Fault> {
        let _calls = lock(&self.calls);
        codes::checked(self.api.status(self.handle))
    }

    fn drain(&self, limit: Duration) {
        let sent_by = lock(&self.calls).sent_by;
        if let Some(sent_by) = sent_by {
            let left = (sent_by + LATENCY).saturating_duration_since(Instant::now());
            thread::sleep(left.min(limit));
        }
    }
}

impl Drop for Pcan {
    fn drop(&mut self) {
        let _channels = lock(&CHANNELS);
        self.api.uninitialize(self.handle);
    }
}
