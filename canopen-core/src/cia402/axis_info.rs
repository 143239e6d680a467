//! What a description says about one axis. Generated code holds these as constants.

// For the rows of `drive_keys!`, whichever of these they name.
#[allow(unused_imports)]
use core::time::Duration;

use super::*;
use crate::Address;

/// `$plain` for a key whose row states a default, and else `$optional`.
macro_rules! by_default {
    ([] $optional:tt $plain:tt) => {
        by_default!($optional)
    };
    ([$default:expr] $optional:tt $plain:tt) => {
        by_default!($plain)
    };
    ({ $($chosen:tt)* }) => {
        $($chosen)*
    };
}

/// Declares [`AxisInfo`] with a field and a setter for each `drive` key.
macro_rules! axis_info {
    ($($(#[$doc:meta])* $key:ident $(= $spelling:literal)? {
        yaml: $syntax:ty as $kind:ident,
        model: $model:ty,
        runtime: $setter:ident($type:ty $(= $default:expr)?),
        markdown: $sentence:literal,
    })*) => {
        /// One axis of a drive: its modes, units, entries and departures from the standard.
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[non_exhaustive]
        pub struct AxisInfo {
            /// What to add to a standard index: 0 for the first axis, 800h for the second.
            pub offset: u16,
            /// The entries that motion uses, in the order of their address.
            pub entries: &'static [AxisEntry],
            /// Its standard modes.
            pub modes: &'static [Mode],
            /// Whether `modes` was stated. If not, it is a guess that the node's 6502h narrows.
            pub modes_stated: bool,
            /// Its sub-index, from 1, on a drive with several [`motors`](Self::motors).
            pub motor: Option<u8>,
            $($(#[$doc])* pub $key: by_default!([$($default)?] { Option<$type> } { $type }),)*
        }

        impl AxisInfo {
            /// An axis that follows the standard.
            pub const fn new(
                offset: u16,
                modes: &'static [Mode],
                entries: &'static [AxisEntry],
            ) -> Self {
                Self {
                    offset,
                    entries,
                    modes,
                    modes_stated: false,
                    motor: None,
                    $($key: by_default!([$($default)?] { None } { $($default)? }),)*
                }
            }

            $(
                #[doc = concat!("Sets [`", stringify!($key), "`](Self::", stringify!($key), ").")]
                #[must_use]
                pub const fn $setter(mut self, $key: $type) -> Self {
                    self.$key = by_default!([$($default)?] { Some($key) } { $key });
                    self
                }
            )*
        }
    };
}

crate::drive_keys!(axis_info);

impl AxisInfo {
    setters! {
        with_modes_stated: modes_stated = (bool);
        with_motor: motor = Some(u8);
    }

    /// The entry at `address`, if the drive has it.
    pub fn entry(&self, address: Address) -> Option<&'static AxisEntry> {
        self.entries.iter().find(|entry| entry.address == address)
    }

    /// Whether `address` holds a resolution that the drive takes up only when it restarts.
    #[doc(hidden)]
    pub fn rescales_at_restart(&self, address: Address) -> bool {
        let sources = self.units.map_or(&[][..], |u| u.counts_per_revolution);
        sources.iter().any(|source| source.is_read_from(address))
            && self.entry(address).is_some_and(|entry| entry.after_restart)
    }
}

/// An integer entry, as this drive has it. Vendors differ from the standard in width and sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AxisEntry {
    /// Where it lives, the axis's offset included.
    pub address: Address,
    /// Its size in bytes, 1 to 8.
    pub size: u8,
    /// Whether it is signed.
    pub signed: bool,
    /// Whether an SDO can read it.
    pub readable: bool,
    /// Whether an SDO can write it.
    pub writable: bool,
    /// Whether an RPDO can carry it.
    pub in_rpdo: bool,
    /// Whether a TPDO can carry it.
    pub in_tpdo: bool,
    /// Whether a written value acts only after a restart.
    pub after_restart: bool,
    /// The enforced limits, if they are narrower than the type.
    pub limits: Option<(i64, i64)>,
}

impl AxisEntry {
    /// The entry `index:sub`, which can be read and written, but not mapped.
    pub const fn new(index: u16, sub: u8, size: u8, signed: bool) -> Self {
        Self {
            address: Address::new(index, sub),
            size,
            signed,
            readable: true,
            writable: true,
            in_rpdo: false,
            in_tpdo: false,
            after_restart: false,
            limits: None,
        }
    }

    setters! {
        with_readable: readable = (bool);
        with_writable: writable = (bool);
        with_in_rpdo: in_rpdo = (bool);
        with_in_tpdo: in_tpdo = (bool);
        with_after_restart: after_restart = (bool);
        with_limits: limits = Some((i64, i64));
    }

    /// The values that may be written.
    #[doc(hidden)]
    pub fn range(&self) -> (i64, i64) {
        self.limits.unwrap_or(self.type_range())
    }

    /// The values that its type holds.
    #[doc(hidden)]
    pub fn type_range(&self) -> (i64, i64) {
        let spare = 64 - 8 * u32::from(self.size.clamp(1, 8));
        match self.signed {
            true => (i64::MIN >> spare, i64::MAX >> spare),
            false => (0, i64::try_from(u64::MAX >> spare).unwrap_or(i64::MAX)),
        }
    }

    /// The value in the low bytes of `raw`.
    #[doc(hidden)]
    pub fn decode(&self, raw: u64) -> i64 {
        let value = crate::sdo_value::extend(raw, self.size.saturating_mul(8), self.signed);
        match self.signed {
            true => value.cast_signed(),
            false => i64::try_from(value).unwrap_or(i64::MAX),
        }
    }
}
