//! The names and values that a user types.

#![no_main]

use canopen_commission::{Words, find_entry};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [drive, high, low, text @ ..] = bytes else {
        return;
    };
    let (description, text) = (
        &fuzz::DRIVES[usize::from(drive & 3)],
        String::from_utf8_lossy(text),
    );
    if *drive > 250 {
        return drop(find_entry(description, &text));
    }
    let place = usize::from(u16::from_be_bytes([*high, *low])) % description.entries().count();
    let words = Words::new(description, description.entries().nth(place).unwrap());
    match words.parse_unlimited(&text) {
        Ok(value) => drop((words.show(&value), words.check(&value))),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
