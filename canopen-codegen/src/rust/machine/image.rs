//! The structs of a machine's inputs and outputs.

use std::collections::BTreeSet;

use canopen_core::machine::Signal;
use proc_macro2::TokenStream;
use quote::quote;

use super::Node;
use crate::names;
use crate::rust::docs::{self, Docs};
use crate::rust::literal::{self, ident};
use crate::rust::value_type::{Scope, ValueType};

/// A field of one node's struct.
struct Field {
    name: &'static str,
    docs: Docs,
    rust_type: TokenStream,
    /// What reads it from `image`.
    value: TokenStream,
}

/// The struct of one direction, with a struct in it for each node or axis.
#[derive(Default)]
pub(super) struct Image {
    groups: Vec<(&'static str, Vec<Field>)>,
}

impl Image {
    fn add(&mut self, group: &'static str, field: Field) {
        match self.groups.iter_mut().find(|(name, _)| *name == group) {
            Some((_, fields)) => fields.push(field),
            None => self.groups.push((group, vec![field])),
        }
    }

    /// The declarations of `name` and its parts, and the expression that reads one.
    pub(super) fn print(&self, name: &str, summary: &str) -> (TokenStream, TokenStream) {
        let (mut parts, mut fields, mut values) = (Vec::new(), Vec::new(), Vec::new());
        let derive = quote!(#[derive(Clone, Copy, Debug, PartialEq)] #[allow(dead_code)]);
        let mut taken = BTreeSet::from([name.to_owned()]);
        for (group, members) in &self.groups {
            // `x_1` and `x1` are alike in camel case.
            let mut part = format!("{}{name}", names::type_name(group));
            while !taken.insert(part.clone()) {
                part.push('_');
            }
            let docs = Docs::new(format!("The {} of `{group}`.", name.to_lowercase()));
            let (part, group) = (ident(&part), ident(group));
            let names: Vec<_> = members.iter().map(|field| ident(field.name)).collect();
            let declared = members.iter().zip(&names).map(|(field, name)| {
                let (docs, rust_type) = (&field.docs, &field.rust_type);
                quote!(#docs pub #name: #rust_type)
            });
            let read = members.iter().map(|field| &field.value);
            parts.push(quote!(#docs #derive pub struct #part { #(#declared,)* }));
            fields.push(quote!(#docs pub #group: #part));
            values.push(quote!(#group: #part { #(#names: #read),* }));
        }
        let (name, docs) = (ident(name), Docs::new(summary));
        (
            quote!(#docs #derive pub struct #name { #(#fields,)* } #(#parts)*),
            quote!(#name { #(#values),* }),
        )
    }
}

impl Node<'_> {
    fn field(&self, signal: &Signal, value: TokenStream) -> Field {
        let entry = self.device.description.entry(signal.address);
        let name = entry.map_or_else(String::new, |entry| docs::escape(&entry.name));
        let part = if signal.whole { "" } else { "A part of " };
        let rust_type = match entry
            .filter(|_| signal.whole)
            .map(|entry| self.device.value_type(entry))
        {
            Some(named @ ValueType::Named { .. }) => {
                let (module, name) = (&self.module, named.path(Scope::Device));
                quote!(devices::#module::#name)
            }
            Some(other) => other.path(Scope::Device),
            None if signal.bits == 1 => quote!(bool),
            None => {
                let name = ident(&format!("u{}", signal.bits.next_power_of_two().max(8)));
                quote!(#name)
            }
        };
        Field {
            name: signal.name,
            docs: Docs::new(format!("{part}`{}` {name}", signal.address)),
            rust_type,
            value,
        }
    }

    pub(super) fn add_inputs(&self, image: &mut Image) {
        let node = &self.place;
        let mut add = |group, field: Field| {
            let value = field.rust_type;
            let rust_type = quote!(::core::result::Result<#value, machine::Stale>);
            image.add(group, Field { rust_type, ..field });
        };
        for (axis, plan) in numbered(self.plan.axes) {
            let fields = [
                (
                    plan.status,
                    "status",
                    "The statusword.",
                    quote!(cia402::Statusword),
                ),
                (
                    plan.position,
                    "position",
                    "The actual position.",
                    quote!(motion::ActualPosition),
                ),
            ];
            for (_, name, docs, path) in fields.into_iter().filter(|field| field.0.is_some()) {
                let read = ident(name);
                let field = Field {
                    name,
                    docs: Docs::new(docs),
                    rust_type: quote!(::canopen_runtime::#path),
                    value: quote!(image.#read(#node, #axis)),
                };
                add(plan.name, field);
            }
        }
        for (input, signal) in numbered(self.plan.inputs) {
            add(
                self.plan.name,
                self.field(signal, quote!(image.input(#node, #input))),
            );
        }
    }

    /// Returns the statements that write `outputs` to `image`.
    pub(super) fn add_outputs(&self, image: &mut Image) -> TokenStream {
        let (node, module, group) = (&self.place, &self.module, ident(self.plan.name));
        let writes = numbered(self.plan.outputs).map(|(output, plan)| {
            let (signal, name) = (&plan.signal, ident(plan.signal.name));
            image.add(self.plan.name, self.field(signal, quote!(image.output(#node, #output))));
            match self.device.path_to(signal.address).filter(|_| signal.whole) {
                Some(entry) => quote!(image.entry(#node, #output, devices::#module::#entry, outputs.#group.#name);),
                None => quote!(image.part(#node, #output, outputs.#group.#name);),
            }
        });
        writes.collect()
    }
}

pub(super) fn numbered<T>(items: &[T]) -> impl Iterator<Item = (TokenStream, &T)> {
    (0_u32..).map(literal::decimal).zip(items)
}
