//! The one short name that an entry of CiA 301, 401, 402 or 406 has on every device.

mod fit;
mod profile;
mod table;

use std::collections::BTreeMap;

use self::profile::{FIRST, STRIDE};
use self::table::{Place, Row, Values};
use crate::model::{
    Address, Description, Entry, NamedType, Object, ObjectKind, StandardType, Unit,
};

/// The standard names of one description's entries.
///
/// ```
/// use canopen_codegen::model::Address;
/// use canopen_codegen::{Loader, names::StandardNames};
///
/// let eds = "[1017]\nParameterName=HB period\nDataType=0x0006\nAccessType=rw\n";
/// let names = StandardNames::new(&Loader::new().load_text("pump.eds", eds)?.description);
///
/// let heartbeat = Address::new(0x1017, 0);
/// assert_eq!(names.find("producer_heartbeat_time"), Some(heartbeat));
/// assert_eq!(names.entry(heartbeat).map(|name| name.path()), Some("PRODUCER_HEARTBEAT_TIME".into()));
/// # Ok::<(), canopen_codegen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct StandardNames {
    entries: BTreeMap<Address, StandardName>,
}

/// An entry's standard name, and what the standard adds to the description.
#[derive(Clone, Debug, PartialEq)]
pub struct StandardName {
    /// The module of a further axis or logical device, such as `axis2`.
    pub(crate) module: Option<String>,
    pub(crate) constant: String,
    pub(crate) values: Option<&'static Values>,
    pub(crate) standard_type: Option<StandardType>,
    pub(crate) unit: Option<&'static str>,
    /// How a PDO struct names it, if it is where the standard has it.
    pub(crate) shared: Option<SharedName>,
}

/// A name in `canopen_runtime::standard`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SharedName {
    pub name: &'static str,
    /// The parameter of a numbered name.
    pub number: Option<u8>,
    /// From 1; `None` for a communication object, which is on no axis.
    pub axis: Option<u16>,
}

impl StandardName {
    /// The path within the module of standard names, such as `axis2::HOME_OFFSET`.
    pub fn path(&self) -> String {
        let module = self.module.iter().map(|module| format!("{module}::"));
        module.chain([self.constant.clone()]).collect()
    }

    /// The standard's enum or bits, if the entry is as wide as the standard's and the description
    /// does not say otherwise.
    pub fn meaning(&self) -> Option<NamedType> {
        self.values.map(Values::named_type)
    }

    /// The runtime's CiA 402 type, if the entry is as wide as the standard's.
    pub fn standard_type(&self) -> Option<StandardType> {
        self.standard_type
    }

    /// The standard's unit, if the entry is as wide as the standard's and the description states
    /// no unit.
    pub fn unit(&self) -> Option<Unit> {
        self.unit.map(|symbol| Unit::new(symbol, 1.0))
    }
}

impl StandardNames {
    /// Names the standard entries in `description`.
    pub fn new(description: &Description) -> Self {
        let mut names = Self {
            entries: BTreeMap::new(),
        };
        let mut name_all = |indices, area: Area| {
            for (_, object) in description
                .objects
                .range::<u16, std::ops::Range<u16>>(indices)
            {
                area.name(description, object, &mut names.entries);
            }
        };
        name_all(
            0x1000..0x2000,
            Area {
                standard: 301,
                n: 0,
            },
        );
        for n in 0..8 {
            if let Some(standard) = profile::of(description, n) {
                let first = FIRST + n * STRIDE;
                name_all(first..first + STRIDE, Area { standard, n });
            }
        }
        names
    }

    /// The standard name of the entry at `address`.
    pub fn entry(&self, address: Address) -> Option<&StandardName> {
        self.entries.get(&address)
    }

    /// Every standard name, in the order of its entry's address.
    pub fn entries(&self) -> impl Iterator<Item = (Address, &StandardName)> {
        self.entries.iter().map(|(&address, name)| (address, name))
    }

    /// The entry that `path` names, with or without `standard::` before it. Case and punctuation
    /// do not matter.
    pub fn find(&self, path: &str) -> Option<Address> {
        let wanted = folded(path);
        let mut names = self.entries();
        names.find_map(|(address, name)| (folded(&name.path()) == wanted).then_some(address))
    }

