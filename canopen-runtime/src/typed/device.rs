//! A kind of device, as a type.

use canopen_core::DeviceInfo;

/// A kind of device in one firmware revision. Each generated module has one, named `Device`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a CANopen device",
    note = "each generated module has one, such as `epos4::Device`"
)]
pub trait Device: 'static {
    /// What the runtime needs to know about it.
    const INFO: &'static DeviceInfo;
}
