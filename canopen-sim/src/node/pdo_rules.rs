//! Which changes to a PDO a device refuses (CiA 301, 7.5.2.35 to 7.5.2.38).

use canopen_codegen::model::{Address, DataType, Remapping};
use canopen_runtime::{AbortCode, CanId, CobId, NmtState};

use super::Node;
use super::access::require;

impl Node {
    /// Whether the COB-ID at `address` is valid and a client could switch it off.
    fn must_be_switched_off(&self, address: Address) -> bool {
        let cob_id = self.dictionary.unsigned32(address.index, address.sub);
        let on = |cob_id: CobId| cob_id.is_enabled() && cob_id.can_id().raw() != 0;
        self.find_writable(address, None).is_ok() && cob_id.map(CobId::from_raw).is_some_and(on)
    }

    pub(super) fn check_cob_id(&self, address: Address, value: u32) -> Result<(), AbortCode> {
        let new = CobId::from_raw(value);
        let old = self.dictionary.unsigned32(address.index, address.sub);
        if !new.is_enabled() || old == Some(value) {
            return Ok(());
        }
        let moved = old.is_some_and(|old| CobId::from_raw(old).can_id() != new.can_id());
        let too_wide = !new.can_id().is_extended() && value & 0x1FFF_F800 != 0;
        let refused = too_wide
            || is_restricted(new.can_id())
            || (moved && self.must_be_switched_off(address));
        require(!refused, AbortCode::INVALID_VALUE)
    }

    pub(super) fn check_pdo_parameter(
        &self,
        address: Address,
        value: u32,
    ) -> Result<(), AbortCode> {
        let rules = &self.dictionary.description.communication.pdo;
        let transmit = address.index >= 0x1800;
        let valid = match address.sub {
            1 => {
                self.check_cob_id(address, value)?;
                !rules.no_rtr_bit_required || !CobId::from_raw(value).allows_remote()
            }
            2 => {
                let standard =
                    matches!(value, 0..=240 | 254 | 255) || transmit && matches!(value, 252 | 253);
                let types = rules.transmission_types.as_ref();
                standard && types.is_none_or(|types| types.contains(&(value as u8)))
            }
            // The inhibit time and the SYNC start value are fixed while the PDO exists.
            3 | 6 if transmit => {
                self.dictionary.unsigned32(address.index, address.sub) == Some(value)
                    || !self.must_be_switched_off(Address::new(address.index, 1))
                    || self.dictionary.unsigned32(address.index + 0x200, 0) == Some(0)
            }
            _ => true,
        };
        require(valid, AbortCode::INVALID_VALUE)
    }

    pub(super) fn check_pdo_mapping(&self, address: Address, value: u32) -> Result<(), AbortCode> {
        let rules = &self.dictionary.description.communication.pdo;
        match rules.remapping {
            Remapping::Fixed => return Err(AbortCode::UNSUPPORTED_ACCESS),
            Remapping::PreOperational => {
                require(self.nmt == NmtState::PreOperational, AbortCode::WRONG_STATE)?;
            }
            _ => {}
        }
        let on = self.must_be_switched_off(Address::new(address.index - 0x200, 1));
        require(!on, AbortCode::UNSUPPORTED_ACCESS)?;
        if address.sub != 0 {
            let in_use = self.dictionary.unsigned32(address.index, 0) != Some(0)
                && (self.find_writable(Address::new(address.index, 0), None)).is_ok();
            require(!in_use, AbortCode::UNSUPPORTED_ACCESS)?;
            return match value {
                0 => Ok(()),
                _ => self.check_field(address, value),
            };
        }
        let most = rules.max_entries.unwrap_or(64);
        require(value <= most.into(), AbortCode::PDO_TOO_LONG)?;
        let mut bits = 0;
        for sub in 1..=value as u8 {
            let mapping = self.dictionary.unsigned32(address.index, sub);
            let mapping = mapping.ok_or(AbortCode::PDO_TOO_LONG)?;
            self.check_field(Address::new(address.index, sub), mapping)?;
            bits += u32::from(rules.field(mapping).bits);
        }
        require(bits <= 64, AbortCode::PDO_TOO_LONG)
    }

    /// Checks one `mapping` for the mapping entry at `place`.
    fn check_field(&self, place: Address, mapping: u32) -> Result<(), AbortCode> {
        let description = &self.dictionary.description;
        let field = description.communication.pdo.field(mapping);
        let (data_type, mappable) = if field.is_padding() {
            let data_type = DataType::from_code(field.address.index);
            let data_type = data_type.ok_or(AbortCode::NO_OBJECT)?;
            let mut laid_out = description.layouts.iter().flat_map(|l| &l.fields);
            let known = description.dummy_usage.contains(&data_type)
                || laid_out.any(|other| other.address == field.address);
            (data_type, known)
        } else {
            let entry = description.entry(field.address);
            let entry = entry.ok_or(AbortCode::NO_OBJECT)?;
            match place.index {
                ..0x1800 => (entry.data_type, entry.mappable.in_rpdo()),
                _ => (entry.data_type, entry.mappable.in_tpdo()),
            }
        };
        let width = data_type.bits().unwrap_or(64);
        let granularity = description.communication.pdo.granularity.unwrap_or(1);
        let fits = match field.bits {
            0 => false,
            8 if data_type == DataType::Bool => true,
            bits => bits <= width && bits % granularity.clamp(1, 8) == 0,
        };
        // What a device is delivered with works, even where its description forgets to say so.
        let delivered = description.entry(place).and_then(|entry| entry.initial());
        let delivered = delivered.and_then(|value| value.as_integer()) == Some(mapping.into());
        require(mappable && fits || delivered, AbortCode::NOT_MAPPABLE)
    }
}

/// The identifiers that no configurable object may use (CiA 301, 7.3.5).
fn is_restricted(id: CanId) -> bool {
    matches!(
        id.as_standard(),
        Some(0..=0x7F | 0x101..=0x180 | 0x581..=0x5FF | 0x601..=0x67F | 0x6E0..=0x6FF | 0x701..)
    )
}
