//! What a node holds once dcfgen's writes are made.

use canopen_codegen::model::Address;
use canopen_codegen::yaml::ForeignYaml as Yaml;

use super::device::Device;
use super::findings::Findings;
use super::section::Given;
use super::writes::Writes;

pub struct Held<'a> {
    pub device: &'a mut Device,
    pub id: u8,
    pub writes: &'a Writes,
    /// The node's name in the bus.yml.
    pub at: &'a Yaml,
    pub findings: &'a mut Findings,
}

impl<'a> Held<'a> {
    pub fn written(&self, address: impl Into<Address>) -> Option<&'a Given<i128>> {
        self.writes.last.get(&address.into())
    }

    /// The last write, or else the description's default.
    pub fn value(&self, address: impl Into<Address>) -> Option<Given<i128>> {
        let address = address.into();
        self.written(address).cloned().or_else(|| {
            let value = self.device.initial(address, self.id)?;
            Some(Given {
                value,
                at: self.at.clone(),
            })
        })
    }

    /// Whether the entry ends up with something else than its default.
    pub fn is_changed(&self, address: impl Into<Address>) -> bool {
        let address = address.into();
        let initial = self.device.initial(address, self.id);
        self.written(address)
            .is_some_and(|given| Some(given.value) != initial)
    }

    /// Warns of a `flaw` for which the description is corrected.
    pub fn correct(&mut self, at: &Yaml, flaw: Option<String>) {
        if let Some(flaw) = flaw {
            let name = &self.device.description().name;
            let message = format!("by the description of {name}, {flaw}; an overlay allows it");
            self.findings.doubtful(at, message);
        }
    }

    /// Sees to it that the description lets the entry take the value.
    pub fn allow(&mut self, address: Address, given: &Given<i128>) {
        let flaw = self.device.allow_write(address, given.value, self.id);
        self.correct(&given.at, flaw);
    }

    /// As [`allow`](Self::allow), for an entry that a boot leaves alone if it has the value.
    pub fn allow_change(&mut self, address: Address) {
        if let Some(given) = self.written(address).filter(|_| self.is_changed(address)) {
            self.allow(address, given);
        }
    }
}
