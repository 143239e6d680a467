//! The departures from CiA 402 that need no further data.

use core::fmt;

/// Declares [`Quirk`] and [`Quirks`]. A row has the variant with its bit, the flag, the keyword
/// in YAML and the sentence in an exported page. A released bit never changes.
macro_rules! quirks {
    ($(
        $(#[$doc:meta])*
        $variant:ident = $bit:literal, $flag:ident, $keyword:literal, $sentence:literal;
    )*) => {
        keyword_enum! {
            /// A departure from CiA 402 that needs no further data.
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            #[non_exhaustive]
            pub enum Quirk {
                $($(#[$doc])* $variant = $bit: $keyword,)*
            }
        }

        impl Quirks {
            $($(#[$doc])* pub const $flag: Self = Self(1 << $bit);)*
        }

        impl Quirk {
            /// The set that holds only this quirk.
            pub const fn flag(self) -> Quirks {
                match self {
                    $(Self::$variant => Quirks::$flag,)*
                }
            }

            /// The name of its constant in [`Quirks`].
            #[doc(hidden)]
            pub const fn flag_name(self) -> &'static str {
                match self {
                    $(Self::$variant => stringify!($flag),)*
                }
            }

            /// What it says about a drive, for people.
            #[doc(hidden)]
            pub const fn sentence(self) -> &'static str {
                match self {
                    $(Self::$variant => $sentence,)*
                }
            }
        }

        impl fmt::Debug for Quirks {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let flags = [$((stringify!($flag), 1 << $bit)),*];
                crate::write_flags(f, "Quirks", self.0.into(), &flags, &[])
            }
        }
    };
}

quirks! {
    /// Writing the active mode to 6060h is refused.
    NoModeRewrite = 0, NO_MODE_REWRITE, "no_mode_rewrite",
        "It refuses a write of the active mode to 6060h.";
    /// pp ignores "change set immediately".
    NoChangeImmediately = 1, NO_CHANGE_IMMEDIATELY, "no_change_immediately",
        "It ignores \"change set immediately\".";
    /// In pp, a set-point sent while another waits replaces it, and both are acknowledged.
    QueueOverwrites = 2, QUEUE_OVERWRITES, "queue_overwrites",
        "A new set-point replaces one that waits.";
    /// In pp, a halted move does not go on when the halt ends; it needs a new set-point.
    HaltDropsSetPoint = 3, HALT_DROPS_SET_POINT, "halt_drops_set_point",
        "After a halt in pp it needs a new set-point to go on.";
    /// pv ramps both ways with 6083h.
    SymmetricVelocityRamp = 4, SYMMETRIC_VELOCITY_RAMP, "symmetric_velocity_ramp",
        "In pv it ramps both ways with 6083h.";
    /// hm ignores the halt bit.
    NoHaltInHoming = 5, NO_HALT_IN_HOMING, "no_halt_in_homing",
        "It ignores the halt bit in hm.";
    /// hm has no error bit: a homing that stopped sets bit 10 without bit 12.
    NoHomingErrorBit = 6, NO_HOMING_ERROR_BIT, "no_homing_error_bit",
        "A homing that stopped shows as bit 10 without bit 12.";
    /// An SDO write to 607Ah during homing ends the homing as a success.
    TargetWriteEndsHoming = 7, TARGET_WRITE_ENDS_HOMING, "target_write_ends_homing",
        "An SDO write to 607Ah ends a homing as a success.";
    /// NMT stop faults the drive while it is enabled.
    NmtStopFaults = 8, NMT_STOP_FAULTS, "nmt_stop_faults",
        "It faults on NMT stop while enabled.";
    /// The software limits hold only after homing.
    SoftwareLimitsNeedHoming = 9, SOFTWARE_LIMITS_NEED_HOMING, "software_limits_need_homing",
        "The software limits hold only after homing.";
    /// The software limits do not hold in pv.
    NoSoftwareLimitsInVelocity = 10, NO_SOFTWARE_LIMITS_IN_VELOCITY, "no_software_limits_in_velocity",
        "The software limits do not hold in pv.";
    /// A heartbeat that stops is noticed only in NMT Operational.
    WatchdogNeedsOperational = 11, WATCHDOG_NEEDS_OPERATIONAL, "watchdog_needs_operational",
        "It reacts to a lost host only in Operational.";
    /// Nothing makes the motor stop when the heartbeat that 1016h watches does.
    NoWatchdog = 12, NO_WATCHDOG, "no_watchdog",
        "A lost host does not stop the motor.";
    /// The NMT commands for Pre-operational and Stopped count as a lost host, as in 6007h.
    NmtAbortsConnection = 13, NMT_ABORTS_CONNECTION, "nmt_aborts_connection",
        "It reacts to the NMT commands for Pre-operational and Stopped as 6007h says.";
    /// pp never sets bit 10, so a move is done once the axis stands at its target.
    NoTargetReached = 14, NO_TARGET_REACHED, "no_target_reached",
        "It never sets \"target reached\" in pp.";
    /// pp drops a set-point that comes during a move, so each move waits for the one before.
    NoSetPointQueue = 15, NO_SET_POINT_QUEUE, "no_set_point_queue",
        "It drops a set-point that comes during a move.";
    /// pp takes up to 50 ms to see a new target, so the start waits that long.
    SlowSetPoint = 16, SLOW_SET_POINT, "slow_set_point",
        "A start uses a new target only some time after it was written.";
    /// The cyclic modes and ip never set bit 12, "follows the target".
    NoFollowsTarget = 17, NO_FOLLOWS_TARGET, "no_follows_target",
        "It does not show in bit 12 that it follows a stream.";
    /// It takes no new mode while enabled, and the axis may take the torque away for the change.
    ModeChangeWithoutTorque = 18, MODE_CHANGE_WITHOUT_TORQUE, "mode_change_without_torque",
        "It changes its mode only without torque.";
}

/// Departures from CiA 402 that need no further data. The YAML format's `quirks` has the same.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Quirks(u32);

crate::flag_methods!(Quirks: u32);
crate::raw_conversions!(Quirks: u32);
