//! A struct for each default PDO and each named layout.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::{self, Docs};
use super::value_type::Scope;
use super::{Module, ident, literal};
use crate::model::PdoDirection;
use crate::names::PdoName;

impl Module<'_> {
    pub(super) fn pdo(self, pdo: &PdoName) -> TokenStream {
        let (mut declared, mut mapping, mut checks) = (Vec::new(), Vec::new(), Vec::new());
        let (mut packed, mut unpacked, mut fields) = (Vec::new(), Vec::new(), Vec::new());
        let (mut offset, mut has_reals) = (0_usize, false);
        for (mapped, field) in &pdo.fields {
            let (address, first) = (mapped.address, offset);
            offset += usize::from(mapped.bits);
            let (index, sub) = (
                literal::hex(address.index, 4),
                literal::decimal(address.sub),
            );
            let bits = literal::decimal(mapped.bits);
            mapping.push(quote!(rt::Mapping::new(#index, #sub, #bits)));
            let (Some(field), Some(entry)) = (field, self.description.entry(address)) else {
                packed.push(quote!(packer.skip();));
                unpacked.push(quote!(unpacker.skip();));
                continue;
            };
            let (name, last) = (docs::escape(&entry.name), offset.saturating_sub(1));
            let docs = Docs::new(format!("`{address}` {name}, in bits {first} to {last}."));
            let value_type = self.value_type(entry).path(Scope::Device);
            // A local named after the field could be `unpacker`.
            let (field, local) = (ident(field), ident(&format!("at_{first}")));
            declared.push(quote!(#docs pub #field: #value_type));
            packed.push(quote!(packer.put(self.#field)?;));
            unpacked.push(quote!(let #local = unpacker.take();));
            fields.push(quote!(#field: #local));
            if entry.low_enforced || entry.high_enforced || !entry.allowed.is_empty() {
                let entry = self.path_to(address);
                checks.push(quote!(rt::layout_checks::check_limits(#entry, node, self.#field)?;));
            }
            has_reals |= entry.data_type.is_real();
        }

        let (name, direction) = (ident(&pdo.name), ident(&format!("{:?}", pdo.direction)));
        let kind = direction.to_string().to_ascii_uppercase();
        let summary = match pdo.number {
            Some(number) => format!("The default mapping of {kind} {number}."),
            None => format!("A layout for any {kind}."),
        };
        let docs = Docs::described(pdo.description.as_deref(), summary);
        let eq = (!has_reals).then(|| quote!(, Eq));
        let number = pdo.number.map(literal::decimal).into_iter();
        let (option, result) = (
            quote!(::core::option::Option),
            quote!(::core::result::Result),
        );
        let node = ident(if checks.is_empty() { "_" } else { "node" });
        let check_limits = (pdo.direction == PdoDirection::Rpdo).then(|| {
            quote! {
                fn check_limits(&self, #node: ::canopen_runtime::NodeId) -> #result<(), rt::PackError> {
                    #(#checks)*
                    #result::Ok(())
                }
            }
        });
        quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq #eq)]
            #[allow(dead_code)]
            pub struct #name { #(#declared,)* }
            impl rt::#direction for #name {
                type Device = Device;
                const MAPPING: &'static [rt::Mapping] = &[#(#mapping),*];
                #(const NUMBER: #option<u16> = #option::Some(#number);)*
                #[inline]
                fn pack(&self) -> #result<rt::Payload, rt::PackError> {
                    let mut packer = rt::Packer::new(Self::MAPPING);
                    #(#packed)*
                    #result::Ok(packer.finish())
                }
                #[inline]
                fn unpack(data: &[u8]) -> #result<Self, rt::ShortFrame> {
                    let mut unpacker = rt::Unpacker::new(Self::MAPPING, data)?;
                    #(#unpacked)*
                    #result::Ok(Self { #(#fields),* })
                }
                #check_limits
            }
        }
    }
}
