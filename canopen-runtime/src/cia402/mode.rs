//! The modes of operation.

use core::fmt;

macro_rules! modes {
    ($($variant:ident = $raw:literal, $name:literal;)*) => {
        /// A mode of operation, as in 6060h and 6061h.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Mode {
            $(#[doc = concat!("Mode ", $raw, ": ", $name, ".")] $variant,)*
            /// A vendor's mode, which is negative, or a reserved one.
            Other(i8),
        }

        impl Mode {
            /// The mode with this number.
            pub const fn from_raw(raw: i8) -> Self {
                match raw {
                    $($raw => Self::$variant,)*
                    other => Self::Other(other),
                }
            }

            /// The mode's number.
            pub const fn to_raw(self) -> i8 {
                match self {
                    $(Self::$variant => $raw,)*
                    Self::Other(raw) => raw,
                }
            }

            /// The mode in words, or `None` for [`Mode::Other`].
            pub const fn name(self) -> Option<&'static str> {
                match self {
                    $(Self::$variant => Some($name),)*
                    Self::Other(_) => None,
                }
            }
        }
    };
}

modes! {
    NoMode = 0, "no mode";
    ProfilePosition = 1, "profile position";
    Velocity = 2, "velocity";
    ProfileVelocity = 3, "profile velocity";
    ProfileTorque = 4, "profile torque";
    Homing = 6, "homing";
    InterpolatedPosition = 7, "interpolated position";
    CyclicPosition = 8, "cyclic synchronous position";
    CyclicVelocity = 9, "cyclic synchronous velocity";
    CyclicTorque = 10, "cyclic synchronous torque";
}

crate::impl_scalar!(Mode: i8);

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
