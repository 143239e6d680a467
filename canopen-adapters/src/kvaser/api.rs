//! The functions of CANlib, made safe to call.
//!
//! A C `long` has 32 bits on Windows, and 64 on most other systems.

use std::ffi::{c_int, c_long, c_uint, c_ulong, c_void};
use std::{io, ptr};

use crate::library::{Aligned, Library, Wanted, text};

static WANTED: Wanted = Wanted {
    product: "CANlib",
    files: if cfg!(windows) {
        &["canlib32.dll"]
    } else if cfg!(target_os = "macos") {
        &[]
    } else {
        &["libcanlib.so.1", "libcanlib.so"]
    },
    variable: "CANOPEN_KVASER_LIBRARY",
    advice: if cfg!(windows) {
        "install Kvaser's drivers for Windows, from kvaser.com"
    } else if cfg!(target_os = "macos") {
        "Kvaser has it for Windows and Linux only"
    } else {
        "install Kvaser's Linux driver and SDK, from kvaser.com, or use the adapter through \
         SocketCAN"
    },
};

const DRIVER_NORMAL: c_uint = 4;
const IOCTL_FLUSH_TX_BUFFER: c_uint = 11;
const IOCTL_SET_LOCAL_TXECHO: c_uint = 32;

// The items of `canGetChannelData`.
const CHANNEL_CAP: c_int = 1;
const CHANNEL_FLAGS: c_int = 3;
const CARD_SERIAL_NO: c_int = 7;
const DEVDESCR_ASCII: c_int = 26;

/// A `canStatus` that is not `canOK`.
pub(super) type Status = c_int;

fn checked(status: c_int) -> Result<c_int, Status> {
    if status < 0 { Err(status) } else { Ok(status) }
}

/// The arguments of `canSetBusParams`: a frequency or its constant, and the two time segments.
pub(super) type Timing = (c_long, c_uint, c_uint);

/// A frame as `canWrite` and `canRead` have it.
#[derive(Clone, Copy, Default)]
pub(super) struct Raw {
    pub(super) id: c_long,
    pub(super) flags: c_uint,
    pub(super) len: c_uint,
    pub(super) data: [u8; 8],
}

type Out<'a> = &'a mut c_uint;
type GetBusParams = extern "system" fn(c_int, &mut c_long, Out, Out, Out, Out, Out) -> c_int;
/// The buffer has room for an FD frame.
type ReadWait =
    extern "system" fn(c_int, &mut c_long, &mut [u8; 64], Out, Out, &mut c_ulong, c_ulong) -> c_int;

#[derive(Clone, Copy)]
pub(super) struct Api {
    get_number_of_channels: extern "system" fn(&mut c_int) -> c_int,
    get_channel_data: unsafe extern "system" fn(c_int, c_int, *mut c_void, usize) -> c_int,
    open_channel: extern "system" fn(c_int, c_int) -> c_int,
    close: extern "system" fn(c_int) -> c_int,
    set_bus_params:
        extern "system" fn(c_int, c_long, c_uint, c_uint, c_uint, c_uint, c_uint) -> c_int,
    set_bus_output_control: extern "system" fn(c_int, c_uint) -> c_int,
    io_ctl: unsafe extern "system" fn(c_int, c_uint, *mut c_void, c_uint) -> c_int,
    bus_on: extern "system" fn(c_int) -> c_int,
    bus_off: extern "system" fn(c_int) -> c_int,
    write: extern "system" fn(c_int, c_long, &mut [u8; 8], c_uint, c_uint) -> c_int,
    write_sync: extern "system" fn(c_int, c_ulong) -> c_int,
    read_wait: ReadWait,
    read_status: extern "system" fn(c_int, &mut c_ulong) -> c_int,
    // A channel works without these.
    get_bus_params: Option<GetBusParams>,
    request_chip_status: Option<extern "system" fn(c_int) -> c_int>,
}

impl Api {
    /// Loads and initialises the library, and has it look for adapters anew.
    pub(super) fn load() -> io::Result<Self> {
        let library = Library::load(&WANTED)?;
        // SAFETY: The types are the signatures of canlib.h. Those that are not `unsafe` take only
        // numbers, and references to all that the function touches.
        unsafe {
            let api = Self {
                get_number_of_channels: library.function("canGetNumberOfChannels")?,
                get_channel_data: library.function("canGetChannelData")?,
                open_channel: library.function("canOpenChannel")?,
                close: library.function("canClose")?,
                set_bus_params: library.function("canSetBusParams")?,
                set_bus_output_control: library.function("canSetBusOutputControl")?,
                io_ctl: library.function("canIoCtl")?,
                bus_on: library.function("canBusOn")?,
                bus_off: library.function("canBusOff")?,
                write: library.function("canWrite")?,
                write_sync: library.function("canWriteSync")?,
                read_wait: library.function("canReadWait")?,
                read_status: library.function("canReadStatus")?,
                get_bus_params: library.function("canGetBusParams").ok(),
                request_chip_status: library.function("canRequestChipStatus").ok(),
            };
            library.function::<extern "system" fn()>("canInitializeLibrary")?();
            // On Windows the library otherwise knows only the adapters that it first saw.
            type Enumerate = extern "system" fn(&mut c_int) -> c_int;
            if let Ok(enumerate) = library.function::<Enumerate>("canEnumHardwareEx") {
                enumerate(&mut 0);
            }
            Ok(api)
        }
    }

