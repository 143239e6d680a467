//! The `communication` and `drive` sections.

// The rows of `drive_keys!` may name any type of the syntax, and any keyword of the core.
use canopen_core::cia402::*;

use super::*;
use crate::model::{Activation, ErrorHistory, Remapping};

/// Entries and a value for each, in order.
pub(in crate::yaml) type EntryValues = Map<EntryAddress, At<Literal>>;

keys! {
    /// What a device can do on the bus.
    Communication {
        optional {
            /// Whether it has SDO block transfer.
            sdo_block: bool,
            /// Whether it is an LSS slave.
            lss: bool,
            /// The bit rates it supports, in kbit/s.
            bit_rates: List<Int<u32>>,
            /// What 1003h holds.
            error_history: Word<ErrorHistory>,
            /// Restrictions on its PDOs.
            pdo: PdoRules,
            /// How to store parameters, if not by the standard write to 1010h:01.
            store: Procedure,
            /// How to restore the defaults, if not by the standard write to 1011h:01.
            restore: Procedure,
            /// How to change the node id by SDO.
            node_id: NodeIdChange,
            /// How to change the bit rate by SDO.
            bit_rate: BitRateChange,
        }
    }

    /// Restrictions on a device's PDOs.
    PdoRules {
        optional {
            /// The most entries in one PDO.
            max_entries: Int<u8>,
            /// The smallest unit of a mapping, in bits.
            granularity: Int<u8>,
            /// Whether bit 30 of every PDO's COB-ID must be set.
            no_rtr_bit_required: bool,
            /// The transmission types it accepts.
            transmission_types: List<Run<u8>>,
            /// Microseconds in one count of the inhibit time. The standard is 100.
            inhibit_time_unit_us: Int<u32>,
            /// When mappings can change.
            remapping: Word<Remapping>,
            /// Whether a mapping entry has the length in its top byte, then the sub-index, and
            /// the index in its low half.
            mapping_reversed: bool,
        }
    }

    /// Writes that make the device do something.
    Procedure {
        required {
            /// What to write, in order.
            write: EntryValues,
        }
        optional {
            /// One entry, and the value that it reads once the device is done.
            confirm: EntryValues,
            /// How long the device may take.
            timeout_ms: Int<u32>,
        }
    }

    /// How to change the node id.
    NodeIdChange {
        required {
            /// The entry to write the id to.
            entry: EntryAddress,
        }
        optional {
            /// How to store it, if not as parameters are.
            store: Procedure,
            /// What makes it active; a power cycle if absent.
            activation: Word<Activation>,
            /// What else the user must know.
            note: Text,
        }
    }

    /// How to change the bit rate.
    BitRateChange {
        required {
            /// The entry to write the code to.
            entry: EntryAddress,
            /// The code for each bit rate in kbit/s.
            codes: Map<Int<u32>, At<Int<u32>>>,
        }
        optional {
            /// How to store it, if not as parameters are.
            store: Procedure,
            /// What makes it active; a power cycle if absent.
            activation: Word<Activation>,
            /// What else the user must know.
            note: Text,
        }
    }

    /// The units that a drive counts in.
    Units {
        required {
            /// One count of position.
            position: Word<Length>,
            /// One count of velocity.
            velocity: Word<Velocity>,
            /// One count of acceleration.
            acceleration: Word<Acceleration>,
        }
        optional {
            /// Where to find the counts in one revolution. The first that is not 0 holds.
            counts_per_revolution: List<Form<Word<FactorGroup>, Resolution>>,
            /// One entry, and the value it must have for the velocity and acceleration units to hold.
            rates_require: EntryValues,
        }
    }

    /// One source for the counts in a revolution.
    Resolution {
        optional {
            /// This number.
            fixed: Int<u32>,
            /// The value of this entry.
            entry: EntryAddress,
            /// The entry with the full steps in a revolution; goes with `exponent`.
            full_steps: EntryAddress,
            /// The entry with the microsteps in a full step, as a power of two.
            exponent: EntryAddress,
        }
    }

    /// The entries that decide "target reached".
    PositionWindow {
        required {
            /// How near the target counts as reached.
            window: EntryAddress,
            /// How long the axis must stay there.
            time: EntryAddress,
        }
    }

    /// The velocity that a ramp time refers to, in the drive's unit. It has one of the two keys.
    RampReference {
        optional {
            /// This velocity.
            velocity: Int<u32>,
            /// The value of this entry.
            entry: EntryAddress,
        }
    }

    /// The torque limit for homing to a block.
    HomingTorque {
        required {
            /// The entry that takes it.
            entry: EntryAddress,
            /// The thousandths of the rated torque in one count: 10 for a percentage.
            per_mille: Scale,
        }
    }

    /// Some bits of an entry, and the value at which they mean yes.
    Flag {
        required {
            /// The entry.
            entry: EntryAddress,
            /// What the entry's bits under `mask` then are.
            value: Int<u32>,
        }
        optional {
            /// The bits that count; all if absent.
            mask: Int<u32>,
        }
    }

    /// The ratio of an electronic axle.
    AxleRatio {
        required {
            /// The entry with the counts for each pulse.
            entry: EntryAddress,
            /// Its value for one count a pulse: 1000 if it counts in thousandths.
            one_to_one: Int<u32>,
        }
        optional {
            /// The entry that is 1 to turn the other way, and else 0.
            reverse: EntryAddress,
        }
    }

    /// The entries in which a drive tells its own limits.
    LimitEntries {
        optional {
            /// The entry with the least value.
            min: EntryAddress,
            /// The entry with the most.
            max: EntryAddress,
        }
    }

    /// A condition that keeps a drive from being enabled or from moving.
    Interlock {
        required {
            /// The entry that shows it.
            entry: EntryAddress,
            /// What the entry's bits under `mask` are while it blocks.
            value: Int<u32>,
            /// What it blocks.
            blocks: Word<Blocks>,
            /// The cause and the way out, to follow a colon in a message.
            cause: Text,
        }
        optional {
            /// The bits that count; all if absent.
            mask: Int<u32>,
        }
    }
}

/// Declares the `drive` section with each of its keys.
macro_rules! drive {
    ($($(#[$doc:meta])* $key:ident $(= $spelling:literal)? { yaml: $syntax:ty as $($rest:tt)* })*) => {
        keys! {
            /// A drive's modes, units and departures from CiA 402.
            Drive {
                optional {
                    /// The standard modes it has.
                    modes: List<Word<StandardMode>>,
                    $($(#[$doc])* $(#[serde(rename = $spelling)])? $key: $syntax,)*
                }
            }
        }
    };
}

canopen_core::drive_keys!(drive);
