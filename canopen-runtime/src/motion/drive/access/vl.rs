//! Where velocity mode (vl) has entries and units of its own.

use super::Drive;
use crate::cia402::Mode;
use crate::host::Host;
use crate::linked;
use crate::motion::drive::objects::{self, Object};
use crate::motion::units::{Scale, StatedScale};

impl<H: Host> Drive<H> {
    pub fn is_in_vl(&self) -> bool {
        linked::vl() && self.in_vl
    }

    /// Notes the mode that the drive shows.
    pub const fn note_mode(&mut self, mode: Mode) {
        self.in_vl = matches!(mode, Mode::Velocity);
    }

    /// The entry that best tells the velocity at present.
    pub fn velocity(&self) -> Object {
        self.velocity_in(if self.in_vl {
            Mode::Velocity
        } else {
            Mode::NoMode
        })
    }

    pub fn velocity_in(&self, mode: Mode) -> Object {
        if !linked::vl() {
            return objects::VELOCITY;
        }
        let all = [&objects::VELOCITY, &objects::VL_ACTUAL, &objects::VL_DEMAND];
        let mut choice = all.into_iter().skip(usize::from(mode == Mode::Velocity));
        *(choice.find(|object| object.find(self.info).is_some())).unwrap_or(&objects::VELOCITY)
    }

    /// Whether the rates that the description or the program states can only be those of vl.
    pub fn has_only_vl_rates(&self) -> bool {
        linked::vl()
            && self.supports(Mode::Velocity)
            && !self.supports(Mode::ProfilePosition)
            && !self.supports(Mode::ProfileVelocity)
    }

    pub fn vl_scale(&self) -> Scale {
        let factors = self.parameters.vl_factors;
        match self.has_only_vl_rates() {
            true => (self.unstated_scale()).for_vl(
                factors,
                &self.settings.stated,
                self.info.units.is_some(),
            ),
            false => self.scale().for_vl(factors, &StatedScale::NONE, false),
        }
    }

    /// The scale that a program means: on an inverter, that of vl.
    pub fn main_scale(&self) -> Scale {
        match self.has_only_vl_rates() {
            true => self.vl_scale(),
            false => self.scale(),
        }
    }
}
