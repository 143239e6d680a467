//! Objects, entries, enums, bits and PDO layouts.

use super::{Allowed, EntryAddress, Form, Int, List, Literal, Map, Run, Scale, Target, Text, Word};
use crate::model::{Access, DataType, Effect, Mappable, ObjectKind, PdoDirection, Role, Writable};

pub(in crate::yaml) type Objects = Map<Target, Object>;
pub(in crate::yaml) type Values = Map<Int<i128>, Form<Text, EnumValue>>;
pub(in crate::yaml) type Bits = Map<Run<u8>, Form<Text, BitField>>;
pub(in crate::yaml) type Fields = List<Form<EntryAddress, Field>>;
/// One value, or one for each member of a run.
pub(in crate::yaml) type PerMember = Form<Literal, List<Literal>>;

keys! {
    /// An object or one of its entries. On a group, the entry keys hold for every entry from 1 up.
    Object {
        optional {
            /// The name in words. In a run, `{n}` counts from 1 and `{i}` from 0.
            name: Text,
            /// Text to make the Rust name from instead.
            rust_name: Text,
            /// Former Rust names, kept as deprecated aliases.
            aliases: List<Text>,
            /// What it is for.
            description: Text,
            /// Its type on the wire.
            #[serde(rename = "type")]
            data_type: Word<DataType>,
            /// Whether it can be read and written.
            access: Word<Access>,
            /// Which PDOs can carry it.
            pdo: Word<Mappable>,
            /// The factory value in counts, or `none`. In a run, a list gives one for each.
            default: PerMember,
            /// The value set for one node, as in a DCF.
            configured: PerMember,
            /// The lowest value in counts, enforced before a write, or `none`.
            min: Literal,
            /// The highest value in counts, enforced before a write, or `none`.
            max: Literal,
            /// A lower limit that is documented but not enforced, as in an EDS.
            advisory_min: Literal,
            /// An upper limit that is documented but not enforced, as in an EDS.
            advisory_max: Literal,
            /// The only values that may be written: a list of numbers and runs, `named` for those
            /// of its enum, or `any`.
            allowed: Form<Word<Allowed>, List<Run<i64>>>,
            /// The physical unit, or `none`. One count is `scale` times this.
            unit: Literal,
            /// The size of one count in `unit`; 1 if absent.
            scale: Scale,
            /// An enum, the name of one under `types`, or `none`.
            values: Form<Literal, Values>,
            /// Flags and fields, the name of a set under `types`, or `none`.
            bits: Form<Literal, Bits>,
            /// When the device accepts a write.
            writable: Word<Writable>,
            /// When a write takes effect.
            effect: Word<Effect>,
            /// What a write does. A backup restores settings only.
            role: Word<Role>,
            /// Whether a restore must not write it: bit 0 of an EDS's `ObjFlags`.
            refuse_download: bool,
            /// Whether a backup must not read it: bit 1 of an EDS's `ObjFlags`.
            refuse_scan: bool,
            /// The manual's section.
            section: Text,
            /// Why it departs from what the manual or the vendor's file prints.
            corrected: Note,
            /// What about it no source settles.
            unverified: Note,
            /// The first of the `revisions` that has it.
            since: Text,
            /// The last of the `revisions` that has it.
            until: Text,
            /// Under `correct`: what the base must still say for the correction to hold.
            was: Was,
            /// Whether an object is one value or a group.
            kind: Word<ObjectKind>,
            /// A group's entries, by sub-index.
            entries: Map<Run<u8>, Object>,
            /// Under `standard`: the sub-indices from 1 up that the device has.
            subs: List<Run<u8>>,
            /// On a PDO mapping object: the default mapping.
            maps: Fields,
            /// On a PDO mapping object: `false` keeps defaults that make no valid PDO.
            usable: bool,
        }
    }

    /// What the base said when a correction was written.
    Was {
        optional {
            /// Its name.
            name: Text,
            /// Its type.
            #[serde(rename = "type")]
            data_type: Word<DataType>,
            /// Its access.
            access: Word<Access>,
            /// Its default, or `none`.
            default: Literal,
        }
    }

    /// A reason, and where to look.
    Note {
        required {
            /// The reason.
            reason: Text,
        }
        optional {
            /// The manual's section.
            section: Text,
        }
    }

    /// An enum or a set of bits. It has either `values` or `bits`.
    Type {
        optional {
            /// What it is for.
            description: Text,
            /// Names by number.
            values: Values,
            /// Flags by bit, and fields by a run of bits.
            bits: Bits,
        }
    }

    /// One named number.
    EnumValue {
        required {
            /// Its name.
            name: Text,
        }
        optional {
            /// What it means.
            description: Text,
            /// Whether writing it sets off an action, so that a restore must not.
            command: bool,
        }
    }

    /// A flag, or a field of several bits.
    BitField {
        required {
            /// Its name.
            name: Text,
        }
        optional {
            /// What it means.
            description: Text,
            /// Names for the field's numbers, or the name of an enum under `types`.
            values: Form<Text, Values>,
        }
    }

    /// What one PDO carries.
    Layout {
        required {
            /// Who sends it, seen from the device.
            direction: Word<PdoDirection>,
            /// Its fields, lowest bit first.
            entries: Fields,
        }
        optional {
            /// What it is for.
            description: Text,
        }
    }

    /// Part of an entry, or padding.
    Field {
        optional {
            /// The entry.
            entry: EntryAddress,
            /// How many of its bits are mapped; all if absent.
            bits: Int<u8>,
            /// A number of unused bits, in place of an entry.
            padding: Int<u8>,
        }
    }
}
