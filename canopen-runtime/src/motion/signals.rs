//! The async axis beside its motion: touch probes, inputs and outputs, and the brake.

use core::time::Duration;

use super::axis::Axis;
use super::error::MotionError;
use super::handles::sequenced;
use super::probe::{ArmedProbe, Latch, Probe};
use crate::host::Host;
use crate::typed::standard::DigitalInputs;

/// Touch probes. They work beside the command under way.
impl<D, H: Host> Axis<D, H> {
    sequenced! {
        /// Arms a touch probe. What it had latched before is seen to be gone first.
        fn arm_probe(probe: Probe) -> ArmedProbe;
        /// A new latch, if there is one. Each is given once. An error ends the command under way.
        fn poll_probe(probe: &mut ArmedProbe) -> Option<Latch>;
        /// Watches the command under way until there is a new latch, or for `timeout`. The
        /// command goes on either way.
        fn wait_for_probe(probe: &mut ArmedProbe, timeout: Duration) -> Option<Latch>;
        /// Switches the probe off.
        fn disarm_probe(probe: ArmedProbe) -> ();
    }
}

/// Inputs, outputs and the brake.
impl<D, H: Host> Axis<D, H> {
    sequenced! {
        /// The drive's digital inputs (60FDh).
        fn inputs() -> DigitalInputs;
        /// The bits of 60FEh that are set, and that its mask lets through.
        fn outputs() -> u32;
        /// Gives the outputs under `bits` these `levels`, and enables them in 60FEh's mask. The
        /// others stay as they are. The brake's bit is refused.
        fn set_outputs(bits: u32, levels: u32) -> ();
        /// Opens the brake that the description names in `brake_closed`. The axis must be enabled,
        /// and a quick stop must keep its torque. [`disable`](Self::disable) closes it again; a
        /// fault does not.
        fn open_brake() -> ();
        /// Brings the axis to rest and closes the brake. The torque stays.
        fn close_brake() -> ();
        /// Whether the drive itself says that it is homed, or `None` if it does not tell.
        /// [`is_homed`](Self::is_homed) does not change.
        fn drive_is_homed() -> Option<bool>;
    }
}
