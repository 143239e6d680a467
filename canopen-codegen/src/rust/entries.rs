//! A constant for each entry, in a module for each array and record.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::{self, Docs};
use super::text::{Text, spelled};
use super::value_type::{Scope, ValueType};
use super::{Module, ident, literal};
use crate::model::{Address, Entry, Object, ObjectKind, Value};
use crate::names::{EntryName, GroupName};

const ALLOW_UNUSED: &str = "#[allow(dead_code)]";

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

impl<'a> Module<'a> {
    /// The items for `object`. They are most of a module, and so are written as text.
    pub(super) fn object(self, object: &'a Object) -> String {
        let mut text = Text::default();
        match self.names.group(object.index) {
            None => self.constants(object, Scope::Device, &mut text),
            Some(_) if object.entries.is_empty() => {}
            Some(group) => self.group(object, group, &mut text),
        }
        text.into_string()
    }

    fn group(self, object: &'a Object, group: &GroupName, text: &mut Text) {
        let (index, name) = (object.index, docs::escape(&object.name));
        let docs = Docs::new(format!("`{index:04X}h` {name}")).text(object.description.as_deref());
        docs.write(text);
        let search = docs::search_aliases(&group.module, &object.name, index, None);
        text.line(&[&search]);
        module(&group.module, text, |text| {
            self.constants(object, Scope::Group, text);
        });
        self.array(object, group, text);
        for alias in &group.aliases {
            self.former_group(object, group, alias, text);
        }
    }

    /// The path from the device's module to the constant for the entry at `address`.
    pub(super) fn path_to(self, address: Address) -> Option<TokenStream> {
        let name = self.names.entry(address)?;
        let (module, constant) = (name.module.as_deref().map(ident), ident(&name.constant));
        let module = module.iter();
        Some(quote!(#(#module::)* #constant))
    }

    fn named(self, object: &'a Object) -> impl Iterator<Item = (&'a Entry, &'a EntryName)> {
        let entries = object.entries.iter();
        entries.filter_map(move |entry| Some((entry, self.names.entry(entry.address)?)))
    }

    fn entry_type(self, entry: &Entry, scope: Scope) -> String {
        let parameters = Uses::of([entry]).parameters(self.value_type(entry), scope);
        format!("rt::Entry{}", spelled(&parameters))
    }

    fn constants(self, object: &'a Object, scope: Scope, text: &mut Text) {
        let allow_unused = |text: &mut Text| {
            if scope == Scope::Device {
                text.line(&[ALLOW_UNUSED]);
            }
        };
        for (entry, name) in self.named(object) {
            let Address { index, sub } = entry.address;
            Docs::of_entry(entry, self.vendor_additions(entry, scope)).write(text);
            let sub = (scope == Scope::Group).then_some(sub);
            let search = docs::search_aliases(&name.constant, &entry.name, index, sub);
            text.line(&[&search]);
            allow_unused(text);
            if let Some(reals) = allow_reals(entry) {
                text.line(&[&spelled(&reals)]);
            }
            let entry_type = self.entry_type(entry, scope);
            let value = Self::declaration(entry, self.value_type(entry), scope);
            constant(&name.constant, &entry_type, &spelled(&value), text);
            for alias in &name.aliases {
                former_name(&name.constant, text);
                allow_unused(text);
                constant(alias, &entry_type, &name.constant, text);
            }
        }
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
    fn array(self, object: &Object, group: &GroupName, text: &mut Text) {
        let elements = match object.entries.as_slice() {
            [count, elements @ ..] if count.address.sub == 0 => elements,
            elements => elements,
        };
        let (ObjectKind::Array, Some(first)) = (object.kind, elements.first()) else {
            return;
        };
        let (value_type, uses) = (self.value_type(first), Uses::of(elements));
        let uniform = elements.iter().all(|e| self.value_type(e) == value_type);
        if !uniform || !(uses.read || uses.write) {
            return;
        }
        let (index, name) = (object.index, docs::escape(&object.name));
        let docs = Docs::new(format!(
            "`{index:04X}h` {name}: the elements of [`mod@{}`], by sub-index.",
            group.module
        ));
        let parameters = uses.parameters(value_type, Scope::Device);
        let array_type = format!("rt::Array{}", spelled(&parameters));
        docs.write(text);
        text.line(&[ALLOW_UNUSED]);
        let start = format!("pub const {}: {array_type}", group.constant);
        text.line(&[&start, " = rt::Array::new(&["]);
        text.indented(|text| {
            for entry in elements {
                let path = self.names.entry(entry.address).map(EntryName::path);
                let is_narrowed = Uses::of([entry]) != uses;
                let end = if is_narrowed { ".as_element()," } else { "," };
                text.line(&[&path.unwrap_or_default(), end]);
            }
        });
        text.line(&["]);"]);
        for alias in &group.aliases {
            former_name(&group.constant, text);
            text.line(&[ALLOW_UNUSED]);
            constant(&alias.constant, &array_type, &group.constant, text);
        }
    }

    /// A deprecated copy of a group's module. A `pub use` would not warn those who use it.
    fn former_group(
        self,
        object: &'a Object,
        group: &GroupName,
        alias: &GroupName,
        text: &mut Text,
    ) {
        former_name(&group.module, text);
        module(&alias.module, text, |text| {
            for (entry, name) in self.named(object) {
                let entry_type = self.entry_type(entry, Scope::Group);
                let value = format!("super::{}::{}", group.module, name.constant);
                for former in std::iter::once(&name.constant).chain(&name.aliases) {
                    former_name(&name.path(), text);
                    constant(former, &entry_type, &value, text);
                }
            }
        });
    }
}

/// Lets a default, limit or scale be close to a number such as pi.
pub(super) fn allow_reals(entry: &Entry) -> Option<TokenStream> {
    let scaled = entry.unit.as_ref().is_some_and(|unit| unit.scale != 1.0);
    (entry.data_type.is_real() || scaled).then(|| quote!(#[allow(clippy::approx_constant)]))
}

fn module(name: &str, text: &mut Text, contents: impl FnOnce(&mut Text)) {
    text.line(&["#[allow(dead_code, clippy::module_inception)]"]);
    text.line(&["pub mod ", name, " {"]);
    text.indented(|text| {
        text.line(&["use super::{Device, rt};"]);
        contents(text);
    });
    text.line(&["}"]);
}

fn constant(name: &str, its_type: &str, value: &str, text: &mut Text) {
    text.line(&["pub const ", name, ": ", its_type, " ="]);
    text.indented(|text| {
        for line in format!("{value};").lines() {
            text.line(&[line]);
        }
    });
}

fn former_name(current: &str, text: &mut Text) {
    text.line(&["/// A former name of `", current, "`."]);
    text.line(&["#[deprecated(note = \"renamed to `", current, "`\")]"]);
}
