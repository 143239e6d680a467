//! Enums whose values YAML and generated code spell by name.

/// An enum without fields that has a YAML keyword for each variant.
pub trait Keyword: Copy + PartialEq + 'static {
    /// Every variant.
    const ALL: &'static [Self];
    /// The keyword of each of [`ALL`](Self::ALL).
    const KEYWORDS: &'static [&'static str];

    /// The variant in YAML, such as `pre_operational`.
    fn keyword(self) -> &'static str;

    /// The variant in Rust, such as `PreOperational`.
    fn variant(self) -> &'static str;
}

/// Declares an enum with `Variant: "keyword"` or `Variant = 3: "keyword"` for each variant, and
/// makes it a [`Keyword`].
macro_rules! keyword_enum {
    (
        $(#[$attribute:meta])*
        pub enum $name:ident {
            $($(#[$doc:meta])* $variant:ident $(= $number:literal)?: $keyword:literal,)*
        }
    ) => {
        $(#[$attribute])*
        pub enum $name {
            $($(#[$doc])* $variant $(= $number)?,)*
        }

        impl $crate::Keyword for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),*];
            const KEYWORDS: &'static [&'static str] = &[$($keyword),*];

            fn keyword(self) -> &'static str {
                match self {
                    $(Self::$variant => $keyword,)*
                }
            }

            fn variant(self) -> &'static str {
                match self {
                    $(Self::$variant => stringify!($variant),)*
                }
            }
        }
    };
}
