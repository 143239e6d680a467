//! The drive's digital outputs (60FEh), and a holding brake that the program works.

use super::{Drive, Object};
use crate::Address;
use crate::cia402::{Flag, Quirks};
use crate::host::Host;
use crate::motion::error::{Cause, Outcome};

const LEVELS: Object = Object::standard("digital outputs", 0x60FE, 1).exact();
const MASK: Object = Object::standard("mask of the digital outputs", 0x60FE, 2).exact();
/// Where a vendor has made a variable of them.
const ONLY_LEVELS: Object = Object::standard("digital outputs", 0x60FE, 0).exact();
const QUICK_STOP_OPTION: Object = Object::standard("quick stop option", 0x605A, 0);

/// The bit of 60FEh that CiA 402 gives to the brake.
const BRAKE_BIT: u32 = 1;

impl<H: Host> Drive<H> {
    /// Gives the bits under `mask` these `values`. Tells whether that took a write.
    pub async fn write_bits(&mut self, object: Object, mask: u32, values: u32) -> Outcome<bool> {
        let old = self.read(object).await?;
        let bits = old.cast_unsigned() & !u64::from(mask) | u64::from(values & mask);
        let new = object.entry(self.info())?.decode(bits);
        if new != old {
            self.write_parameter(object, new).await?;
        }
        Ok(new != old)
    }

    /// As `write_bits`, and lets those bits through 60FEh's mask. The levels come first, so that
    /// no output shows an old one.
    async fn switch(&mut self, levels: Object, bits: u32, values: u32) -> Outcome<bool> {
        let info = self.info();
        let is_masked = levels.address(info) == LEVELS.address(info) && MASK.find(info).is_some();
        let mut has_changed = false;
        for (object, values) in [(levels, values), (MASK, bits)]
            .into_iter()
            .take(1 + usize::from(is_masked))
        {
            has_changed |= self.write_bits(object, bits, values).await?;
        }
        Ok(has_changed)
    }

    fn levels(&self) -> Object {
        ONLY_LEVELS
            .find(self.info())
            .map_or(LEVELS, |_| ONLY_LEVELS)
    }

    /// The outputs that are on and that the mask lets through.
    pub async fn outputs(&self) -> Outcome<u32> {
        let levels = self.read(self.levels()).await?;
        Ok((levels & self.read_optional(MASK).await?.unwrap_or(-1)) as u32)
    }

    pub async fn set_outputs(&mut self, bits: u32, values: u32) -> Outcome {
        let levels = self.levels();
        let brake = self.info().brake_closed;
        let brake = brake.filter(|brake| brake.entry == levels.address(self.info()));
        if bits & brake.map_or(BRAKE_BIT, |brake| brake.mask) != 0 {
            return Err(Cause::Unsupported(
                "that output is the brake's: use `open_brake` and `close_brake`",
            ));
        }
        let is_too_wide = |size: u8| size < 4 && bits >> (8 * size) != 0;
        if is_too_wide(levels.entry(self.info())?.size) {
            return Err(Cause::Unsupported("the drive has no such output"));
        }
        self.switch(levels, bits, values).await.map(drop)
    }

    /// The brake, if the description says which way round it works.
    pub fn brake(&self) -> Outcome<Flag> {
        self.info().brake_closed.ok_or(Cause::Unsupported(
            "drives differ in which level closes the brake: state it as `brake_closed` in the YAML",
        ))
    }

    /// Fails unless the motor keeps its torque through all that the axis does without asking.
    pub async fn check_brake_may_open(&self) -> Outcome {
        let option = self.read_optional(QUICK_STOP_OPTION).await?;
        match matches!(option, Some(5..=8)) && !self.has(Quirks::MODE_CHANGE_WITHOUT_TORQUE) {
            true => Ok(()),
            false => Err(Cause::Unsupported(
                "a quick stop or a change of mode would take the torque while the brake is open: \
                 set 605Ah to 6, or let the drive work its brake",
            )),
        }
    }

    /// Opens or closes the brake, if the description has one, and gives it time to move.
    pub async fn set_brake(&mut self, closed: bool) -> Outcome {
        let Some(brake) = self.info().brake_closed else {
            return Ok(());
        };
        let value = if closed { brake.value } else { !brake.value };
        if self
            .switch(brake_at(brake.entry), brake.mask, value)
            .await?
        {
            self.sleep(self.settings().reaction_timeout).await?;
        }
        Ok(())
    }
}

const fn brake_at(address: Address) -> Object {
    Object::at("brake", address).exact()
}
