//! A constant for each entry, in a module for each array and record.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::{self, Docs};
use super::value_type::{Scope, ValueType};
use super::{Module, ident, literal};
use crate::model::{Address, Entry, Object, ObjectKind, Value};
use crate::names::{EntryName, GroupName};

/// What may be done with an entry, or with every element of an array.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Uses {
    read: bool,
    write: bool,
    rpdo: bool,
    tpdo: bool,
}

impl Uses {
    pub fn of<'a>(entries: impl IntoIterator<Item = &'a Entry> + Copy) -> Self {
        let all = |allows: fn(&Entry) -> bool| entries.into_iter().all(allows);
        Self {
            read: all(|entry| entry.access.is_readable()),
            write: all(|entry| entry.access.is_writable()),
            rpdo: all(|entry| entry.mappable.in_rpdo()),
            tpdo: all(|entry| entry.mappable.in_tpdo()),
        }
    }

    /// The parameters of an `Entry` or `Array` type.
    pub fn parameters(self, value_type: ValueType<'_>, scope: Scope) -> TokenStream {
        let value_type = value_type.path(scope);
        let access = match (self.read, self.write) {
            (true, true) => quote!(ReadWrite),
            (true, false) => quote!(ReadOnly),
            (false, _) => quote!(WriteOnly),
        };
        let direction = match (self.rpdo, self.tpdo) {
            (true, true) => quote!(, rt::AnyPdo),
            (true, false) => quote!(, rt::RpdoOnly),
            (false, true) => quote!(, rt::TpdoOnly),
            (false, false) => quote!(),
        };
        quote!(<Device, #value_type, rt::#access #direction>)
    }
}

