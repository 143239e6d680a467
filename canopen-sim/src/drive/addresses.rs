//! Where an axis has the objects that the standard places at the first axis's indices.

use canopen_codegen::model::{Address, Axis, Description, ObjectKind};

use super::Drive;

/// The record whose first entry takes the points of ip.
pub(super) const INTERPOLATION_DATA: u16 = 0x60C1;

fn is_variable(description: &Description, index: u16) -> bool {
    let object = description.objects.get(&index);
    object.is_none_or(|object| object.kind == ObjectKind::Variable)
}

/// The address that `axis` has for the standard's `index:sub`.
pub(super) fn own_address(axis: &Axis, description: &Description, index: u16, sub: u8) -> Address {
    if let Some(point) = axis
        .drive
        .interpolation_point
        .filter(|_| index == INTERPOLATION_DATA)
    {
        return point;
    }
    let index = index + axis.offset;
    match axis.motor {
        Some(motor) if sub == 0 && !is_variable(description, index) => Address::new(index, motor),
        _ => Address::new(index, sub),
    }
}

impl Drive {
    /// Whether the object at `index` is in this axis's part of the profile area.
    pub fn owns(&self, index: u16) -> bool {
        self.standard_index(index).is_some()
    }

    /// The index that the first axis has for this axis's object at `index`.
    pub(super) fn standard_index(&self, index: u16) -> Option<u16> {
        let index = index.checked_sub(self.axis.offset)?;
        matches!(index, 0x6000..0x6800).then_some(index)
    }

    /// The standard's index of the variable that this axis has at `address`.
    pub(super) fn standard_variable(&self, address: Address) -> Option<u16> {
        let index = self.standard_index(address.index)?;
        let sub = match is_variable(&self.description, address.index) {
            true => 0,
            false => self.axis.motor?,
        };
        (address.sub == sub).then_some(index)
    }
}
