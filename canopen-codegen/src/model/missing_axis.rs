//! Why a description has no axis that can be moved, in words.

use super::{Description, ObjectKind};

/// The variables that a drive with several motors has once for each.
const PER_MOTOR: [u16; 5] = [0x6064, 0x606C, 0x607A, 0x60FF, 0x6071];

impl Description {
    /// Why there is no axis to move, and what would mend that; `None` if there is one. The text
    /// is made to follow a colon.
    ///
    /// An axis counts as missing if its position or targets are arrays and `motors` is not stated,
    /// though [`axes`](Self::axes) may then give one without the modes that need those.
    #[doc(hidden)]
    pub fn why_no_axis(&self) -> Option<String> {
        let remedy = "if it is a CiA 402 drive, state `device: {profile: 402}` in YAML";
        match self.profile {
            Some(402) => {}
            Some(other) => return Some(format!("its profile is {other}; {remedy}")),
            None => return Some(format!("it has no device profile; {remedy}")),
        }
        let axes = self.axes();
        let has_motors = self.drive.as_ref().is_some_and(|own| own.motors.is_some());
        let arrays = self
            .motor_arrays()
            .next()
            .filter(|_| !has_motors && axes.iter().all(|axis| axis.modes.is_empty()));
        if axes.is_empty() || arrays.is_some() {
            let arrays = arrays.map(|(index, count)| {
                format!(
                    "{index:04X}h is an array; if its sub-indices are motors, state \
                     `drive: {{motors: {count}}}` in YAML"
                )
            });
            let words = [(0x6040, "controlword"), (0x6041, "statusword")];
            let word = words
                .into_iter()
                .find_map(|(index, name)| self.misfit_of_word(index, name));
            let reasons: Vec<_> = word.into_iter().chain(arrays).collect();
            return Some(reasons.join(", and "));
        }
        None
    }

    fn misfit_of_word(&self, index: u16, name: &str) -> Option<String> {
        let Some(object) = self.objects.get(&index) else {
            return Some(format!("it has no {name} {index:04X}h"));
        };
        let entry = self.variable(index, None).and_then(|at| self.entry(at));
        let fault = match entry.map(|entry| entry.data_type) {
            Some(own) if own.is_integer() => match own.bits()? {
                16 => return None,
                bits => format!("is {bits} bits wide instead of 16"),
            },
            Some(own) => format!("is of type {own} instead of u16"),
            None => format!("has {} entries instead of one", object.entries.len()),
        };
        Some(format!("the {name} {index:04X}h {fault}"))
    }

    /// Each variable that is an array, with its highest sub-index.
    fn motor_arrays(&self) -> impl Iterator<Item = (u16, u8)> {
        let objects = PER_MOTOR.iter().filter_map(|index| self.objects.get(index));
        let arrays = objects.filter(|object| object.kind != ObjectKind::Variable);
        arrays.filter_map(|object| Some((object.index, object.entries.last()?.address.sub)))
    }

    /// Why the dictionary cannot be that of so many motors.
    #[cfg(feature = "yaml")]
    pub(crate) fn misfit_of_motors(&self, motors: u8) -> Option<String> {
        let statusword = self.variable(0x6041, None).and_then(|at| self.entry(at));
        if motors > 2 && statusword.is_some_and(|word| word.data_type.bits() == Some(32)) {
            return Some("a statusword of 32 bits has room for 2 motors".into());
        }
        match self.motor_arrays().min_by_key(|&(_, count)| count) {
            Some((_, count)) if count >= motors => None,
            Some((index, count)) => Some(format!("{index:04X}h ends at sub-index {count}")),
            None => Some("none of 6064h, 606Ch, 6071h, 607Ah and 60FFh is an array".into()),
        }
    }
}
