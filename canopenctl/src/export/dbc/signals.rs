//! The signals of one PDO. They never overlap, since strict readers refuse that.

use canopen_codegen::commissioning::value_text::Words;
use canopen_codegen::model::{
    DataType, Description, Entry, LayoutField, StandardType, TypeKind, Unit, Value,
};
use canopen_codegen::names::Names;
use canopen_commission::entry_name;
use canopen_core::machine::Signal;

use super::text::Scope;

/// Some bits of a frame, lowest first.
pub struct DbcSignal {
    pub name: String,
    pub start: u8,
    pub bits: u8,
    pub kind: Kind,
    pub unit: Option<Unit>,
    /// The names of its numbers.
    pub values: Vec<(i128, String)>,
    pub comment: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Unsigned,
    Signed,
    F32,
    F64,
}

impl DbcSignal {
    /// The least and the most of an integer.
    pub fn range(&self) -> Option<(i128, i128)> {
        let count = 1_i128 << self.bits;
        match self.kind {
            Kind::Unsigned => Some((0, count - 1)),
            Kind::Signed => Some((-count / 2, count / 2 - 1)),
            Kind::F32 | Kind::F64 => None,
        }
    }
}

/// The signals of a mapping, of which a machine file has `named` some.
pub fn of(
    description: &Description,
    names: &Names,
    fields: &[LayoutField],
    named: &[&Signal],
) -> Vec<DbcSignal> {
    let mut scope = Scope::default();
    // The user's names come first, so that they stay as they are.
    let named: Vec<_> = (named.iter())
        .map(|&signal| (signal, scope.claim(signal.name, 0)))
        .collect();
    let (mut signals, mut next) = (Vec::new(), 0_u8);
    for field in fields {
        let (start, end) = (next, next.saturating_add(field.bits));
        next = end;
        if field.is_padding() || field.bits == 0 || end > 64 {
            continue;
        }
        let entry = description.entry(field.address);
        let path = names.entry(field.address).map(|name| name.path());
        let own_name = path.unwrap_or_else(|| format!("entry_{}", field.address));
        let title = entry.map_or(String::new(), |entry| entry_name(description, entry));
        let title = format!("{} {title}", field.address);

        let mut inside: Vec<_> = named.iter().collect();
        inside.retain(|(signal, _)| (start..end).contains(&signal.shift));
        inside.sort_by_key(|(signal, _)| (signal.shift, signal.bits));
        let whole = inside.iter().find(|(signal, _)| signal.whole);
        let overlap =
            (inside.windows(2)).any(|two| two[0].0.shift + two[0].0.bits > two[1].0.shift);
        if inside.is_empty() || whole.is_some() || overlap {
            let name = whole.map_or_else(|| scope.claim(&own_name, 0), |(_, name)| name.clone());
            let mut signal = plain(name, start, end, title);
            for (part, name) in inside.iter().filter(|(signal, _)| !signal.whole) {
                let first = part.shift - start;
                signal.comment += &format!("; {name} is {}", bits(first, first + part.bits));
            }
            entry.inspect(|entry| describe(&mut signal, description, entry));
            signals.push(signal);
            continue;
        }

        let piece = |name, from: u8, to: u8| {
            let comment = format!("{title}, {}", bits(from - start, to - start));
            plain(name, from, to, comment)
        };
        let mut rest = |from: u8, to: u8| {
            let suffix = format!("_{}", bits(from - start, to - start).replace(' ', "_"));
            (from < to).then(|| piece(scope.claim_with(&own_name, &suffix), from, to))
        };
        let mut done = start;
        for (part, name) in inside {
            signals.extend(rest(done, part.shift));
            done = part.shift + part.bits;
            signals.push(piece(name.clone(), part.shift, done));
        }
        signals.extend(rest(done, end));
    }
    signals
}

/// The bits from `from` up to `end`, in words.
fn bits(from: u8, end: u8) -> String {
    match end.saturating_sub(1) {
        last if last <= from => format!("bit {from}"),
        last => format!("bits {from} to {last}"),
    }
}

fn plain(name: String, start: u8, end: u8, comment: String) -> DbcSignal {
    DbcSignal {
        name,
        start,
        bits: end - start,
        kind: Kind::Unsigned,
        unit: None,
        values: Vec::new(),
        comment,
    }
}

/// Gives `signal` the type, the unit and the names of numbers with which `monitor` shows `entry`.
fn describe(signal: &mut DbcSignal, description: &Description, entry: &Entry) {
    signal.kind = match (entry.data_type, signal.bits) {
        (DataType::F32, 32) => Kind::F32,
        (DataType::F64, 64) => Kind::F64,
        (other, _) if other.is_integer() && other.is_signed() => Kind::Signed,
        _ => Kind::Unsigned,
    };
    signal.unit.clone_from(&entry.unit);
    if let Some(text) = &entry.description {
        signal.comment += &format!(". {text}");
    }
    let named = entry.meaning.as_ref();
    let named = named.and_then(|name| description.types.get(name));
    let mut numbers: Vec<_> = match named.map(|named| &named.kind) {
        Some(TypeKind::Enum(values)) => values.iter().map(|named| named.value).collect(),
        _ => Vec::new(),
    };
    if entry.standard_type == Some(StandardType::Mode) {
        numbers.extend(0..=i128::from(i8::MAX));
    }
    let (least, most) = signal.range().unwrap_or((1, 0));
    numbers.retain(|number| (least..=most).contains(number));
    numbers.sort_unstable();
    numbers.dedup();
    let words = Words::new(description, entry);
    signal.values = (numbers.into_iter())
        .filter_map(|number| Some((number, words.meaning(&Value::Integer(number))?)))
        .collect();
}
