//! Writing the trait implementation, and the checks that point at a field.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use crate::layout::{Content, Direction, Entry, Field, Layout};
use crate::standard;

pub fn implementation(layout: &Layout, direction: Direction) -> TokenStream {
    let Layout { name, device, .. } = layout;
    let (parameters, arguments, _) = layout.generics.split_for_impl();
    let (rt, result) = (
        quote!(::canopen_runtime::typed),
        quote!(::core::result::Result),
    );
    let pdo = match direction {
        Direction::Rpdo => quote!(#rt::Rpdo),
        Direction::Tpdo => quote!(#rt::Tpdo),
    };
    // Mixed-site names cannot collide with a constant or a field of the user's.
    let [packer, unpacker, data, node] =
        ["packer", "unpacker", "data", "node"].map(|n| syn::Ident::new(n, Span::mixed_site()));

    let (mut mapping, mut limits) = (Vec::new(), Vec::new());
    let (mut packed, mut unpacked) = (Vec::new(), Vec::new());
    for field in &layout.fields {
        let (member, rust_type, bits) = (&field.member, &field.rust_type, length(field));
        match &field.content {
            Content::Padding(_) => {
                mapping.push(quote!(#rt::Mapping::padding(#bits)));
                packed.push(quote!(let () = self.#member; #packer.skip();));
                unpacked.push(quote!(#member: #unpacker.skip()));
            }
            Content::Entry { entry, .. } => {
                packed.push(quote!(#packer.put::<#rust_type>(self.#member)?;));
                unpacked.push(quote!(#member: #unpacker.take::<#rust_type>()));
                match entry {
                    Entry::Own(entry) => {
                        mapping.push(quote!(#rt::layout_checks::mapping(#entry, #bits)));
                        limits.push(quote! {
                            #rt::layout_checks::check_limits::<#rust_type, _, _, _, _>(#entry, #node, self.#member)?;
                        });
                    }
                    Entry::Standard(entry) => {
                        let axis = standard::axis(layout);
                        mapping
                            .push(quote!(#rt::standard::checks::mapping::<#entry>(#axis, #bits)));
                    }
                }
            }
        }
    }
    let check_limits = (direction == Direction::Rpdo).then(|| {
        quote! {
            #[inline]
            fn check_limits(&self, #node: ::canopen_runtime::NodeId) -> #result<(), #rt::PackError> {
                #(#limits)*
                #result::Ok(())
            }
        }
    });
    // A constant expression cannot name a parameter, and the lengths are those of every axis.
    let first_axis = layout.generics.params.first().map(|_| quote!(<1>));
    let whole = quote!(<#name #first_axis as #pdo>::MAPPING);
    let checks = layout.fields.iter().enumerate().map(|(position, field)| {
        let entry = device
            .as_ref()
            .and_then(|device| entry_checks(field, device, direction));
        let part = part_check(field);
        let room = room_checks(field, position, device.as_ref(), &whole);
        quote!(const _: () = { #entry #part #room };)
    });
    let (device, stand_in) = match device {
        Some(device) => (quote!(#device), None),
        None => (
            standard::device(layout),
            Some(standard::stand_in(layout, direction)),
        ),
    };

    let items = quote! {
        #(#checks)*

        #[automatically_derived]
        impl #parameters #pdo for #name #arguments {
            type Device = #device;

            const MAPPING: &'static [#rt::Mapping] = &[#(#mapping),*];

            #[inline]
            fn pack(&self) -> #result<#rt::Payload, #rt::PackError> {
                let mut #packer = #rt::Packer::new(<Self as #pdo>::MAPPING);
                #(#packed)*
                #result::Ok(#packer.finish())
            }

            #[inline]
            fn unpack(#data: &[u8]) -> #result<Self, #rt::ShortFrame> {
                let mut #unpacker = #rt::Unpacker::new(<Self as #pdo>::MAPPING, #data)?;
                #result::Ok(Self { #(#unpacked),* })
            }

            #check_limits
        }
    };
    match stand_in {
        // The block keeps the stand-in's name to itself.
        Some(stand_in) => quote!(const _: () = { #stand_in #items };),
        None => items,
    }
}

/// The bits that a field takes up.
fn length(field: &Field) -> TokenStream {
    let rust_type = &field.rust_type;
    match &field.content {
        Content::Padding(bits)
        | Content::Entry {
            bits: Some(bits), ..
        } => quote!(#bits),
        Content::Entry { .. } => quote!(<#rust_type as ::canopen_runtime::typed::Scalar>::BITS),
    }
}

/// The entry is this device's, may go this way, and has the field's type.
fn entry_checks(field: &Field, device: &syn::Type, direction: Direction) -> Option<TokenStream> {
    let Content::Entry {
        entry: Entry::Own(entry),
        bits,
    } = &field.content
    else {
        return None;
    };
    let (checks, rust_type) = (
        quote!(::canopen_runtime::typed::layout_checks),
        &field.rust_type,
    );
    let allowed = match direction {
        Direction::Rpdo => quote!(in_rpdo),
        Direction::Tpdo => quote!(in_tpdo),
    };
    let field_type = quote_spanned!(rust_type.span()=> ::core::marker::PhantomData::<#rust_type>);
    let typed = match bits {
        None => quote!(#checks::whole(#entry, #field_type);),
        Some(_) => quote!(#checks::part(#entry, #field_type);),
    };
    Some(quote! {
        #checks::same_device(::core::marker::PhantomData::<#device>, #entry);
        #checks::#allowed(#entry);
        #typed
    })
}

/// A field that is mapped in part has the bits for that.
fn part_check(field: &Field) -> Option<TokenStream> {
    let Content::Entry {
        bits: Some(bits), ..
    } = &field.content
    else {
        return None;
    };
    let (checks, rust_type) = (
        quote!(::canopen_runtime::typed::layout_checks),
        &field.rust_type,
    );
    let holds = pointing_at(bits.span(), quote!(#checks::Holds));
    let close = pointing_at(bits.span(), quote!(>));
    Some(quote! {
        #checks::within_type::<#bits, #holds<{ #checks::takes::<#rust_type>(#bits) } #close>();
    })
}

/// The field is not the first to pass the frame's 64 bits or the device's number of entries.
fn room_checks(
    field: &Field,
    position: usize,
    device: Option<&syn::Type>,
    mapping: &TokenStream,
) -> TokenStream {
    let checks = quote!(::canopen_runtime::typed::layout_checks);
    let span = match &field.member {
        syn::Member::Named(name) => name.span(),
        syn::Member::Unnamed(_) => field.rust_type.span(),
    };
    let (holds, close) = (
        pointing_at(span, quote!(#checks::Holds)),
        pointing_at(span, quote!(>)),
    );
    let next = position + 1;
    let start = quote!(#checks::bits_before(#mapping, #position));
    let end = quote!(#checks::bits_before(#mapping, #next));
    let count = device.map(|device| {
        let most = quote!(#checks::max_entries::<#device>());
        quote!(#checks::within_count::<{ #most }, #holds<{ #most != #position } #close>();)
    });
    quote! {
        #checks::within_frame::<{ #end }, #holds<{ #start > 64 || #end <= 64 } #close>();
        #count
    }
}

/// `tokens` as if written at `span`, which is then where an error about them is drawn.
fn pointing_at(span: Span, tokens: TokenStream) -> TokenStream {
    let moved = tokens.into_iter().map(|mut token| {
        token.set_span(span);
        token
    });
    moved.collect()
}
