//! What a `#[pdo(standard)]` struct asks of a device. The struct belongs to a stand-in, which
//! counts as the same device as each one that meets these bounds.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use crate::layout::{Content, Direction, Entry, Layout};

/// The struct's axis: its parameter, or else the first.
pub fn axis(layout: &Layout) -> TokenStream {
    let parameter = layout.generics.const_params().next();
    parameter.map_or(quote!(1), |axis| {
        let name = &axis.ident;
        quote!(#name)
    })
}

/// The type of the stand-in.
pub fn device(layout: &Layout) -> TokenStream {
    let (_, arguments, _) = layout.generics.split_for_impl();
    quote!(AnyDeviceWithTheEntries #arguments)
}

/// The stand-in's declaration, and the devices for which it stands.
pub fn stand_in(layout: &Layout, direction: Direction) -> TokenStream {
    let rt = quote!(::canopen_runtime::typed);
    let (name, axis, device) = (&layout.name, axis(layout), device(layout));
    let (parameters, arguments, _) = layout.generics.split_for_impl();
    let axis_parameter = layout
        .generics
        .const_params()
        .map(|_| quote!(const #axis: u8));
    let [data, node, value] =
        ["data", "node", "value"].map(|n| syn::Ident::new(n, Span::mixed_site()));
    let any = quote!(__Device);
    let allowed = match direction {
        Direction::Rpdo => quote!(InRpdo),
        Direction::Tpdo => quote!(InTpdo),
    };

    let (mut bounds, mut limits) = (Vec::new(), Vec::new());
    for field in &layout.fields {
        let Content::Entry {
            entry: Entry::Standard(entry),
            bits,
        } = &field.content
        else {
            continue;
        };
        let (member, rust_type) = (&field.member, &field.rust_type);
        // Wholly at the entry's place, a bound that fails is drawn under its field.
        let any = quote_spanned!(entry.span()=> __Device);
        let checks = quote_spanned!(entry.span()=> ::canopen_runtime::typed::standard::checks);
        let maps = quote_spanned!(entry.span()=> #checks::Maps<#entry, #axis>);
        let held = bits
            .as_ref()
            .map_or(quote!(HeldIn), |_| quote!(PartlyHeldIn));
        bounds.push(quote_spanned! {entry.span()=>
            #any: #maps,
            <#any as #maps>::Direction: #checks::#allowed<#entry, #any>,
            <#any as #maps>::Value: #checks::#held<#rust_type, #entry, #any>,
        });
        limits.push(quote!(<#any as #maps>::check_limits(#node, #value.#member)?;));
    }
    let count = proc_macro2::Literal::usize_unsuffixed(layout.fields.len());
    let room = quote_spanned! {name.span()=>
        __Device: ::canopen_runtime::typed::standard::checks::HasRoomFor<#count>,
    };
    let result = quote!(::core::result::Result);
    let check_limits = (direction == Direction::Rpdo).then(|| {
        quote! {
            #[inline]
            fn check_packed_rpdo(
                #data: &[u8],
                #node: ::canopen_runtime::NodeId,
            ) -> #result<(), #rt::PackError> {
                if let #result::Ok(#value) = <#name #arguments as #rt::Rpdo>::unpack(#data) {
                    #(#limits)*
                }
                #result::Ok(())
            }
        }
    });

    quote! {
        pub struct AnyDeviceWithTheEntries #parameters;

        impl #parameters #rt::Device for #device {
            const INFO: &'static #rt::DeviceInfo = &#rt::DeviceInfo::new("any device");
        }

        impl<#any, #(#axis_parameter)*> #rt::SameDevice<#any> for #device
        where
            #(#bounds)*
            #room
        {
            #check_limits
        }
    }
}