    /// Where a device of this `profile` has the entry that `path` names, by the standard alone.
    pub fn address(profile: Option<u16>, path: &str) -> Option<Address> {
        let wanted = folded(path);
        let communication = Area {
            standard: 301,
            n: 0,
        };
        let devices = (0..8).filter_map(|n| profile.map(|standard| Area { standard, n }));
        std::iter::once(communication)
            .chain(devices)
            .find_map(|area| {
                let module = area.module(area.n + 1).unwrap_or_default();
                let wanted = wanted.strip_prefix(&module)?;
                let mut rows = table::rows().filter(|row| row.standard == area.standard);
                let at = rows.find_map(|row| {
                    let at = row.address_in(wanted)?;
                    (folded(&row.spell(at)?) == wanted).then_some(at)
                })?;
                Some(Address::new(at.index + area.n * STRIDE, at.sub))
            })
    }
}

/// The letters and digits of a name. Numbers stay apart, so that `_1_1` is not `_11`.
fn folded(path: &str) -> String {
    let mut text = String::new();
    for word in path.split(|c: char| !c.is_alphanumeric()) {
        let is_digit = |c: char| c.is_ascii_digit();
        text.extend((text.ends_with(is_digit) && word.starts_with(is_digit)).then_some('_'));
        text += &word.to_ascii_lowercase();
    }
    match text.strip_prefix("standard") {
        Some(name) => name.to_owned(),
        None => text,
    }
}

/// The communication objects, or those of one logical device.
#[derive(Clone, Copy)]
struct Area {
    standard: u16,
    /// The logical device, from 0.
    n: u16,
}

impl Area {
    fn module(self, number: u16) -> Option<String> {
        let kind = if self.standard == 402 {
            "axis"
        } else {
            "device"
        };
        (number > 1).then(|| format!("{kind}{number}"))
    }

    fn name(
        self,
        description: &Description,
        object: &Object,
        names: &mut BTreeMap<Address, StandardName>,
    ) {
        let index = object.index - self.n * STRIDE;
        let motors = description.drive.as_ref().and_then(|drive| drive.motors);
        let motors = motors.filter(|_| self.standard == 402);
        for row in table::rows_at(self.standard, index) {
            for entry in &object.entries {
                let Some((sub, motor)) = self.standard_place(row, object, entry, motors) else {
                    continue;
                };
                let Some(constant) = row.spell(Address::new(index, sub)) else {
                    continue;
                };
                // The axes are numbered as in `Description::axes`.
                let number = self.n * u16::from(motors.unwrap_or(1)) + u16::from(motor);
                let in_place = sub == entry.address.sub && number == self.n + 1;
                let shared = (in_place && row.is_in_runtime(index)).then_some(SharedName {
                    name: row.name,
                    number: (row.place == Place::Numbered).then_some(sub),
                    axis: (self.standard != 301).then_some(number),
                });
                let name = StandardName {
                    module: self.module(number),
                    constant,
                    values: fit::values(description, row, entry),
                    standard_type: fit::standard_type(row, entry),
                    unit: fit::unit(row, entry),
                    shared,
                };
                names.insert(entry.address, name);
            }
        }
    }

    /// The sub-index at which the standard has what `entry` holds, and the motor that it is for.
    fn standard_place(
        self,
        row: &Row,
        object: &Object,
        entry: &Entry,
        motors: Option<u8>,
    ) -> Option<(u8, u8)> {
        let sub = entry.address.sub;
        match (
            row.place == Place::Variable,
            object.kind == ObjectKind::Variable,
        ) {
            (true, true) | (false, false) => Some((sub, 1)),
            // Sub-index 0 is only a count, and the others are the vendor's unless they are motors.
            (true, false) => (1..=motors?).contains(&sub).then_some((0, sub)),
            // A single value in place of an array stands for its first entry, unless the array's
            // entries differ in meaning.
            (false, true) => {
                let is_list = row.place == Place::Numbered
                    || matches!(object.index - self.n * STRIDE, 0x1029 | 0x60FE);
                (is_list && fit::is_as_wide(row, entry)).then_some((1, 1))
            }
        }
    }
}
