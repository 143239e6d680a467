//! The `Device` type.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::{self, Docs};
use super::{Module, drive, ident, info};

impl Module<'_> {
    pub(super) fn device(self) -> TokenStream {
        let docs = self.device_docs();
        let identity = info::identity(self.description);
        let info = info::device(self.description);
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
                pub const IDENTITY: rt::ExpectedIdentity = #identity;
                #[doc = " Every preset in the description."]
                pub const PRESETS: &'static [rt::Preset<Self>] = &[#(presets::#presets),*];
            }
            impl rt::Device for Device {
                const INFO: &'static rt::DeviceInfo = &#info;
            }
            #capabilities
        }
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
        let name = docs::escape(info::name(self.description));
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
}
