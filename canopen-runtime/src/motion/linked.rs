//! Switches that keep code out of a program that has no use for it.
//!
//! Each is turned on, for good, by the only call through which its feature can come to an axis.
//! Where that call is not linked, the optimiser sees a constant and drops what depends on it.
//! A switch that is on decides nothing: the axis's own settings and description do.

use core::sync::atomic::{AtomicBool, Ordering};

use crate::cia402::Mode;
use crate::typed::Device;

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
}

/// Awaits `$future` if the switch is on, and else gives a default. A plain `await` would link its
/// code even where it is never reached.
macro_rules! if_linked {
    ($switch:ident, $future:expr) => {{
        let mut future = core::pin::pin!($future);
        core::future::poll_fn(|context| match $crate::motion::linked::$switch() {
            true => future.as_mut().poll(context),
            false => core::task::Poll::Ready(Ok(Default::default())),
        })
        .await
    }};
}
pub(super) use if_linked;

/// Whether an axis of `D` may have vl, and a brake. Without bindings, only the node tells.
const fn needs<D: Device>() -> (bool, bool) {
    let mut axes = D::INFO.axes;
    let (mut vl, mut brake) = (axes.is_empty(), axes.is_empty());
    while let [axis, later @ ..] = axes {
        let mut modes = axis.modes;
        while let [mode, others @ ..] = modes {
            vl |= matches!(mode, Mode::Velocity);
            modes = others;
        }
        brake |= axis.brake_closed.is_some();
        axes = later;
    }
    (vl, brake)
}

/// Turns on what an axis of `D` may need.
pub fn use_device<D: Device>() {
    if const { needs::<D>().0 } {
        use_vl();
    }
    if const { needs::<D>().1 } {
        use_brake();
    }
}
