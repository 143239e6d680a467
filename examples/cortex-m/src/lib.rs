//! QEMU's board mps2-an386, a Cortex-M4. On a real board, a HAL and `cortex-m-rt` do all this.

#![no_std]

mod can;
mod registers;
mod start;
mod uart;

use core::time::Duration;

pub use can::SerialCan;
use canopen_runtime::Instant;
use registers::Register;

/// The timer counts down at 25 MHz.
const TIMER_CONTROL: Register = Register(0x4000_0000);
const TIMER_VALUE: Register = Register(0x4000_0004);
const TIMER_RELOAD: Register = Register(0x4000_0008);

fn start_clock() {
    TIMER_RELOAD.write(u32::MAX);
    TIMER_VALUE.write(u32::MAX);
    TIMER_CONTROL.write(1);
}

/// The time since the reset. It wraps after 171 s, which real firmware must not let happen.
pub fn now() -> Instant {
    Instant::from_start(Duration::from_micros((!TIMER_VALUE.read() / 25).into()))
}

/// Makes `$body` the program, on a host with room for `$nodes` nodes and `$pdos` PDOs.
/// It gives a number to report, or `None` if it failed.
#[macro_export]
macro_rules! program {
    (nodes: $nodes:literal, pdos: $pdos:literal, async |$network:ident| $body:block) => {
        #[unsafe(no_mangle)]
        fn program() -> Option<u32> {
            use canopen_runtime::host::PolledHost;

            let can = $crate::SerialCan::open();
            let host = PolledHost::<_, _, $nodes, $pdos>::new(can, $crate::now);
            let $network = host.network();
            host.block_on(async $body)
        }
    };
}
