//! Values that CiA 301 has a device refuse. Found only at their write, they would leave a PDO or
//! the emergencies switched off.

use canopen_codegen::commissioning::restore::order::{RestoreStep, Values, is_pdo_cob_id, pdo_of};
use canopen_codegen::commissioning::settings::{count_of, is_mapping};
use canopen_codegen::model::{Address, DataType, Description, LayoutField, Mappable, Value};
use canopen_runtime::{CobId, Node};

use crate::{Error, read_value};

/// A node, and the values that it is to have.
pub(super) struct Outcome<'a> {
    pub node: &'a Node,
    pub description: &'a Description,
    pub wanted: &'a Values,
}

impl Outcome<'_> {
    /// Why the node would refuse `step`.
    pub(super) fn fault(&self, step: &RestoreStep) -> Result<Option<String>, Error> {
        let at = step.address;
        let value = step.new.as_integer().and_then(|n| u32::try_from(n).ok());
        let Some(value) = value.filter(|_| !step.interim) else {
            return Ok(None);
        };
        Ok(match (pdo_of(at.index), at.sub) {
            _ if is_pdo_cob_id(at) || at.index == 0x1014 => cob_id_fault(value),
            (Some(pdo), 2) if pdo == at.index && (241..=251).contains(&value) => {
                Some(format!("transmission type {value} is reserved"))
            }
            // 254 and 255 mark a multiplexed PDO.
            (Some(pdo), 0) if pdo != at.index && value < 254 => {
                self.mapping_fault(at.index, value as u8)?
            }
            (None, 0) => self.list_fault(at.index, value),
            _ => None,
        })
    }

    /// For the count of a vendor's own mapping.
    fn list_fault(&self, index: u16, count: u32) -> Option<String> {
        let object = self.description.objects.get(&index)?;
        let last = object.entries.last()?.address.sub;
        (is_mapping(object) && count_of(object).is_some() && count > last.into())
            .then(|| format!("it counts {count} entries, and there are only {last}"))
    }

    fn mapping_fault(&self, index: u16, count: u8) -> Result<Option<String>, Error> {
        let mut bits = 0;
        for at in (1..=count).map(|sub| Address::new(index, sub)) {
            let word = self.value(at)?.and_then(|value| value.as_integer());
            let Some(word) = word.and_then(|n| u32::try_from(n).ok()).filter(|&n| n != 0) else {
                let fault = match self.wanted.get(&at) {
                    Some(_) => format!("the file has 0 in {at}"),
                    None => format!("neither the file nor the node has a value for {at}"),
                };
                return Ok(Some(format!("the count is {count}, but {fault}")));
            };
            let field = self.description.communication.pdo.field(word);
            // What a device is delivered with works, whatever its description says.
            let default = self.description.entry(at).and_then(|e| e.default.as_ref());
            if default != Some(&Value::Integer(word.into()))
                && let Some(fault) = self.field_fault(field, index < 0x1800)?
            {
                return Ok(Some(format!("{at} maps {}, {fault}", field.address)));
            }
            bits += u32::from(field.bits);
        }
        Ok((bits > 64).then(|| format!("its entries have {bits} bits, and a frame holds 64")))
    }

    fn field_fault(&self, field: LayoutField, is_rpdo: bool) -> Result<Option<String>, Error> {
        if field.bits == 0 {
            return Ok(Some("with a length of 0".into()));
        }
        if field.is_padding() {
            let known = DataType::from_code(field.address.index).is_some();
            return Ok((!known).then(|| "which is no data type".into()));
        }
        // A file that describes itself may leave out the entries that it does not set.
        let Some(entry) = self.description.entry(field.address) else {
            return match self.node.upload(field.address).map_err(Error::from) {
                Err(error) if error.is_absent() => Ok(Some("which the node lacks".into())),
                Err(error) => error.about_entry().map(|_| None),
                Ok(_) => Ok(None),
            };
        };
        let mut entries = self.description.entries();
        let too_long = |size| usize::from(field.bits) > size * 8;
        Ok(if entry.data_type.size().is_some_and(too_long) {
            Some(format!("a {}, with {} bits", entry.data_type, field.bits))
        } else if is_rpdo && !entry.access.is_writable() {
            Some("which is read-only".into())
        } else if !is_rpdo && !entry.access.is_readable() {
            Some("which is write-only".into())
        } else if entry.mappable == Mappable::No && entries.any(|e| e.mappable != Mappable::No) {
            Some("which is not mappable".into())
        } else {
            None
        })
    }

    /// What the entry holds after the restore.
    fn value(&self, at: Address) -> Result<Option<Value>, Error> {
        if let Some(value) = self.wanted.get(&at) {
            return Ok(Some(value.clone()));
        }
        let held = match self.description.entry(at) {
            Some(entry) => read_value(self.node, entry),
            None => (self.node.upload_as::<u32>(at).map_err(Error::from))
                .map(|word| Value::Integer(word.into())),
        };
        held.map(Some).or_else(|e| e.about_entry().map(|_| None))
    }
}

fn cob_id_fault(value: u32) -> Option<String> {
    let cob_id = CobId::from_raw(value);
    let id = cob_id
        .can_id()
        .as_standard()
        .filter(|_| cob_id.is_enabled())?;
    if value & 0x1FFF_F800 != 0 {
        return Some(format!(
            "{value:08X}h has more than 11 bits, but not bit 29"
        ));
    }
    // CiA 301, 7.3.5.
    matches!(id, 0..=0x7F | 0x101..=0x180 | 0x581..=0x5FF | 0x601..=0x67F | 0x6E0..=0x6FF | 0x701..)
        .then(|| format!("it would be switched on with {id:03X}h, which CiA 301 reserves"))
}
