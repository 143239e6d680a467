//! The writes that dcfgen makes of a node's keys, in its order.

use std::collections::BTreeMap;

use canopen_codegen::Error;
use canopen_codegen::model::{Address, DataType, LayoutField, Value};
use canopen_codegen::yaml::ForeignYaml as Yaml;

use super::device::Device;
use super::findings::{Findings, refusal};
use super::master::Master;
use super::section::{self, Given, Section};
use super::unused;

pub const GUARD_TIME: Address = Address::new(0x100C, 0);
pub const LIFE_TIME_FACTOR: Address = Address::new(0x100D, 0);
pub const CONSUMERS: u16 = 0x1016;
pub const PRODUCER: Address = Address::new(0x1017, 0);
/// The bit of a COB-ID that switches its service off.
pub const INVALID: i128 = 1 << 31;

/// The first identifier that `cob_id: auto` gives to a PDO beyond the fourth.
pub const FIRST_SPARE_ID: i128 = 0x680;

const ANY: std::ops::RangeInclusive<i128> = i64::MIN as i128..=u64::MAX as i128;
const WORD: std::ops::RangeInclusive<i128> = 0..=u32::MAX as i128;

/// What one node is given.
#[derive(Default)]
pub struct Writes {
    pub all: Vec<(Address, Given<i128>)>,
    /// The last write to each entry.
    pub last: BTreeMap<Address, Given<i128>>,
}

pub struct Writer<'a> {
    pub device: &'a Device,
    pub id: u8,
    pub next_spare_id: &'a mut i128,
    pub findings: &'a mut Findings,
    pub writes: Writes,
}

