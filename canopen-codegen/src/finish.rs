//! What follows from the entries, whichever reader they came from.

use crate::{
    Diagnostic,
    input::Reading,
    model::{
        Access, Address, DataType, Description, Mappable, PdoDirection, Remapping, StandardType,
        Value,
    },
};

/// The distance between the objects of two logical devices, and how many there can be.
const DEVICE_STRIDE: u16 = 0x800;
const DEVICES: u16 = 8;

fn default_u32(description: &Description, index: u16, sub: u8) -> Option<u32> {
    let value = description.entry(Address::new(index, sub))?.initial();
    value.and_then(Value::as_integer)?.try_into().ok()
}

/// The profile that logical device `n` states for itself in 67FFh, 6FFFh and so on.
pub(crate) fn logical_profile(description: &Description, n: u16) -> Option<u16> {
    let device_type = default_u32(description, 0x67FF + n * DEVICE_STRIDE, 0)?;
    Some(device_type as u16).filter(|&profile| profile != 0)
}

/// Whether the object at `index` is one whole number of this width.
fn has_integer(description: &Description, index: u16, bits: u8) -> bool {
    let object = description.objects.get(&index);
    matches!(
        object.map(|object| object.entries.as_slice()),
        Some([entry]) if entry.data_type.is_integer() && entry.data_type.bits() == Some(bits)
    )
}

/// Whether the device has the words, the mode and a target of CiA 402, each with its width. No
/// other profile has them all.
fn has_drive_objects(description: &Description) -> bool {
    let has = |index, bits| has_integer(description, index, bits);
    has(0x6040, 16) && has(0x6041, 16) && has(0x6060, 8) && (has(0x607A, 32) || has(0x60FF, 32))
}

/// Whether the device names no profile, and is a drive with only a velocity or a torque for a
/// target, such as an inverter. One with a single mode need not have 6060h.
pub(crate) fn is_unlisted_inverter(description: &Description) -> bool {
    let has = |index, bits| has_integer(description, index, bits);
    let has_velocities = has(0x6042, 16) && (has(0x6043, 16) || has(0x6044, 16));
    let has_target = has(0x6060, 8) && (has(0x6042, 16) || has(0x6071, 16));
    let has_words = has(0x6040, 16) && has(0x6041, 16);
    has_words && (has_velocities || has_target) && listed_profile(description).is_none()
}

/// The profile that 1000h names. In a module of several devices that is the first one's; where
/// it names none, 67FFh does (CiA 301, 7.5.2.1). Many drives' files leave 1000h empty, and are
/// known by their objects.
pub(crate) fn listed_profile(description: &Description) -> Option<u16> {
    let device_type = default_u32(description, 0x1000, 0).unwrap_or(0);
    let named = match device_type as u16 {
        0 | 0xFFFF if device_type >> 16 == 0xFFFF => logical_profile(description, 0),
        0 | 0xFFFF => None,
        profile => Some(profile),
    };
    named.or(has_drive_objects(description).then_some(402))
}

/// Takes the profile from 1000h, unless one is stated.
pub(crate) fn settle_profile(description: &mut Description) {
    description.profile = description.profile.or(listed_profile(description));
}

/// Makes an [inverter](is_unlisted_inverter) a CiA 402 drive. This comes after
/// [`assign_standard_types`], since programs have its words as plain numbers.
pub(crate) fn settle_inverter(description: &mut Description) {
    if description.profile.is_none() && is_unlisted_inverter(description) {
        description.profile = Some(402);
    }
}

/// Holds the identity that a vendor's file states against its 1018h. A part is known when
/// all that state it agree, and it is not 0.
pub(crate) fn settle_identity(description: &mut Description, reading: &mut Reading) {
    let mut identity = description.identity;
    let parts = [
        (1, "vendor id", &mut identity.vendor_id),
        (2, "product code", &mut identity.product_code),
        (3, "revision", &mut identity.revision),
    ];
    for (sub, name, part) in parts {
        let address = Address::new(0x1018, sub);
        *part = match (*part, default_u32(description, 0x1018, sub)) {
            (Some(declared), Some(listed)) if declared != listed => {
                // A 0 is a placeholder, not a contradiction worth a warning.
                if declared != 0 && listed != 0 {
                    let message = format!(
                        "the {name} is {listed:#X} in {address} but {declared:#X} in the device \
                         information; it is not checked at connect"
                    );
                    reading.report(address, Diagnostic::warning("identity-mismatch", message));
                }
                None
            }
            (declared, listed) => declared.or(listed).filter(|&part| part != 0),
        };
    }
    description.identity = identity;
}

/// Makes mappable what the file's own mappings name, where it does not say otherwise.
pub(crate) fn settle_mappable(description: &mut Description, reading: &mut Reading) {
    let mut mapped = description.mapped(PdoDirection::Rpdo);
    mapped.extend(description.mapped(PdoDirection::Tpdo));
    for address in std::mem::take(&mut reading.mapping_unstated) {
        if let Some(entry) = description.entry_mut(address)
            && mapped.contains(&address)
        {
            entry.mappable = Mappable::from_access(entry.access);
            reading.inferred.insert(address);
        }
    }
}

