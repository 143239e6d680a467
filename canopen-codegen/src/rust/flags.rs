//! Types of flags and bit fields, which keep the bits they have no name for.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::{self, Docs};
use super::{Module, enums, ident, literal};
use crate::model::BitField;
use crate::names::{FieldNames, Raw, TypeName};

impl Module<'_> {
    pub(super) fn flags(
        self,
        named: &TypeName,
        flags: &[(String, BitField)],
        fields: &[FieldNames],
    ) -> TokenStream {
        let (name, integer) = (ident(&named.name), ident(&named.raw.rust_name()));
        let docs = self.type_docs(named);
        let bits = enums::odd_width(named.raw).into_iter();
        let flag_names: Vec<_> = flags.iter().map(|(name, _)| ident(name)).collect();
        let flag_docs = flags.iter().map(|(_, flag)| field_docs(flag));
        let flag_masks = flags.iter().map(|(_, flag)| mask(flag));
        let accessors = fields.iter().map(|field| accessors(field, named.raw));
        let getters = fields.iter().map(|field| ident(&field.getter));
        let field_masks = fields.iter().map(|field| mask(&field.field));
        let field_enums = fields.iter().filter_map(|field| {
            let (name, variants) = field.values.as_ref()?;
            let summary = format!("The value of [`{}::{}()`].", named.name, field.getter);
            Some(enums::declaration(
                name,
                &Docs::new(summary),
                field.raw(),
                variants,
            ))
        });
        let conversions = enums::conversions(named);
        // A field may be called `new`, `next` or `from_bus`.
        let method_names = (!fields.is_empty()).then(|| quote!(, clippy::style));
        quote! {
            #docs
            #[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
            #[allow(dead_code)]
            pub struct #name(#integer);
            #[allow(dead_code #method_names)]
            impl #name {
                #(#flag_docs pub const #flag_names: Self = Self(#flag_masks);)*
                #(#accessors)*
            }
            ::canopen_runtime::impl_flags!(
                #name: #integer, #(#bits,)* [#(#flag_names),*], [#(#getters: #field_masks),*]
            );
            #conversions
            #(#field_enums)*
        }
    }
}

fn ones(width: u8) -> u64 {
    !u64::MAX.unbounded_shl(width.into())
}

fn mask(field: &BitField) -> TokenStream {
    literal::hex(ones(field.width).unbounded_shl(field.offset.into()), 1)
}

fn field_docs(field: &BitField) -> Docs {
    let place = match field.width {
        1 => format!("Bit {}", field.offset),
        width => format!("Bits {} to {}", field.offset, field.offset + width - 1),
    };
    Docs::new(format!("{place}: {}", docs::escape(&field.name))).text(field.description.as_deref())
}

fn accessors(names: &FieldNames, whole: Raw) -> TokenStream {
    let (getter, setter) = (ident(&names.getter), ident(&names.setter));
    let (field, raw) = (&names.field, names.raw());
    let (docs, integer) = (field_docs(field), ident(&raw.rust_name()));
    let (offset, width) = (
        literal::decimal(field.offset),
        literal::decimal(field.width),
    );
    let cast = |tokens: TokenStream, to: Raw| match to.rust_bits() {
        64 => tokens,
        _ => {
            let integer = ident(&to.rust_name());
            quote!(#tokens as #integer)
        }
    };
    let widen = |tokens: TokenStream, from: Raw| match from.rust_bits() {
        64 => tokens,
        _ => quote!(#tokens as u64),
    };
    let word = widen(quote!(self.0), whole);
    let read = cast(quote!(rt::bit_field(#word, #offset, #width)), raw);
    let write = |value: TokenStream| {
        let value = widen(value, raw);
        let word = cast(
            quote!(rt::with_bit_field(#word, #offset, #width, #value)),
            whole,
        );
        quote!(Self(#word))
    };
    let sets = format!(
        "This value with [`Self::{}()`] set to `value`",
        names.getter
    );

    let (value_type, read, sets, result, body) = match &names.values {
        Some((name, _)) => {
            let name = ident(name);
            let sets = format!(
                "{sets}. Of an unknown number, the low {} bits count.",
                field.width
            );
            let body = write(quote!(value.to_raw()));
            (
                quote!(#name),
                quote!(#name::from_raw(#read)),
                sets,
                quote!(Self),
                body,
            )
        }
        None if raw.bits == raw.rust_bits() => {
            let body = write(quote!(value));
            (
                quote!(#integer),
                read,
                format!("{sets}."),
                quote!(Self),
                body,
            )
        }
        None => {
            let (most, body) = (literal::decimal(ones(field.width)), write(quote!(value)));
            let option = quote!(::core::option::Option);
            let body = quote!(if value > #most { #option::None } else { #option::Some(#body) });
            let sets = format!("{sets}, if that is at most {}.", ones(field.width));
            (quote!(#integer), read, sets, quote!(#option<Self>), body)
        }
    };
    let sets = Docs::new(sets);
    quote! {
        #docs
        pub const fn #getter(self) -> #value_type { #read }
        #sets
        #[must_use]
        pub const fn #setter(self, value: #value_type) -> #result { #body }
    }
}
