//! Facts of the bus that both planning and sending go by.

/// The length of a frame with the most stuff bits that it can have, and the space after it
/// (ISO 11898-1).
pub const fn longest_bits(is_extended: bool, bytes: u32) -> u32 {
    let header = if is_extended { 54 } else { 34 };
    let stuffed = header + 8 * bytes;
    stuffed + (stuffed - 1) / 4 + 13
}

/// The restricted identifiers of CiA 301, 7.3.5, and those of SYNC, EMCY and TIME.
pub const fn is_reserved(id: u16) -> bool {
    matches!(
        id,
        0..=0x180 | 0x581..=0x5FF | 0x601..=0x67F | 0x6E0..=0x6FF | 0x701..
    )
}
