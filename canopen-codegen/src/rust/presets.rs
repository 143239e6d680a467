//! Named parameter sets.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::{self, Docs};
use super::{Module, ident, info, literal};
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
            let settings = preset
                .values
                .iter()
                .map(|write| info::setting(self.description, write));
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
}
