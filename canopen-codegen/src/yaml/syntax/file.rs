//! The top of a file, its variants and its revisions.

use super::{
    Communication, Drive, EmergencyCode, EntryValues, Form, Int, Layout, List, Literal, Map, Note,
    Objects, Simulation, Target, Text, Type, Word,
};
use crate::model::DataType;

/// Declares a map that has its own keys and those that change a description.
macro_rules! with_changes {
    ($($(#[$doc:meta])* $name:ident { $(required $required:tt)? optional { $($own:tt)* } })*) => {$(
        keys! {
            $(#[$doc])*
            $name {
                $(required $required)?
                optional {
                    $($own)*
                    /// Who makes the device and what it is called.
                    device: Device,
                    /// The objects of CiA 301 and of its profile that it has, and what differs.
                    standard: Objects,
                    /// The vendor's objects, and new entries of objects that exist.
                    objects: Objects,
                    /// Changes to objects that exist.
                    correct: Objects,
                    /// Objects and entries that the device does not have.
                    remove: List<Target>,
                    /// What it can do on the bus.
                    communication: Communication,
                    /// Its modes, units and departures from CiA 402.
                    drive: Drive,
                    /// What its emergencies mean.
                    faults: List<Fault>,
                    /// Named sets of parameters.
                    presets: Map<Text, Preset>,
                    /// PDO layouts beside the default ones.
                    pdo_layouts: Map<Text, Layout>,
                    /// What only the simulator needs to know.
                    simulation: Simulation,
                }
            }
        }

        impl $name {
            pub fn changes(&self) -> Changes<'_> {
                Changes {
                    device: self.device.value(),
                    standard: &self.standard,
                    objects: &self.objects,
                    correct: &self.correct,
                    remove: &self.remove,
                    communication: self.communication.value(),
                    drive: self.drive.value(),
                    faults: &self.faults,
                    presets: &self.presets,
                    pdo_layouts: &self.pdo_layouts,
                    simulation: self.simulation.value(),
                }
            }
        }
    )*};
}

/// What a file, a variant and a revision can each state.
#[derive(Clone, Copy)]
pub(in crate::yaml) struct Changes<'a> {
    pub device: Option<&'a Device>,
    pub standard: &'a super::Key<Objects>,
    pub objects: &'a super::Key<Objects>,
    pub correct: &'a super::Key<Objects>,
    pub remove: &'a super::Key<List<Target>>,
    pub communication: Option<&'a Communication>,
    pub drive: Option<&'a Drive>,
    pub faults: &'a super::Key<List<Fault>>,
    pub presets: &'a super::Key<Map<Text, Preset>>,
    pub pdo_layouts: &'a super::Key<Map<Text, Layout>>,
    pub simulation: Option<&'a Simulation>,
}

/// A base as its path, or in full.
pub(in crate::yaml) type Base = Form<Text, BaseChoice>;

with_changes! {
    /// A CANopen device, described alone or as corrections to a vendor's file.
    File {
        required {
            /// The version of the format: 1.
            #[expect(dead_code, reason = "checked before the other keys are read")]
            version: Int<u32>,
        }
        optional {
            /// A short name. Without it, the file's own name is used.
            name: Text,
            /// The EDS, DCF, XDD, XDC or YAML file to start from, relative to this one.
            base: Base,
            /// Enums and bits that entries refer to by name.
            types: Map<Text, Type>,
            /// Devices that share this file. One must be picked.
            variants: Map<Text, Variant>,
            /// Firmware revisions, oldest first. The last is the default.
            revisions: List<Revision>,
        }
    }

    /// What sets one device apart from the others in the file.
    Variant {
        optional {
            /// A short name, in place of the file's.
            name: Text,
        }
    }

    /// A firmware revision. Its changes hold for later revisions too, until one has a `base`.
    Revision {
        required {
            /// What `since`, `until` and a build script call it.
            name: Text,
        }
        optional {
            /// What it reports in 1018h:03.
            revision: Int<u32>,
            /// The vendor's file for this revision and later ones, in place of the file's `base`.
            base: Base,
        }
    }
}

keys! {
    /// A base, and which of its devices is meant.
    BaseChoice {
        required {
            /// Its path, relative to this file.
            file: Text,
        }
        optional {
            /// One of its variants.
            variant: Text,
            /// One of its revisions.
            revision: Text,
            /// The encoding of the vendor's file if it is not Unicode, such as GBK or Shift_JIS.
            encoding: Text,
            /// The modules of a modular device, slot by slot, each by order code, name or number.
            modules: List<Text>,
        }
    }

    /// Who makes a device and what it is called.
    Device {
        optional {
            /// The vendor's name.
            vendor: Text,
            /// The product's name.
            product: Text,
            /// The vendor's order code.
            order_code: Text,
            /// What it is.
            description: Text,
            /// The title of the manual that `section` refers to.
            manual: Text,
            /// The device profile, such as 402, or `none`. Without it, 1000h tells.
            profile: Literal,
            /// What a node must report in 1018h. State only what is known.
            identity: Identity,
            /// The node id as delivered.
            node_id: Int<u8>,
            /// The bit rate as delivered, in kbit/s.
            bit_rate: Int<u32>,
            /// The name of one configured node, as in a DCF.
            node_name: Text,
            /// The serial number of one configured node, as in a DCF.
            serial_number: Int<u32>,
            /// The types that an RPDO may map as padding.
            dummy_usage: List<Word<DataType>>,
        }
    }

    /// The parts of 1018h to check at connect. `none` takes the base's away.
    Identity {
        optional {
            /// 1018h:01.
            vendor_id: Literal,
            /// 1018h:02.
            product_code: Literal,
            /// 1018h:03.
            revision: Literal,
        }
    }

    /// One row of the fault table. It needs a `code`, a `number` or a `label`.
    Fault {
        required {
            /// What happened, in a few words.
            name: Text,
        }
        optional {
            /// The emergency code.
            code: EmergencyCode,
            /// The emergency's first vendor byte, where one code has several meanings.
            vendor_byte: Int<u8>,
            /// The vendor's own error number.
            number: Int<u32>,
            /// What the manual or the display calls it.
            label: Text,
            /// The cause.
            description: Text,
            /// What to do about it.
            remedy: Text,
            /// Why it departs from what the manual prints.
            corrected: Note,
            /// What about it no source settles.
            unverified: Note,
        }
    }

    /// A named set of parameters.
    Preset {
        required {
            /// What to write, in order.
            values: EntryValues,
        }
        optional {
            /// When to use it.
            description: Text,
        }
    }
}