    pub(super) fn channel_count(&self) -> Result<c_int, Status> {
        let mut count = 0;
        checked((self.get_number_of_channels)(&mut count)).map(|_| count)
    }

    pub(super) fn capabilities(&self, channel: c_int) -> Option<u32> {
        self.data(channel, CHANNEL_CAP).map(u32::from_ne_bytes)
    }

    pub(super) fn channel_flags(&self, channel: c_int) -> Option<u32> {
        self.data(channel, CHANNEL_FLAGS).map(u32::from_ne_bytes)
    }

    pub(super) fn serial_number(&self, channel: c_int) -> Option<u64> {
        self.data(channel, CARD_SERIAL_NO).map(u64::from_ne_bytes)
    }

    pub(super) fn product(&self, channel: c_int) -> Option<String> {
        self.data::<256>(channel, DEVDESCR_ASCII)
            .map(|name| text(&name))
    }

    fn data<const N: usize>(&self, channel: c_int, item: c_int) -> Option<[u8; N]> {
        let mut value = Aligned([0; N]);
        // SAFETY: The buffer has the stated length, which is enough for the items read here.
        let status = unsafe { (self.get_channel_data)(channel, item, (&raw mut value).cast(), N) };
        checked(status).ok().map(|_| value.0)
    }

    pub(super) fn open(&self, channel: c_int, flags: c_int) -> Result<Handle, Status> {
        checked((self.open_channel)(channel, flags)).map(|raw| Handle { api: *self, raw })
    }
}

/// An open handle. Its calls take `&mut self`, since CANlib allows one thread at a time on each.
pub(super) struct Handle {
    api: Api,
    raw: c_int,
}

impl Handle {
    /// Without init access, this succeeds and does nothing.
    pub(super) fn set_up(&mut self, (frequency, tseg1, tseg2): Timing) -> Result<(), Status> {
        let Self { api, raw } = *self;
        let sjw = tseg2.min(1);
        checked((api.set_bus_params)(
            raw, frequency, tseg1, tseg2, sjw, 1, 0,
        ))?;
        checked((api.set_bus_output_control)(raw, DRIVER_NORMAL)).map(drop)
    }

    pub(super) fn frequency(&mut self) -> Option<c_long> {
        let (mut frequency, [mut a, mut b, mut c, mut d, mut e]) = (0, [0; 5]);
        let get = self.api.get_bus_params?;
        let status = get(
            self.raw,
            &mut frequency,
            &mut a,
            &mut b,
            &mut c,
            &mut d,
            &mut e,
        );
        checked(status).ok().map(|_| frequency)
    }

    /// Keeps this handle from receiving what the channel's other handles send.
    pub(super) fn ignore_local_frames(&mut self) -> Result<(), Status> {
        let mut off = Aligned([0; 8]);
        let buffer = (&raw mut off).cast();
        // SAFETY: This control reads one byte.
        checked(unsafe { (self.api.io_ctl)(self.raw, IOCTL_SET_LOCAL_TXECHO, buffer, 1) }).map(drop)
    }

    pub(super) fn discard_queued(&mut self) {
        // SAFETY: This control has no buffer.
        unsafe { (self.api.io_ctl)(self.raw, IOCTL_FLUSH_TX_BUFFER, ptr::null_mut(), 0) };
    }

    pub(super) fn bus_on(&mut self) -> Result<(), Status> {
        checked((self.api.bus_on)(self.raw)).map(drop)
    }

    pub(super) fn write(&mut self, mut raw: Raw) -> Result<(), Status> {
        let len = raw.len.min(8);
        checked((self.api.write)(
            self.raw,
            raw.id,
            &mut raw.data,
            len,
            raw.flags,
        ))
        .map(drop)
    }

    pub(super) fn wait_until_sent(&mut self, millis: u16) {
        (self.api.write_sync)(self.raw, millis.into());
    }

    pub(super) fn read(&mut self, millis: u16) -> Result<Raw, Status> {
        let (mut raw, mut data) = (Raw::default(), [0; 64]);
        let Raw { id, flags, len, .. } = &mut raw;
        let read = self.api.read_wait;
        checked(read(
            self.raw,
            id,
            &mut data,
            len,
            flags,
            &mut 0,
            millis.into(),
        ))?;
        raw.data.copy_from_slice(&data[..8]);
        Ok(raw)
    }

    /// The `canSTAT` flags. On Windows they are the last known, so this also asks for new ones.
    pub(super) fn state(&mut self) -> Result<c_ulong, Status> {
        if let Some(request) = self.api.request_chip_status {
            request(self.raw);
        }
        let mut flags = 0;
        checked((self.api.read_status)(self.raw, &mut flags)).map(|_| flags)
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        (self.api.bus_off)(self.raw);
        (self.api.close)(self.raw);
    }
}
