//! The names, enums and flags of the standards, as tables that the generator and the runtime each
//! expand. A test in the generator holds them against its built-in definitions.

mod entries;
mod values;
