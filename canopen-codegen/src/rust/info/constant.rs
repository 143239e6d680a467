//! A value of the runtime's, both as the Rust source that makes it and as the value itself.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::rust::literal::{self, ident};

/// A constant of type `T`. The runtime's types hold `'static` slices, so building one leaks
/// memory; printing it does not.
pub(in crate::rust) struct Constant<T> {
    source: TokenStream,
    build: Box<dyn FnOnce() -> T>,
    has_setters: bool,
}

impl<T> ToTokens for Constant<T> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.source.to_tokens(tokens);
    }
}

impl<T: 'static> Constant<T> {
    pub(super) fn new(source: TokenStream, build: impl FnOnce() -> T + 'static) -> Self {
        Self {
            source,
            build: Box::new(build),
            has_setters: false,
        }
    }

    pub(super) fn build(self) -> T {
        (self.build)()
    }

    /// The same value, spelled another way.
    pub(super) fn spelled(self, source: TokenStream) -> Self {
        Self { source, ..self }
    }

    /// Calls the method `setter`, whose name is `name`, if there is a value for it.
    pub(super) fn with<V: 'static>(
        self,
        name: &str,
        setter: fn(T, V) -> T,
        value: Option<Constant<V>>,
    ) -> Self {
        let Some(value) = value else {
            return self;
        };
        let name = ident(name);
        let source = quote!(#self.#name(#value));
        Self {
            has_setters: true,
            ..Self::new(source, move || setter(self.build(), value.build()))
        }
    }

    /// Whether any setter had a value.
    pub(super) fn has_setters(&self) -> bool {
        self.has_setters
    }
}

/// Makes a [`Constant`] from what reads like the generated code: a constant or a call whose
/// arguments are named `Constant`s, and then setters that each take an `Option<Constant>`.
macro_rules! constant {
    (
        $module:ident::$type:ident::$start:ident $(($($argument:ident),*))?
        $(.$setter:ident($value:expr))*
    ) => {
        $crate::rust::info::constant::Constant::new(
            quote::quote!($module::$type::$start $(($(#$argument),*))?),
            move || $module::$type::$start $(($($argument.build()),*))?,
        )
        $(.with(stringify!($setter), $module::$type::$setter, $value))*
    };
}
pub(super) use constant;

pub(super) fn decimal<T: Copy + Into<i128> + 'static>(number: T) -> Constant<T> {
    Constant::new(literal::decimal(number), move || number)
}

/// With at least `digits` hex digits.
pub(super) fn hex<T: Copy + Into<u64> + 'static>(number: T, digits: usize) -> Constant<T> {
    Constant::new(literal::hex(number, digits), move || number)
}

pub(super) fn boolean(value: bool) -> Constant<bool> {
    Constant::new(quote!(#value), move || value)
}

/// `value`, unless it is what the runtime takes without being told.
pub(super) fn unless(usual: bool, value: bool) -> Option<Constant<bool>> {
    (value != usual).then(|| boolean(value))
}

/// Text that the runtime shows to people.
pub(super) fn text(text: &str) -> Constant<&'static str> {
    let shown = crate::printable(text).trim().to_owned();
    Constant::new(literal::message(text).into_token_stream(), || {
        &*shown.leak()
    })
}

pub(super) fn pair<A: 'static, B: 'static>(a: Constant<A>, b: Constant<B>) -> Constant<(A, B)> {
    Constant::new(quote!((#a, #b)), || (a.build(), b.build()))
}

pub(super) fn slice<T>(items: impl IntoIterator<Item = Constant<T>>) -> Constant<&'static [T]> {
    let items: Vec<_> = items.into_iter().collect();
    Constant::new(quote!(&[#(#items),*]), || {
        &*Vec::leak(items.into_iter().map(Constant::build).collect())
    })
}

/// The slice, unless it is empty.
pub(super) fn filled<T>(
    items: impl ExactSizeIterator<Item = Constant<T>>,
) -> Option<Constant<&'static [T]>> {
    (items.len() > 0).then(|| slice(items))
}
