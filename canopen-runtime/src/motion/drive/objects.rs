//! The objects that motion uses, and their values as this drive has them.

use crate::Address;
use crate::cia402::{AxisEntry, AxisInfo};
use crate::motion::error::{Cause, Outcome};
use crate::motion::units::Kind;

/// An entry by its role. A standard one is given at the first axis's index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Object {
    pub name: &'static str,
    address: Address,
    per_axis: bool,
    /// The motor whose value it is, if not the axis's own.
    motor: Option<u8>,
    /// Whether the drive must keep a value as it is written, with no rounding.
    is_exact: bool,
}

macro_rules! standard_objects {
    ($($constant:ident $index:literal $sub:literal $name:literal,)*) => {
        $(pub const $constant: Object = Object::standard($name, $index, $sub);)*

        /// The [keys](Object::key) of the same.
        #[allow(dead_code)]
        pub mod keys {
            $(pub const $constant: u32 = super::$constant.key();)*
        }
    };
}

standard_objects! {
    ABORT_CONNECTION_OPTION 0x6007 0 "abort connection option",
    ERROR_CODE 0x603F 0 "error code",
    CONTROLWORD 0x6040 0 "controlword",
    STATUSWORD 0x6041 0 "statusword",
    VL_TARGET 0x6042 0 "vl target velocity",
    VL_DEMAND 0x6043 0 "vl velocity demand",
    VL_ACTUAL 0x6044 0 "vl actual velocity",
    MODE 0x6060 0 "mode of operation",
    MODE_DISPLAY 0x6061 0 "mode display",
    INCREMENTS 0x6063 0 "actual position in increments",
    POSITION 0x6064 0 "actual position",
    POSITION_WINDOW 0x6067 0 "position window",
    VELOCITY 0x606C 0 "actual velocity",
    VELOCITY_THRESHOLD 0x606F 0 "velocity threshold",
    TARGET_TORQUE 0x6071 0 "target torque",
    MAX_TORQUE 0x6072 0 "maximum torque",
    TORQUE 0x6077 0 "actual torque",
    TARGET_POSITION 0x607A 0 "target position",
    MIN_RANGE 0x607B 1 "lower position range limit",
    MAX_RANGE 0x607B 2 "upper position range limit",
    HOME_OFFSET 0x607C 0 "home offset",
    MIN_POSITION 0x607D 1 "lower software limit",
    MAX_POSITION 0x607D 2 "upper software limit",
    MAX_VELOCITY 0x607F 0 "maximum profile velocity",
    PROFILE_VELOCITY 0x6081 0 "profile velocity",
    ACCELERATION 0x6083 0 "acceleration",
    DECELERATION 0x6084 0 "deceleration",
    QUICK_STOP_DECELERATION 0x6085 0 "quick stop deceleration",
    TORQUE_SLOPE 0x6087 0 "torque slope",
    HOMING_METHOD 0x6098 0 "homing method",
    SEARCH_VELOCITY 0x6099 1 "homing search velocity",
    CREEP_VELOCITY 0x6099 2 "homing creep velocity",
    HOMING_ACCELERATION 0x609A 0 "homing acceleration",
    POSITION_OFFSET 0x60B0 0 "position offset",
    VELOCITY_OFFSET 0x60B1 0 "velocity offset",
    TORQUE_OFFSET 0x60B2 0 "torque offset",
    INTERPOLATION_POINT 0x60C1 1 "interpolation point",
    PERIOD_VALUE 0x60C2 1 "interpolation period",
    PERIOD_EXPONENT 0x60C2 2 "interpolation period's exponent",
    SYNCS_PER_POINT 0x60C3 2 "number of SYNCs for each point",
    MAX_ACCELERATION 0x60C5 0 "maximum acceleration",
    MAX_DECELERATION 0x60C6 0 "maximum deceleration",
    POSITIONING_OPTION 0x60F2 0 "positioning option",
    TARGET_VELOCITY 0x60FF 0 "target velocity",
    SUPPORTED_MODES 0x6502 0 "supported modes",
}

impl Object {
    pub const fn standard(name: &'static str, index: u16, sub: u8) -> Self {
        Self {
            name,
            address: Address::new(index, sub),
            per_axis: true,
            motor: None,
            is_exact: false,
        }
    }

