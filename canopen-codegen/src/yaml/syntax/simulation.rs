//! The `simulation` section.

use super::{At, EmergencyCode, EntryAddress, EntryValues, List, Map, Word};
use crate::model::{EntryFunction, Event};

keys! {
    /// What only the simulator needs to know. None of it reaches generated code.
    Simulation {
        optional {
            /// What single entries do.
            entries: Map<EntryAddress, At<Word<EntryFunction>>>,
            /// What the device does on an event, or while entries have certain values.
            rules: List<Rule>,
        }
    }

    /// Something that a device does on an event, or for as long as `when` holds.
    Rule {
        optional {
            /// What sets it off. A `write` is one to the first entry under `when`.
            event: Word<Event>,
            /// The values that entries must have been given.
            when: EntryValues,
            /// Without `event`: these entries read as these values.
            reads: EntryValues,
            /// Without `event`: the device works as if these entries had these values.
            acts_as: EntryValues,
            /// With `event`: the drive faults with this emergency code.
            fault: EmergencyCode,
            /// With `event: write`: a fault is reset.
            resets_fault: bool,
            /// With `event: write`: these entries are stored.
            stores: List<EntryAddress>,
            /// With `event: write`: the stored values of these entries are forgotten.
            restores: List<EntryAddress>,
        }
    }
}
