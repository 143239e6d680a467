//! What the rules of a description's `simulation` section do on a write.

use canopen_codegen::model::{Address, Event};

use super::Node;

impl Node {
    /// Acts on an accepted write of `number` to `address`.
    pub(super) fn run_rules(&mut self, address: Address, number: Option<i128>) {
        let description = self.dictionary.description.clone();
        for rule in &description.simulation.rules {
            // The written value is compared, since a signature is not kept in its entry.
            let applies = rule.event == Some(Event::Write)
                && rule.when.split_first().is_some_and(|(written, others)| {
                    written.address == address
                        && self.dictionary.number_in(written) == number
                        && self.dictionary.holds(others)
                });
            if !applies {
                continue;
            }
            for &entry in &rule.stores {
                self.store_one(entry);
            }
            for entry in &rule.restores {
                self.storage.stored.remove(entry);
            }
            for drive in &mut self.drives {
                drive.catch_up(self.now);
                if rule.resets_fault {
                    drive.begin_fault_reset();
                }
                if let Some(code) = rule.fault {
                    drive.fault_with(code);
                }
            }
        }
    }
}
