//! Reading and writing the board's memory by address.

/// The address of a register, or of a word of RAM before or after the program runs.
#[derive(Clone, Copy)]
pub struct Register(pub usize);

impl Register {
    pub fn read(self) -> u32 {
        // SAFETY: this crate names only aligned addresses that the board has.
        unsafe { (self.0 as *const u32).read_volatile() }
    }

    pub fn write(self, value: u32) {
        // SAFETY: as above, and no Rust value lives there.
        unsafe { (self.0 as *mut u32).write_volatile(value) }
    }
}
