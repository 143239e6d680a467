//! The description of a node, and the corrections that the bus.yml needs in it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::{Path, PathBuf};

use canopen_codegen::diff::BaseFile;
use canopen_codegen::model::{Access, Address, DataType, Entry, Mappable, Remapping, Value};
use canopen_codegen::names::{Names, StandardNames};
use canopen_codegen::{Description, Error, Loaded, Loader};

use super::findings::refusal;
use super::section::Given;
use crate::{find_entry, overlay_text};

/// The first line of an overlay, by which a later import knows that it may replace the file.
pub const OVERLAY_MARK: &str =
    "# Written by `canopenctl import`: what the bus.yml does against this description.";

pub struct Device {
    pub path: PathBuf,
    pub loaded: Loaded,
    names: BTreeMap<Address, String>,
    uses: BTreeMap<Address, Use>,
    /// Lines under `communication.pdo`.
    pdo_rules: BTreeSet<&'static str>,
    padding: BTreeSet<DataType>,
    bit_rate: Option<u32>,
}

/// What is done with an entry.
#[derive(Clone, Copy, Default)]
struct Use {
    is_written: bool,
    in_rpdo: bool,
    in_tpdo: bool,
    lifts_low: bool,
    lifts_high: bool,
}

/// The file that `dcf` names. dcfgen takes it from the folder that it is run in, which the file
/// does not tell, and `dcf_path` is mostly a placeholder or a folder of its author's.
pub fn find(bus_file: &Path, dcf: &Given<String>, dcf_path: &str) -> Result<PathBuf, Error> {
    let folder = bus_file.parent().unwrap_or(Path::new(""));
    let file = PathBuf::from(dcf.value.replace('\\', "/"));
    let parts: Vec<_> = file.iter().collect();
    let tails = (1..parts.len()).map(|skipped| parts[skipped..].iter().collect::<PathBuf>());
    let near = [folder.join(&file), folder.join(dcf_path).join(&file)];
    let above = ["..", "../..", "../../.."].map(|up| folder.join(up).join(&file));
    let mut places = near
        .into_iter()
        .chain(tails.map(|tail| folder.join(tail)))
        .chain(above);
    places.find(|place| place.is_file()).ok_or_else(|| {
        let message = format!("cannot find `{}`; put it beside this file", dcf.value);
        refusal(&dcf.at, message)
    })
}

impl Device {
    pub fn load(path: PathBuf) -> Result<Self, Error> {
        Ok(Self {
            loaded: Loader::new().load(&path)?,
            path,
            names: BTreeMap::new(),
            uses: BTreeMap::new(),
            pdo_rules: BTreeSet::new(),
            padding: BTreeSet::new(),
            bit_rate: None,
        })
    }

    pub fn description(&self) -> &Description {
        &self.loaded.description
    }

    pub fn entry(&self, address: impl Into<Address>) -> Option<&Entry> {
        self.description().entry(address.into())
    }

    /// The number that an entry starts with in the node with this id.
    pub fn initial(&self, address: impl Into<Address>, id: u8) -> Option<i128> {
        self.entry(address)?.initial()?.resolve(id).as_integer()
    }

    /// A name that finds the entry, or else its address.
    pub fn name(&mut self, address: Address) -> String {
        let description = &self.loaded.description;
        let name = self.names.entry(address).or_insert_with(|| {
            let standard = StandardNames::new(description)
                .entry(address)
                .map(|name| name.path());
            let own = || {
                Names::new(description)
                    .entry(address)
                    .map(|name| name.path())
            };
            let paths = standard
                .into_iter()
                .chain(std::iter::once_with(own).flatten());
            let mut names = paths.map(|path| path.replace("::", ".").to_lowercase());
            let finds = |name: &String| {
                name.starts_with(|first: char| first.is_ascii_lowercase())
                    && name
                        .chars()
                        .all(|c| c.is_ascii_alphanumeric() || "_.".contains(c))
                    && find_entry(description, name).is_ok_and(|entry| entry.address == address)
            };
            names
                .find(finds)
                .unwrap_or_else(|| overlay_text::key(description, address))
        });
        name.clone()
    }

    /// Has the entry take `number`, and tells what the description had against that.
    pub fn allow_write(&mut self, address: Address, number: i128, id: u8) -> Option<String> {
        let entry = self.loaded.description.entry(address)?;
        let limit = |limit: &Option<Value>| match limit.as_ref()?.resolve(id) {
            Value::Real(real) => Some(real),
            limit => limit.as_integer().map(|limit| limit as f64),
        };
        let is_low = limit(&entry.low).is_some_and(|low| (number as f64) < low);
        let is_high = limit(&entry.high).is_some_and(|high| number as f64 > high);
        let used = self.uses.entry(address).or_default();
        used.is_written = true;
        used.lifts_low |= is_low;
        used.lifts_high |= is_high;
        match entry.access.is_writable() {
            true => {
                (is_low || is_high).then(|| format!("{number} is beyond the limits of {address}"))
            }
            false => Some(format!("{address} is read-only")),
        }
    }

