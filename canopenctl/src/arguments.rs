//! The values of options that several commands take.

use std::time::Duration;

use canopen_core::parse::{Dialect, Quantity, integer};
use canopen_runtime::LssAddress;

/// Parses a node id, in decimal or as `0x7F`.
pub fn node_id(text: &str) -> Result<u8, &'static str> {
    integer(text, Dialect::CommandLine)
        .filter(|id| (1..=127).contains(id))
        .ok_or("a node id is 1 to 127")
}

/// Parses a bit rate to bit/s. No CANopen bus is as slow as 1000 bit/s, so up to that it is kbit/s.
pub fn bit_rate(text: &str) -> Result<u32, &'static str> {
    canopen_codegen::commissioning::amounts::bit_rate(text)
}

/// Parses the four parts of an identity, with colons between them.
pub fn lss_address(text: &str) -> Result<LssAddress, &'static str> {
    let part = |part| integer(part, Dialect::CommandLine);
    let parts: Option<Vec<u32>> = text.split(':').map(part).collect();
    let parts = parts.and_then(|parts| <[u32; 4]>::try_from(parts).ok());
    parts
        .map(LssAddress::from)
        .ok_or("give the four numbers of 1018h, such as 0xFB:0x6350:0x10000:1001")
}

/// Parses a time in seconds.
pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = Quantity::parse(text).filter(|time| matches!(time.unit, "" | "s"));
    let seconds = time.map(|time| time.amount).filter(|&amount| amount > 0.0);
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("give a number of seconds above 0")
}

/// The letters and digits of a name, in lower case.
pub fn fold(name: &str) -> String {
    name.replace(|c: char| !c.is_alphanumeric(), "")
        .to_lowercase()
}

/// Parses a number above 0 that has no unit.
pub fn above_zero(text: &str) -> Result<f64, &'static str> {
    let bare = Quantity::parse(text).filter(|number| number.unit.is_empty());
    bare.map(|number| number.amount)
        .filter(|number| number.is_normal() && *number > 0.0)
        .ok_or("give a number above 0, without a unit")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_node_id_is_read_as_any_other_number() {
        for text in ["16", "016", "0x10", "0X10", "10h"] {
            assert_eq!(node_id(text), Ok(16), "{text}");
        }
        for text in ["0", "128", "-1", "0x", "ah", "1.0"] {
            assert!(node_id(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_time_in_another_unit_is_not_taken_for_seconds() {
        assert_eq!(seconds("0.5s"), Ok(Duration::from_millis(500)));
        assert!(seconds("500ms").is_err());
    }
}
