//! Writing what decides a motion, and making sure that the drive has kept it.

use super::Drive;
use super::objects::{self, Object, keys};
use crate::cia402::Controlword;
use crate::host::Host;
use crate::motion::awaited;
use crate::motion::error::Outcome;

impl<H: Host> Drive<H> {
    /// Writes `value` and reads it back. Some drives confirm a write that they do not carry out.
    pub async fn write_parameter(&mut self, object: Object, value: i64) -> Outcome {
        self.write_through(object, value).await?;
        self.read_back(object, value).await
    }

    pub(super) async fn read_back(&mut self, object: Object, value: i64) -> Outcome {
        let mut deadline = self.deadline(awaited::READ_BACK);
        let kept = loop {
            let kept = self.read_optional(object).await?.unwrap_or(value);
            if kept.abs_diff(value) <= self.rounding(object, value) {
                break kept;
            }
            if deadline.has_passed(self.now()) {
                self.remember(object, kept);
                return Err(object.not_kept(self.info(), value, kept));
            }
            self.sleep(self.settings().poll_interval).await?;
        };
        self.remember(object, kept);
        Ok(())
    }

    /// As [`write_parameter`](Self::write_parameter), but by PDO alone if one carries it.
    pub async fn set_parameter(&mut self, object: Object, value: i64) -> Outcome {
        match self.rpdo_of(object) {
            Some(_) => self.set(object, value).await,
            None => self.write_parameter(object, value).await,
        }
    }

    pub fn goes_with_controlword(&self, object: Object) -> bool {
        let rpdo = self.rpdo_of(object);
        rpdo.is_some() && rpdo == self.rpdo_of(objects::CONTROLWORD)
    }

    /// Sets a target for a start bit that follows. Unless one frame carries both, the target is
    /// confirmed, or its loss would start a move to the old one.
    pub async fn stage(&mut self, object: Object, value: i64) -> Outcome {
        match self.goes_with_controlword(object) {
            true => self.set(object, value).await,
            false => self.write_parameter(object, value).await,
        }
    }

    /// How far from `value` the drive may round it, on the way to its own units and back.
    pub fn rounding(&self, object: Object, value: i64) -> u64 {
        let is_code = matches!(
            object.key(),
            keys::CONTROLWORD | keys::HOMING_METHOD | keys::PERIOD_VALUE | keys::PERIOD_EXPONENT
        );
        let positions = &[
            objects::TARGET_POSITION,
            objects::INTERPOLATION_POINT,
            objects::HOME_OFFSET,
        ];
        if positions.iter().any(|&position| object.is(position)) {
            self.tolerance()
        } else if value == 0 || object.is_option() || is_code {
            0
        } else {
            value.unsigned_abs() / 10 + 1
        }
    }

    /// Whether `bits` of the last controlword have not got to the drive, because its PDO was lost.
    pub async fn has_lost(&self, bits: Controlword) -> Outcome<bool> {
        if self.rpdo_of(objects::CONTROLWORD).is_none() {
            return Ok(false);
        }
        let word = self.read_optional(objects::CONTROLWORD).await?;
        Ok(word.is_none_or(|word| {
            Controlword::from_raw(word as u16) & bits != self.controlword() & bits
        }))
    }
}
