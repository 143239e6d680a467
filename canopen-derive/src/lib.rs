//! Derive macros for CANopen PDO layouts that are checked at compile time.
//!
//! Use them through `canopen_runtime`: [`macro@Rpdo`] for what a node receives, and [`macro@Tpdo`],
//! which lists the attributes, for what it transmits.
//!
//! ```
//! use canopen_runtime::Tpdo;
//! # mod pump {
//! #     use canopen_runtime::typed::{self, DeviceInfo, Entry, ReadOnly, TpdoOnly};
//! #     pub struct Device;
//! #     impl typed::Device for Device {
//! #         const INFO: &'static DeviceInfo = &DeviceInfo::new("Pump");
//! #     }
//! #     pub const FLOW: Entry<Device, u16, ReadOnly, TpdoOnly> = Entry::new(0x2000, 0, "Flow");
//! #     pub const HEAD: Entry<Device, i8, ReadOnly, TpdoOnly> = Entry::new(0x2001, 0, "Head");
//! # }
//!
//! #[derive(Tpdo)]
//! #[pdo(device = pump::Device)] // `pump` is a generated module
//! struct Feedback {
//!     #[pdo(pump::FLOW)]
//!     flow: u16,
//!     #[pdo(pump::HEAD)]
//!     head: i8,
//! }
//!
//! let feedback = Feedback::unpack(&[0xF4, 0x01, 0xFE])?;
//! assert_eq!((feedback.flow, feedback.head), (500, -2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod expand;
mod layout;
mod standard;

use proc_macro::TokenStream;

use layout::{Direction, Layout};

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
/// | `#[pdo(standard)]` | the struct | In place of `device`: it serves every device that has its entries, which are names from `canopen_runtime::standard`. A parameter `const AXIS: u8` picks the axis. |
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
