//! The value in the bytes of an SDO transfer, whether its type is known when the program is
//! compiled or when it runs.

/// The most that an expedited transfer carries, and the size that devices pad short values to.
const EXPEDITED: usize = 4;

/// The bits of a value of `size` bytes, widened to 64; `None` if `bytes` hold no such value.
///
/// A short value may be padded to four bytes with zeros or with its sign. Other upper bytes mean
/// that the entry is wider than described.
#[inline]
pub fn scalar(bytes: &[u8], size: usize, signed: bool) -> Option<u64> {
    if bytes.len() < size || bytes.len() > size.max(EXPEDITED) {
        return None;
    }
    let (sent, bits) = (little_endian(bytes), size.min(8) as u8 * 8);
    let value = extend(sent, bits, signed);
    let sent_bits = bytes.len().min(8) as u8 * 8;
    (sent == low_bits(sent, bits) || sent == low_bits(value, sent_bits)).then_some(value)
}

/// The part of an expedited transfer of unstated size that is a value of `size` bytes. The rest
/// is undefined.
#[inline]
pub fn unsized_value(bytes: &[u8], size: Option<usize>) -> &[u8] {
    size.and_then(|size| bytes.get(..size)).unwrap_or(bytes)
}

/// A VISIBLE_STRING ends at its first NUL, since devices pad it to a fixed length.
#[inline]
pub fn until_nul(bytes: &[u8]) -> &[u8] {
    bytes.split(|&byte| byte == 0).next().unwrap_or(bytes)
}

/// The bytes of a UNICODE_STRING up to its first NUL, if they are valid UTF-16.
pub fn utf16(bytes: &[u8]) -> Option<&[u8]> {
    let length = code_units(bytes).position(|unit| unit == 0);
    let text = unsized_value(bytes, length.map(|units| units * 2));
    let is_valid = char::decode_utf16(code_units(text)).all(|c| c.is_ok());
    (is_valid && text.len().is_multiple_of(2)).then_some(text)
}

/// The characters in what [`utf16`] gives.
pub fn utf16_chars(text: &[u8]) -> impl Iterator<Item = char> + '_ {
    char::decode_utf16(code_units(text)).flatten()
}

fn code_units(bytes: &[u8]) -> impl Iterator<Item = u16> + '_ {
    bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes)
}

/// The low `bits` bits of `wire`, widened to 64 with their sign or with zeros.
#[inline(always)]
pub const fn extend(wire: u64, bits: u8, signed: bool) -> u64 {
    if signed && bits > 0 && bits < 64 {
        let spare = 64 - bits;
        (((wire << spare) as i64) >> spare) as u64
    } else {
        low_bits(wire, bits)
    }
}

/// The low `bits` bits of `wire`.
#[inline(always)]
pub const fn low_bits(wire: u64, bits: u8) -> u64 {
    if bits >= 64 {
        wire
    } else {
        wire & ((1 << bits) - 1)
    }
}

/// The first eight of `bytes` as a number.
#[inline(always)]
pub fn little_endian(bytes: &[u8]) -> u64 {
    let mut word = [0; 8];
    let len = bytes.len().min(word.len());
    word[..len].copy_from_slice(&bytes[..len]);
    u64::from_le_bytes(word)
}
