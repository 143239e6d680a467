//! From a description read at run time to what generated code holds as a constant.

use canopen_codegen::Description;
use canopen_runtime::DeviceInfo;

/// What the runtime needs in order to treat a node as this device.
///
/// The result lives as long as the program, as a generated one does, and its memory is never
/// freed: call this once for each description.
pub fn device_info(description: &Description) -> &'static DeviceInfo {
    canopen_codegen::rust::device_info(description)
}
