//! Kvaser's adapters, through CANlib.
//!
//! A channel's name is its number in CANlib, such as `0`. The driver's virtual channels take those
//! numbers when no adapter is plugged in, so they open only as `virtual0`, `virtual1` and so on.
//!
//! The environment variable `CANOPEN_KVASER_LIBRARY` names the library's file, if it is not where
//! the system looks.

#[allow(unsafe_code)]
mod api;
mod codes;

use std::ffi::c_int;
use std::io;
use std::sync::Mutex;
use std::time::Duration;

use self::api::{Api, Handle, Timing};
use self::codes::not_opened;
use crate::channel::Channel;
use crate::driver::{ChannelInfo, Driver, Fault, Message, Read, lock, millis, setting_for};

/// Each bit rate with its `canBITRATE_` constant, or with a timing where CANlib has none.
const TIMINGS: [(u32, Timing); 9] = [
    (10_000, (-9, 0, 0)),
    (20_000, (20_000, 13, 2)),
    (50_000, (-7, 0, 0)),
    (100_000, (-5, 0, 0)),
    (125_000, (-4, 0, 0)),
    (250_000, (-3, 0, 0)),
    (500_000, (-2, 0, 0)),
    (800_000, (800_000, 7, 2)),
    (1_000_000, (-1, 0, 0)),
];

const OPEN_ACCEPT_VIRTUAL: c_int = 0x20;
const OPEN_REQUIRE_INIT_ACCESS: c_int = 0x80;
const CHANNEL_CAP_VIRTUAL: u32 = 0x1_0000;
const CHANNEL_IS_OPEN: u32 = 0x2;

/// Held while the library numbers its channels, and while those numbers are used.
static CHANNELS: Mutex<()> = Mutex::new(());

/// The numbers of the adapters' channels, and of the virtual ones.
fn numbers(api: &Api) -> io::Result<(Vec<c_int>, Vec<c_int>)> {
    let count = api.channel_count().map_err(not_opened)?;
    Ok((0..count).partition(|&n| api.capabilities(n).unwrap_or(0) & CHANNEL_CAP_VIRTUAL == 0))
}

/// The channels that are plugged in, and then the virtual ones. None of them is put on the bus.
///
/// # Errors
/// If the library is not installed. The message says what to install.
pub fn list() -> io::Result<Vec<ChannelInfo>> {
    let _channels = lock(&CHANNELS);
    let api = Api::load()?;
    let (real, simulated) = numbers(&api)?;
    let real = real.into_iter().map(|n| (n.to_string(), n));
    let simulated = (0..).map(|n| format!("virtual{n}")).zip(simulated);
    let describe = |(name, number)| {
        let product = api.product(number).unwrap_or_default();
        ChannelInfo {
            name,
            description: match api.serial_number(number) {
                Some(serial @ 1..) => format!("{product}, serial number {serial}"),
                _ => product,
            },
            in_use: (api.channel_flags(number)).map(|flags| flags & CHANNEL_IS_OPEN != 0),
        }
    };
    Ok(real.chain(simulated).map(describe).collect())
}

/// Opens the channel with this name, such as `0`, at `bit_rate` in bit/s.
///
/// # Errors
/// [`io::ErrorKind::InvalidInput`] if no adapter has such a name or bit rate. Otherwise, if the
/// library is not installed, or the channel is missing, or in use at another bit rate.
#[doc(hidden)]
pub fn open(name: &str, bit_rate: u32) -> io::Result<Channel> {
    let simulated = name.strip_prefix("virtual");
    let place: u16 = simulated.unwrap_or(name).parse().map_err(|_| {
        let reason = format!("{name:?} is not a Kvaser channel: name one as 0 or virtual0");
        io::Error::new(io::ErrorKind::InvalidInput, reason)
    })?;
    let timing = setting_for(&TIMINGS, bit_rate)?;
    let _channels = lock(&CHANNELS);
    let api = Api::load()?;
    let (number, flags) = match simulated {
        Some(_) => match numbers(&api)?.1.get(usize::from(place)) {
            Some(&number) => (number, OPEN_ACCEPT_VIRTUAL),
            None => return Err(not_opened(codes::NOTFOUND)),
        },
        None => (place.into(), 0),
    };

    // Only the first program on a channel has init access, which is the right to set its bit rate.
    let first = api.open(number, flags | OPEN_REQUIRE_INIT_ACCESS);
    let is_shared = first.is_err();
    let reader = first.or_else(|_| api.open(number, flags));
    let mut reader = reader.map_err(not_opened)?;
    reader.set_up(timing).map_err(not_opened)?;
    if is_shared {
        check_shared(&mut reader, bit_rate, timing)?;
    }
    reader.ignore_local_frames().map_err(not_opened)?;
    let mut writer = api.open(number, flags).map_err(not_opened)?;
    reader.bus_on().map_err(not_opened)?;
    writer.bus_on().map_err(not_opened)?;
    Ok(Channel::new(Kvaser {
        reader: Mutex::new(reader),
        writer: Mutex::new(writer),
    }))
}

/// Fails unless the program that came first has set the same bit rate.
fn check_shared(handle: &mut Handle, bit_rate: u32, timing: Timing) -> io::Result<()> {
    let rate = match handle.frequency() {
        Some(found) if found == timing.0 || u32::try_from(found) == Ok(bit_rate) => return Ok(()),
        Some(found @ 1..) => format!("{found} bit/s"),
        _ => "an unknown bit rate".into(),
    };
    let reason = format!("the channel is in use at {rate}; close the program that has it open");
    Err(io::Error::new(io::ErrorKind::ResourceBusy, reason))
}

/// Two handles, so that a send need not wait for a read to end.
struct Kvaser {
    reader: Mutex<Handle>,
    writer: Mutex<Handle>,
}

impl Driver for Kvaser {
    fn write(&self, message: &Message) -> Result<(), Fault> {
        let written = lock(&self.writer).write(codes::raw(message));
        written.map_err(codes::not_written)
    }

    fn read(&self, timeout: Duration) -> Result<Read, Fault> {
        codes::read(lock(&self.reader).read(millis(timeout)))
    }

    fn check(&self) -> Result<(), Fault> {
        let state = match self.reader.try_lock() {
            Ok(mut reader) => reader.state(),
            Err(_) => lock(&self.writer).state(),
        };
        let checked = codes::checked(state);
        if checked == Err(Fault::BusOff) {
            // The controller may come back by itself, and must not then send old commands.
            lock(&self.writer).discard_queued();
        }
        checked
    }

    fn drain(&self, limit: Duration) {
        lock(&self.writer).wait_until_sent(millis(limit));
    }
}