impl Module<'_> {
    pub(super) fn object(self, object: &Object) -> TokenStream {
        let Some(group) = self.names.group(object.index) else {
            return self.constants(object, Scope::Device);
        };
        if object.entries.is_empty() {
            return TokenStream::new();
        }
        let (index, name) = (object.index, docs::escape(&object.name));
        let docs = Docs::new(format!("`{index:04X}h` {name}")).text(object.description.as_deref());
        let search = docs::search_aliases(&group.module, &object.name, index, None);
        let module = ident(&group.module);
        let constants = self.constants(object, Scope::Group);
        let array = self.array(object, group);
        let former = group.aliases.iter();
        let former = former.map(|alias| self.former_group(object, group, alias));
        quote! {
            #docs
            #search
            #[allow(dead_code, clippy::module_inception)]
            pub mod #module {
                use super::{Device, rt};
                #constants
            }
            #array
            #(#former)*
        }
    }

    /// The path from the device's module to the constant for the entry at `address`.
    pub(super) fn path_to(self, address: Address) -> Option<TokenStream> {
        let name = self.names.entry(address)?;
        let (module, constant) = (name.module.as_deref().map(ident), ident(&name.constant));
        let module = module.iter();
        Some(quote!(#(#module::)* #constant))
    }

    fn named(self, object: &Object) -> Vec<(&Entry, EntryName)> {
        let entries = object.entries.iter();
        let named = entries.filter_map(|e| Some((e, self.names.entry(e.address)?.clone())));
        named.collect()
    }

    fn entry_type(self, entry: &Entry, scope: Scope) -> TokenStream {
        let parameters = Uses::of([entry]).parameters(self.value_type(entry), scope);
        quote!(rt::Entry #parameters)
    }

    fn constants(self, object: &Object, scope: Scope) -> TokenStream {
        let unused = (scope == Scope::Device).then(|| quote!(#[allow(dead_code)]));
        let constants = self.named(object).into_iter().map(|(entry, name)| {
            let Address { index, sub } = entry.address;
            let docs = Docs::of_entry(entry, self.vendor_additions(entry, scope));
            let sub = (scope == Scope::Group).then_some(sub);
            let search = docs::search_aliases(&name.constant, &entry.name, index, sub);
            let reals = allow_reals(entry);
            let constant = ident(&name.constant);
            let entry_type = self.entry_type(entry, scope);
            let value = Self::declaration(entry, self.value_type(entry), scope);
            let aliases = name.aliases.iter().map(|alias| {
                let (former, alias) = (former_name(&name.constant), ident(alias));
                quote!(#former #unused pub const #alias: #entry_type = #constant;)
            });
            quote! {
                #docs
                #search
                #unused
                #reals
                pub const #constant: #entry_type = #value;
                #(#aliases)*
            }
        });
        constants.collect()
    }

    /// Where to find the vendor's own bits or values of an entry with a standard type.
    fn vendor_additions(self, entry: &Entry, scope: Scope) -> Option<String> {
        entry.standard_type?;
        let name = &self.names.types.of(entry.address)?.name;
        let parent = if scope == Scope::Group { "super::" } else { "" };
        Some(format!(
            "The value converts to and from [`{parent}{name}`], which names this device's own bits or values."
        ))
    }

    pub(super) fn declaration(
        entry: &Entry,
        value_type: ValueType<'_>,
        scope: Scope,
    ) -> TokenStream {
        let (index, sub) = (literal::hex(entry.address.index, 4), entry.address.sub);
        let (sub, name) = (literal::decimal(sub), literal::message(&entry.name));
        let mut declaration = quote!(rt::Entry::new(#index, #sub, #name));

        // Under a type of the other signedness, numbers keep their order only in the range
        // that the two have in common.
        let keeps_order = |limit: &Value| {
            let raw = value_type.raw();
            let (raw, number) = (raw?, limit.as_integer()?);
            Some(raw.range().contains(&number))
        };
        let ordered = [&entry.low, &entry.high]
            .into_iter()
            .flatten()
            .all(|limit| keeps_order(limit) != Some(false));
        for (kind, value, enforced) in [
            ("default", entry.default.as_ref(), false),
            (
                "min",
                entry.low.as_ref().filter(|_| ordered),
                entry.low_enforced,
            ),
            (
                "max",
                entry.high.as_ref().filter(|_| ordered),
                entry.high_enforced,
            ),
        ] {
            let constant = value.and_then(|v| value_type.constant(v, entry.data_type, scope));
            let Some(constant) = constant else { continue };
            let with = ident(&match value {
                Some(Value::NodeRelative(_)) => format!("with_{kind}_plus_node_id"),
                _ => format!("with_{kind}"),
            });
            declaration.extend(quote!(.#with(#constant)));
            if enforced {
                let enforcing = ident(&format!("enforcing_{kind}"));
                declaration.extend(quote!(.#enforcing()));
            }
        }
        // The runtime compares the number that the Rust type holds, whose sign may differ.
        let mut ends = entry
            .allowed
            .iter()
            .flat_map(|run| [*run.start(), *run.end()]);
        let comparable = ends.all(|end| keeps_order(&Value::Integer(end.into())) != Some(false));
        if !entry.allowed.is_empty() && comparable {
            let runs = entry.allowed.iter().map(|run| {
                let [first, last] = [*run.start(), *run.end()].map(literal::decimal);
                quote!((#first, #last))
            });
            declaration.extend(quote!(.with_allowed(&[#(#runs),*])));
        }
        if let Some(unit) = &entry.unit {
            let (symbol, scale) = (
                literal::message(&unit.symbol),
                literal::real(unit.scale, false),
            );
            declaration.extend(quote!(.with_unit(#symbol, #scale)));
        }
        declaration
    }

    /// The constant that indexes an array, if its elements have one type and an access in common.
    fn array(self, object: &Object, group: &GroupName) -> Option<TokenStream> {
        let elements = match object.entries.as_slice() {
            [count, elements @ ..] if count.address.sub == 0 => elements,
            elements => elements,
        };
        let value_type = self.value_type(elements.first()?);
        let uses = Uses::of(elements);
        let uniform = elements.iter().all(|e| self.value_type(e) == value_type);
        if object.kind != ObjectKind::Array || !uniform || !(uses.read || uses.write) {
            return None;
        }
        let elements = elements.iter().map(|entry| {
            let path = self.path_to(entry.address);
            let narrowed = (Uses::of([entry]) != uses).then(|| quote!(.as_element()));
            quote!(#path #narrowed)
        });
        let (index, name) = (object.index, docs::escape(&object.name));
        let docs = Docs::new(format!(
            "`{index:04X}h` {name}: the elements of [`mod@{}`], by sub-index.",
            group.module
        ));
        let constant = ident(&group.constant);
        let parameters = uses.parameters(value_type, Scope::Device);
        let aliases = group.aliases.iter().map(|alias| ident(&alias.constant));
        let former = former_name(&group.constant);
        Some(quote! {
            #docs
            #[allow(dead_code)]
            pub const #constant: rt::Array #parameters = rt::Array::new(&[#(#elements),*]);
            #(#former #[allow(dead_code)] pub const #aliases: rt::Array #parameters = #constant;)*
        })
    }

    /// A deprecated copy of a group's module. A `pub use` would not warn those who use it.
    fn former_group(self, object: &Object, group: &GroupName, alias: &GroupName) -> TokenStream {
        let (module, former_module) = (ident(&group.module), ident(&alias.module));
        let constants = self.named(object).into_iter().map(|(entry, name)| {
            let (constant, entry_type) =
                (ident(&name.constant), self.entry_type(entry, Scope::Group));
            let former = former_name(&name.path());
            let aliases = name.aliases.iter().map(|alias| ident(alias));
            let all = std::iter::once(constant.clone()).chain(aliases);
            quote!(#(#former pub const #all: #entry_type = super::#module::#constant;)*)
        });
        let former = former_name(&group.module);
        quote! {
            #former
            #[allow(dead_code, clippy::module_inception)]
            pub mod #former_module {
                use super::{Device, rt};
                #(#constants)*
            }
        }
    }
}

/// Lets a default, limit or scale be close to a number such as pi.
pub(super) fn allow_reals(entry: &Entry) -> Option<TokenStream> {
    let scaled = entry.unit.as_ref().is_some_and(|unit| unit.scale != 1.0);
    (entry.data_type.is_real() || scaled).then(|| quote!(#[allow(clippy::approx_constant)]))
}

fn former_name(current: &str) -> TokenStream {
    let docs = Docs::new(format!("A former name of `{current}`."));
    let note = format!("renamed to `{current}`");
    quote!(#docs #[deprecated(note = #note)])
}