    /// An entry that all axes of the device share.
    pub const fn at(name: &'static str, address: Address) -> Self {
        Self {
            name,
            address,
            per_axis: false,
            motor: None,
            is_exact: false,
        }
    }

    /// A number for a standard object as it is listed here, and 0 for any other. Matching on this
    /// takes far less flash than on objects, whose names would be compared.
    pub const fn key(self) -> u32 {
        match (self.per_axis, self.motor, self.is_exact) {
            (true, None, false) => (self.address.index as u32) << 8 | self.address.sub as u32,
            _ => 0,
        }
    }

    /// Which of the stated limits bounds it.
    pub const fn kind(self) -> Option<Kind> {
        match (self.per_axis, self.address.index) {
            (true, 0x607A | 0x60C1) => Some(Kind::Position),
            (true, 0x6081 | 0x6099 | 0x60FF) => Some(Kind::Velocity),
            (true, 0x6083 | 0x6084 | 0x609A) => Some(Kind::Acceleration),
            _ => None,
        }
    }

    /// The same object, for bits or a code.
    pub const fn exact(self) -> Self {
        Self {
            is_exact: true,
            ..self
        }
    }

    /// The same object for another motor of the drive.
    pub const fn of_motor(self, motor: u8) -> Self {
        Self {
            motor: Some(motor),
            ..self
        }
    }

    pub fn address(self, axis: &AxisInfo) -> Address {
        if let Some(point) = axis
            .interpolation_point
            .filter(|_| self.is(INTERPOLATION_POINT))
        {
            return point;
        }
        let own = self.place(axis);
        // 6063h is among the entries only where the drive has no 6064h.
        let increments = || {
            Self {
                motor: self.motor,
                ..INCREMENTS
            }
            .place(axis)
        };
        match self.is(POSITION) && axis.entry(increments()).is_some() {
            true => increments(),
            false => own,
        }
    }

    fn place(self, axis: &AxisInfo) -> Address {
        if !self.per_axis {
            return self.address;
        }
        let address = Address::new(
            self.address.index.saturating_add(axis.offset),
            self.address.sub,
        );
        let motor = self.motor.or(axis.motor).filter(|_| address.sub == 0);
        let element = motor.map(|motor| Address::new(address.index, motor));
        element
            .filter(|&element| axis.entry(element).is_some())
            .unwrap_or(address)
    }

    /// Whether it is `other`, for whichever motor.
    pub fn is(self, other: Self) -> bool {
        (self.address, self.per_axis) == (other.address, other.per_axis)
    }

    pub fn find(self, axis: &AxisInfo) -> Option<&'static AxisEntry> {
        axis.entry(self.address(axis))
            .filter(|entry| matches!(entry.size, 1 | 2 | 4 | 8))
    }

    pub fn writable(self, axis: &AxisInfo) -> Option<&'static AxisEntry> {
        self.find(axis).filter(|entry| entry.writable)
    }

    pub fn entry(self, axis: &AxisInfo) -> Outcome<&'static AxisEntry> {
        self.find(axis).ok_or_else(|| self.missing(axis))
    }

    pub fn missing(self, axis: &AxisInfo) -> Cause {
        Cause::NoEntry {
            name: self.name,
            address: self.address(axis),
        }
    }

    pub fn unset(self, axis: &AxisInfo) -> Cause {
        Cause::Unset {
            name: self.name,
            address: self.address(axis),
        }
    }

    pub fn not_kept(self, axis: &AxisInfo, written: i64, kept: i64) -> Cause {
        Cause::NotKept {
            name: self.name,
            address: self.address(axis),
            written,
            kept,
        }
    }

    /// Whether its value is a code, which no rounding excuses.
    pub fn is_option(self) -> bool {
        self.is_exact || matches!(self.address.index, ..0x2000 | 0x6007 | 0x60F2)
    }

    /// `value`, if it is within `min..=max`.
    pub fn within(self, value: i64, min: i64, max: i64) -> Outcome<i64> {
        match (min..=max).contains(&value) {
            true => Ok(value),
            false => Err(Cause::OutOfRange {
                name: self.name,
                value,
                min,
                max,
            }),
        }
    }
}
