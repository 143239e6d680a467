//! The maps and scalars of a bus.yml, read as Python reads YAML 1.1.

use std::cell::Cell;
use std::collections::HashMap;
use std::ops::RangeInclusive;

use canopen_codegen::Error;
use canopen_codegen::yaml::ForeignYaml as Yaml;

use super::findings::{Findings, refusal};

/// A value, and the place that gave it.
#[derive(Clone)]
pub struct Given<T> {
    pub value: T,
    pub at: Yaml,
}

#[derive(Clone)]
pub struct Member {
    pub name: String,
    pub key: Yaml,
    pub value: Yaml,
    is_used: Cell<bool>,
}

/// A map that knows which of its keys have been asked for.
#[derive(Clone)]
pub struct Section {
    pub at: Yaml,
    members: Vec<Member>,
}

impl Section {
    pub fn empty(at: &Yaml) -> Self {
        let (at, members) = (at.clone(), Vec::new());
        Self { at, members }
    }

    /// Of a key that is there twice, the last value holds.
    pub fn new(map: &Yaml, at: &Yaml, findings: &mut Findings) -> Result<Self, Error> {
        let pairs = map.pairs().or_else(|| is_null(map).then(Vec::new));
        let pairs = pairs.ok_or_else(|| refusal(map, "this must be a map of keys and values"))?;
        let (mut section, mut places) = (Self::empty(at), HashMap::new());
        for (key, value) in pairs {
            let name = text(&key)?.to_owned();
            let place = *places.entry(name.clone()).or_insert(section.members.len());
            let is_used = Cell::new(false);
            let member = Member {
                name,
                key,
                value,
                is_used,
            };
            match section.members.get_mut(place) {
                Some(old) => {
                    let message = format!("`{}` is there twice; this one holds", member.name);
                    findings.doubtful(&member.key, message);
                    *old = member;
                }
                None => section.members.push(member),
            }
        }
        Ok(section)
    }

    /// Adds the keys of `defaults`, each in place of one of its own, as ros2_canopen does.
    pub fn overrule(&mut self, defaults: &Self, findings: &mut Findings) {
        for default in &defaults.members {
            if let Some(place) = self.members.iter().position(|own| own.name == default.name) {
                let own = self.members.remove(place);
                if own.value.scalar().is_none() || own.value.scalar() != default.value.scalar() {
                    let name = own.name;
                    let message = format!("ros2_canopen lets the default replace this `{name}`");
                    findings.dropped(&own.key, message);
                }
            }
            self.members.push(default.clone());
        }
    }

    /// The members that nobody has asked for.
    pub fn rest(&self) -> impl Iterator<Item = &Member> {
        self.members.iter().filter(|member| !member.is_used.get())
    }

    pub fn get(&self, name: &str) -> Option<&Member> {
        let member = self.members.iter().find(|member| member.name == name)?;
        member.is_used.set(true);
        Some(member)
    }

    pub fn has(&self, name: &str) -> bool {
        self.members.iter().any(|member| member.name == name)
    }

    pub fn section(&self, name: &str, findings: &mut Findings) -> Result<Self, Error> {
        match self.get(name) {
            Some(member) => Self::new(&member.value, &member.key, findings),
            None => Ok(Self::empty(&self.at)),
        }
    }

    fn read<T>(
        &self,
        name: &str,
        read: impl FnOnce(&Yaml) -> Result<T, Error>,
    ) -> Result<Option<Given<T>>, Error> {
        let given = |member: &Member| {
            let at = member.value.clone();
            read(&at).map(|value| Given { value, at })
        };
        self.get(name).map(given).transpose()
    }

    pub fn text(&self, name: &str) -> Result<Option<Given<String>>, Error> {
        self.read(name, |value| text(value).map(str::to_owned))
    }

    /// The maps in a list.
    pub fn list(
        &self,
        name: &str,
        findings: &mut Findings,
    ) -> Result<Option<Given<Vec<Self>>>, Error> {
        self.read(name, |list| {
            let items = list.items().or_else(|| is_null(list).then(Vec::new));
            let items = items.ok_or_else(|| refusal(list, format!("`{name}` must be a list")))?;
            items
                .iter()
                .map(|item| Self::new(item, item, findings))
                .collect()
        })
    }

    pub fn real(&self, name: &str) -> Result<Option<Given<f64>>, Error> {
        self.read(name, |value| {
            let text = text(value)?;
            let number = whole(text, false)
                .map(|number| number as f64)
                .or_else(|| real(text));
            number.ok_or_else(|| refusal(value, format!("`{name}` must be a number")))
        })
    }

    pub fn integer(
        &self,
        name: &str,
        range: RangeInclusive<i128>,
        findings: &mut Findings,
    ) -> Result<Option<Given<i128>>, Error> {
        self.read(name, |value| integer(value, name, range, findings))
    }

    /// To Python, any text that is not empty is true.
    pub fn flag(&self, name: &str, findings: &mut Findings) -> Result<Option<Given<bool>>, Error> {
        self.read(name, |value| match value.scalar() {
            _ if is_null(value) => Ok(false),
            Some((text, quoted)) => {
                let meant = whole(text, false).map(|number| number != 0);
                let taken = meant.filter(|_| !quoted).unwrap_or(!text.is_empty());
                if meant != Some(taken) {
                    findings.doubtful(value, format!("dcfgen takes this text for `{taken}`"));
                }
                Ok(taken)
            }
            None => Err(refusal(value, format!("`{name}` must be true or false"))),
        })
    }
}

fn is_null(value: &Yaml) -> bool {
    matches!(value.scalar(), Some(("" | "null" | "Null" | "NULL", false)))
}

fn text(value: &Yaml) -> Result<&str, Error> {
    let scalar = value.scalar().map(|(text, _)| text);
    scalar.ok_or_else(|| refusal(value, "this must be a single value"))
}

/// The whole number that dcfgen makes of the value of `name`.
pub fn integer(
    value: &Yaml,
    name: &str,
    range: RangeInclusive<i128>,
    findings: &mut Findings,
) -> Result<i128, Error> {
    let (text, quoted) = value.scalar().unwrap_or_default();
    let number = whole(text, quoted).or_else(|| real(text).map(|real| real as i128));
    let Some(number) = number.filter(|number| range.contains(number)) else {
        let (low, high) = range.into_inner();
        let message = format!("`{name}` must be a whole number from {low} to {high}");
        return Err(refusal(value, message));
    };
    // A fraction is cut off, and a leading 0 means octal.
    if real(text).is_some_and(|seeming| seeming != number as f64) {
        findings.doubtful(value, format!("dcfgen takes {text} for {number}"));
    }
    Ok(number)
}

fn real(text: &str) -> Option<f64> {
    let real: f64 = text.trim().replace('_', "").parse().ok()?;
    real.is_finite().then_some(real)
}

fn whole(text: &str, quoted: bool) -> Option<i128> {
    let text = text.trim().replace('_', "").to_ascii_lowercase();
    let digits = text.strip_prefix(['+', '-']).unwrap_or(&text);
    let (digits, radix) = match (digits, digits.split_at_checked(2)) {
        ("true" | "yes" | "on", _) => return Some(1),
        ("false" | "no" | "off", _) => return Some(0),
        (_, Some(("0x", hex))) => (hex, 16),
        (_, Some(("0b", binary))) => (binary, 2),
        _ if !quoted && digits.starts_with('0') && !digits.contains(['8', '9']) => (digits, 8),
        _ => (digits, 10),
    };
    let number = i128::from(u64::from_str_radix(digits, radix).ok()?);
    Some(if text.starts_with('-') {
        -number
    } else {
        number
    })
}
