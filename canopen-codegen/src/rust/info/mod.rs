//! Lowers a description to the runtime's `DeviceInfo`.
//!
//! The lowering is written once. Its result is printed into generated code, or built as a value
//! for a program that reads its description at run time.

mod axis;
mod constant;
mod lower;

use canopen_core as rt;
use quote::{ToTokens, quote};

use self::constant::{Constant, constant, decimal, filled, hex, slice, text};
use self::lower::{Lower, index_and_sub, key, microseconds, milliseconds};
use crate::model::{
    Activation, Address, Communication, Description, EntryValue, Fault, PdoRules, Procedure,
};

/// The value of `Device::INFO` in the generated module. Its memory is never freed.
pub fn device_info(description: &Description) -> &'static rt::DeviceInfo {
    Box::leak(Box::new(device(description).build()))
}

/// The value of `Device::IDENTITY` in the generated module.
pub fn expected_identity(description: &Description) -> rt::ExpectedIdentity {
    identity(description).build()
}

/// The product's name, or else the description's.
pub(super) fn name(description: &Description) -> &str {
    let product = description.device.product.as_deref();
    let product = product.filter(|product| !product.trim().is_empty());
    product.unwrap_or(&description.name)
}

pub(super) fn identity(description: &Description) -> Constant<rt::ExpectedIdentity> {
    let part = |number: Option<u32>| number.map(|number| hex(number, 8));
    let identity = description.identity;
    constant!(
        rt::ExpectedIdentity::ANY
            .with_vendor_id(part(identity.vendor_id))
            .with_product_code(part(identity.product_code))
            .with_revision(part(identity.revision))
    )
}

pub(super) fn device(description: &Description) -> Constant<rt::DeviceInfo> {
    let Communication {
        sdo_block,
        lss,
        bit_rates: _,
        pdo: _,
        error_history,
        store,
        restore,
        node_id,
        bit_rate,
    } = &description.communication;
    let node_id = node_id.as_ref().and_then(|way| {
        bus_setting(
            description,
            way.entry,
            way.activation,
            &way.store,
            &way.note,
        )
    });
    let bit_rate = bit_rate.as_ref().and_then(|way| {
        let codes = way.codes.iter().map(|(&rate, &code)| {
            let (rate, code) = (decimal(rate), decimal(code));
            constant!(rt::BitRateCode::new(rate, code))
        });
        let setting = bus_setting(
            description,
            way.entry,
            way.activation,
            &way.store,
            &way.note,
        )?;
        Some(setting.with("with_codes", rt::BusSetting::with_codes, Some(slice(codes))))
    });
    let name = text(name(description));
    constant!(
        rt::DeviceInfo::new(name)
            .with_firmware(description.device.firmware.as_deref().map(text))
            .with_identity(Some(identity(description).spelled(quote!(Self::IDENTITY))))
            .with_profile(key(&description.profile))
            .with_sdo_block(key(sdo_block))
            .with_lss(key(lss))
            .with_pdo(pdo_rules(description))
            .with_store(procedure(description, store))
            .with_restore(procedure(description, restore))
            .with_node_id(node_id)
            .with_bit_rate(bit_rate)
            .with_error_history(key(error_history))
            .with_faults(filled(description.faults.iter().map(fault)))
            .with_axes(filled(description.axes().iter().map(axis::axis)))
    )
}

/// The rules, unless the description adds nothing to the standard's.
fn pdo_rules(description: &Description) -> Option<Constant<rt::PdoRules>> {
    // The first two go into `max_pdo_entries`.
    let PdoRules {
        max_entries: _,
        granularity: _,
        no_rtr_bit_required,
        transmission_types,
        inhibit_time_unit_us,
        remapping,
        mapping_reversed,
    } = &description.communication.pdo;
    let rules = constant!(
        rt::PdoRules::STANDARD
            .with_max_entries(key(&description.max_pdo_entries()))
            .with_no_rtr_bit_required(key(no_rtr_bit_required))
            .with_transmission_types(key(transmission_types))
            .with_inhibit_time_unit(inhibit_time_unit_us.map(|us| microseconds(us.into())))
            .with_remapping(key(remapping))
            .with_mapping_reversed(key(mapping_reversed))
    );
    rules.has_setters().then_some(rules)
}

fn procedure(
    description: &Description,
    procedure: &Option<Procedure>,
) -> Option<Constant<rt::Procedure>> {
    let Procedure {
        writes,
        confirm,
        timeout_ms,
    } = procedure.as_ref()?;
    let setting = |write| setting(description, write);
    let writes: Vec<_> = writes.iter().map(setting).collect();
    let writes = Constant::new(quote!(&[#(#writes),*]), || {
        &*Vec::leak(writes.into_iter().filter_map(Constant::build).collect())
    });
    let set_confirm = |procedure: rt::Procedure, confirm: Option<_>| {
        confirm.map_or(procedure, |confirm| procedure.with_confirm(confirm))
    };
    let timeout = timeout_ms.map(|ms| milliseconds(ms.into()));
    let procedure = constant!(rt::Procedure::new(writes))
        .with("with_confirm", set_confirm, confirm.as_ref().map(setting))
        .with("with_timeout", rt::Procedure::with_timeout, timeout);
    Some(procedure)
}

/// One write. One that cannot be encoded has no value and stops the build of generated code,
/// since a procedure or preset with a write left out would do something else than it says.
pub(super) fn setting(
    description: &Description,
    write: &EntryValue,
) -> Constant<Option<rt::Setting>> {
    let EntryValue { address, value } = write;
    let entry = description.entry(*address);
    let Some(bytes) = entry.and_then(|entry| value.encode(entry.data_type)) else {
        let message = format!("the value for {address} is not a constant of that entry's type");
        return Constant::new(quote!(::core::compile_error!(#message)), || None);
    };
    let (index, sub) = index_and_sub(*address);
    let bytes = slice(bytes.into_iter().map(|byte| hex(byte, 2)));
    let setting = constant!(rt::Setting::new(index, sub, bytes));
    Constant::new(setting.to_token_stream(), || Some(setting.build()))
}

fn bus_setting(
    description: &Description,
    address: Address,
    activation: Activation,
    store: &Option<Procedure>,
    note: &Option<String>,
) -> Option<Constant<rt::BusSetting>> {
    let entry = description.entry(address);
    let bits = entry.and_then(|entry| entry.data_type.bits());
    let size = decimal(bits.unwrap_or(8).div_ceil(8));
    let (index, sub) = index_and_sub(address);
    let activation = activation.lower()?;
    Some(constant!(
        rt::BusSetting::new(index, sub, size, activation)
            .with_store(procedure(description, store))
            .with_note(note.as_deref().map(text))
    ))
}

fn fault(fault: &Fault) -> Constant<rt::Fault> {
    let name = text(&fault.name);
    constant!(
        rt::Fault::new(name)
            .with_code(fault.code.map(|code| hex(code, 4)))
            .with_vendor_byte(key(&fault.vendor_byte))
            .with_number(key(&fault.number))
            .with_label(fault.label.as_deref().map(text))
            .with_description(fault.description.as_deref().map(text))
            .with_remedy(fault.remedy.as_deref().map(text))
    )
}
