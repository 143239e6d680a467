//! How many entries a device's PDOs take.

use super::Description;

impl Description {
    /// The most entries in one PDO: as stated, or else the highest sub-index of any mapping
    /// object. `None` when the description has neither.
    pub fn max_pdo_entries(&self) -> Option<u8> {
        let mappings = [0x1600..0x1800, 0x1A00..0x1C00].map(|range| self.objects.range(range));
        let entries = mappings
            .into_iter()
            .flatten()
            .flat_map(|(_, object)| &object.entries);
        let subs = entries.map(|entry| entry.address.sub);
        let highest = subs.filter(|sub| (1..=64).contains(sub)).max();
        self.communication.pdo.max_entries.or(highest)
    }
}