/// Holds what a vendor's file says of its PDOs against its mapping objects.
pub(crate) fn settle_pdo_rules(description: &mut Description, reading: &mut Reading) {
    // Editors differ in whose input `readWriteInput` is. A stated direction leaves no doubt.
    let turned = description.entries().filter_map(|entry| {
        let access = entry.access.agreeing_with(entry.mappable);
        (access != entry.access).then_some((entry.address, access))
    });
    let turned: Vec<_> = turned.collect();
    let mut writable = false;
    for (direction, other_way) in [
        (PdoDirection::Rpdo, Access::Rwr),
        (PdoDirection::Tpdo, Access::Rww),
    ] {
        writable |= (description.mapping_objects(direction))
            .flat_map(|mapping| &mapping.entries)
            .any(|entry| entry.access.is_writable());
        // `rwr` and `rww` name the usual direction; a device that maps one the other way can.
        for address in description.mapped(direction) {
            if let Some(entry) = description.entry_mut(address)
                && entry.access == other_way
                && entry.mappable != Mappable::No
            {
                entry.mappable = Mappable::Both;
            }
        }
    }
    for (address, access) in turned {
        if let Some(entry) = description.entry_mut(address) {
            entry.access = access;
            reading.inferred.insert(address);
        }
    }
    // Granularity 0 says that no mapping can change, and many files say so wrongly.
    let rules = &mut description.communication.pdo;
    if rules.granularity.take_if(|bits| *bits == 0).is_some() && !writable {
        rules.remapping = Remapping::Fixed;
    }
}

/// Gives the words and modes of every CiA 402 axis the runtime's types, where widths agree.
pub(crate) fn assign_standard_types(description: &mut Description) {
    let is_module = default_u32(description, 0x1000, 0).is_some_and(|word| word >> 16 == 0xFFFF);
    for n in 0..DEVICES {
        let own = logical_profile(description, n).filter(|_| is_module && n > 0);
        if own.or(description.profile) != Some(402) {
            continue;
        }
        for (index, bits, standard) in [
            (0x6040, 16, StandardType::Controlword),
            (0x6041, 16, StandardType::Statusword),
            (0x6060, 8, StandardType::Mode),
            (0x6061, 8, StandardType::Mode),
        ] {
            let object = description.objects.get_mut(&(index + n * DEVICE_STRIDE));
            if let Some([entry]) = object.map(|object| object.entries.as_mut_slice())
                && entry.address.sub == 0
                && entry.data_type.is_integer()
                && entry.data_type.bits() == Some(bits)
            {
                entry.standard_type = Some(standard);
            }
        }
    }
}

/// 1000h has the same type in every device, so it shows up a tool that numbers types wrongly.
pub(crate) fn check_device_type(description: &Description, reading: &mut Reading) {
    let address = Address::new(0x1000, 0);
    let declared = description.entry(address).map(|entry| entry.data_type);
    if let Some(other) = declared.filter(|&declared| declared != DataType::U32) {
        let message = format!("the device type in {address} is {other}, but CiA 301 makes it u32");
        let found = Diagnostic::warning("suspect-types", message)
            .with_help("types are read as stated; hold the others against the device's manual");
        reading.report(address, found);
    }
}

/// Warns of each mapping that names entries but counts none, unless a DCF switched it off.
pub(crate) fn check_disabled_pdos(description: &Description, reading: &mut Reading) {
    let directions = [PdoDirection::Rpdo, PdoDirection::Tpdo].into_iter();
    for mapping in directions.flat_map(|direction| description.mapping_objects(direction)) {
        let index = mapping.index;
        if let Some(count) = mapping.entry(0)
            && count.configured.is_none()
            && count.default == Some(Value::Integer(0))
            && default_u32(description, index, 1).is_some_and(|word| word != 0)
            && description.named_fields(mapping).next().is_some()
        {
            let message = format!("the mapping in {index:04X}h names entries, but its count is 0");
            let found = Diagnostic::warning("disabled-pdo", message)
                .with_help("it is switched off and gets no struct; derive a layout to use it");
            reading.report(count.address, found);
        }
    }
}

/// Warns of each default mapping that no struct can be made for.
pub(crate) fn check_default_pdos(description: &Description, reading: &mut Reading) {
    for fault in description.default_mappings().filter_map(Result::err) {
        let message = format!(
            "the default mapping of {} is unusable: {}",
            fault.pdo, fault.reason
        );
        let found = Diagnostic::warning("unusable-pdo", message)
            .with_help("it gets no struct; derive a layout, or correct the mapping in YAML");
        reading.report(fault.address, found);
    }
}

/// Warns of each length in a default PDO that is read without its bit 7.
pub(crate) fn check_signed_lengths(description: &Description, reading: &mut Reading) {
    let rules = &description.communication.pdo;
    for pdo in description.default_pdos() {
        let index = pdo.direction.first_mapping() + pdo.number - 1;
        for (sub, field) in (1..).zip(pdo.fields) {
            if default_u32(description, index, sub) != Some(rules.mapping(field)) {
                let place = Address::new(index, sub);
                let message = format!(
                    "the length in {place} has bit 7 set, which is taken for \"signed\"; it maps \
                     {} bits of {}",
                    field.bits, field.address
                );
                reading.report(place, Diagnostic::warning("signed-length", message));
            }
        }
    }
}
