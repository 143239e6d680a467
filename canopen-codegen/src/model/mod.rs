//! One description of a device, whatever file it came from.
//!
//! Readers fill a [`Description`]; the generator, the exporters, the diff, the simulator and
//! the command line all work from it.

mod axis;
mod communication;
mod data_type;
mod default_pdo;
mod description;
mod drive;
mod entry;
mod meaning;
mod pdo_capacity;
mod runs;
mod value;

pub use axis::{Axis, AxisEntry};
pub use communication::{
    Activation, BitRateChange, Communication, EntryValue, ErrorHistory, NodeIdChange, PdoRules,
    Procedure, Remapping,
};
pub use data_type::DataType;
pub use default_pdo::DefaultPdo;
pub use description::{
    Commissioning, Description, ExpectedIdentity, Fault, LayoutField, Nameplate, PdoDirection,
    PdoLayout, Preset,
};
pub use drive::{Direction, Drive, Mode, Quirk, Resolution, Units};
pub use entry::{
    Access, Address, Effect, Entry, Mappable, Note, Object, ObjectKind, Role, Unit, Writable,
};
pub use meaning::{BitField, EnumValue, NamedType, StandardType, TypeKind};
pub(crate) use runs::runs;
pub use value::Value;
