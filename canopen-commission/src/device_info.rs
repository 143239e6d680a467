//! From a description read at run time to what generated code holds as a constant.

use std::time::Duration;

use canopen_codegen::model::{self, Description};
use canopen_codegen::printable;
use canopen_runtime::cia402::{AxisEntry, AxisInfo, Direction, Mode, Quirks, Resolution, Units};
use canopen_runtime::typed::{
    Activation, BitRateCode, BusSetting, ErrorHistory, ExpectedIdentity, Fault, Procedure,
    Remapping, Setting,
};
use canopen_runtime::{Address, DeviceInfo};

/// What the runtime needs in order to treat a node as this device.
///
/// The result lives as long as the program, as a generated one does, and its memory is never
/// freed: call this once for each description.
pub fn device_info(description: &Description) -> &'static DeviceInfo {
    let product = description.device.product.as_deref();
    let name = product
        .filter(|product| !product.trim().is_empty())
        .unwrap_or(&description.name);
    let mut info = DeviceInfo::new(text(name));
    info.firmware = description.device.firmware.as_deref().map(text);
    info.identity = expected_identity(description);
    info.profile = description.profile;
    info.faults = slice(description.faults.iter().map(fault));
    info.axes = slice(description.axes().iter().map(axis));
    communication(description, &mut info);
    Box::leak(Box::new(info))
}

/// The runtime's form of the identity that `description` states.
pub(crate) fn expected_identity(description: &Description) -> ExpectedIdentity {
    let mut identity = ExpectedIdentity::ANY;
    identity.vendor_id = description.identity.vendor_id;
    identity.product_code = description.identity.product_code;
    identity.revision = description.identity.revision;
    identity
}

/// The runtime's address for the model's.
pub(crate) fn address(address: model::Address) -> Address {
    Address::new(address.index, address.sub)
}

fn slice<T>(items: impl IntoIterator<Item = T>) -> &'static [T] {
    Vec::leak(items.into_iter().collect())
}

fn text(text: &str) -> &'static str {
    printable(text).trim().to_owned().leak()
}

fn fault(row: &model::Fault) -> Fault {
    let mut fault = Fault::new(text(&row.name));
    fault.code = row.code;
    fault.vendor_byte = row.vendor_byte;
    fault.number = row.number;
    fault.label = row.label.as_deref().map(text);
    fault.description = row.description.as_deref().map(text);
    fault.remedy = row.remedy.as_deref().map(text);
    fault
}

fn communication(description: &Description, info: &mut DeviceInfo) {
    let stated = &description.communication;
    info.sdo_block = stated.sdo_block;
    info.lss = stated.lss;
    if stated.error_history == model::ErrorHistory::VendorNumbers {
        info.error_history = ErrorHistory::VendorNumbers;
    }
    info.pdo.max_entries = description
        .max_pdo_entries()
        .unwrap_or(info.pdo.max_entries);
    info.pdo.no_rtr_bit_required = stated.pdo.no_rtr_bit_required;
    info.pdo.transmission_types = stated.pdo.transmission_types.clone().map(slice);
    if let Some(micros) = stated.pdo.inhibit_time_unit_us {
        info.pdo.inhibit_time_unit = Duration::from_micros(micros.into());
    }
    info.pdo.remapping = match stated.pdo.remapping {
        model::Remapping::PreOperational => Remapping::PreOperational,
        model::Remapping::Fixed => Remapping::Fixed,
        _ => Remapping::AnyState,
    };

    let procedure =
        |stated: &Option<model::Procedure>| Some(procedure(description, stated.as_ref()?));
    info.store = procedure(&stated.store).unwrap_or(info.store);
    info.restore = procedure(&stated.restore).unwrap_or(info.restore);
    let bus_setting = |entry: model::Address, activation, store, note: &Option<String>| {
        let bits = description
            .entry(entry)
            .and_then(|entry| entry.data_type.bits());
        let activation = match activation {
            model::Activation::ResetNode => Activation::ResetNode,
            _ => Activation::PowerCycle,
        };
        let mut setting = BusSetting::new(
            entry.index,
            entry.sub,
            bits.unwrap_or(8).div_ceil(8),
            activation,
        );
        setting.store = procedure(store);
        setting.note = note.as_deref().map(text);
        setting
    };
    info.node_id = stated
        .node_id
        .as_ref()
        .map(|way| bus_setting(way.entry, way.activation, &way.store, &way.note));
    info.bit_rate = stated.bit_rate.as_ref().map(|way| {
        let codes = way
            .codes
            .iter()
            .map(|(&rate, &code)| BitRateCode::new(rate, code));
        bus_setting(way.entry, way.activation, &way.store, &way.note).with_codes(slice(codes))
    });
}

