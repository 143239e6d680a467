//! The CiA 402 axes of a device, and the traits that say what they can do.

use proc_macro2::TokenStream;
use quote::quote;

use super::device::with;
use super::{ident, literal};
use crate::model::{Address, Axis, AxisEntry, EntryValue, Mode, Quirk, Resolution, Units};

/// The slice of `AxisInfo`, for a device that has axes.
pub(super) fn infos(axes: &[Axis]) -> Option<TokenStream> {
    let infos = axes.iter().map(info);
    (!axes.is_empty()).then(|| quote!(&[#(#infos),*]))
}

/// A trait for each thing that at least one of the axes can do.
pub(super) fn capabilities(axes: &[Axis]) -> TokenStream {
    if axes.is_empty() {
        return TokenStream::new();
    }
    let mut traits = std::collections::BTreeSet::from(["Drive".to_owned()]);
    for axis in axes {
        let modes = axis.modes.iter().map(mode_name);
        traits.extend(
            modes
                .filter(|&mode| mode != "Velocity")
                .map(|mode| format!("Has{mode}")),
        );
        if traits.contains("HasProfilePosition")
            && !axis.drive.quirks.contains(&Quirk::NoChangeImmediately)
        {
            traits.insert("HasChangeImmediately".into());
        }
        traits.extend(
            axis.drive
                .electronic_axle
                .map(|_| "HasElectronicAxle".into()),
        );
    }
    let traits = traits.iter().map(|name| ident(name));
    quote! {
        use ::canopen_runtime::cia402 as rt402;
        #(impl rt402::#traits for Device {})*
    }
}

/// The name of a variant of the runtime's `Mode`.
fn mode_name(mode: &Mode) -> &'static str {
    match mode {
        Mode::ProfilePosition => "ProfilePosition",
        Mode::Velocity => "Velocity",
        Mode::ProfileVelocity => "ProfileVelocity",
        Mode::ProfileTorque => "ProfileTorque",
        Mode::Homing => "Homing",
        Mode::InterpolatedPosition => "InterpolatedPosition",
        Mode::CyclicPosition => "CyclicPosition",
        Mode::CyclicVelocity => "CyclicVelocity",
        Mode::CyclicTorque => "CyclicTorque",
    }
}

fn info(axis: &Axis) -> TokenStream {
    let drive = &axis.drive;
    let offset = literal::hex(axis.offset, 1);
    let modes = axis.modes.iter().map(mode_name).map(ident);
    let entries = axis.entries.iter().map(entry);
    let methods = drive.homing_methods.as_ref().map(|methods| {
        let methods = methods.iter().map(|&method| literal::decimal(method));
        quote!(&[#(#methods),*])
    });
    let to_block = drive.homing_to_block.iter().map(|(&method, travel)| {
        let (method, travel) = (literal::decimal(method), ident(&format!("{travel:?}")));
        quote!((#method, rt402::Direction::#travel))
    });
    let to_block = (!drive.homing_to_block.is_empty()).then(|| quote!(&[#(#to_block),*]));
    let window = drive.position_window.map(|(window, time)| {
        let (window, time) = (address(window), address(time));
        quote!((#window, #time))
    });
    let quirks = drive
        .quirks
        .iter()
        .map(|quirk| ident(&heck::AsShoutySnakeCase(format!("{quirk:?}")).to_string()));
    let quirks = (!drive.quirks.is_empty())
        .then(|| quote!(rt402::Quirks::empty() #(.with(rt402::Quirks::#quirks))*));
    let parts = [
        with("modes_stated", drive.modes.is_some().then_some(true)),
        with(
            "electronic_axle",
            drive.electronic_axle.map(literal::decimal),
        ),
        with("homing_methods", methods),
        with("homing_to_block", to_block),
        with("units", drive.units.as_ref().map(units)),
        with("position_window", window),
        with(
            "limit_switches_off",
            drive.limit_switches_off.as_ref().and_then(entry_value),
        ),
        with("homing_required", drive.homing_required.map(address)),
        with("velocity_ramp_time", drive.velocity_ramp_time.map(address)),
        with("homing_ramp_time", drive.homing_ramp_time.map(address)),
        with("velocity_rpdo", drive.velocity_rpdo.map(literal::decimal)),
        with("quirks", quirks),
    ];
    quote!(rt402::AxisInfo::new(#offset, &[#(rt402::Mode::#modes),*], &[#(#entries),*]) #(#parts)*)
}

fn entry(entry: &AxisEntry) -> TokenStream {
    let (index, sub) = (
        literal::hex(entry.address.index, 4),
        literal::decimal(entry.address.sub),
    );
    let (size, signed) = (literal::decimal(entry.size), entry.signed);
    let limits = entry.limits.map(|(min, max)| {
        let (min, max) = (literal::decimal(min), literal::decimal(max));
        quote!((#min, #max))
    });
    let parts = [
        with("readable", (!entry.readable).then_some(false)),
        with("writable", (!entry.writable).then_some(false)),
        with("in_rpdo", entry.mappable.in_rpdo().then_some(true)),
        with("in_tpdo", entry.mappable.in_tpdo().then_some(true)),
        with("after_restart", entry.after_restart.then_some(true)),
        with("limits", limits),
    ];
    quote!(rt402::AxisEntry::new(#index, #sub, #size, #signed) #(#parts)*)
}

fn units(units: &Units) -> TokenStream {
    let real = |value: Option<f64>| literal::real(value?, false);
    let sources = units
        .counts_per_revolution
        .iter()
        .map(|source| match *source {
            Resolution::Fixed(counts) => {
                let counts = literal::decimal(counts);
                quote!(Fixed(#counts))
            }
            Resolution::Entry(entry) => {
                let entry = address(entry);
                quote!(Entry(#entry))
            }
            Resolution::Microsteps {
                full_steps,
                exponent,
            } => {
                let (full_steps, exponent) = (address(full_steps), address(exponent));
                quote!(Microsteps { full_steps: #full_steps, exponent: #exponent })
            }
            Resolution::FactorGroup => quote!(FactorGroup),
        });
    let sources = (!units.counts_per_revolution.is_empty())
        .then(|| quote!(&[#(rt402::Resolution::#sources),*]));
    let parts = [
        with("mm_per_count", real(units.mm_per_count)),
        with("counts_per_revolution", sources),
        with("velocity_in_counts", real(units.velocity_in_counts)),
        with("acceleration_in_counts", real(units.acceleration_in_counts)),
        with(
            "rates_require",
            units.rates_require.as_ref().and_then(entry_value),
        ),
    ];
    quote!(rt402::Units::RPM #(#parts)*)
}

fn address(address: Address) -> TokenStream {
    let (index, sub) = (
        literal::hex(address.index, 4),
        literal::decimal(address.sub),
    );
    quote!(::canopen_runtime::Address::new(#index, #sub))
}

fn entry_value(setting: &EntryValue) -> Option<TokenStream> {
    let value = literal::decimal(i64::try_from(setting.value.as_integer()?).ok()?);
    let address = address(setting.address);
    Some(quote!((#address, #value)))
}
