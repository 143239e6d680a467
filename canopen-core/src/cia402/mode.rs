//! The modes of operation.

use core::fmt;

/// Declares [`StandardMode`] and [`Mode`]. A row has the variant with its number in 6060h, the
/// keyword in YAML and the name.
macro_rules! modes {
    ($($variant:ident = $raw:literal, $keyword:literal, $name:literal;)*) => {
        keyword_enum! {
            /// The standard modes of operation, with their numbers in 6060h.
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            #[non_exhaustive]
            pub enum StandardMode {
                $(#[doc = concat!("Mode ", $raw, ": ", $name, ".")] $variant = $raw: $keyword,)*
            }
        }

        /// A mode of operation, as in 6060h and 6061h.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Mode {
            /// Mode 0: no mode.
            NoMode,
            $(#[doc = concat!("Mode ", $raw, ": ", $name, ".")] $variant,)*
            /// A vendor's mode, which is negative, or a reserved one.
            Other(i8),
        }

        impl Mode {
            /// The mode with this number.
            pub const fn from_raw(raw: i8) -> Self {
                match raw {
                    0 => Self::NoMode,
                    $($raw => Self::$variant,)*
                    other => Self::Other(other),
                }
            }

            /// The mode's number.
            pub const fn to_raw(self) -> i8 {
                match self {
                    Self::NoMode => 0,
                    $(Self::$variant => $raw,)*
                    Self::Other(raw) => raw,
                }
            }

            /// The mode in words, or `None` for [`Mode::Other`].
            pub const fn name(self) -> Option<&'static str> {
                match self {
                    Self::NoMode => Some("no mode"),
                    $(Self::$variant => Some($name),)*
                    Self::Other(_) => None,
                }
            }
        }
    };
}

modes! {
    ProfilePosition = 1, "pp", "profile position";
    Velocity = 2, "vl", "velocity";
    ProfileVelocity = 3, "pv", "profile velocity";
    ProfileTorque = 4, "pt", "profile torque";
    Homing = 6, "hm", "homing";
    InterpolatedPosition = 7, "ip", "interpolated position";
    CyclicPosition = 8, "csp", "cyclic synchronous position";
    CyclicVelocity = 9, "csv", "cyclic synchronous velocity";
    CyclicTorque = 10, "cst", "cyclic synchronous torque";
}

crate::raw_conversions!(Mode: i8);

impl StandardMode {
    /// The mode's number in 6060h.
    pub const fn to_raw(self) -> i8 {
        self as i8
    }

    /// The same mode among all that 6060h can hold.
    #[doc(hidden)]
    pub const fn to_mode(self) -> Mode {
        Mode::from_raw(self.to_raw())
    }
}

impl Mode {
    /// The mode's bit in the supported drive modes, 6502h; 0 if it has none.
    pub const fn supported_bit(self) -> u32 {
        match self.to_raw() {
            raw @ 1..=10 => 1 << (raw - 1),
            _ => 0,
        }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name() {
            Some(name) => f.pad(name),
            None => write!(f, "mode {}", self.to_raw()),
        }
    }
}
