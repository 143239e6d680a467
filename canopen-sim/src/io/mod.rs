//! A CiA 401 module: its pins, and what lies between them and its dictionary.

mod analog;
mod digital;
mod views;

use canopen_codegen::model::Address;

use self::analog::Analog;
use self::digital::Digital;
use crate::dictionary::Dictionary;

pub(crate) struct Io {
    pub digital: Digital,
    pub analog: Analog,
}

/// The bits of one field of a TPDO over time.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    /// In the last frame.
    pub sent: u64,
    /// When the node last looked.
    pub seen: u64,
    pub new: u64,
}

impl Io {
    /// `None` for a device without this profile.
    pub fn new(dictionary: &mut Dictionary) -> Option<Self> {
        let offset = dictionary.description.profile_offset(401)?;
        Some(Self {
            digital: Digital::new(offset, dictionary),
            analog: Analog::new(offset, dictionary),
        })
    }

    pub fn restart(&mut self, dictionary: &Dictionary) {
        self.digital.restart(dictionary);
        self.analog.restart(dictionary);
    }

    pub fn written(&mut self, dictionary: &mut Dictionary, address: Address) {
        self.digital.written(dictionary, address);
        self.analog.written(dictionary, address);
    }

    /// Each output keeps its error value until it is written again.
    pub fn take_error_values(&mut self, dictionary: &Dictionary) {
        self.digital.take_error_values(dictionary);
        self.analog.take_error_values(dictionary);
    }

    /// Whether the step sends the PDO; `None` if the entry is not an input.
    pub fn is_event(&self, dictionary: &Dictionary, address: Address, step: Step) -> Option<bool> {
        let Step { sent, seen, new } = step;
        (self.digital.is_event(dictionary, address, (seen, new)))
            .or_else(|| self.analog.is_event(dictionary, address, (sent, new)))
    }
}
