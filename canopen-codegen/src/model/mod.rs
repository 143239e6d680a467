//! One description of a device, whatever file it came from.
//!
//! Readers fill a [`Description`]; the generator, the exporters, the diff, the simulator and
//! the command line all work from it.

mod allowed;
mod axis;
mod communication;
mod data_type;
mod default_pdo;
mod description;
mod drive;
mod entry;
mod key_value;
mod mapping_order;
mod meaning;
mod missing_axis;
mod pdo_capacity;
mod runs;
mod simulation;
mod value;

pub use axis::{Axis, AxisEntry};
pub use canopen_core::cia402::{
    AxleRatio, Blocks, Direction, Flag, HomingTorque, LimitEntries, Quirk, RampReference,
    Resolution, StandardMode as Mode,
};
pub use canopen_core::{Activation, Address, ErrorHistory, Remapping};
pub use communication::{
    BitRateChange, Communication, EntryValue, NodeIdChange, PdoRules, Procedure,
};
pub use data_type::DataType;
pub use default_pdo::DefaultPdo;
pub use description::{
    Commissioning, Description, ExpectedIdentity, Fault, LayoutField, Nameplate, PdoDirection,
    PdoLayout, Preset,
};
pub use drive::{Drive, Interlock, Units};
pub use entry::{Access, Effect, Entry, Mappable, Note, Object, ObjectKind, Role, Unit, Writable};
pub(crate) use key_value::KeyValue;
pub use meaning::{BitField, EnumValue, NamedType, StandardType, TypeKind};
pub(crate) use runs::runs;
pub use simulation::{EntryFunction, Event, Rule, Simulation};
pub use value::Value;
