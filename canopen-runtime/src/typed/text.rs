//! Values of variable size: strings, octet strings and domains.

use core::fmt::{self, Write};

use canopen_core::sdo_value::{self, until_nul};

use super::{DecodeInPlace, Encoded, Value, ValueError, ValueFor};

/// VISIBLE_STRING. Written from `&str`; read as `String`, or as `&str` in a buffer.
///
/// The text ends at its first NUL, since devices pad it to a fixed length. As a `String`, bytes
/// that are not UTF-8 are read as Latin-1.
#[derive(Debug)]
pub enum VisibleString {}

/// UNICODE_STRING. Written from `&str` and read as `String`; without `std`, both as [`Utf16`].
#[derive(Debug)]
pub enum UnicodeString {}

/// OCTET_STRING. Written from `&[u8]`; read as `Vec<u8>`, or as `&[u8]` in a buffer.
#[derive(Debug)]
pub enum OctetString {}

/// DOMAIN, and any entry of unknown type. Written and read like an [`OctetString`].
#[derive(Debug)]
pub enum Domain {}

/// Valid UTF-16 text in little-endian bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Utf16<'a>(&'a [u8]);

impl<'a> Utf16<'a> {
    /// The text in `bytes` up to its first NUL.
    pub fn new(bytes: &'a [u8]) -> Result<Self, ValueError> {
        sdo_value::utf16(bytes).map(Self).ok_or(ValueError::NotText)
    }

    /// The characters.
    pub fn chars(self) -> impl Iterator<Item = char> + 'a {
        sdo_value::utf16_chars(self.0)
    }
}

impl fmt::Display for Utf16<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.chars().try_for_each(|c| f.write_char(c))
    }
}

macro_rules! variable_size {
    ($($value:ty: $literal:ty),*) => {$(
        impl Value for $value {
            type Literal = &'static $literal;

            const SIZE: Option<usize> = None;
        }
    )*};
}

variable_size!(VisibleString: str, UnicodeString: str, OctetString: [u8], Domain: [u8]);

macro_rules! written_as_is {
    ($value:ty: $($(const $n:ident)? => $from:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$(const $n: usize)?> ValueFor<$value> for $from {
            fn encode(&self) -> Result<Encoded<'_>, ValueError> {
                Ok(AsRef::<[u8]>::as_ref(self).into())
            }
        }
    )*};
}

written_as_is!(VisibleString: => &str);

impl DecodeInPlace for VisibleString {
    type View<'a> = &'a str;

    fn decode_in_place(bytes: &[u8]) -> Result<&str, ValueError> {
        str::from_utf8(until_nul(bytes)).map_err(|_| ValueError::NotText)
    }
}

impl DecodeInPlace for UnicodeString {
    type View<'a> = Utf16<'a>;

    fn decode_in_place(bytes: &[u8]) -> Result<Utf16<'_>, ValueError> {
        Utf16::new(bytes)
    }
}

#[diagnostic::do_not_recommend]
impl ValueFor<UnicodeString> for Utf16<'_> {
    fn encode(&self) -> Result<Encoded<'_>, ValueError> {
        Ok(self.0.into())
    }
}

macro_rules! bytes {
    ($($value:ty),*) => {$(
        written_as_is!($value: => &[u8], const N => &[u8; N], const N => [u8; N]);
        #[cfg(feature = "std")]
        written_as_is!($value: => std::vec::Vec<u8>, => &std::vec::Vec<u8>);

        impl DecodeInPlace for $value {
            type View<'a> = &'a [u8];

            fn decode_in_place(bytes: &[u8]) -> Result<&[u8], ValueError> {
                Ok(bytes)
            }
        }

        #[cfg(feature = "std")]
        impl super::Decode for $value {
            type Owned = std::vec::Vec<u8>;

            fn decode(bytes: &[u8]) -> Result<Self::Owned, ValueError> {
                Ok(bytes.to_vec())
            }
        }
    )*};
}

bytes!(OctetString, Domain);

#[cfg(feature = "std")]
mod owned {
    use std::string::String;

    use super::super::Decode;
    use super::super::codec::Bytes;
    use super::{Encoded, UnicodeString, Utf16, ValueError, ValueFor, VisibleString, until_nul};

    written_as_is!(VisibleString: => String, => &String);

    impl Decode for VisibleString {
        type Owned = String;

        fn decode(bytes: &[u8]) -> Result<String, ValueError> {
            let text = until_nul(bytes);
            Ok(match str::from_utf8(text) {
                Ok(text) => text.into(),
                Err(_) => text.iter().copied().map(char::from).collect(),
            })
        }
    }

    impl Decode for UnicodeString {
        type Owned = String;

        fn decode(bytes: &[u8]) -> Result<String, ValueError> {
            Ok(Utf16::new(bytes)?.chars().collect())
        }
    }

    macro_rules! written_as_utf16 {
        ($($from:ty),*) => {$(
            #[diagnostic::do_not_recommend]
            impl ValueFor<UnicodeString> for $from {
                fn encode(&self) -> Result<Encoded<'_>, ValueError> {
                    let bytes = self.encode_utf16().flat_map(u16::to_le_bytes);
                    Ok(Encoded(Bytes::Owned(bytes.collect())))
                }
            }
        )*};
    }

    written_as_utf16!(&str, String, &String);
}
