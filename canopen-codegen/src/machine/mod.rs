//! A whole machine from one file.
//!
//! ```text
//! machine file --> descriptions --> packing --> checks --> plan
//! ```

#![expect(dead_code, reason = "the reader and the packer are not there yet")]

mod packing;
mod stated;
