//! From the reset to the report: the program's result, and the most RAM that it used.

use core::hint::{black_box, spin_loop};
use core::ops::Range;
use core::panic::PanicInfo;

use crate::registers::Register;
use crate::uart::Uart;

const RAM: Range<usize> = 0x2000_0000..0x2002_0000;
/// Fills the free RAM at the start. The lowest word that differs at the end shows the peak.
const UNUSED: u32 = 0xC5C5_C5C5;
/// Room for the stack of `reset` itself.
const IN_USE: usize = 256;

const COPROCESSOR_ACCESS: Register = Register(0xE000_ED88);
const RESET_CONTROL: Register = Register(0xE000_ED0C);

unsafe extern "Rust" {
    safe fn program() -> Option<u32>;
    safe static STATICS_END: u8;
}

#[unsafe(link_section = ".vectors")]
#[used]
static VECTORS: [extern "C" fn() -> !; 3] = [reset, fault, fault];

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    // Turns the floating-point unit on.
    COPROCESSOR_ACCESS.write(0xF << 20);
    Uart::BUS.enable();
    Uart::LOG.enable();
    crate::start_clock();
    let stack = (&raw const STATICS_END).addr()..RAM.end;
    for word in (RAM.start..RAM.end - IN_USE).step_by(4) {
        Register(word).write(if stack.contains(&word) { UNUSED } else { 0 });
    }

    // Inlined, the program would have its stack before the RAM is filled.
    let Some(result) = black_box(program as fn() -> _)() else {
        exit(b"failed")
    };

    let words = stack.step_by(4);
    let unused = words.take_while(|&word| Register(word).read() == UNUSED);
    Uart::LOG.write(b"result ");
    Uart::LOG.write_number(result);
    Uart::LOG.write(b" RAM ");
    Uart::LOG.write_number((RAM.len() - 4 * unused.count()) as u32);
    exit(b"")
}

fn exit(message: &[u8]) -> ! {
    Uart::LOG.write(message);
    Uart::LOG.write(b"\n");
    // Asks for a reset, which QEMU's `-no-reboot` turns into an exit.
    RESET_CONTROL.write(0x05FA_0004);
    loop {
        spin_loop();
    }
}

extern "C" fn fault() -> ! {
    exit(b"hard fault")
}

#[panic_handler]
fn panic(_: &PanicInfo<'_>) -> ! {
    exit(b"panic")
}
