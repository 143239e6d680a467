//! The checksum of a block transfer.

/// x^16 + x^12 + x^5 + 1
const POLYNOMIAL: u16 = 0x1021;

/// The CRC of CiA 301, also known as CRC-16/XMODEM. It needs no table in flash.
pub(super) fn checksum(data: &[u8]) -> u16 {
    let shift = |crc: u16, _| (crc << 1) ^ ((crc >> 15) * POLYNOMIAL);
    let add = |crc: u16, &byte: &u8| (0..8).fold(crc ^ (u16::from(byte) << 8), shift);
    data.iter().fold(0, add)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn the_checksum_is_xmodems(data: std::vec::Vec<u8>) {
            let reference = ::crc::Crc::<u16>::new(&::crc::CRC_16_XMODEM);
            prop_assert_eq!(super::checksum(&data), reference.checksum(&data));
        }
    }
}
