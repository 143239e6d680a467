//! The order of the fields in a PDO mapping entry, which some devices reverse.

use super::{LayoutField, PdoRules};

impl PdoRules {
    fn order(&self) -> canopen_core::PdoRules {
        canopen_core::PdoRules::STANDARD.with_mapping_reversed(self.mapping_reversed)
    }

    /// The field that the value of one of this device's mapping entries stands for.
    pub fn field(&self, raw: u32) -> LayoutField {
        LayoutField::from_mapping(self.order().decode_mapping(raw))
    }

    /// The value that maps `field` on this device.
    pub fn mapping(&self, field: LayoutField) -> u32 {
        self.order().encode_mapping(field.mapping())
    }
}
