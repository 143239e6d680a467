//! The syntax of a DBC file.

use std::fmt;

use canopen_codegen::commissioning::value_text::quantity::rounded;
use canopen_runtime::CanId;

use super::signals::{DbcSignal, Kind};
use super::text::quoted;
use super::{Database, Message};

/// Marks an identifier of 29 bits.
const EXTENDED: u32 = 1 << 31;

/// The number by which a DBC knows the message with `id`.
pub fn number(id: CanId) -> u32 {
    id.as_standard().map_or(id.raw() | EXTENDED, u32::from)
}

impl Database {
    fn signals(&self) -> impl Iterator<Item = (u32, &DbcSignal)> {
        let messages = self.messages.iter();
        messages.flat_map(|(&id, message)| message.signals.iter().map(move |signal| (id, signal)))
    }
}

/// The sections are in the order that the format's grammar has.
impl fmt::Display for Database {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("VERSION \"\"\n\nNS_ :\n\tCM_\n\tVAL_\n\tSIG_VALTYPE_\n\nBS_:\n\nBU_:")?;
        for (name, _) in &self.nodes {
            write!(f, " {name}")?;
        }
        f.write_str("\n\n")?;
        for message in self.messages.values() {
            writeln!(f, "{message}")?;
        }

        writeln!(f, "CM_ {};", quoted(&format!("The PDOs of {}", self.title)))?;
        for (name, comment) in &self.nodes {
            writeln!(f, "CM_ BU_ {name} {};", quoted(comment))?;
        }
        for (id, message) in &self.messages {
            writeln!(f, "CM_ BO_ {id} {};", quoted(&message.title))?;
        }
        for (id, signal) in self.signals() {
            let comment = quoted(&signal.comment);
            writeln!(f, "CM_ SG_ {id} {} {comment};", signal.name)?;
        }
        for (id, signal) in self.signals().filter(|(_, it)| !it.values.is_empty()) {
            write!(f, "VAL_ {id} {}", signal.name)?;
            for (number, name) in &signal.values {
                write!(f, " {number} {}", quoted(name))?;
            }
            f.write_str(" ;\n")?;
        }
        for (id, signal) in self.signals() {
            match signal.kind {
                Kind::F32 => writeln!(f, "SIG_VALTYPE_ {id} {} : 1;", signal.name)?,
                Kind::F64 => writeln!(f, "SIG_VALTYPE_ {id} {} : 2;", signal.name)?,
                Kind::Unsigned | Kind::Signed => {}
            }
        }
        Ok(())
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (id, receivers) = (number(self.id), self.receivers.join(","));
        writeln!(f, "BO_ {id} {}: {} {}", self.name, self.bytes, self.sender)?;
        for signal in &self.signals {
            let DbcSignal {
                name, start, bits, ..
            } = signal;
            let sign = if signal.kind == Kind::Unsigned {
                '+'
            } else {
                '-'
            };
            let unit = signal.unit.as_ref();
            let (scale, symbol) = unit.map_or((1.0, ""), |unit| (unit.scale, &unit.symbol));
            // From 0 to 0 stands for no limits.
            let (least, most) = signal.range().unwrap_or_default();
            let mut ends = [least, most].map(|end| match scale == 1.0 {
                true => end.to_string(),
                false => rounded(end as f64 * scale, 15),
            });
            if scale < 0.0 {
                ends.reverse();
            }
            let ([least, most], symbol) = (ends, quoted(symbol));
            writeln!(
                f,
                " SG_ {name} : {start}|{bits}@1{sign} ({scale},0) [{least}|{most}] {symbol} {receivers}"
            )?;
        }
        Ok(())
    }
}
