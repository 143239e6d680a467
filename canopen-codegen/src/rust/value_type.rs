//! The Rust type of an entry's value, and constants of that type.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Module, ident, literal};
use crate::model::{DataType, Entry, StandardType, Value};
use crate::names::{Raw, Shape};

/// Where an item stands, which decides the path to the device's own types.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    Device,
    Group,
    /// A further axis, within the module of standard names.
    Axis,
}

impl Scope {
    /// The path to the device's module, to put before a name.
    pub fn to_device(self) -> TokenStream {
        match self {
            Self::Device => quote!(),
            Self::Group => quote!(super::),
            Self::Axis => quote!(super::super::),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ValueType<'a> {
    Plain(DataType),
    Standard(StandardType),
    Named {
        name: &'a str,
        raw: Raw,
        bits: bool,
    },
    /// An enum or flags of `canopen_runtime::standard`.
    Shared {
        name: &'a str,
        raw: Raw,
        bits: bool,
    },
}

impl<'a> Module<'a> {
    pub(super) fn value_type(self, entry: &Entry) -> ValueType<'a> {
        match (entry.standard_type, self.names.types.of(entry.address)) {
            (Some(standard), _) => ValueType::Standard(standard),
            (None, Some(named)) => ValueType::Named {
                name: &named.name,
                raw: named.raw,
                bits: matches!(named.shape, Shape::Bits { .. }),
            },
            (None, None) => ValueType::Plain(entry.data_type),
        }
    }
}

impl ValueType<'_> {
    pub fn path(self, scope: Scope) -> TokenStream {
        let data_type = match self {
            Self::Plain(data_type) => data_type,
            Self::Standard(standard) => {
                let name = ident(&format!("{standard:?}"));
                return quote!(::canopen_runtime::cia402::#name);
            }
            Self::Named { name, .. } => {
                let (parent, name) = (scope.to_device(), ident(name));
                return quote!(#parent #name);
            }
            Self::Shared { name, .. } => {
                let name = ident(name);
                return quote!(rt::standard::#name);
            }
        };
        let name = ident(&match data_type {
            DataType::String => "VisibleString".into(),
            DataType::Unicode => "UnicodeString".into(),
            DataType::Octets => "OctetString".into(),
            DataType::Domain => "Domain".into(),
            DataType::TimeOfDay => "TimeOfDay".into(),
            DataType::TimeDifference => "TimeDifference".into(),
            _ if is_primitive(data_type) => data_type.name().into(),
            _ => data_type.name().to_ascii_uppercase(),
        });
        let runtime = (!is_primitive(data_type)).then(|| quote!(rt::));
        quote!(#runtime #name)
    }

    /// The integer inside, for a type that wraps one.
    pub fn raw(self) -> Option<Raw> {
        match self {
            Self::Plain(_) => None,
            Self::Standard(standard) => Some(Raw::of_standard(standard)),
            Self::Named { raw, .. } | Self::Shared { raw, .. } => Some(raw),
        }
    }

    /// `value` as a constant, or `None` if an entry of `data_type` cannot hold it. Of a value
    /// relative to the node id, this is the offset.
    pub fn constant(self, value: &Value, data_type: DataType, scope: Scope) -> Option<TokenStream> {
        let single = data_type == DataType::F32;
        let is_text = matches!(data_type, DataType::String | DataType::Unicode);
        let is_bytes = data_type.bits().is_none() && !is_text;
        let number = match value {
            Value::Integer(number) if data_type.is_real() => {
                return literal::real(*number as f64, single);
            }
            Value::Real(real) if data_type.is_real() => return literal::real(*real, single),
            Value::Text(text) if is_text => {
                let text = Literal::string(text);
                return Some(quote!(#text));
            }
            Value::Text(text) if is_bytes => return Some(literal::bytes(text.as_bytes())),
            Value::Bytes(bytes) if is_bytes => return Some(literal::bytes(bytes)),
            Value::Integer(number) | Value::NodeRelative(number) => *number,
            Value::Real(_) | Value::Text(_) | Value::Bytes(_) => return None,
        };
        if !data_type.range()?.contains(&number) {
            return None;
        }
        let number = self.raw().map_or(number, |raw| raw.reinterpret(number));
        let in_hex = matches!(value, Value::NodeRelative(_))
            || matches!(
                self,
                Self::Named { bits: true, .. } | Self::Shared { bits: true, .. }
            );
        let digits = match u64::try_from(number) {
            Ok(number) if in_hex => literal::hex(number, 1),
            _ => literal::decimal(number),
        };
        let path = self.path(scope);
        Some(match self {
            Self::Plain(DataType::Bool) if number == 0 => quote!(false),
            Self::Plain(DataType::Bool) => quote!(true),
            Self::Plain(_) if is_primitive(data_type) => digits,
            Self::Plain(_) if data_type.is_integer() => quote!(#path::wrapping(#digits)),
            _ => quote!(#path::from_raw(#digits)),
        })
    }
}

fn is_primitive(data_type: DataType) -> bool {
    data_type.bits().is_some_and(u8::is_power_of_two)
}
