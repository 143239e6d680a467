//! The one parser each for integers, addresses and quantities. Where the places that people
//! write them in differ, the caller names the dialect.

mod address;
mod integer;
mod quantity;

pub use address::{AddressDialect, address, index, sub_index};
pub use integer::{Dialect, Integer, IntegerError, integer};
pub use quantity::Quantity;
