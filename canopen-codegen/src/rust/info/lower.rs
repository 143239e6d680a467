//! What each type of the model's keys becomes in the runtime.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use canopen_core::{self as rt, Keyword, cia402 as rt402};
use quote::quote;

use super::constant::{Constant, boolean, constant, decimal, hex, pair, slice, text};
use crate::model::{
    Address, AxleRatio, EntryValue, Flag, HomingTorque, Interlock, LimitEntries, Mode, Quirk,
    RampReference, Resolution, Units,
};
use crate::rust::literal::{self, ident};

/// A type of the model that has a counterpart in the runtime.
pub(super) trait Lower {
    type Runtime: 'static;

    /// `None` where there is nothing to tell the runtime, or nothing that it can hold.
    fn lower(&self) -> Option<Constant<Self::Runtime>>;
}

/// Lowers a key, unless it is not set.
pub(super) fn key<T: Lower + Default + PartialEq>(field: &T) -> Option<Constant<T::Runtime>> {
    (*field != T::default()).then(|| field.lower())?
}

/// Implements [`Lower`] for each `Model => Runtime: |value| expression;`.
macro_rules! lower {
    ($($model:ty => $runtime:ty: |$value:pat_param| $body:expr;)*) => {$(
        impl Lower for $model {
            type Runtime = $runtime;

            fn lower(&self) -> Option<Constant<$runtime>> {
                let $value = self;
                $body
            }
        }
    )*};
}

