//! The enums, flags and entry names of CiA 301, 401, 402 and 406, the same for every device.
//!
//! A generated module has its own entries under these names, in its module `standard`. The names
//! here belong to no device. They are for a PDO struct that serves several:
//!
//! ```
//! # #[cfg(feature = "derive")] {
//! use canopen_runtime::{Tpdo, standard};
//!
//! #[derive(Tpdo)]
//! #[pdo(standard)]
//! struct Feedback {
//!     #[pdo(standard::POSITION_ACTUAL_VALUE)]
//!     position: i32,
//!     #[pdo(standard::DIGITAL_INPUTS)]
//!     inputs: standard::DigitalInputs,
//! }
//!
//! let feedback = Feedback::unpack(&[0xF4, 1, 0, 0, 4, 0, 0, 0])?;
//! assert_eq!(feedback.position, 500);
//! assert!(feedback.inputs.contains(standard::DigitalInputs::HOME_SWITCH));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[doc(hidden)]
pub mod checks;
mod names;
mod values;

pub use names::*;
pub use values::*;