    /// Has a PDO take the field, and tells what the description had against that.
    pub fn allow_field(&mut self, address: Address, bits: u8, transmits: bool) -> Option<String> {
        let description = &self.loaded.description;
        let unit = description.communication.pdo.granularity.unwrap_or(1);
        let is_fine = unit > 1 && !bits.is_multiple_of(unit.min(8));
        let flaw = is_fine.then(|| format!("the device maps multiples of {unit} bits"));
        self.pdo_rules.extend(is_fine.then_some("granularity: 1"));
        if address.index < 0x20 {
            let padding = DataType::from_code(address.index);
            let padding = padding.filter(|it| !description.dummy_usage.contains(it));
            self.padding.extend(padding);
            return padding
                .map(|it| format!("the device takes no {it} as padding"))
                .or(flaw);
        }
        let mappable = description.entry(address)?.mappable;
        let used = self.uses.entry(address).or_default();
        let (is_used, fits) = match transmits {
            true => (&mut used.in_tpdo, mappable.in_tpdo()),
            false => (&mut used.in_rpdo, mappable.in_rpdo()),
        };
        *is_used = true;
        (!fits)
            .then(|| format!("{address} cannot be in this PDO"))
            .or(flaw)
    }

    /// Has the mappings take a change, and tells what the description had against that.
    pub fn allow_remapping(&mut self) -> Option<String> {
        let is_fixed = self.description().communication.pdo.remapping == Remapping::Fixed;
        self.pdo_rules
            .extend(is_fixed.then_some("remapping: any_state"));
        is_fixed.then(|| "the mappings are fixed".to_owned())
    }

    pub fn has_bit_rate(&self, kbit: u32) -> bool {
        let rates = &self.description().communication.bit_rates;
        rates.is_empty() || rates.contains(&kbit)
    }

    pub fn allow_bit_rate(&mut self, kbit: u32) {
        self.bit_rate = Some(kbit);
    }

    /// The path of the description, as a file at `file` has to spell it.
    pub fn seen_from(&self, file: &Path) -> Result<String, Error> {
        let base = BaseFile::seen_from(file, &self.path, &self.loaded)?.to_yaml();
        Ok(base.trim_start_matches("base: ").to_owned())
    }

    /// The YAML that corrects the description, if any is needed. It is saved beside `file`.
    pub fn overlay(&self, file: &Path) -> Result<Option<String>, Error> {
        let (description, mut text) = (self.description(), String::new());
        if !self.padding.is_empty() {
            let types = description.dummy_usage.union(&self.padding);
            let _ = writeln!(text, "device: {{dummy_usage: [{}]}}", listed(types));
        }
        let rates = self.bit_rate.map(|rate| {
            let mut rates = description.communication.bit_rates.clone();
            rates.insert(rate);
            format!("bit_rates: [{}]", listed(rates))
        });
        let rules =
            (!self.pdo_rules.is_empty()).then(|| format!("pdo: {{{}}}", listed(&self.pdo_rules)));
        let corrections = self.uses.iter().filter_map(|(&address, used)| {
            let keys = used.corrections(description.entry(address)?);
            let key = overlay_text::key(description, address);
            (!keys.is_empty()).then(|| format!("{key}: {{{}}}", listed(keys)))
        });
        for (key, lines) in [
            (
                "communication",
                rates.into_iter().chain(rules).collect::<Vec<_>>(),
            ),
            ("correct", corrections.collect()),
        ] {
            if !lines.is_empty() {
                let _ = writeln!(text, "{key}:\n  {}", lines.join("\n  "));
            }
        }
        let base = self.seen_from(file)?;
        Ok((!text.is_empty()).then(|| format!("{OVERLAY_MARK}\nversion: 1\nbase: {base}\n{text}")))
    }
}

impl Use {
    /// The keys under `correct` that let the entry be used so.
    fn corrections(self, entry: &Entry) -> Vec<&'static str> {
        let (old, access) = (entry.mappable, entry.access);
        let (in_rpdo, in_tpdo) = (self.in_rpdo || old.in_rpdo(), self.in_tpdo || old.in_tpdo());
        let needs_access = self.is_written && !access.is_writable()
            || self.in_rpdo
                && !old.in_rpdo()
                && matches!(access, Access::Ro | Access::Const | Access::Rwr)
            || self.in_tpdo && !old.in_tpdo() && matches!(access, Access::Wo | Access::Rww);
        let (mappable, pdo) = match (in_rpdo, in_tpdo) {
            (true, true) => (Mappable::Both, "pdo: both"),
            (true, false) => (Mappable::Rpdo, "pdo: rpdo"),
            (false, true) => (Mappable::Tpdo, "pdo: tpdo"),
            (false, false) => (Mappable::No, ""),
        };
        let access = if mappable == Mappable::Tpdo {
            "access: rwr"
        } else {
            "access: rw"
        };
        let keys = [
            (needs_access, access),
            (mappable != old, pdo),
            (self.lifts_low, "min: none"),
            (self.lifts_high, "max: none"),
        ];
        keys.into_iter()
            .filter_map(|(is_needed, key)| is_needed.then_some(key))
            .collect()
    }
}

fn listed(items: impl IntoIterator<Item: ToString>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(", ")
}