/// Implements [`Lower`] for the keyword enums, which the model and the runtime share.
macro_rules! lower_keywords {
    ($($module:ident::$name:ident),*) => {
        lower! {$(
            $module::$name => Self: |&value| {
                let variant = ident(value.variant());
                Some(Constant::new(quote!($module::$name::#variant), move || value))
            };
        )*}
    };
}

lower_keywords!(
    rt::Activation,
    rt::ErrorHistory,
    rt::Remapping,
    rt402::Blocks,
    rt402::Direction
);

lower! {
    bool => bool: |&value| Some(boolean(value));
    i8 => i8: |&number| Some(decimal(number));
    u8 => u8: |&number| Some(decimal(number));
    u16 => u16: |&number| Some(decimal(number));
    u32 => u32: |&number| Some(decimal(number));
    f64 => f64: |&number| Some(Constant::new(literal::real(number, false)?, move || number));
    Duration => Duration: |time| Some(milliseconds(time.as_millis().try_into().ok()?));
    Address => Address: |&at| Some(address(at));
    EntryValue => (Address, i64): |setting| {
        let value = i64::try_from(setting.value.as_integer()?).ok()?;
        Some(pair(address(setting.address), decimal(value)))
    };
    Mode => rt402::Mode: |&mode| {
        let variant = ident(mode.variant());
        Some(Constant::new(quote!(rt402::Mode::#variant), move || mode.to_mode()))
    };
    BTreeSet<i8> => &'static [i8]: |numbers| all(numbers);
    BTreeSet<u8> => &'static [u8]: |numbers| all(numbers);
    BTreeSet<Quirk> => rt402::Quirks: |quirks| {
        let add = |all: Constant<_>, &quirk: &Quirk| {
            let name = ident(quirk.flag_name());
            let flag = Constant::new(quote!(rt402::Quirks::#name), move || quirk.flag());
            all.with("with", rt402::Quirks::with, Some(flag))
        };
        Some(quirks.iter().fold(constant!(rt402::Quirks::empty()), add))
    };
    Resolution => Resolution: |&source| resolution(source);
    RampReference => RampReference: |&reference| {
        let variant = match reference {
            RampReference::Velocity(velocity) => {
                let velocity = decimal(velocity);
                quote!(Velocity(#velocity))
            }
            RampReference::Entry(entry) => {
                let entry = address(entry);
                quote!(Entry(#entry))
            }
            _ => return None,
        };
        Some(Constant::new(quote!(rt402::RampReference::#variant), move || reference))
    };
    HomingTorque => HomingTorque: |torque| {
        let (entry, per_mille) = (address(torque.entry), torque.per_mille.lower()?);
        Some(constant!(rt402::HomingTorque::new(entry, per_mille)))
    };
    Flag => Flag: |flag| {
        let (entry, mask, value) = (address(flag.entry), hex(flag.mask, 1), hex(flag.value, 1));
        Some(constant!(rt402::Flag::new(entry, mask, value)))
    };
    AxleRatio => AxleRatio: |ratio| {
        let (entry, one_to_one) = (address(ratio.entry), decimal(ratio.one_to_one));
        Some(constant!(rt402::AxleRatio::new(entry, one_to_one).with_reverse(key(&ratio.reverse))))
    };
    LimitEntries => LimitEntries: |limits| Some(constant!(
        rt402::LimitEntries::NONE.with_min(key(&limits.min)).with_max(key(&limits.max))
    ));
    Interlock => rt402::Interlock: |Interlock { entry, mask, value, blocks, cause }| {
        let (entry, mask, value) = (address(*entry), hex(*mask, 1), hex(*value, 1));
        let (blocks, cause) = (blocks.lower()?, text(cause));
        Some(constant!(rt402::Interlock::new(entry, mask, value, blocks, cause)))
    };
    Units => rt402::Units: |units| Some(self::units(units));
}

impl<T: Lower> Lower for Option<T> {
    type Runtime = T::Runtime;

    fn lower(&self) -> Option<Constant<T::Runtime>> {
        self.as_ref()?.lower()
    }
}

impl<A: Lower, B: Lower> Lower for (A, B) {
    type Runtime = (A::Runtime, B::Runtime);

    fn lower(&self) -> Option<Constant<Self::Runtime>> {
        Some(pair(self.0.lower()?, self.1.lower()?))
    }
}

impl<T: Lower> Lower for Vec<T> {
    type Runtime = &'static [T::Runtime];

    fn lower(&self) -> Option<Constant<Self::Runtime>> {
        all(self)
    }
}

impl<K: Lower, V: Lower> Lower for BTreeMap<K, V> {
    type Runtime = &'static [(K::Runtime, V::Runtime)];

    fn lower(&self) -> Option<Constant<Self::Runtime>> {
        let row = |(key, value): (&K, &V)| Some(pair(key.lower()?, value.lower()?));
        Some(slice(self.iter().map(row).collect::<Option<Vec<_>>>()?))
    }
}

pub(super) fn all<'a, T: Lower + 'a>(
    items: impl IntoIterator<Item = &'a T>,
) -> Option<Constant<&'static [T::Runtime]>> {
    let items: Option<Vec<_>> = items.into_iter().map(T::lower).collect();
    items.map(slice)
}

/// The index and the sub-index, as constructors take them.
pub(super) fn index_and_sub(at: Address) -> (Constant<u16>, Constant<u8>) {
    (hex(at.index, 4), decimal(at.sub))
}

fn address(at: Address) -> Constant<Address> {
    let (index, sub) = index_and_sub(at);
    let source = quote!(::canopen_runtime::Address::new(#index, #sub));
    Constant::new(source, move || at)
}

pub(super) fn milliseconds(count: u64) -> Constant<Duration> {
    let number = decimal(count);
    let source = quote!(::core::time::Duration::from_millis(#number));
    Constant::new(source, move || Duration::from_millis(count))
}

pub(super) fn microseconds(count: u64) -> Constant<Duration> {
    let number = decimal(count);
    let source = quote!(::core::time::Duration::from_micros(#number));
    Constant::new(source, move || Duration::from_micros(count))
}

fn units(units: &Units) -> Constant<rt402::Units> {
    let Units {
        mm_per_count,
        counts_per_revolution,
        velocity_in_counts,
        acceleration_in_counts,
        rates_require,
    } = units;
    constant!(
        rt402::Units::RPM
            .with_mm_per_count(key(mm_per_count))
            .with_counts_per_revolution(key(counts_per_revolution))
            .with_velocity_in_counts(key(velocity_in_counts))
            .with_acceleration_in_counts(key(acceleration_in_counts))
            .with_rates_require(key(rates_require))
    )
}

#[deny(clippy::wildcard_enum_match_arm)]
fn resolution(source: Resolution) -> Option<Constant<Resolution>> {
    let variant = match source {
        Resolution::Fixed(counts) => {
            let counts = decimal(counts);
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
        _ => return None,
    };
    let tokens = quote!(rt402::Resolution::#variant);
    Some(Constant::new(tokens, move || source))
}
