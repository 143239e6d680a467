//! The module of standard names, and what lets a PDO struct serve several devices.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::Docs;
use super::entries::{Uses, allow_reals};
use super::value_type::{Scope, ValueType};
use super::{Module, ident, literal};
use crate::model::{Entry, Mappable};
use crate::names::{Raw, StandardName, StandardNames};

/// The most entries that CiA 301 lets one PDO have.
const MOST_ENTRIES: u8 = 64;

/// The contents of the module, or of one further axis within it.
#[derive(Default)]
struct Contents {
    /// Most names only stand for the device's own constant, and a `use` compiles quickest.
    renamed: Vec<TokenStream>,
    declared: TokenStream,
}

impl Contents {
    fn items(self, scope: Scope) -> TokenStream {
        let (device, Self { renamed, declared }) = (scope.to_device(), self);
        // rustfmt would sort two `use` items with nothing between them.
        let imports = (!declared.is_empty()).then(|| quote!(use #device {Device, rt};));
        let renamed = (!renamed.is_empty()).then(|| quote!(pub use #device {#(#renamed),*};));
        quote!(#imports #declared #renamed)
    }
}

impl Module<'_> {
    pub(super) fn standard(self) -> TokenStream {
        let names = StandardNames::new(self.description);
        let mut modules: BTreeMap<Option<&str>, Contents> = BTreeMap::new();
        for (address, name) in names.entries() {
            let (Some(entry), Some(own)) = (self.description.entry(address), self.path_to(address))
            else {
                continue;
            };
            let scope = name.module.as_ref().map_or(Scope::Group, |_| Scope::Axis);
            let contents = modules.entry(name.module.as_deref()).or_default();
            let (constant, value_type) = (ident(&name.constant), self.standard_type(entry, name));
            let is_alike =
                self.names.entry(address).map(|own| &own.constant) == Some(&name.constant);
            if value_type != self.value_type(entry) || name.unit.is_some() {
                contents.declared.extend(self.retyped(entry, name, scope));
            } else if is_alike {
                // rustfmt would drop an `as` that changes nothing.
                contents.renamed.push(own);
            } else {
                contents.renamed.push(quote!(#own as #constant));
            }
            contents.declared.extend(mappable(entry, name, value_type));
        }
        if modules.is_empty() {
            return TokenStream::new();
        }

        let first = modules
            .remove(&None)
            .unwrap_or_default()
            .items(Scope::Group);
        let further = modules.into_iter().filter_map(|(name, contents)| {
            let (module, items) = (ident(name?), contents.items(Scope::Axis));
            Some(quote! {
                #[doc = " The entries of a further axis or logical device."]
                pub mod #module { #items }
            })
        });
        let module = ident(self.names.standard_module());
        quote! {
            #[doc = " The entries of CiA 301 and of the profile, under the names that they have on every device."]
            #[allow(dead_code, unused_imports)]
            pub mod #module {
                #first
                #(#further)*
            }
        }
    }

    /// How many entries one PDO of the device can have.
    pub(super) fn room_in_pdos(self) -> TokenStream {
        let room = quote!(rt::standard::checks::HasRoomFor);
        match self.description.max_pdo_entries() {
            Some(most @ ..MOST_ENTRIES) => {
                let counts = (1..=most).map(literal::decimal);
                quote!(#(#[diagnostic::do_not_recommend] impl #room<#counts> for Device {})*)
            }
            _ => quote!(impl<const COUNT: usize> #room<COUNT> for Device {}),
        }
    }

    /// The type of an entry's value under its standard name.
    fn standard_type(&self, entry: &Entry, name: &StandardName) -> ValueType<'_> {
        match (name.values, entry.data_type.bits()) {
            (Some(values), Some(bits)) => ValueType::Shared {
                name: values.name,
                raw: Raw {
                    signed: values.is_signed(),
                    bits,
                },
                bits: values.is_flags(),
            },
            _ => (name.standard_type).map_or_else(|| self.value_type(entry), ValueType::Standard),
        }
    }

    /// The constant for an entry to which the standard adds a type or a unit.
    fn retyped(self, entry: &Entry, name: &StandardName, scope: Scope) -> TokenStream {
        let (value_type, constant) = (self.standard_type(entry, name), ident(&name.constant));
        let parameters = Uses::of([entry]).parameters(value_type, scope);
        let (device, own) = (scope.to_device(), self.path_to(entry.address));
        let (mut value, reals) = match value_type == self.value_type(entry) {
            false => (
                Self::declaration(entry, value_type, scope),
                allow_reals(entry),
            ),
            true => (quote!(#device #own), None),
        };
        value.extend(name.unit.map(|symbol| quote!(.with_unit(#symbol, 1.0))));
        let addition = name.unit.map_or("with the standard's type".into(), |unit| {
            format!("in {unit}")
        });
        let link = quote!(#device #own).to_string().replace(' ', "");
        let docs = Docs::new(format!("`{}` [`const@{link}`], {addition}.", entry.address));
        quote!(#docs #reals pub const #constant: rt::Entry #parameters = #value;)
    }
}

/// The statement that a PDO can carry the entry, for structs that serve several devices.
fn mappable(entry: &Entry, name: &StandardName, value_type: ValueType<'_>) -> Option<TokenStream> {
    let shared = name.shared.filter(|_| entry.data_type.bits().is_some())?;
    let direction = match entry.mappable {
        Mappable::No => return None,
        Mappable::Rpdo => quote!(RpdoOnly),
        Mappable::Tpdo => quote!(TpdoOnly),
        Mappable::Both => quote!(AnyPdo),
    };
    // A vendor's own enum or flags are on no other device.
    let value = match value_type {
        ValueType::Named { .. } => ValueType::Plain(entry.data_type),
        other => other,
    };
    let value = value.path(Scope::Device);
    let (marker, number) = (
        ident(shared.name),
        shared.number.map(literal::decimal).into_iter(),
    );
    let (parameter, axis) = match shared.axis {
        Some(axis) => (None, literal::decimal(axis)),
        None => (Some(quote!(<const AXIS: u8>)), quote!(AXIS)),
    };
    let constant = ident(&name.constant);
    let has_limits = entry.low_enforced || entry.high_enforced || !entry.allowed.is_empty();
    let check_limits = (has_limits && entry.mappable.in_rpdo()).then(|| {
        quote! {
            fn check_limits<F: rt::Scalar>(
                node: ::canopen_runtime::NodeId,
                value: F,
            ) -> ::core::result::Result<(), rt::PackError> {
                rt::layout_checks::check_limits(#constant, node, value)
            }
        }
    });
    Some(quote! {
        #[diagnostic::do_not_recommend]
        impl #parameter rt::standard::checks::Maps<rt::standard::#marker #(<#number>)*, #axis> for Device {
            type Value = #value;
            type Direction = rt::#direction;
            #check_limits
        }
    })
}
