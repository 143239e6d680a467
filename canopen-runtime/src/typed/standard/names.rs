//! A type for each standard name.

use super::checks::Name;
use crate::Address;

macro_rules! name {
    ($standard:literal $index:literal [n] $name:ident) => {
        #[doc = concat!("`", stringify!($index), "` of CiA ", $standard, ", at sub-index `N`.")]
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        pub enum $name<const N: u8> {}

        impl<const N: u8> Name for $name<N> {
            const ADDRESS: Address = Address::new($index, N);
        }
    };
    ($standard:literal $index:literal $([$sub:literal])? $name:ident) => {
        #[doc = concat!("`", stringify!($index), $(":", $sub,)? "` of CiA ", $standard, ".")]
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        pub enum $name {}

        impl Name for $name {
            const ADDRESS: Address = Address::new($index, 0 $(| $sub)?);
        }
    };
}

macro_rules! names {
    ($($standard:literal {
        $($index:literal $([$sub:tt])? $name:ident: $kind:ident $(in $unit:literal)?;)*
    })*) => {
        $($(name!($standard $index $([$sub])? $name);)*)*
    };
}

canopen_core::standard_entries!(names);
