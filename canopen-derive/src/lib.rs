//! Derive macros for CANopen PDO layouts that are checked at compile time.
//!
//! Use them through `canopen_runtime::{Rpdo, Tpdo}`, where they are documented with an example.

mod expand;
mod layout;

use proc_macro::TokenStream;

use expand::Direction;
use layout::Layout;

/// Makes a struct the layout of a PDO that the node receives. See [`macro@Tpdo`] for the attributes.
#[proc_macro_derive(Rpdo, attributes(pdo))]
pub fn derive_rpdo(input: TokenStream) -> TokenStream {
    derive(input, Direction::Rpdo)
}

/// Makes a struct the layout of a PDO that the node transmits. Fields are packed in their order,
/// lowest bit first.
///
/// | Attribute | On | Meaning |
/// |---|---|---|
/// | `#[pdo(device = epos4::Device)]` | the struct | Whose entries these are. |
/// | `#[pdo(epos4::STATUSWORD)]` | a field | The entry; the field has its type. |
/// | `#[pdo(epos4::INPUTS, bits = 8)]` | a field | Only the low bits of the entry; the field may be a narrower integer or a `bool`. |
/// | `#[pdo(padding = 8)]` | a field of type `()` | Up to 32 unused bits, mapped as a dummy entry. |
#[proc_macro_derive(Tpdo, attributes(pdo))]
pub fn derive_tpdo(input: TokenStream) -> TokenStream {
    derive(input, Direction::Tpdo)
}

fn derive(input: TokenStream, direction: Direction) -> TokenStream {
    syn::parse(input)
        .and_then(Layout::parse)
        .map(|layout| expand::implementation(&layout, direction))
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}
