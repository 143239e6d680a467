//! The `Device` type, and what the runtime needs to know about the device.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::docs::{self, Docs};
use super::{Module, drive, ident, literal};
use crate::model::{Activation, Address, ErrorHistory, Fault, Procedure, Remapping};

/// `.with_field(value)`, or nothing where the runtime's default holds.
pub(super) fn with(field: &str, value: Option<impl ToTokens>) -> TokenStream {
    let method = ident(&format!("with_{field}"));
    value.map_or_else(TokenStream::new, |value| quote!(.#method(#value)))
}

fn with_text(field: &str, text: Option<&String>) -> TokenStream {
    with(field, text.map(|text| literal::message(text)))
}

/// A variant of one of the runtime's enums, which have the names that the model's have.
fn variant(of: &str, variant: impl std::fmt::Debug) -> TokenStream {
    let (of, variant) = (ident(of), ident(&format!("{variant:?}")));
    quote!(rt::#of::#variant)
}

impl Module<'_> {
    pub(super) fn device(self) -> TokenStream {
        let (docs, info) = (self.device_docs(), self.info());
        let identity = self.description.identity;
        let identity = [
            ("vendor_id", identity.vendor_id),
            ("product_code", identity.product_code),
            ("revision", identity.revision),
        ];
        let identity = identity.map(|(part, value)| with(part, value.map(|v| literal::hex(v, 8))));
        let capabilities = drive::capabilities(&self.description.axes());
        let presets = self.names.presets.iter().map(|name| ident(name));
        quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            #[allow(dead_code)]
            pub struct Device;
            #[allow(dead_code)]
            impl Device {
                #[doc = " What a node must report in 1018h to be this device."]
                pub const IDENTITY: rt::ExpectedIdentity = rt::ExpectedIdentity::ANY #(#identity)*;
                #[doc = " Every preset in the description."]
                pub const PRESETS: &'static [rt::Preset<Self>] = &[#(presets::#presets),*];
            }
            impl rt::Device for Device {
                const INFO: &'static rt::DeviceInfo = &#info;
            }
            #capabilities
        }
    }

    /// The product's name, or else the description's.
    fn device_name(&self) -> &str {
        let product = self.description.device.product.as_deref();
        let product = product.filter(|product| !product.trim().is_empty());
        product.unwrap_or(&self.description.name)
    }

    fn device_docs(self) -> Docs {
        let device = &self.description.device;
        let facts = [
            ("Vendor", &device.vendor),
            ("Order code", &device.order_code),
            ("Variant", &device.variant),
            ("Firmware", &device.firmware),
            ("Sections refer to the manual", &device.manual),
        ];
        let name = docs::escape(self.device_name());
        let mut docs = Docs::new(format!("The device {name}")).text(device.description.as_deref());
        for (label, text) in facts {
            docs = docs.markdown(
                text.as_ref()
                    .map(|text| format!("{label}: {}", docs::escape(text))),
            );
        }
        for fault in &self.description.faults {
            if fault.corrected.is_some() || fault.unverified.is_some() {
                docs = docs
                    .markdown(format!("On the fault {}:", docs::escape(&fault.name)))
                    .notes(fault.corrected.as_ref(), fault.unverified.as_ref());
            }
        }
        docs
    }

    fn info(self) -> TokenStream {
        let description = self.description;
        let communication = &description.communication;
        let name = literal::message(self.device_name());
        let faults = description.faults.iter().map(fault);
        let faults = (!description.faults.is_empty()).then(|| quote!(&[#(#faults),*]));
        let history = Some(communication.error_history).filter(|h| *h != ErrorHistory::default());
        let node_id = communication.node_id.as_ref().map(|change| {
            let (store, note) = (change.store.as_ref(), change.note.as_ref());
            self.bus_setting(change.entry, change.activation, store, note)
        });
        let bit_rate = communication.bit_rate.as_ref().map(|change| {
            let (store, note) = (change.store.as_ref(), change.note.as_ref());
            let setting = self.bus_setting(change.entry, change.activation, store, note);
            let rates = change.codes.keys().map(|&rate| literal::decimal(rate));
            let codes = change.codes.values().map(|&code| literal::decimal(code));
            quote!(#setting.with_codes(&[#(rt::BitRateCode::new(#rates, #codes)),*]))
        });
        let parts = [
            with_text("firmware", description.device.firmware.as_ref()),
            with("identity", Some(quote!(Self::IDENTITY))),
            with("profile", description.profile.map(literal::decimal)),
            with("sdo_block", communication.sdo_block),
            with("lss", communication.lss.then_some(true)),
            with("pdo", self.pdo_rules()),
            with("store", self.procedure(communication.store.as_ref())),
            with("restore", self.procedure(communication.restore.as_ref())),
            with("node_id", node_id),
            with("bit_rate", bit_rate),
            with("error_history", history.map(|h| variant("ErrorHistory", h))),
            with("faults", faults),
            with("axes", drive::infos(&description.axes())),
        ];
        quote!(rt::DeviceInfo::new(#name) #(#parts)*)
    }

    fn pdo_rules(self) -> Option<TokenStream> {
        let rules = &self.description.communication.pdo;
        let types = rules.transmission_types.as_ref().map(|types| {
            let types = types.iter().map(|&number| literal::decimal(number));
            quote!(&[#(#types),*])
        });
        let inhibit_unit = rules.inhibit_time_unit_us.map(literal::decimal);
        let inhibit_unit = inhibit_unit.map(|us| quote!(::core::time::Duration::from_micros(#us)));
        let remapping = Some(rules.remapping).filter(|when| *when != Remapping::default());
        let parts = TokenStream::from_iter([
            with(
                "max_entries",
                self.description.max_pdo_entries().map(literal::decimal),
            ),
            with(
                "no_rtr_bit_required",
                rules.no_rtr_bit_required.then_some(true),
            ),
            with("transmission_types", types),
            with("inhibit_time_unit", inhibit_unit),
            with(
                "remapping",
                remapping.map(|when| variant("Remapping", when)),
            ),
        ]);
        (!parts.is_empty()).then(|| quote!(rt::PdoRules::STANDARD #parts))
    }

    fn procedure(self, procedure: Option<&Procedure>) -> Option<TokenStream> {
        let procedure = procedure?;
        let writes = procedure.writes.iter().map(|write| self.setting(write));
        let confirm = with(
            "confirm",
            procedure.confirm.as_ref().map(|c| self.setting(c)),
        );
        let timeout = procedure.timeout_ms.map(literal::decimal);
        let timeout = with(
            "timeout",
            timeout.map(|ms| quote!(::core::time::Duration::from_millis(#ms))),
        );
        Some(quote!(rt::Procedure::new(&[#(#writes),*]) #confirm #timeout))
    }

    fn bus_setting(
        self,
        address: Address,
        activation: Activation,
        store: Option<&Procedure>,
        note: Option<&String>,
    ) -> TokenStream {
        let size = self
            .description
            .entry(address)
            .and_then(|entry| entry.data_type.bits());
        let size = literal::decimal(size.unwrap_or(8).div_ceil(8));
        let (index, sub) = (
            literal::hex(address.index, 4),
            literal::decimal(address.sub),
        );
        let activation = variant("Activation", activation);
        let (store, note) = (
            with("store", self.procedure(store)),
            with_text("note", note),
        );
        quote!(rt::BusSetting::new(#index, #sub, #size, #activation) #store #note)
    }
}

fn fault(fault: &Fault) -> TokenStream {
    let name = literal::message(&fault.name);
    let parts = [
        with("code", fault.code.map(|code| literal::hex(code, 4))),
        with("vendor_byte", fault.vendor_byte.map(literal::decimal)),
        with("number", fault.number.map(literal::decimal)),
        with_text("label", fault.label.as_ref()),
        with_text("description", fault.description.as_ref()),
        with_text("remedy", fault.remedy.as_ref()),
    ];
    quote!(rt::Fault::new(#name) #(#parts)*)
}
