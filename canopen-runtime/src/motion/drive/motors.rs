//! Drives whose motors share one controlword and one mode, so that each start is a start for all.

use super::objects::{self, Object};
use super::{DWELL, Drive};
use crate::host::Host;
use crate::motion::awaited;
use crate::motion::error::Outcome;

impl<H: Host> Drive<H> {
    pub fn has_other_motors(&self) -> bool {
        self.info().motors.is_some_and(|count| count > 1)
    }

    /// Gives every other motor a `target` that keeps it where it is.
    pub async fn hold_other_motors(&mut self, target: Object) -> Outcome {
        let info = self.info();
        for motor in (1..=info.motors.unwrap_or(0)).filter(|&motor| Some(motor) != info.motor) {
            let value = match target {
                objects::TARGET_POSITION => self.place_of_rest(motor).await?,
                _ => 0,
            };
            self.write_parameter(target.of_motor(motor), value).await?;
        }
        Ok(())
    }

    async fn place_of_rest(&mut self, motor: u8) -> Outcome<i64> {
        let position = objects::POSITION.of_motor(motor);
        let mut deadline = self.deadline(awaited::STANDSTILL);
        let mut last = self.read(position).await?;
        loop {
            self.sleep(DWELL).await?;
            let before = core::mem::replace(&mut last, self.read(position).await?);
            if self.is_near(before, last) {
                return Ok(last);
            }
            let status = self.status().await?;
            deadline.check(self.now(), status)?;
        }
    }
}
