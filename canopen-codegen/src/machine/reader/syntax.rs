//! What a machine file may say. The doc comments on the keys are what an editor shows.
//!
//! No key of a node is required here, since it may come from a default.

use canopen_core::machine::Reset;

use crate::model::Mode;
use crate::yaml::syntax::{At, Form, Int, List, Map, Run, Text, Word, keys};

/// Entries by name or address, each with its value.
pub(super) type Settings = Map<Text, At<Text>>;

/// PDOs by their number, each `off` or laid out.
pub(super) type Pdos = Map<Int<u16>, At<Form<Text, Pdo>>>;

keys! {
    @ pub(super) for

    /// A machine: its bus, and the CANopen nodes on it.
    File {
        required {
            /// The version of the format: 1.
            #[allow(dead_code, reason = "checked before the other keys are read")]
            version: Int<u32>,
            /// The machine's name, which is that of its Rust module.
            machine: Text,
            /// The bus, and the host on it.
            bus: Bus,
            /// The nodes, by the names that the program knows them by.
            nodes: Map<Text, Node>,
        }
        optional {
            /// Named sets of node keys, for `like`.
            #[allow(dead_code, reason = "put into the nodes before they are decoded")]
            defaults: Map<Text, Node>,
        }
    }

    /// The bus, and the host on it.
    Bus {
        required {
            /// In kbit/s, or as 500k or 1M.
            bit_rate: Text,
        }
        optional {
            /// The bus to open, such as can0.
            name: Text,
            /// The SYNC period, such as 5ms. Inputs and outputs need it.
            cycle: Text,
            /// The host's heartbeat period and each node's default, or `none`. Without it, 100ms.
            heartbeat: Text,
            /// The node id of the host's heartbeat. Without it, 127.
            host_id: Text,
            /// How long the program may stay away from its cycle. Without it, 100ms or ten cycles.
            hang_timeout: Text,
        }
    }

    /// One node, or keys that several share.
    Node {
        optional {
            /// The default to start from. Own keys win, and maps merge key by key.
            #[allow(dead_code, reason = "put into the nodes before they are decoded")]
            like: Text,
            /// The node id, from 1 to 127.
            id: Text,
            /// Its description: a path from this file's folder, or a bundled name.
            device: Form<Text, Device>,
            /// Whether the machine runs without it.
            optional: bool,
            /// What it must report in 1018h, or `any`. Parts left out come from the description.
            identity: Form<Text, Identity>,
            /// How a boot begins. Without it, communication.
            reset: Word<Reset>,
            /// How long it may take to answer. Without it, 5s.
            boot_timeout: Text,
            /// The period of its heartbeat, or `none`.
            heartbeat: Text,
            /// Node guarding, for a node without a heartbeat.
            guarding: Guarding,
            /// How long it waits for the host's heartbeat, or `none`. Without it, three periods.
            watchdog: Text,
            /// A DCF whose settings are written first.
            backup: Text,
            /// A preset of its description, written after the backup.
            preset: Text,
            /// Values to write, in order, by name or address. A list of maps can write one twice.
            settings: SettingSteps,
            /// Its axis, which has the node's name.
            axis: Axis,
            /// Its axes by name, where it has several.
            axes: Map<Text, At<Axis>>,
            /// What the program reads in each cycle.
            inputs: Map<Text, At<Form<Text, Input>>>,
            /// What the program writes in each cycle.
            outputs: Map<Text, At<Form<Text, Output>>>,
            /// RPDOs with a layout of your own, by their number from 1.
            rpdos: Pdos,
            /// TPDOs with a layout of your own, by their number from 1.
            tpdos: Pdos,
            /// `off` or `keep`, for the PDOs that are neither stated nor packed. Without it, off.
            other_pdos: Text,
        }
    }

    /// A description, and which of its devices is meant.
    Device {
        optional {
            /// A path from this file's folder, or a bundled name.
            file: Text,
            /// One of its variants.
            variant: Text,
            /// One of its firmware revisions.
            revision: Text,
            /// The encoding of a vendor's file that is not Unicode, such as GBK or Shift_JIS.
            encoding: Text,
        }
    }

    /// The parts of 1018h, each a number or `any`.
    Identity {
        optional {
            /// 1018h:01.
            vendor_id: Text,
            /// 1018h:02.
            product_code: Text,
            /// 1018h:03. Only the upper 16 bits count.
            revision: Text,
            /// 1018h:04.
            serial_number: Text,
        }
    }

    /// Node guarding.
    Guarding {
        optional {
            /// How often the host asks: 100Ch.
            time: Text,
            /// After how many of those times each side gives the other up: 100Dh.
            factor: Int<u8>,
        }
    }

    /// The scale, the limits and the homing of an axis.
    Axis {
        optional {
            /// Which axis of the drive it is, from 0.
            number: Int<u8>,
            /// The position counts in a revolution.
            counts_per_revolution: Text,
            /// The travel in a revolution, in millimetres.
            mm_per_revolution: Text,
            /// What a 1 in the drive's velocity entries means, such as rpm or 0.1counts/s.
            velocity_unit: Text,
            /// What a 1 in the drive's acceleration entries means, such as rpm/s.
            acceleration_unit: Text,
            /// Whether the stated scale holds against the drive's factor objects.
            scale_override: bool,
            /// The least and the most position, such as [0mm, 300mm].
            travel: List<Text>,
            /// The length after which the positions of an endless axis repeat, such as 360deg.
            modulo: Text,
            /// The highest velocity, and that of a move that states none.
            max_velocity: Text,
            /// The steepest ramp, and that of a move that states none.
            max_acceleration: Text,
            /// How far from its target a move may end.
            position_tolerance: Text,
            /// How it finds its home.
            homing: Homing,
            /// The modes that need PDOs.
            modes: List<Word<Mode>>,
        }
    }

    /// How an axis finds its home. What is left out stays as it is set in the drive.
    Homing {
        optional {
            /// A number for 6098h, `here`, `block_positive` or `block_negative`.
            method: Text,
            /// The speed toward the switch or block.
            search_velocity: Text,
            /// The speed toward the switch's edge or the index pulse.
            creep_velocity: Text,
            /// The ramp.
            acceleration: Text,
            /// The home offset.
            offset: Text,
            /// The most torque against a block, such as 30%.
            torque_limit: Text,
        }
    }

    /// An entry to read, or a part of it.
    Input {
        optional {
            /// Its name or address.
            entry: Text,
            /// One bit of it, from 0.
            bit: Int<u8>,
            /// A run of its bits, such as 4..7.
            bits: Run<u8>,
        }
    }

    /// An entry to write, or a part of it.
    Output {
        optional {
            /// Its name or address.
            entry: Text,
            /// One bit of it, from 0.
            bit: Int<u8>,
            /// A run of its bits, such as 4..7.
            bits: Run<u8>,
            /// Its value while the machine is stopped, or `keep`. Without it, 0.
            on_loss: Text,
        }
    }

    /// One PDO.
    Pdo {
        optional {
            /// Whether it is switched on. Without it, true.
            enabled: bool,
            /// Its 11-bit identifier.
            cob_id: Int<u32>,
            /// Whether this RPDO takes a frame that is not sent for it, such as another node's TPDO.
            listens: bool,
            /// Bit 30 of the COB-ID, which forbids remote frames.
            no_rtr: bool,
            /// Its transmission type.
            transmission: Int<u8>,
            /// The least time between two frames.
            inhibit_time: Text,
            /// The most time between two frames.
            event_timer: Text,
            /// The SYNC counter's value at which it starts.
            sync_start: Int<u8>,
            /// What it carries, lowest bit first.
            mapping: List<Form<Text, Mapped>>,
        }
    }

    /// An entry with its length, or padding.
    Mapped {
        optional {
            /// Its name or address.
            entry: Text,
            /// How many of its bits are mapped. Without it, all.
            bits: Int<u8>,
            /// So many bits that carry nothing.
            padding: Int<u8>,
        }
    }
}

/// One map of settings, or a list of them.
pub(super) type SettingSteps = crate::yaml::syntax::OneOrMore<Settings>;

#[test]
fn the_committed_schema_is_current() {
    let committed = include_str!("../../../schema/machine.schema.json");
    let check = crate::yaml::syntax::schema::assert_current::<File>;
    check("CANopen machine", "machine.schema.json", committed);
}
