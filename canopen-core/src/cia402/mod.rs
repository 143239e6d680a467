//! The modes, units and quirks of a CiA 402 drive.

mod axis_info;
mod drive_keys;
mod mode;
mod quirk;
mod records;
mod state;
mod units;

pub use axis_info::{AxisEntry, AxisInfo};
pub use mode::{Mode, StandardMode};
pub use quirk::{Quirk, Quirks};
pub use records::{AxleRatio, Blocks, Flag, HomingTorque, Interlock, LimitEntries, RampReference};
pub use state::State;
pub use units::{Direction, Resolution, Units};
