//! Switches that keep code out of a program that has no use for it.
//!
//! Each is turned on, for good, by the only call through which its feature can come into use.
//! Where that call is not linked, the optimiser sees a constant and drops what depends on it.
//! A switch that is on decides nothing: the settings and the description do.

use core::sync::atomic::{AtomicBool, Ordering};

macro_rules! switches {
    ($($flag:ident $is_on:ident $turn_on:ident;)*) => {$(
        static $flag: AtomicBool = AtomicBool::new(false);

        #[inline(always)]
        pub fn $is_on() -> bool {
            $flag.load(Ordering::Relaxed)
        }

        pub fn $turn_on() {
            $flag.store(true, Ordering::Relaxed);
        }
    )*};
}

switches! {
    ENDLESS endless use_endless;
    VL vl use_vl;
    BRAKE brake use_brake;
    BLOCKS blocks use_blocks;
    SYNC sync use_sync;
    RAMPS ramps use_ramps;
    FAULT_RESET fault_reset use_fault_reset;
    FACTOR_GROUP factor_group use_factor_group;
    MOTORS motors use_motors;
    INTERLOCKS interlocks use_interlocks;
    OWN_ENTRIES own_entries use_own_entries;
}

/// Awaits `$future` if the switch is on, and else gives a default. A plain `await` would link its
/// code even where it is never reached.
macro_rules! if_linked {
    ($switch:ident, $future:expr) => {{
        let mut future = core::pin::pin!($future);
        core::future::poll_fn(|context| match $crate::linked::$switch() {
            true => future.as_mut().poll(context),
            false => core::task::Poll::Ready(Ok(Default::default())),
        })
        .await
    }};
}
pub(crate) use if_linked;
