//! What sets one device apart from others of its description.

use canopen_codegen::model::{Address, Axis, Description};

/// One device as it is installed.
pub(crate) struct Fitting {
    /// In kbit/s, where known.
    pub bit_rate: Option<u32>,
    pub axes: Vec<Axis>,
    /// Values in place of the description's.
    pub built_in: Vec<(Address, i128)>,
    /// Values for entries that the description gives no default.
    pub suggested: Vec<(Address, i128)>,
    /// Writes that its drives take, though the description does not tell that they do.
    pub accepted: Vec<(Address, Vec<u8>)>,
}

impl Fitting {
    pub fn as_delivered(description: &Description) -> Self {
        Self {
            bit_rate: description.commissioning.bit_rate,
            axes: description.axes(),
            built_in: Vec::new(),
            suggested: Vec::new(),
            accepted: Vec::new(),
        }
    }
}
