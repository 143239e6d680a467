//! The keys of a description's `drive` section, declared once for every crate.

/// Calls the macro `$consumer` with one row for each key but `modes`, which every axis has.
///
/// A row's doc comment goes to the JSON Schema, `model::Drive` and `AxisInfo`. It starts with
/// the field's name, and with `= "name"` after that where YAML spells it otherwise. Its parts are:
///
/// - `yaml: Syntax as kind`. The type is how the value is spelled, from the generator's
///   `yaml/syntax`. The kind is the function in its `yaml/apply/drive.rs` that checks the value.
/// - `model`: the field of `model::Drive`. Its default stands for a key that is not set, which
///   is not exported and adds nothing to generated code.
/// - `runtime`: the setter of `AxisInfo`. `with_x(T)` gives a field of type `Option<T>`, and
///   `with_x(T = default)` one of type `T`.
/// - `markdown`: the sentence in an exported page, with a `{}` for each part of the value.
///
/// | Value | `yaml` | `model` | `runtime` |
/// |---|---|---|---|
/// | entry to read | `EntryAddress as entry_to_read` | `Option<Address>` | `Address` |
/// | entry to write | `EntryAddress as entry_to_write` | `Option<Address>` | `Address` |
/// | entry with value | `EntryValues as value_to_write` or `value_to_read` | `Option<EntryValue>` | `(Address, i64)` |
/// | number | `Int<u16> as plain` | `Option<u16>` | `u16` |
/// | factor | `Scale as plain` | `Option<f64>` | `f64` |
/// | milliseconds | `Int<u32> as plain` | `Option<Duration>` | `Duration` |
/// | switch | `bool as plain` | `bool` | `bool = false` |
/// | keyword | `Word<Direction> as plain` | `Option<Direction>` | `Direction` |
///
/// Generated code calls the setters in the order of the rows, so released rows keep theirs.
#[doc(hidden)]
#[macro_export]
macro_rules! drive_keys {
    ($consumer:ident) => {
        $consumer! {
            /// The vendor's mode in which the motor follows pulses on the drive's inputs.
            electronic_axle {
                yaml: Int<i8> as vendor_mode,
                model: Option<i8>,
                runtime: with_electronic_axle(i8),
                markdown: "In mode {} it follows pulse inputs.",
            }
            /// The homing methods it has, where they are known.
            homing_methods {
                yaml: List<Run<i8>> as plain,
                model: Option<BTreeSet<i8>>,
                runtime: with_homing_methods(&'static [i8]),
                markdown: "Homing methods: {}.",
            }
            /// The homing methods that run against a mechanical stop, and which way. They are
            /// kept lowest first.
            homing_to_block {
                yaml: Map<Int<i8>, Word<Direction>> as homing_directions,
                model: BTreeMap<i8, Direction>,
                runtime: with_homing_to_block(&'static [(i8, Direction)] = &[]),
                markdown: "Homing method {} runs against a stop in the {} direction.",
            }
            /// The units it counts in, if not those of the factor group.
            units {
                yaml: Units as units,
                model: Option<Units>,
                runtime: with_units(Units),
                markdown: "{}",
            }
            /// The entries with the window for "target reached" and its time, in place of 6067h
            /// and 6068h. The bit is never set while either is 0.
            position_window {
                yaml: PositionWindow as position_window,
                model: Option<(Address, Address)>,
                runtime: with_position_window((Address, Address)),
                markdown: "\"Target reached\" goes by {} and {}, and needs both above 0.",
            }
            /// One entry, and the value that switches both limit inputs off. An input that is on
            /// and not wired reads as tripped.
            limit_switches_off {
                yaml: EntryValues as value_to_write,
                model: Option<EntryValue>,
                runtime: with_limit_switches_off((Address, i64)),
                markdown: "An unwired limit input reads as tripped; {} switches both off.",
            }
            /// An entry that, while not 0, makes homing a condition for positioning.
            homing_required {
                yaml: EntryAddress as entry_to_read,
                model: Option<Address>,
                runtime: with_homing_required(Address),
                markdown: "While {} is not 0, it positions only after homing.",
            }
            /// The entry with the pv ramp as milliseconds from rest to 607Fh, in place of 6083h
            /// and 6084h.
            velocity_ramp_time {
                yaml: EntryAddress as entry_to_write,
                model: Option<Address>,
                runtime: with_velocity_ramp_time(Address),
                markdown: "The pv ramp is {}, in milliseconds from rest to 607Fh.",
            }
            /// The entry with the homing deceleration as milliseconds from 607Fh to rest.
            homing_ramp_time {
                yaml: EntryAddress as entry_to_write,
                model: Option<Address>,
                runtime: with_homing_ramp_time(Address),
                markdown: "Homing brakes by {}, in milliseconds from 607Fh to rest.",
            }
            /// The only RPDO through which a new pv velocity acts at once, counted from 1.
            /// Written by SDO, the velocity acts when the halt bit next falls.
            velocity_rpdo {
                yaml: Int<u16> as rpdo_number,
                model: Option<u16>,
                runtime: with_velocity_rpdo(u16),
                markdown: "A new pv velocity acts at once only through RPDO {}.",
            }
            /// Its other departures from the standard.
            quirks {
                yaml: List<Word<Quirk>> as plain,
                model: BTreeSet<Quirk>,
                runtime: with_quirks(Quirks = Quirks::empty()),
                markdown: "{}",
            }
            /// How long it may take to show that it has seen a command.
            reaction_timeout = "reaction_timeout_ms" {
                yaml: Int<u32> as timeout,
                model: Option<Duration>,
                runtime: with_reaction_timeout(Duration),
                markdown: "It may take {} ms to show that it has seen a command.",
            }
            /// How long a change of its power state may take.
            transition_timeout = "transition_timeout_ms" {
                yaml: Int<u32> as timeout,
                model: Option<Duration>,
                runtime: with_transition_timeout(Duration),
                markdown: "A change of power state may take {} ms.",
            }
            /// How long a homing, a ramp or a move may take.
            motion_timeout = "motion_timeout_ms" {
                yaml: Int<u32> as timeout,
                model: Option<Duration>,
                runtime: with_motion_timeout(Duration),
                markdown: "A homing, a ramp or a move may take {} ms.",
            }
            /// The time after Operation Enabled in which it ignores a start.
            start_delay = "start_delay_ms" {
                yaml: Int<u32> as plain,
                model: Option<Duration>,
                runtime: with_start_delay(Duration),
                markdown: "It ignores a start for {} ms after Operation Enabled.",
            }
            /// The entry with the milliseconds after Operation Enabled in which it takes no start,
            /// as while its brake opens. They add to a fixed start delay.
            start_delay_entry {
                yaml: EntryAddress as optional_entry_to_read,
                model: Option<Address>,
                runtime: with_start_delay_entry(Address),
                markdown: "It takes no start for the milliseconds in {} after Operation Enabled.",
            }
            /// How many counts from its target a move may end.
            position_tolerance {
                yaml: Int<u32> as plain,
                model: Option<u32>,
                runtime: with_position_tolerance(u32),
                markdown: "A move may end {} counts from its target.",
            }
            /// 6083h, 6084h, 6085h and 609Ah hold the milliseconds between rest and this velocity.
            ramps_as_times {
                yaml: RampReference as ramp_reference,
                model: Option<RampReference>,
                runtime: with_ramps_as_times(RampReference),
                markdown: "6083h, 6084h, 6085h and 609Ah are the milliseconds between rest and the velocity {}.",
            }
            /// The entry that takes the positions of ip, in place of 60C1h:01.
            interpolation_point {
                yaml: EntryAddress as entry_to_write,
                model: Option<Address>,
                runtime: with_interpolation_point(Address),
                markdown: "In ip, {} takes the positions.",
            }
            /// The entry that takes each point's time in ip, in milliseconds.
            interpolation_time {
                yaml: EntryAddress as entry_to_write,
                model: Option<Address>,
                runtime: with_interpolation_time(Address),
                markdown: "In ip, {} takes each point's time in milliseconds.",
            }
            /// The number of motors that share one controlword and one mode, each an axis. A standard
            /// variable that is an array has a sub-index for each, and a statusword of 32 bits has
            /// the first motor in its low half.
            motors {
                yaml: Int<u8> as motor_count,
                model: Option<u8>,
                runtime: with_motors(u8),
                markdown: "It has {} motors as sub-indices, with one controlword and one mode.",
            }
            /// The entry that limits the torque while homing to a block.
            homing_torque {
                yaml: HomingTorque as homing_torque,
                model: Option<HomingTorque>,
                runtime: with_homing_torque(HomingTorque),
                markdown: "{} limits the torque while homing to a block, in steps of {} thousandths of the rated torque.",
            }
            /// The entries with the ends of its travel, in the unit of 607Ah.
            travel_limits {
                yaml: LimitEntries as limit_entries,
                model: Option<LimitEntries>,
                runtime: with_travel_limits(LimitEntries),
                markdown: "The ends of its travel: {} as the least, and {} as the most.",
            }
            /// The entries that bound its velocity, in the unit of 6081h.
            velocity_limits {
                yaml: LimitEntries as limit_entries,
                model: Option<LimitEntries>,
                runtime: with_velocity_limits(LimitEntries),
                markdown: "The bounds of its velocity: {} as the least, and {} as the most.",
            }
            /// The entries that bound its acceleration, in the unit of 6083h.
            acceleration_limits {
                yaml: LimitEntries as limit_entries,
                model: Option<LimitEntries>,
                runtime: with_acceleration_limits(LimitEntries),
                markdown: "The bounds of its acceleration: {} as the least, and {} as the most.",
            }
            /// The entries that bound its deceleration, in the unit of 6084h.
            deceleration_limits {
                yaml: LimitEntries as limit_entries,
                model: Option<LimitEntries>,
                runtime: with_deceleration_limits(LimitEntries),
                markdown: "The bounds of its deceleration: {} as the least, and {} as the most.",
            }
            /// The conditions that keep it from being enabled, or from moving.
            interlocks {
                yaml: List<Interlock> as interlocks,
                model: Vec<Interlock>,
                runtime: with_interlocks(&'static [Interlock] = &[]),
                markdown: "While {} masked with {} is {}, that blocks {}: {}.",
            }
            /// One entry, and the value that makes a lost host stop the motor, in place of 6007h.
            watchdog_reaction {
                yaml: EntryValues as optional_value_to_write,
                model: Option<EntryValue>,
                runtime: with_watchdog_reaction((Address, i64)),
                markdown: "A lost host stops the motor only with {}.",
            }
            /// The bits with which it says that it is homed.
            homed {
                yaml: Flag as flag_to_read,
                model: Option<Flag>,
                runtime: with_homed(Flag),
                markdown: "It is homed while {} masked with {} is {}.",
            }
            /// The bit that closes its holding brake, where the program works that and not the
            /// drive. Its other level opens it.
            brake_closed {
                yaml: Flag as flag_to_write,
                model: Option<Flag>,
                runtime: with_brake_closed(Flag),
                markdown: "Its brake is closed while {} masked with {} is {}.",
            }
            /// The entries with the ratio of its electronic axle.
            electronic_axle_ratio {
                yaml: AxleRatio as axle_ratio,
                model: Option<AxleRatio>,
                runtime: with_electronic_axle_ratio(AxleRatio),
                markdown: "The electronic axle's ratio is {}, where {} is one count for each pulse. What reverses it: {}.",
            }
        }
    };
}
