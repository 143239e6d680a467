//! Waiting for PCAN-Basic to receive a frame, since its read does not wait.

use std::thread;
use std::time::Duration;

use super::api::Api;
use crate::driver::millis;

/// The pause between reads where there is no event to wait for.
const POLL_TIME: Duration = Duration::from_millis(1);

/// The receive event of an initialised channel.
pub(super) struct Event(Option<system::Event>);

impl Event {
    pub(super) fn new(api: &Api, handle: u16) -> Self {
        Self(system::Event::new(api, handle))
    }

    /// Returns when a frame may have come, or after `timeout`.
    pub(super) fn wait(&self, timeout: Duration) {
        let millis = millis(timeout);
        if !self.0.as_ref().is_some_and(|event| event.wait(millis)) {
            thread::sleep(timeout.min(POLL_TIME));
        }
    }
}

#[cfg(unix)]
mod system {
    use super::Api;

    /// A descriptor that the library owns.
    pub(super) struct Event(i32);

    impl Event {
        pub(super) fn new(api: &Api, handle: u16) -> Option<Self> {
            api.receive_event(handle).filter(|&fd| fd > 0).map(Self)
        }

        /// False if waiting failed.
        pub(super) fn wait(&self, millis: u16) -> bool {
            let mut watched = libc::pollfd {
                fd: self.0,
                events: libc::POLLIN,
                revents: 0,
            };
            // SAFETY: The pointer is to one `pollfd`.
            let ready = unsafe { libc::poll(&raw mut watched, 1, millis.into()) };
            ready == 0 || watched.revents == libc::POLLIN
        }
    }
}

#[cfg(windows)]
mod system {
    use std::ffi::c_void;
    use std::os::windows::io::{AsRawHandle, HandleOrNull, OwnedHandle, RawHandle};
    use std::ptr;

    use super::Api;

    const WAIT_FAILED: u32 = u32::MAX;

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn CreateEventW(
            attributes: *const c_void,
            manual_reset: i32,
            initial_state: i32,
            name: *const u16,
        ) -> HandleOrNull;
        fn WaitForSingleObject(handle: RawHandle, millis: u32) -> u32;
    }

    /// An event of our own, which must last until the channel is uninitialised.
    pub(super) struct Event(OwnedHandle);

    impl Event {
        pub(super) fn new(api: &Api, handle: u16) -> Option<Self> {
            // SAFETY: Both pointers may be null.
            let event = unsafe { CreateEventW(ptr::null(), 0, 0, ptr::null()) };
            let event = OwnedHandle::try_from(event).ok()?;
            api.set_receive_event(handle, event.as_raw_handle() as usize)
                .then_some(Self(event))
        }

        /// False if waiting failed.
        pub(super) fn wait(&self, millis: u16) -> bool {
            // SAFETY: The handle is open for as long as `self` lives.
            unsafe { WaitForSingleObject(self.0.as_raw_handle(), millis.into()) != WAIT_FAILED }
        }
    }
}
