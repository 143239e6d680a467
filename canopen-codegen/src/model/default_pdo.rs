//! The PDOs that a device starts with.

use std::collections::BTreeSet;

use super::{Address, Description, Entry, LayoutField, Mappable, Object, PdoDirection};

/// A PDO whose mapping, as the description gives it, can be packed and unpacked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DefaultPdo {
    /// Its number, counted from 1.
    pub number: u16,
    /// Who sends it.
    pub direction: PdoDirection,
    /// Its fields, at most 64 bits. Each is padding, or an entry at least as wide as the field.
    pub fields: Vec<LayoutField>,
}

/// Why a default mapping gives no [`DefaultPdo`].
pub(crate) struct UnusablePdo {
    /// Such as `TPDO 2`.
    pub pdo: String,
    /// The entry of the mapping object that is at fault.
    pub address: Address,
    pub reason: String,
}

impl PdoDirection {
    /// The index of the mapping object of PDO 1.
    pub(crate) const fn first_mapping(self) -> u16 {
        match self {
            Self::Rpdo => 0x1600,
            Self::Tpdo => 0x1A00,
        }
    }
}

impl Description {
    pub(crate) fn mapping_objects(&self, direction: PdoDirection) -> impl Iterator<Item = &Object> {
        let first = direction.first_mapping();
        self.objects.range(first..first + 0x200).map(|(_, it)| it)
    }

    /// The fields other than padding that `mapping` starts with, whatever its count says.
    pub(crate) fn named_fields(&self, mapping: &Object) -> impl Iterator<Item = LayoutField> {
        let entries = mapping.entries.iter();
        let words = entries.filter_map(|entry| u32::try_from(entry.initial()?.as_integer()?).ok());
        let fields = words.map(|word| self.communication.pdo.field(word));
        fields.filter(|field| !field.is_padding())
    }

    /// The entries that the mapping objects of one direction start with, in use or not.
    pub(crate) fn mapped(&self, direction: PdoDirection) -> BTreeSet<Address> {
        let mappings = self.mapping_objects(direction);
        let fields = mappings.flat_map(|mapping| self.named_fields(mapping));
        fields.map(|field| field.address).collect()
    }

    /// The usable PDOs that the mapping objects start with, RPDOs first. In a DCF these are
    /// the configured ones. A mapping whose count is 0 is switched off and gives none.
    pub fn default_pdos(&self) -> Vec<DefaultPdo> {
        self.default_mappings().filter_map(Result::ok).collect()
    }

    pub(crate) fn default_mappings(&self) -> impl Iterator<Item = Result<DefaultPdo, UnusablePdo>> {
        let kinds = [(PdoDirection::Rpdo, "RPDO"), (PdoDirection::Tpdo, "TPDO")];
        kinds.into_iter().flat_map(move |(direction, kind)| {
            self.mapping_objects(direction).filter_map(move |mapping| {
                let index = mapping.index;
                let number = index - direction.first_mapping() + 1;
                match self.mapped_fields(mapping, direction) {
                    Ok(fields) if fields.iter().all(|field| field.is_padding()) => None,
                    Ok(fields) => Some(Ok(DefaultPdo {
                        number,
                        direction,
                        fields,
                    })),
                    Err((sub, reason)) => Some(Err(UnusablePdo {
                        pdo: format!("{kind} {number}"),
                        address: Address::new(index, sub),
                        reason,
                    })),
                }
            })
        })
    }

    fn mapped_fields(
        &self,
        mapping: &Object,
        direction: PdoDirection,
    ) -> Result<Vec<LayoutField>, (u8, String)> {
        let value = |sub| mapping.entry(sub).and_then(Entry::initial)?.as_integer();
        let filled = |sub| value(sub).filter(|&word| word != 0);
        let first_filled = (1..=64).find(|&sub| filled(sub).is_some());
        let count = match (value(0), first_filled) {
            // 254 and 255 mark a multiplexed PDO, which has no fixed layout.
            (_, None) | (Some(0 | 254 | 255), _) => return Ok(Vec::new()),
            (Some(count @ 1..=64), _) => count as u8,
            (Some(count), _) => return Err((0, format!("it counts {count} entries"))),
            (None, Some(sub)) => return Err((sub, "its count is not stated".into())),
        };
        // Vendors give the room for entries as the count, and leave the unused ones 0.
        let last = (1..=count).rfind(|&sub| value(sub) != Some(0)).unwrap_or(0);
        let mut fields = Vec::new();
        for sub in 1..=last {
            let word = filled(sub).and_then(|word| u32::try_from(word).ok());
            let word = word.ok_or_else(|| (0, format!("entry {sub} of {count} is empty")))?;
            let field = self.communication.pdo.field(word);
            self.check_field(field, direction)
                .map_err(|reason| (sub, reason))?;
            fields.push(field);
        }
        match fields.iter().map(|field| u32::from(field.bits)).sum() {
            0..=64 => Ok(fields),
            bits => Err((0, format!("it has {bits} bits, and a frame holds 64"))),
        }
    }

    pub(crate) fn check_field(
        &self,
        field: LayoutField,
        direction: PdoDirection,
    ) -> Result<(), String> {
        let LayoutField { address, bits } = field;
        if bits == 0 {
            return Err(format!("it maps no bits of {address}"));
        }
        if field.is_padding() {
            return Ok(());
        }
        let Some(entry) = self.entry(address) else {
            return Err(format!("{address} does not exist"));
        };
        let data_type = entry.data_type;
        let Some(size) = data_type.size() else {
            return Err(format!(
                "{address} is of type {data_type}, which has no fixed size"
            ));
        };
        let width = size * 8;
        if usize::from(bits) > width || (data_type.is_real() && usize::from(bits) != width) {
            return Err(format!(
                "it maps {bits} bits of {address}, which is of type {data_type}"
            ));
        }
        match direction {
            _ if entry.mappable == Mappable::No => Err(format!("{address} is not mappable")),
            PdoDirection::Rpdo if !entry.mappable.in_rpdo() => Err(format!(
                "{address} is {} and can only be in a TPDO",
                entry.access
            )),
            PdoDirection::Tpdo if !entry.mappable.in_tpdo() => Err(format!(
                "{address} is {} and can only be in an RPDO",
                entry.access
            )),
            _ => Ok(()),
        }
    }
}