fn procedure(description: &Description, stated: &model::Procedure) -> Procedure {
    let setting = |write: &model::EntryValue| {
        let data = write
            .value
            .encode(description.entry(write.address)?.data_type)?;
        Some(Setting::new(
            write.address.index,
            write.address.sub,
            data.leak(),
        ))
    };
    let mut procedure = Procedure::new(slice(stated.writes.iter().filter_map(setting)));
    procedure.confirm = stated.confirm.as_ref().and_then(setting);
    procedure.timeout = stated.timeout_ms.map(|ms| Duration::from_millis(ms.into()));
    procedure
}

fn axis(axis: &model::Axis) -> AxisInfo {
    let drive = &axis.drive;
    let modes = slice(axis.modes.iter().map(|mode| Mode::from_raw(mode.to_raw())));
    let mut info = AxisInfo::new(
        axis.offset,
        modes,
        slice(axis.entries.iter().map(axis_entry)),
    );
    info.modes_stated = drive.modes.is_some();
    info.electronic_axle = drive.electronic_axle;
    info.homing_methods = drive.homing_methods.clone().map(slice);
    info.homing_to_block = slice(drive.homing_to_block.iter().map(
        |(&method, travel)| match travel {
            model::Direction::Positive => (method, Direction::Positive),
            model::Direction::Negative => (method, Direction::Negative),
        },
    ));
    info.units = drive.units.as_ref().map(units);
    info.position_window = drive
        .position_window
        .map(|(window, time)| (address(window), address(time)));
    info.limit_switches_off = drive.limit_switches_off.as_ref().and_then(entry_value);
    info.homing_required = drive.homing_required.map(address);
    info.velocity_ramp_time = drive.velocity_ramp_time.map(address);
    info.homing_ramp_time = drive.homing_ramp_time.map(address);
    info.velocity_rpdo = drive.velocity_rpdo;
    // The model and the runtime list the quirks in the same order.
    info.quirks = Quirks::from_raw(drive.quirks.iter().map(|&quirk| 1 << quirk as u32).sum());
    info
}

fn axis_entry(stated: &model::AxisEntry) -> AxisEntry {
    let mut entry = AxisEntry::new(
        stated.address.index,
        stated.address.sub,
        stated.size,
        stated.signed,
    )
    .with_readable(stated.readable)
    .with_writable(stated.writable)
    .with_in_rpdo(stated.mappable.in_rpdo())
    .with_in_tpdo(stated.mappable.in_tpdo())
    .with_after_restart(stated.after_restart);
    entry.limits = stated.limits;
    entry
}

fn units(stated: &model::Units) -> Units {
    let sources = stated
        .counts_per_revolution
        .iter()
        .map(|source| match *source {
            model::Resolution::Fixed(counts) => Resolution::Fixed(counts),
            model::Resolution::Entry(entry) => Resolution::Entry(address(entry)),
            model::Resolution::Microsteps {
                full_steps,
                exponent,
            } => Resolution::Microsteps {
                full_steps: address(full_steps),
                exponent: address(exponent),
            },
            _ => Resolution::FactorGroup,
        });
    let mut units = Units::RPM.with_counts_per_revolution(slice(sources));
    units.mm_per_count = stated.mm_per_count;
    units.velocity_in_counts = stated.velocity_in_counts;
    units.acceleration_in_counts = stated.acceleration_in_counts;
    units.rates_require = stated.rates_require.as_ref().and_then(entry_value);
    units
}

fn entry_value(setting: &model::EntryValue) -> Option<(Address, i64)> {
    Some((
        address(setting.address),
        setting.value.as_integer()?.try_into().ok()?,
    ))
}
