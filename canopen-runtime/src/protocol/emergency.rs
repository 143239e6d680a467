//! Emergency messages.

/// What a node sends when an error comes or goes (CiA 301, 7.2.7).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Emergency {
    /// The error code; 0 says that an error has gone.
    pub code: u16,
    /// The error register, 1001h.
    pub register: u8,
    /// Five bytes that the vendor defines.
    pub vendor: [u8; 5],
}

impl Emergency {
    /// The emergency in a frame's data, which must hold at least the code. Bytes that a device
    /// leaves out read as zero.
    pub fn from_bytes(data: &[u8]) -> Option<Self> {
        let mut bytes = [0; 8];
        bytes.get_mut(..data.len())?.copy_from_slice(data);
        let [low, high, register, vendor @ ..] = bytes;
        (data.len() >= 2).then_some(Self {
            code: u16::from_le_bytes([low, high]),
            register,
            vendor,
        })
    }

    /// The frame's data.
    pub const fn to_bytes(self) -> [u8; 8] {
        let ([low, high], [a, b, c, d, e]) = (self.code.to_le_bytes(), self.vendor);
        [low, high, self.register, a, b, c, d, e]
    }

    /// Whether this says that an error has gone.
    pub const fn is_reset(self) -> bool {
        self.code == 0
    }
}
