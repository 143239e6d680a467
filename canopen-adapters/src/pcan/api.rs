//! The functions of PCAN-Basic, made safe to call.
//!
//! Every integer has the same width on all systems. PCBUSB has these widths since version 0.9.

use std::ffi::c_void;
use std::io;

use crate::library::{Aligned, Library, Wanted, text};

static WANTED: Wanted = Wanted {
    product: if cfg!(target_os = "macos") {
        "PCBUSB"
    } else {
        "PCAN-Basic"
    },
    files: if cfg!(windows) {
        &["PCANBasic.dll"]
    } else if cfg!(target_os = "macos") {
        &["libPCBUSB.dylib", "/usr/local/lib/libPCBUSB.dylib"]
    } else {
        &["libpcanbasic.so", "libpcanbasic.so.4"]
    },
    variable: "CANOPEN_PCAN_LIBRARY",
    advice: if cfg!(windows) {
        "install PEAK's device driver with the PCAN-Basic API, from peak-system.com"
    } else if cfg!(target_os = "macos") {
        "install PCBUSB 0.9 or later, from mac-can.com"
    } else {
        "install PEAK's Linux driver with PCAN-Basic, from peak-system.com, or use the adapter \
         through SocketCAN"
    },
};

const RECEIVE_EVENT: u8 = 0x03;
const CHANNEL_CONDITION: u8 = 0x0D;
const HARDWARE_NAME: u8 = 0x0E;
const ALLOW_ERROR_FRAMES: u8 = 0x20;

/// `TPCANMsg`.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub(super) struct Raw {
    pub(super) id: u32,
    pub(super) kind: u8,
    pub(super) len: u8,
    pub(super) data: [u8; 8],
}

type Value = unsafe extern "system" fn(u16, u8, *mut c_void, u32) -> u32;

/// Each call takes a channel's handle and gives a `TPCANStatus`. The library checks the handle.
pub(super) struct Api {
    initialize: extern "system" fn(u16, u16, u8, u32, u16) -> u32,
    uninitialize: extern "system" fn(u16) -> u32,
    get_status: extern "system" fn(u16) -> u32,
    /// The last argument is a `TPCANTimestamp`, of 8 bytes.
    read: extern "system" fn(u16, &mut Raw, &mut [u32; 2]) -> u32,
    write: extern "system" fn(u16, &mut Raw) -> u32,
    get_value: Value,
    set_value: Value,
}

impl Api {
    pub(super) fn load() -> io::Result<Self> {
        let library = Library::load(&WANTED)?;
        // SAFETY: The fields have the signatures of PCANBasic.h. Those that are not `unsafe` take
        // only numbers, and references to all that the function touches.
        unsafe {
            Ok(Self {
                initialize: library.function("CAN_Initialize")?,
                uninitialize: library.function("CAN_Uninitialize")?,
                get_status: library.function("CAN_GetStatus")?,
                read: library.function("CAN_Read")?,
                write: library.function("CAN_Write")?,
                get_value: library.function("CAN_GetValue")?,
                set_value: library.function("CAN_SetValue")?,
            })
        }
    }

    pub(super) fn initialize(&self, handle: u16, timing: u16) -> u32 {
        // The other arguments are for hardware that is not plug and play.
        (self.initialize)(handle, timing, 0, 0, 0)
    }

    pub(super) fn uninitialize(&self, handle: u16) {
        (self.uninitialize)(handle);
    }

    pub(super) fn status(&self, handle: u16) -> u32 {
        (self.get_status)(handle)
    }

    pub(super) fn read(&self, handle: u16) -> (u32, Raw) {
        let mut raw = Raw::default();
        ((self.read)(handle, &mut raw, &mut [0; 2]), raw)
    }

    pub(super) fn write(&self, handle: u16, mut raw: Raw) -> u32 {
        raw.len = raw.len.min(8);
        (self.write)(handle, &mut raw)
    }

    pub(super) fn condition(&self, handle: u16) -> Option<u32> {
        self.get(handle, CHANNEL_CONDITION).map(u32::from_ne_bytes)
    }

    pub(super) fn hardware_name(&self, handle: u16) -> Option<String> {
        self.get::<256>(handle, HARDWARE_NAME)
            .map(|name| text(&name))
    }

    /// PCBUSB cannot, and reports errors in status frames only.
    pub(super) fn allow_error_frames(&self, handle: u16) {
        self.set(handle, ALLOW_ERROR_FRAMES, 1_u32.to_ne_bytes());
    }

    /// The library's own descriptor, which is readable while frames wait.
    #[cfg(unix)]
    pub(super) fn receive_event(&self, handle: u16) -> Option<i32> {
        self.get(handle, RECEIVE_EVENT).map(i32::from_ne_bytes)
    }

    /// Has the library set `event` when a frame arrives.
    #[cfg(windows)]
    pub(super) fn set_receive_event(&self, handle: u16, event: usize) -> bool {
        self.set(handle, RECEIVE_EVENT, event.to_ne_bytes())
    }

    fn get<const N: usize>(&self, handle: u16, parameter: u8) -> Option<[u8; N]> {
        let mut value = Aligned([0; N]);
        let buffer = (&raw mut value).cast();
        // SAFETY: The buffer has the stated length, which is enough for the parameters read here.
        let status = unsafe { (self.get_value)(handle, parameter, buffer, N as u32) };
        (status == 0).then_some(value.0)
    }

    fn set<const N: usize>(&self, handle: u16, parameter: u8, value: [u8; N]) -> bool {
        let mut value = Aligned(value);
        // SAFETY: The buffer has the stated length, and no parameter set here is a pointer.
        unsafe { (self.set_value)(handle, parameter, (&raw mut value).cast(), N as u32) == 0 }
    }
}
