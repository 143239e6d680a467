//! Enums that keep a number they have no name for.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::{self, Docs};
use super::value_type::{Scope, ValueType};
use super::{Module, ident, literal};
use crate::names::{EnumNames, Raw, TypeName};

impl Module<'_> {
    pub(super) fn named_enum(self, named: &TypeName, variants: &EnumNames) -> TokenStream {
        let declaration = declaration(&named.name, &self.type_docs(named), named.raw, variants);
        let (name, integer) = (ident(&named.name), ident(&named.raw.rust_name()));
        let bits = odd_width(named.raw).into_iter();
        let conversions = conversions(named);
        quote! {
            #declaration
            ::canopen_runtime::impl_scalar!(#name: #integer #(, #bits)*);
            #conversions
        }
    }

    /// A type's description, or else what it is the value of.
    pub(super) fn type_docs(self, named: &TypeName) -> Docs {
        let first = named.entries.first().and_then(|&at| self.names.entry(at));
        let first = first.map(|name| name.path()).unwrap_or_default();
        let others = match named.entries.len() {
            1 => "",
            _ => " and entries like it",
        };
        let otherwise = format!("The value of [`const@{first}`]{others}.");
        Docs::described(named.description.as_deref(), otherwise)
    }
}

/// The width on the wire, where it is not that of the Rust integer.
pub(super) fn odd_width(raw: Raw) -> Option<TokenStream> {
    (raw.bits != raw.rust_bits()).then(|| literal::decimal(raw.bits))
}

/// `From` in both directions between a vendor's type and the standard types that it extends.
pub(super) fn conversions(named: &TypeName) -> TokenStream {
    let name = ident(&named.name);
    let pairs = named.extends.iter().flat_map(|&standard| {
        let path = ValueType::Standard(standard).path(Scope::Device);
        [(quote!(#name), path.clone()), (path, quote!(#name))]
    });
    let conversions = pairs.map(|(from, to)| {
        quote! {
            impl ::core::convert::From<#from> for #to {
                fn from(value: #from) -> Self {
                    rt::Scalar::from_wire(rt::Scalar::to_wire(value))
                }
            }
        }
    });
    conversions.collect()
}

pub(super) fn declaration(name: &str, docs: &Docs, raw: Raw, variants: &EnumNames) -> TokenStream {
    let (name, integer) = (ident(name), ident(&raw.rust_name()));
    let names: Vec<_> = variants.iter().map(|(name, _)| ident(name)).collect();
    let values = variants.iter().map(|(_, named)| named);
    let numbers: Vec<_> = values.clone().map(|v| literal::decimal(v.value)).collect();
    let variant_docs = values.map(|named| {
        Docs::new(format!("`{}` {}", named.value, docs::escape(&named.name)))
            .text(named.description.as_deref())
    });
    quote! {
        #docs
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[allow(dead_code, clippy::enum_variant_names, clippy::upper_case_acronyms)]
        #[non_exhaustive]
        pub enum #name {
            #(#variant_docs #names,)*
            #[doc = " A number that the description has no name for."]
            Unknown(#integer),
        }
        #[allow(dead_code, unreachable_patterns, clippy::match_single_binding)]
        impl #name {
            #[doc = " The value with this number."]
            pub const fn from_raw(raw: #integer) -> Self {
                match raw {
                    #(#numbers => Self::#names,)*
                    _ => Self::Unknown(raw),
                }
            }
            #[doc = " The value's number."]
            pub const fn to_raw(self) -> #integer {
                match self {
                    #(Self::#names => #numbers,)*
                    Self::Unknown(raw) => raw,
                }
            }
        }
    }
}
