//! Why an SDO transfer was aborted.

use core::fmt;

/// An SDO abort code (CiA 301, 7.2.4.3.17). Prints in words, followed by the number.
///
/// ```
/// use canopen_runtime::AbortCode;
///
/// assert_eq!(AbortCode(0x0601_0002).to_string(), "the object is read-only (06010002h)");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct AbortCode(pub u32);

macro_rules! abort_codes {
    ($($name:ident = $code:literal, $meaning:literal;)*) => {
        impl AbortCode {
            $(
                #[doc = concat!("`", stringify!($code), "`: ", $meaning, ".")]
                pub const $name: Self = Self($code);
            )*

            /// What the code means, if the standard defines it.
            pub const fn meaning(self) -> Option<&'static str> {
                match self.0 {
                    $($code => Some($meaning),)*
                    _ => None,
                }
            }
        }
    };
}

abort_codes! {
    TOGGLE = 0x0503_0000, "the toggle bit did not alternate";
    TIMEOUT = 0x0504_0000, "the transfer timed out";
    UNKNOWN_COMMAND = 0x0504_0001, "the command is unknown or not valid here";
    BLOCK_SIZE = 0x0504_0002, "the block size is not valid";
    SEQUENCE_NUMBER = 0x0504_0003, "the sequence number is not valid";
    CRC = 0x0504_0004, "the checksum does not match";
    OUT_OF_MEMORY = 0x0504_0005, "out of memory";
    UNSUPPORTED_ACCESS = 0x0601_0000, "the object does not allow this access";
    WRITE_ONLY = 0x0601_0001, "the object is write-only";
    READ_ONLY = 0x0601_0002, "the object is read-only";
    NO_OBJECT = 0x0602_0000, "the object does not exist";
    NOT_MAPPABLE = 0x0604_0041, "the object cannot be mapped to the PDO";
    PDO_TOO_LONG = 0x0604_0042, "the mapped objects would not fit the PDO";
    INCOMPATIBLE_PARAMETER = 0x0604_0043, "the value conflicts with another parameter";
    INCOMPATIBLE_INTERNAL = 0x0604_0047, "the value conflicts with something inside the device";
    HARDWARE = 0x0606_0000, "a hardware fault prevented the access";
    WRONG_LENGTH = 0x0607_0010, "the data's length does not match the object's type";
    TOO_LONG = 0x0607_0012, "the data is too long for the object's type";
    TOO_SHORT = 0x0607_0013, "the data is too short for the object's type";
    NO_SUB_INDEX = 0x0609_0011, "the sub-index does not exist";
    INVALID_VALUE = 0x0609_0030, "the value is not valid for this object";
    VALUE_TOO_HIGH = 0x0609_0031, "the value is too high";
    VALUE_TOO_LOW = 0x0609_0032, "the value is too low";
    MAX_BELOW_MIN = 0x0609_0036, "the maximum is below the minimum";
    NO_RESOURCE = 0x060A_0023, "no SDO connection is available";
    GENERAL = 0x0800_0000, "general error";
    NOT_STORED = 0x0800_0020, "the device cannot accept or store the data";
    LOCAL_CONTROL = 0x0800_0021, "the device cannot accept the data while under local control";
    WRONG_STATE = 0x0800_0022, "the device cannot accept the data in its present state";
    NO_DICTIONARY = 0x0800_0023, "the device has no object dictionary";
    NO_DATA = 0x0800_0024, "no data is available";
}

impl fmt::Display for AbortCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let meaning = self.meaning().unwrap_or("a code of the vendor's own");
        write!(f, "{meaning} ({:08X}h)", self.0)
    }
}

impl fmt::Debug for AbortCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
