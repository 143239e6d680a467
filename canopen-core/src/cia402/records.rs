//! The values of those `drive` keys that have several parts.

use crate::Address;

/// The velocity that a ramp time refers to, in the drive's unit of velocity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RampReference {
    /// This velocity.
    Velocity(u32),
    /// The value of an entry.
    Entry(Address),
}

/// The entry that limits the torque while homing to a block.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct HomingTorque {
    /// The entry.
    pub entry: Address,
    /// The thousandths of the rated torque in one of its counts; above 0.
    pub per_mille: f64,
}

impl HomingTorque {
    /// One count of `entry` is `per_mille` thousandths of the rated torque.
    pub const fn new(entry: Address, per_mille: f64) -> Self {
        Self { entry, per_mille }
    }
}

/// The entries in which a drive tells its own limits for one quantity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LimitEntries {
    /// The entry with the least value.
    pub min: Option<Address>,
    /// The entry with the most.
    pub max: Option<Address>,
}

impl LimitEntries {
    /// No limit at either end.
    pub const NONE: Self = Self {
        min: None,
        max: None,
    };

    setters! {
        with_min: min = Some(Address);
        with_max: max = Some(Address);
    }
}

keyword_enum! {
    /// What an interlock keeps a drive from.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Blocks {
        /// The motor gets no torque.
        Enabling: "enabling",
        /// The motor gets torque, but the load is held.
        Moving: "moving",
    }
}

/// A condition that keeps a drive from being enabled or from moving, such as a locked clamp.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interlock {
    /// The entry that shows it.
    pub entry: Address,
    /// The bits of the entry that count.
    pub mask: u32,
    /// What those bits are while it blocks.
    pub value: u32,
    /// What it blocks.
    pub blocks: Blocks,
    /// The cause and the way out, to follow a colon in a message.
    pub cause: &'static str,
}

impl Interlock {
    /// It blocks while the bits `mask` of `entry` are `value`.
    pub const fn new(
        entry: Address,
        mask: u32,
        value: u32,
        blocks: Blocks,
        cause: &'static str,
    ) -> Self {
        Self {
            entry,
            mask,
            value,
            blocks,
            cause,
        }
    }

    /// Whether it blocks while its entry has the value `reading`.
    pub const fn is_active(&self, reading: i64) -> bool {
        reading as u32 & self.mask == self.value
    }
}

/// Some bits of an entry, and the value at which they mean yes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flag {
    /// The entry.
    pub entry: Address,
    /// The bits of the entry that count.
    pub mask: u32,
    /// What those bits are while it is set.
    pub value: u32,
}

impl Flag {
    /// It is set while the bits `mask` of `entry` are `value`.
    pub const fn new(entry: Address, mask: u32, value: u32) -> Self {
        Self { entry, mask, value }
    }

    /// Whether it is set while its entry has the value `reading`.
    pub const fn is_set(&self, reading: i64) -> bool {
        reading as u32 & self.mask == self.value
    }
}

/// The entries with the ratio of an electronic axle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AxleRatio {
    /// The entry with the counts for each pulse.
    pub entry: Address,
    /// Its value for one count a pulse; above 0.
    pub one_to_one: u32,
    /// The entry that is 1 to turn the other way, and else 0.
    pub reverse: Option<Address>,
}

impl AxleRatio {
    /// The motor moves by one count for each pulse while `entry` is `one_to_one`.
    pub const fn new(entry: Address, one_to_one: u32) -> Self {
        Self {
            entry,
            one_to_one,
            reverse: None,
        }
    }

    setters! {
        with_reverse: reverse = Some(Address);
    }
}
