//! An axis beside its motion: touch probes, inputs and outputs, and the brake.

use core::time::Duration;

use super::Axis;
use crate::motion::{ArmedProbe, Latch, MotionError, Probe};
use crate::typed::standard::DigitalInputs;

impl<D> Axis<D> {
    forward! { wait Axis:
        /// Arms a touch probe.
        fn arm_probe(&mut self, probe: Probe) -> Result<ArmedProbe, MotionError>;
        /// A new latch, if there is one.
        fn poll_probe(&mut self, probe: &mut ArmedProbe) -> Result<Option<Latch>, MotionError>;
        /// Watches the command under way until there is a new latch, or for `timeout`.
        fn wait_for_probe(&mut self, probe: &mut ArmedProbe, timeout: Duration) -> Result<Option<Latch>, MotionError>;
        /// Switches the probe off.
        fn disarm_probe(&mut self, probe: ArmedProbe) -> Result<(), MotionError>;
        /// The drive's digital inputs.
        fn inputs(&mut self) -> Result<DigitalInputs, MotionError>;
        /// The drive's digital outputs.
        fn outputs(&mut self) -> Result<u32, MotionError>;
        /// Gives the outputs under `bits` these `levels`.
        fn set_outputs(&mut self, bits: u32, levels: u32) -> Result<(), MotionError>;
        /// Opens the brake of an enabled axis.
        fn open_brake(&mut self) -> Result<(), MotionError>;
        /// Brings the axis to rest and closes the brake.
        fn close_brake(&mut self) -> Result<(), MotionError>;
        /// Whether the drive itself says that it is homed, if it tells.
        fn drive_is_homed(&mut self) -> Result<Option<bool>, MotionError>;
    }
}
