//! Named parameter sets.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::{self, Docs};
use super::{Module, ident, literal};
use crate::model::EntryValue;

impl Module<'_> {
    pub(super) fn presets(self) -> TokenStream {
        if self.description.presets.is_empty() {
            return TokenStream::new();
        }
        let named = self.description.presets.iter().zip(&self.names.presets);
        let presets = named.map(|(preset, constant)| {
            let values = preset.values.iter().map(|EntryValue { address, value }| {
                let name = self.names.entry(*address).map(|name| name.path());
                format!("`{}` = {}", name.unwrap_or_default(), docs::shown(value))
            });
            let values = values.collect::<Vec<_>>().join(", ");
            let docs = Docs::described(preset.description.as_deref(), "A preset.")
                .markdown((!values.is_empty()).then(|| format!("Writes {values}.")));
            let (constant, name) = (ident(constant), literal::message(&preset.name));
            let settings = preset.values.iter().map(|write| self.setting(write));
            quote! {
                #docs
                pub const #constant: rt::Preset<Device> = rt::Preset::new(#name, &[#(#settings),*]);
            }
        });
        quote! {
            #[doc = " Sets of parameters that can be applied to a node."]
            #[allow(dead_code, clippy::module_inception)]
            pub mod presets {
                use super::{Device, rt};
                #(#presets)*
            }
        }
    }

    /// One write, as an `rt::Setting`. One that cannot be encoded stops the build, since a
    /// procedure or preset with a write left out would do something else than it says.
    pub(super) fn setting(self, write: &EntryValue) -> TokenStream {
        let EntryValue { address, value } = write;
        let entry = self.description.entry(*address);
        let Some(bytes) = entry.and_then(|entry| value.encode(entry.data_type)) else {
            let message = format!("the value for {address} is not a constant of that entry's type");
            return quote!(::core::compile_error!(#message));
        };
        let (index, sub) = (
            literal::hex(address.index, 4),
            literal::decimal(address.sub),
        );
        let bytes = bytes.into_iter().map(|byte| literal::hex(byte, 2));
        quote!(rt::Setting::new(#index, #sub, &[#(#bytes),*]))
    }
}
