//! Hex digits as the text formats for frames write them: no sign, prefix or space.

/// The value of one to eight digits.
pub(super) fn number(digits: &[u8]) -> Option<u32> {
    if !(1..=8).contains(&digits.len()) {
        return None;
    }
    digits.iter().try_fold(0, |value, &digit| {
        Some(value << 4 | char::from(digit).to_digit(16)?)
    })
}

/// Up to eight bytes of two digits each.
pub(super) fn bytes<'a>(pairs: impl Iterator<Item = &'a [u8]>) -> Option<heapless::Vec<u8, 8>> {
    let mut bytes = heapless::Vec::new();
    for pair in pairs {
        let byte = number(pair).filter(|_| pair.len() == 2)?;
        bytes.push(byte as u8).ok()?;
    }
    Some(bytes)
}
