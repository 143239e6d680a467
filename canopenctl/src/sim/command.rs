//! The commands that `sim` takes while it runs, and their spelling.

use std::{ops::RangeInclusive, time::Duration};

use canopen_core::parse::{Dialect, integer};

use crate::{
    arguments,
    failure::{Failure, Outcome},
};

/// Each form of a command, and what it does.
pub const FORMS: [(&str, &str); 15] = [
    ("nodes", "lists the nodes, with their axes and signals"),
    ("set SIGNAL VALUE", "sets an input of the machine file"),
    (
        "set NODE ENTRY VALUE",
        "sets any entry, as the device would",
    ),
    ("get SIGNAL", "shows an output of the machine file"),
    ("get NODE ENTRY", "shows any entry"),
    (
        "switch AXIS negative|positive on|off|POSITION",
        "puts a limit switch here, away, or there",
    ),
    (
        "switch AXIS home on|off|FROM..TO",
        "does the same with the home switch",
    ),
    ("fault NODE [CODE]", "raises a fault, such as 0x3210"),
    ("clear NODE", "takes the fault's cause away"),
    ("power NODE off|on", "cuts or restores the power"),
    ("pull NODE", "pulls the bus cable"),
    ("plug NODE", "plugs it in again"),
    ("wait SECONDS", "waits before the next command"),
    ("help", "shows this"),
    ("quit", "ends the simulator"),
];

/// The emergency code "generic error" of CiA 301.
const GENERIC_FAULT: u16 = 0x1000;

pub enum Command<'a> {
    Nodes,
    SetSignal(&'a str, &'a str),
    SetEntry(&'a str, &'a str, &'a str),
    GetSignal(&'a str),
    GetEntry(&'a str, &'a str),
    Switch(&'a str, Switch),
    Fault(&'a str, u16),
    Clear(&'a str),
    Power(&'a str, bool),
    Cable(&'a str, bool),
    Wait(Duration),
    Help,
    Quit,
}

pub enum Switch {
    Negative(Place<i64>),
    Positive(Place<i64>),
    Home(Place<RangeInclusive<i64>>),
}

/// Where a switch is put.
pub enum Place<T> {
    /// So that the load presses it where it is now.
    Here,
    Away,
    At(T),
}

impl<'a> Command<'a> {
    /// The command on a line; `None` for an empty line or a comment.
    pub fn parse(line: &'a str) -> Outcome<Option<Self>> {
        let words = words(line)?;
        let Some((first, rest)) = words.split_first() else {
            return Ok(None);
        };
        let verb = first.to_ascii_lowercase();
        Ok(Some(match (verb.as_str(), rest) {
            ("nodes", []) => Self::Nodes,
            ("set", &[signal, value]) => Self::SetSignal(signal, value),
            ("set", &[node, entry, value]) => Self::SetEntry(node, entry, value),
            ("get", &[signal]) => Self::GetSignal(signal),
            ("get", &[node, entry]) => Self::GetEntry(node, entry),
            ("switch", &[axis, "negative", to]) => {
                Self::Switch(axis, Switch::Negative(place(to, position)?))
            }
            ("switch", &[axis, "positive", to]) => {
                Self::Switch(axis, Switch::Positive(place(to, position)?))
            }
            ("switch", &[axis, "home", to]) => Self::Switch(axis, Switch::Home(place(to, range)?)),
            ("fault", &[node]) => Self::Fault(node, GENERIC_FAULT),
            ("fault", &[node, code]) => Self::Fault(node, fault_code(code)?),
            ("clear", &[node]) => Self::Clear(node),
            ("power", &[node, "on"]) => Self::Power(node, true),
            ("power", &[node, "off"]) => Self::Power(node, false),
            ("pull", &[node]) => Self::Cable(node, false),
            ("plug", &[node]) => Self::Cable(node, true),
            ("wait", &[time]) => Self::Wait(arguments::seconds(time).map_err(Failure::error)?),
            ("help" | "?", _) => Self::Help,
            ("quit" | "exit", []) => Self::Quit,
            _ => return Err(misspelt(&verb)),
        }))
    }
}

fn misspelt(verb: &str) -> Failure {
    let forms = FORMS.iter().map(|(form, _)| *form);
    let forms: Vec<_> = forms
        .filter(|form| form.split(' ').next() == Some(verb))
        .collect();
    Failure::error(match forms.is_empty() {
        true => format!("`{verb:.40}` is no command; `help` lists them"),
        false => format!("write `{}`", forms.join("` or `")),
    })
}

/// The words up to a `#`. Quotes keep several together.
fn words(line: &str) -> Outcome<Vec<&str>> {
    let (mut words, mut rest) = (Vec::new(), line.trim());
    while !rest.is_empty() && !rest.starts_with('#') {
        let (word, after) = match rest.split_at_checked(1) {
            Some((quote @ ("\"" | "'"), quoted)) => (quoted.split_once(quote))
                .ok_or_else(|| Failure::error(format!("a {quote} is not closed")))?,
            _ => rest.split_once(char::is_whitespace).unwrap_or((rest, "")),
        };
        words.push(word);
        rest = after.trim_start();
    }
    Ok(words)
}

fn place<T>(text: &str, at: fn(&str) -> Outcome<T>) -> Outcome<Place<T>> {
    match text {
        "on" => Ok(Place::Here),
        "off" => Ok(Place::Away),
        _ => at(text).map(Place::At),
    }
}

fn position(text: &str) -> Outcome<i64> {
    let wrong = || Failure::error(format!("`{text}` is not on, off or a position in counts"));
    integer(text, Dialect::CommandLine).ok_or_else(wrong)
}

fn range(text: &str) -> Outcome<RangeInclusive<i64>> {
    let wrong = || Failure::error(format!("`{text}` is not on, off or a range such as 0..500"));
    let (from, to) = text.split_once("..").ok_or_else(wrong)?;
    let (from, to) = (position(from)?, position(to)?);
    Ok(from.min(to)..=from.max(to))
}

/// Manuals print codes in hex, often unmarked, so bare digits could be meant either way.
fn fault_code(text: &str) -> Outcome<u16> {
    let is_hex = text.contains(['x', 'X', 'h', 'H']);
    let code = integer(text, Dialect::CommandLine).filter(|&code| is_hex && code != 0);
    code.ok_or_else(|| {
        Failure::error(format!(
            "`{text}` is no emergency code: write one from 0x0001 to 0xFFFF, with its 0x"
        ))
    })
}
