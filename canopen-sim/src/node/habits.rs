//! The habits of a node's dictionary and SDO server.

use canopen_codegen::model::Address;
use canopen_runtime::AbortCode;

use super::Node;
use crate::drive::Via;
use crate::habit::Habit;

impl Node {
    /// Gives `habit` to the node, and to one of its axes or to all.
    pub fn add_habit(&mut self, habit: Habit, axis: Option<usize>) {
        self.habits.push(habit);
        for (number, drive) in self.drives.iter_mut().enumerate() {
            if axis.is_none_or(|axis| axis == number) {
                drive.change_habits(self.now, |habits| habits.push(habit));
            }
        }
    }

    pub fn clear_habits(&mut self) {
        self.habits.clear();
        for drive in &mut self.drives {
            drive.change_habits(self.now, Vec::clear);
        }
    }

    /// Whether a write is confirmed and forgotten; an error if a habit refuses it.
    pub(super) fn ignores_write(
        &self,
        address: Address,
        number: Option<i128>,
        via: Via,
    ) -> Result<bool, AbortCode> {
        let is = |at: canopen_runtime::Address| (at.index, at.sub) == (address.index, address.sub);
        let mapped = || via == Via::Sdo && self.is_in_an_rpdo(address);
        for &habit in &self.habits {
            return match habit {
                Habit::Locked(at) if is(at) => Err(AbortCode::READ_ONLY),
                Habit::RefusesValue(at, value) if is(at) && number == Some(value.into()) => {
                    Err(AbortCode::INVALID_VALUE)
                }
                Habit::RefusesAbove(at, most) if is(at) && number > Some(most.into()) => {
                    Err(AbortCode::VALUE_TOO_HIGH)
                }
                Habit::RefusesMappedWrites if mapped() => Err(AbortCode::WRONG_STATE),
                Habit::IgnoresWrites(at) if is(at) => Ok(true),
                Habit::IgnoresValue(at, value) if is(at) && number == Some(value.into()) => {
                    Ok(true)
                }
                Habit::IgnoresMappedWrites if mapped() => Ok(true),
                _ => continue,
            };
        }
        Ok(false)
    }
}
