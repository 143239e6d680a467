//! What a drive can do, as traits, so that asking for more does not compile.

use crate::Untyped;
use crate::typed::Device;

/// A device with at least one CiA 402 axis.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a CiA 402 drive, so it has no axis",
    note = "a drive has profile 402, from 1000h or from `device.profile` in its YAML, and a 16-bit controlword and statusword"
)]
pub trait Drive: Device {}

// Without bindings, what the drive lacks is refused at run time.
#[diagnostic::do_not_recommend]
impl Drive for Untyped {}

macro_rules! capabilities {
    ($($(#[$doc:meta])* $name:ident, $message:literal;)*) => {$(
        $(#[$doc])*
        #[diagnostic::on_unimplemented(
            message = $message,
            label = "not on this drive",
            note = "if the drive does have it, say so under `drive` in a YAML description"
        )]
        pub trait $name: Drive {}

        #[diagnostic::do_not_recommend]
        impl $name for Untyped {}
    )*};
}

capabilities! {
    /// A drive with profile position mode.
    HasProfilePosition, "`{Self}` has no profile position mode";
    /// A drive that can change the target of a move under way.
    HasChangeImmediately, "`{Self}` cannot change the target of a move under way";
    /// A drive that runs at a velocity: in profile velocity mode, or in velocity mode (vl).
    HasProfileVelocity, "`{Self}` has no profile velocity mode";
    /// A drive with profile torque mode.
    HasProfileTorque, "`{Self}` has no profile torque mode";
    /// A drive with homing mode.
    HasHoming, "`{Self}` has no homing mode";
    /// A drive with interpolated position mode.
    HasInterpolatedPosition, "`{Self}` has no interpolated position mode";
    /// A drive with cyclic synchronous position mode.
    HasCyclicPosition, "`{Self}` has no cyclic synchronous position mode";
    /// A drive with cyclic synchronous velocity mode.
    HasCyclicVelocity, "`{Self}` has no cyclic synchronous velocity mode";
    /// A drive with cyclic synchronous torque mode.
    HasCyclicTorque, "`{Self}` has no cyclic synchronous torque mode";
    /// A drive whose motor can follow pulses on its inputs.
    HasElectronicAxle, "`{Self}` has no electronic axle";
}