impl Writer<'_> {
    pub fn run(mut self, node: &Section, master: &Master) -> Result<Writes, Error> {
        self.consumer(node, master)?;
        // dcfgen compares this one with the standard's default, not with the description's.
        let time = node.integer("time_cob_id", WORD, self.findings)?;
        if let Some(time) = time.filter(|time| time.value != 0x100) {
            self.write(Address::new(0x1012, 0), time.value, &time.at);
        }
        self.key(node, "heartbeat_producer", PRODUCER)?;
        self.key(node, "guard_time", GUARD_TIME)?;
        self.key(node, "life_time_factor", LIFE_TIME_FACTOR)?;
        for member in node.section("error_behavior", self.findings)?.rest() {
            let sub = section::integer(&member.key, "sub-index", 0..=255, self.findings)?;
            let value = section::integer(&member.value, "error_behavior", ANY, self.findings)?;
            self.write(Address::new(0x1029, sub as u8), value, &member.value);
        }
        for (kind, first) in [("rpdo", 0x1400), ("tpdo", 0x1800)] {
            for member in node.section(kind, self.findings)?.rest() {
                let number = section::integer(&member.key, kind, 1..=512, self.findings)?;
                let pdo = Section::new(&member.value, &member.key, self.findings)?;
                self.pdo(first + number as u16 - 1, &pdo)?;
            }
        }
        for sdo in node
            .list("sdo", self.findings)?
            .into_iter()
            .flat_map(|list| list.value)
        {
            let address = self.address(&sdo)?;
            match sdo.integer("value", ANY, self.findings)? {
                Some(given) => self.write(address, given.value, &given.at),
                None => {
                    self.findings
                        .doubtful(&sdo.at, "without a `value`, dcfgen writes 0");
                    self.write(address, 0, &sdo.at);
                }
            }
            unused::list(&sdo, "sdo.", self.findings);
        }
        Ok(self.writes)
    }

    fn initial(&self, address: impl Into<Address>) -> i128 {
        self.device.initial(address, self.id).unwrap_or(0)
    }

    fn write(&mut self, address: Address, value: i128, at: &Yaml) {
        let name = &self.device.description().name;
        let flaw = match self.device.entry(address).map(|entry| entry.data_type) {
            None => format!("{name} has no {address}"),
            Some(data_type) if Value::Integer(value).encode(data_type).is_none() => {
                format!("{address} is of type {data_type}, and cannot hold {value}")
            }
            Some(_) => {
                let given = Given {
                    value,
                    at: at.clone(),
                };
                self.writes.last.insert(address, given.clone());
                return self.writes.all.push((address, given));
            }
        };
        self.findings
            .dropped(at, format!("this is left out: {flaw}"));
    }

    /// Writes a key's value. A 0 needs no entry.
    fn key(&mut self, section: &Section, name: &str, address: Address) -> Result<(), Error> {
        let given = section.integer(name, WORD, self.findings)?;
        if let Some(given) =
            given.filter(|it| it.value != 0 || self.device.entry(address).is_some())
        {
            self.write(address, given.value, &given.at);
        }
        Ok(())
    }

    fn address(&mut self, item: &Section) -> Result<Address, Error> {
        let index = item.integer("index", 0..=0xFFFF, self.findings)?;
        let index = index.ok_or_else(|| refusal(&item.at, "this needs an `index`"))?;
        let sub = item.integer("sub_index", 0..=255, self.findings)?;
        if sub.is_none() && item.rest().any(|member| member.name.starts_with("sub")) {
            self.findings
                .doubtful(&item.at, "dcfgen finds no `sub_index` here, and takes 0");
        }
        Ok(Address::new(
            index.value as u16,
            sub.map_or(0, |sub| sub.value as u8),
        ))
    }

    /// Has the node watch the master's heartbeat, or stop watching it.
    fn consumer(&mut self, node: &Section, master: &Master) -> Result<(), Error> {
        let object = self.device.description().objects.get(&CONSUMERS);
        let entries = object.iter().flat_map(|object| &object.entries);
        let entries = entries.map(|entry| (entry.address, self.initial(entry.address)));
        let entries: Vec<_> = entries.filter(|(address, _)| address.sub != 0).collect();
        let watched = |value: i128| value >> 16 & 0xFF;
        let mut own = entries
            .iter()
            .filter(|(_, value)| watched(*value) == master.id.value);
        let id = master.id.value << 16;
        let flag = node
            .flag("heartbeat_consumer", self.findings)?
            .filter(|flag| flag.value);
        match flag {
            Some(flag) if master.watchdog > 0 => {
                let is_free =
                    |value: i128| value & 0xFFFF == 0 || !(1..=127).contains(&watched(value));
                if master.watchdog > 0xFFFF {
                    let message = "dcfgen keeps only 16 bits of the time for this heartbeat";
                    self.findings.doubtful(&flag.at, message);
                }
                match own
                    .next()
                    .or_else(|| entries.iter().find(|(_, value)| is_free(*value)))
                {
                    Some(&(address, _)) => {
                        self.write(address, id | master.watchdog & 0xFFFF, &flag.at)
                    }
                    None => self
                        .findings
                        .dropped(&flag.at, "the node has no free heartbeat consumer (1016h)"),
                }
            }
            _ => {
                if let Some(flag) = flag {
                    self.findings
                        .dropped(&flag.at, "the master has no heartbeat to watch");
                }
                for &(address, _) in own.filter(|(_, value)| value & 0xFFFF != 0) {
                    self.write(address, id, &node.at);
                }
            }
        }
        Ok(())
    }

    fn cob_id(
        &mut self,
        index: u16,
        pdo: &Section,
        is_enabled: bool,
    ) -> Result<Given<i128>, Error> {
        let given = pdo.text("cob_id")?;
        let at = given.as_ref().map_or(&pdo.at, |given| &given.at).clone();
        let predefined = predefined_id(index, self.id);
        let value = match given.as_ref().map(|given| given.value.as_str()) {
            // Without a default dcfgen takes 0, with which no PDO can be on.
            None => (self.device.initial((index, 1), self.id))
                .or(predefined.filter(|_| is_enabled))
                .unwrap_or(INVALID),
            Some("auto") => predefined.unwrap_or_else(|| {
                *self.next_spare_id += 1;
                *self.next_spare_id - 1
            }),
            Some(_) => section::integer(&at, "cob_id", WORD, self.findings)?,
        };
        Ok(Given { value, at })
    }

    /// Only the values that stay count here, so the steps that switch the PDO off are not made.
    fn pdo(&mut self, index: u16, pdo: &Section) -> Result<(), Error> {
        let at = |sub| Address::new(index, sub);
        let enabled = pdo.flag("enabled", self.findings)?;
        if self.device.entry(at(1)).is_none() {
            self.findings
                .dropped(&pdo.at, "this is left out: the device has no such PDO");
            return Ok(());
        }
        let is_enabled = enabled.as_ref().is_none_or(|flag| flag.value);
        let cob_id = self.cob_id(index, pdo, is_enabled)?;
        self.write(
            at(1),
            cob_id.value | if is_enabled { 0 } else { INVALID },
            &cob_id.at,
        );
        if cob_id.value & INVALID != 0 {
            if is_enabled && (enabled.is_some() || !pdo.has("cob_id")) {
                let message = "this PDO stays off, since its COB-ID has bit 31 set";
                self.findings.doubtful(&pdo.at, message);
            }
            for member in pdo.rest() {
                let reason = "dcfgen writes nothing to a PDO whose COB-ID has bit 31 set";
                self.findings
                    .leave_out(format!("pdo.{}", member.name), reason);
            }
            return Ok(());
        }
        self.key(pdo, "transmission", at(2))?;
        if index >= 0x1800 {
            for (name, sub) in [("inhibit_time", 3), ("event_timer", 5), ("sync_start", 6)] {
                self.key(pdo, name, at(sub))?;
            }
        } else if let Some(deadline) = pdo.integer("event_deadline", WORD, self.findings)?
            && deadline.value != self.initial(at(5))
        {
            let timer = pdo.integer("event_timer", WORD, self.findings)?;
            if timer
                .as_ref()
                .is_some_and(|timer| timer.value != deadline.value)
            {
                let message = "dcfgen writes the `event_timer` in place of this";
                self.findings.doubtful(&deadline.at, message);
            }
            self.write(
                at(5),
                timer.map_or(deadline.value, |timer| timer.value),
                &deadline.at,
            );
        }
        if let Some(mapping) = pdo.list("mapping", self.findings)? {
            self.mapping(index + 0x200, &mapping)?;
        }
        unused::list(
            pdo,
            if index >= 0x1800 { "tpdo." } else { "rpdo." },
            self.findings,
        );
        Ok(())
    }

    /// The list ends before the first entry that cannot be mapped, since later ones would move.
    fn mapping(&mut self, index: u16, mapping: &Given<Vec<Section>>) -> Result<(), Error> {
        let mut count = 0;
        for (item, sub) in mapping.value.iter().zip(1..=u8::MAX) {
            let address = self.address(item)?;
            unused::list(item, "mapping.", self.findings);
            let data_type = match address.index {
                ..0x20 => DataType::from_code(address.index),
                _ => self.device.entry(address).map(|entry| entry.data_type),
            };
            let place = Address::new(index, sub);
            let flaw = match data_type.and_then(DataType::bits) {
                _ if self.device.entry(place).is_none() => {
                    format!("the PDO has room for {count} entries")
                }
                None => format!("the device has no number at {address}"),
                Some(bits) => {
                    self.write(
                        place,
                        LayoutField { address, bits }.mapping().into(),
                        &item.at,
                    );
                    count = sub;
                    continue;
                }
            };
            self.findings
                .dropped(&item.at, format!("the mapping ends before this: {flaw}"));
            break;
        }
        self.write(Address::new(index, 0), count.into(), &mapping.at);
        Ok(())
    }
}

/// The identifier of the PDO with this communication record in the predefined connection set.
pub fn predefined_id(index: u16, node_id: u8) -> Option<i128> {
    let (first, number) = (if index < 0x1800 { 0x200 } else { 0x180 }, index & 0x1FF);
    (number < 4).then(|| i128::from(first + number * 0x100 + u16::from(node_id)))
}
