//! The `const` builder methods of the plain-data structs, which other crates cannot construct
//! field by field because they will grow.

/// Declares `with_x(value)` for each `with_x: field = Some(Type)` or `with_x: field = (Type)`.
#[doc(hidden)]
#[macro_export]
macro_rules! setters {
    ($($method:ident: $field:ident = $($wrap:ident)?($type:ty);)*) => {$(
        #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
        #[must_use]
        #[allow(unused_parens)]
        pub const fn $method(mut self, $field: $type) -> Self {
            self.$field = $($wrap)?($field);
            self
        }
    )*};
}
