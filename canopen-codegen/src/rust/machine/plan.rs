//! A machine's plan as a Rust constant.

use std::time::Duration;

use canopen_core::cia402::Direction;
use canopen_core::machine::{
    Amount, AxisPlan, HomingMethod, NodePlan, Output, PdoPlan, Plan, Reset, Signal, StatedAxis,
    StatedHoming, Supervision,
};
use canopen_core::{Address, ExpectedIdentity, Keyword, Setting};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use crate::rust::literal::{self, ident};

/// A value that can be written as the constant that it is.
trait Source {
    fn source(&self) -> TokenStream;
}

macro_rules! source {
    ($($($type:ty),+: |$value:pat_param| $body:expr;)*) => {$($(
        impl Source for $type {
            fn source(&self) -> TokenStream {
                let $value = self;
                $body
            }
        }
    )+)*};
}

/// The fields of a struct of the plan. Each must be named, here or as one that is given otherwise.
macro_rules! fields {
    ($value:expr, $type:ident { $($field:ident),* $(; $other:ident: $given:expr)? }) => {{
        let $type { $($field,)* $($other: _)? } = $value;
        let names = [$(stringify!($field),)* $(stringify!($other))?].map(ident);
        let values = [$($field.source(),)* $($given)?];
        quote!(plan::$type { #(#names: #values),* })
    }};
}

impl<T: Source> Source for Option<T> {
    fn source(&self) -> TokenStream {
        match self.as_ref().map(T::source) {
            Some(value) => quote!(Some(#value)),
            None => quote!(None),
        }
    }
}

impl<T: Source> Source for &[T] {
    fn source(&self) -> TokenStream {
        let items = self.iter().map(T::source);
        quote!(&[#(#items),*])
    }
}

fn variant(type_name: &str, name: &str, fields: &[&dyn Source]) -> TokenStream {
    let (type_name, name) = (ident(type_name), ident(name));
    let fields = fields.iter().map(|field| field.source());
    match fields.len() {
        0 => quote!(plan::#type_name::#name),
        _ => quote!(plan::#type_name::#name(#(#fields),*)),
    }
}

source! {
    u8, i8, i64: |&number| literal::decimal(number);
    u16, u32, u64: |&number| literal::hex(number, 1);
    usize: |&number| literal::decimal(number as u64);
    f64: |&number| literal::real(number, false).unwrap_or_default();
    bool: |value| quote!(#value);
    &str: |text| {
        let text = literal::message(text);
        quote!(#text)
    };
    Duration: |time| {
        let nanos = literal::decimal(u64::try_from(time.as_nanos()).unwrap_or(u64::MAX));
        quote!(::core::time::Duration::from_nanos(#nanos))
    };
    Address: |address| {
        let (index, sub) = (address.index.source(), address.sub.source());
        quote!(::canopen_runtime::Address::new(#index, #sub))
    };
    Setting: |Setting { address, data }| {
        let (index, sub) = (address.index.source(), address.sub.source());
        let data = Literal::byte_string(data);
        quote!(rt::Setting::new(#index, #sub, #data))
    };
    ExpectedIdentity: |identity| {
        let [vendor, product, revision] = [identity.vendor_id, identity.product_code, identity.revision]
            .map(|part| part.into_iter().map(|part| part.source()));
        quote! {
            rt::ExpectedIdentity::ANY
                #(.with_vendor_id(#vendor))* #(.with_product_code(#product))* #(.with_revision(#revision))*
        }
    };
    Direction: |direction| {
        let name = ident(direction.variant());
        quote!(::canopen_runtime::cia402::Direction::#name)
    };
    (Amount, Amount): |(least, most)| {
        let (least, most) = (least.source(), most.source());
        quote!((#least, #most))
    };
    Reset: |reset| variant("Reset", reset.variant(), &[]);
    Supervision: |supervision| match supervision {
        Self::Heartbeat(time) => variant("Supervision", "Heartbeat", &[time]),
        Self::Guarding(time, factor) => variant("Supervision", "Guarding", &[time, factor]),
        Self::Polling(time) => variant("Supervision", "Polling", &[time]),
    };
    HomingMethod: |method| match method {
        Self::Number(number) => variant("HomingMethod", "Number", &[number]),
        Self::Here => variant("HomingMethod", "Here", &[]),
        Self::ToBlock(direction) => variant("HomingMethod", "ToBlock", &[direction]),
    };
    Amount: |amount| match amount {
        Self::DriveUnits(value) => variant("Amount", "DriveUnits", &[value]),
        Self::Counts(value) => variant("Amount", "Counts", &[value]),
        Self::Mm(value) => variant("Amount", "Mm", &[value]),
        Self::Revolutions(value) => variant("Amount", "Revolutions", &[value]),
        Self::Degrees(value) => variant("Amount", "Degrees", &[value]),
    };
    PdoPlan: |pdo| fields!(pdo, PdoPlan {
        transmits, number, enabled, can_id, no_rtr, transmission, inhibit_time, event_timer,
        sync_start, mapping, max_age
    });
    Signal: |signal| fields!(signal, Signal { name, address, whole, pdo, shift, bits });
    Output: |output| fields!(output, Output { signal, on_loss });
    AxisPlan: |axis| fields!(axis, AxisPlan { name, number, settings, status, position });
    StatedAxis: |axis| fields!(axis, StatedAxis {
        counts_per_revolution, mm_per_revolution, velocity_unit, acceleration_unit, scale_override,
        travel, modulo, max_velocity, max_acceleration, position_tolerance, homing
    });
    StatedHoming: |homing| fields!(homing, StatedHoming {
        method, search_velocity, creep_velocity, acceleration, offset, torque_limit
    });
}

/// `modules` has the module of each node's device.
pub(super) fn constant<'a>(plan: &Plan, modules: impl Iterator<Item = &'a Ident>) -> TokenStream {
    let nodes = plan.nodes.iter().zip(modules).map(|(node, module)| {
        fields!(node, NodePlan {
            name, id, identity, serial_number, optional, reset, boot_timeout, settings, pdos,
            supervision_settings, supervision, inputs, outputs, axes;
            device: quote!(<devices::#module::Device as rt::Device>::INFO)
        })
    });
    let nodes = quote!(&[#(#nodes),*]);
    fields!(plan, Plan { name, bus, bit_rate, cycle, hang_timeout, host_id, heartbeat; nodes: nodes })
}
