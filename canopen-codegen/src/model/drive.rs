//! What a YAML description states about a CiA 402 drive.

use std::collections::{BTreeMap, BTreeSet};
// For the rows of `drive_keys!`, whichever of these they name.
#[allow(unused_imports)]
use std::time::Duration;

use super::key_value::ToKeyValue;
use super::*;

/// Declares [`Drive`] with a field for each `drive` key.
macro_rules! drive {
    ($($(#[$doc:meta])* $key:ident $(= $spelling:literal)? {
        yaml: $syntax:ty as $kind:ident,
        model: $model:ty,
        runtime: $setter:ident $runtime:tt,
        markdown: $sentence:literal,
    })*) => {
        /// A drive's modes, units and departures from CiA 402. The default is a drive that
        /// follows the standard and tells its modes and units itself.
        #[derive(Clone, Debug, Default, PartialEq)]
        #[non_exhaustive]
        pub struct Drive {
            /// The standard modes it has; `None` when not stated.
            pub modes: Option<BTreeSet<Mode>>,
            $($(#[$doc])* pub $key: $model,)*
        }

        impl Drive {
            /// The keys that are set, in the order of the table.
            pub(crate) fn keys(&self) -> Vec<DriveKey<'_>> {
                let keys = [
                    DriveKey::new("modes", "Modes: {}.", &self.modes),
                    $(DriveKey::new([$($spelling,)? stringify!($key)][0], $sentence, &self.$key),)*
                ];
                keys.into_iter().flatten().collect()
            }

            /// The keys of the table in which `other` differs.
            pub(crate) fn differing_keys(&self, other: &Self) -> Vec<&'static str> {
                let keys = [$((self.$key != other.$key).then_some([$($spelling,)? stringify!($key)][0])),*];
                keys.into_iter().flatten().collect()
            }
        }
    };
}

canopen_core::drive_keys!(drive);

impl Drive {
    /// Every entry that the statements name.
    pub fn addresses(&self) -> impl Iterator<Item = Address> + use<> {
        let keys = self.keys();
        let named: Vec<_> = keys.iter().flat_map(|key| key.value.addresses()).collect();
        named.into_iter()
    }

    /// The keys that are set: those in `first` in that order, and then the others.
    pub(crate) fn keys_led_by(&self, first: &[&str]) -> Vec<DriveKey<'_>> {
        let mut keys = self.keys();
        keys.sort_by_key(|key| first.iter().take_while(|&&name| name != key.name).count());
        keys
    }
}

/// A `drive` key that is set.
pub(crate) struct DriveKey<'a> {
    /// Its name in YAML.
    pub name: &'static str,
    /// What it says about the drive, with a `{}` for each part of the value.
    pub sentence: &'static str,
    pub value: KeyValue<'a>,
}

impl<'a> DriveKey<'a> {
    fn new<T>(name: &'static str, sentence: &'static str, field: &'a T) -> Option<Self>
    where
        T: ToKeyValue + Default + PartialEq,
    {
        (*field != T::default()).then(|| Self {
            name,
            sentence,
            value: field.to_key_value(),
        })
    }
}

/// The units that a drive counts in.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Units {
    /// Millimetres in one count of position, on a linear axis.
    pub mm_per_count: Option<f64>,
    /// Where to find the counts in one revolution. The first that is not 0 holds.
    pub counts_per_revolution: Vec<Resolution>,
    /// Position counts a second in one count of velocity; `None` for rpm.
    pub velocity_in_counts: Option<f64>,
    /// Position counts a second squared in one count of acceleration; `None` for rpm/s.
    pub acceleration_in_counts: Option<f64>,
    /// The velocity and acceleration units hold only while this entry has this value.
    pub rates_require: Option<EntryValue>,
}

/// A condition that keeps a drive from being enabled or from moving, such as a locked clamp.
#[derive(Clone, Debug, PartialEq, Eq)]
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
    pub cause: String,
}
