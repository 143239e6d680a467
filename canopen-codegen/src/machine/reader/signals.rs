//! A node's inputs and outputs.

use super::findings::{Findings, RESERVED};
use super::names::Scope;
use super::{entries, syntax};
use crate::commissioning::value_text::Words;
use crate::machine::stated::{Axis, Placed, Signal};
use crate::model::{Description, Entry, Value};
use crate::yaml::syntax::{At, Form, Int, Key, Run, Text, integer};
use crate::yaml::{Kind, Problem, Span};

/// The keys that inputs and outputs share.
trait Place {
    fn keys(&self) -> (&Key<Text>, &Key<Int<u8>>, &Key<Run<u8>>);
}

impl Place for syntax::Input {
    fn keys(&self) -> (&Key<Text>, &Key<Int<u8>>, &Key<Run<u8>>) {
        (&self.entry, &self.bit, &self.bits)
    }
}

impl Place for syntax::Output {
    fn keys(&self) -> (&Key<Text>, &Key<Int<u8>>, &Key<Run<u8>>) {
        (&self.entry, &self.bit, &self.bits)
    }
}

/// The inputs and the outputs.
pub(super) fn read(
    keys: &syntax::Node,
    description: &Description,
    axes: &[Axis],
    findings: &mut Findings,
) -> (Vec<Signal>, Vec<Signal>) {
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    let mut scope = Scope::new(if axes.is_empty() {
        &[]
    } else {
        &["status", "position"]
    });
    for (name, stated) in keys.inputs.pairs() {
        let name = scope.claim(name, findings);
        let found = signal(name, stated, description, findings);
        inputs.extend(found.map(|(input, _)| input));
    }
    let mut scope = Scope::new(&[]);
    for (name, stated) in keys.outputs.pairs() {
        let name = scope.claim(name, findings);
        let found = signal(name, stated, description, findings);
        let Some((mut output, entry)) = found else {
            continue;
        };
        let safe = match &stated.value {
            Form::Long(own) => own.on_loss.get(),
            Form::Short(_) => None,
        };
        output.on_loss = findings
            .ok(on_loss(safe, &output, entry, description))
            .unwrap_or(Some(0));
        findings.ok(check_output(&output, entry, &outputs, axes, description));
        outputs.push(output);
    }
    (inputs, outputs)
}

fn signal<'a, T: Place>(
    name: Placed<String>,
    stated: &At<Form<Text, T>>,
    description: &'a Description,
    findings: &mut Findings,
) -> Option<(Signal, &'a Entry)> {
    let (text, span, bit, bits) = match &stated.value {
        Form::Short(text) => (text, stated.span, None, None),
        Form::Long(keys) => {
            let (entry, bit, bits) = keys.keys();
            let entry = findings.needed(entry, "entry", stated.span)?;
            (&entry.value, entry.span, bit.get(), bits.get())
        }
    };
    let entry = findings.ok(entries::find(description, &text.0, span))?;
    let part = findings.ok(part(entry, span, bit, bits, description))?;
    let signal = Signal {
        name,
        entry: Placed {
            value: entry.address,
            span,
        },
        part,
        on_loss: None,
    };
    Some((signal, entry))
}

/// The lowest bit and the length.
fn part(
    entry: &Entry,
    span: Span,
    bit: Option<&At<Int<u8>>>,
    bits: Option<&At<Run<u8>>>,
    description: &Description,
) -> Result<Option<(u8, u8)>, Problem> {
    let (title, data_type) = (entries::title(description, entry), entry.data_type);
    let fault = |span, message: String| Problem::new(Kind::Value, span, message);
    let Some(width) = data_type.bits() else {
        return Err(fault(
            span,
            format!("{title} is of type {data_type}, and a signal needs a number"),
        ));
    };
    let (first, last, span) = match (bit, bits) {
        (None, None) => return Ok(None),
        (Some(bit), None) => (bit.0, bit.0, bit.span),
        (None, Some(run)) if run.0.start() == run.0.end() => {
            let help = format!("write `bit: {}` for one bit", run.0.start());
            return Err(fault(run.span, "`bits` is a run such as `4..7`".into()).help(help));
        }
        (None, Some(run)) => (*run.0.start(), *run.0.end(), run.span),
        (Some(_), Some(run)) => {
            return Err(Problem::new(
                Kind::MisplacedKey,
                run.span,
                "give `bit` or `bits`, not both",
            ));
        }
    };
    if data_type.is_real() {
        return Err(fault(
            span,
            format!("{title} is of type {data_type}, whose bits mean nothing alone"),
        ));
    }
    if last >= width {
        return Err(fault(
            span,
            format!("{title} has no bit {last}: its bits are 0 to {}", width - 1),
        ));
    }
    Ok(Some((first, last - first + 1)))
}

/// The bits of the output while the machine is stopped; `None` to keep them.
fn on_loss(
    stated: Option<&At<Text>>,
    output: &Signal,
    entry: &Entry,
    description: &Description,
) -> Result<Option<u64>, Problem> {
    let words = || Words::with_standard(description, entry);
    let Some(stated) = stated else {
        let refusal = output
            .part
            .is_none()
            .then(|| words().check_enforced(&Value::Integer(0)).err());
        return refusal.flatten().map_or(Ok(Some(0)), |error| {
            let problem = entries::bad_value(description, entry, output.entry.span, &error);
            Err(problem
                .help("an output is 0 while the machine is stopped, unless it has `on_loss`"))
        });
    };
    let (text, span) = (stated.0.as_str(), stated.span);
    let length = match output.part {
        _ if text == "keep" => return Ok(None),
        Some((_, length)) => length,
        None => {
            let value = words()
                .parse(text)
                .map_err(|error| entries::bad_value(description, entry, span, &error))?;
            let bytes = value
                .encode(entry.data_type)
                .unwrap_or_default()
                .into_iter();
            return Ok(Some(
                bytes.rfold(0, |word, byte| word << 8 | u64::from(byte)),
            ));
        }
    };
    let most = !u64::MAX.unbounded_shl(length.into());
    let number = match text {
        "true" | "on" if length == 1 => Some(1),
        "false" | "off" if length == 1 => Some(0),
        _ => integer(text).and_then(|number| u64::try_from(number).ok()),
    };
    number
        .filter(|&number| number <= most)
        .map(Some)
        .ok_or_else(|| {
            let choices = match length {
                1 => "`true`, `false`".into(),
                _ => format!("0 to {most}"),
            };
            Problem::new(
                Kind::Value,
                span,
                format!("`{text}` does not fit `{}`", output.name.value),
            )
            .help(format!("give {choices} or `keep`"))
        })
}

/// Whether an output in a controlword can be part of Enable operation while the machine is stopped.
fn may_enable(output: &Signal) -> bool {
    const ENABLE_OPERATION: u64 = 0x0F;
    let (first, length) = output.part.unwrap_or((0, 64));
    let own = ENABLE_OPERATION.unbounded_shr(first.into()) & !u64::MAX.unbounded_shl(length.into());
    own != 0 && output.on_loss.is_none_or(|bits| bits & own == own)
}

fn check_output(
    output: &Signal,
    entry: &Entry,
    earlier: &[Signal],
    axes: &[Axis],
    description: &Description,
) -> Result<(), Problem> {
    let (title, span) = (entries::title(description, entry), output.entry.span);
    if !entry.access.is_writable() {
        return Err(
            Problem::new(Kind::Access, span, format!("{title} is read-only"))
                .help("list it under `inputs`"),
        );
    }
    if entries::is_controlword(description, entry) {
        let described = description.axes();
        let offset = |axis: &Axis| Some(described.get(usize::from(axis.number))?.offset);
        if let Some(axis) = axes
            .iter()
            .find(|axis| offset(axis) == entry.address.index.checked_sub(0x6040))
        {
            let message = format!(
                "{title} belongs to the axis `{}`, and cannot be an output",
                axis.name.value
            );
            return Err(Problem::new(RESERVED, span, message));
        }
        if may_enable(output) {
            let message = format!(
                "the `on_loss` of `{}` can give torque at a boot, since it is in {title}",
                output.name.value
            );
            let help = "give it a value that clears one of the bits 0 to 3, or state an `axis`";
            return Err(Problem::new(RESERVED, span, message).help(help));
        }
    }
    let run = |signal: &Signal| {
        signal
            .part
            .map_or(0..64, |(first, length)| first..first + length)
    };
    let own = run(output);
    let mut same_entry = earlier
        .iter()
        .filter(|other| other.entry.value == entry.address);
    match same_entry.find(|other| run(other).start < own.end && own.start < run(other).end) {
        None => Ok(()),
        Some(Signal { name, .. }) => {
            let message = format!(
                "`{}` and `{}` write the same bits of {title}",
                output.name.value, name.value
            );
            Err(
                Problem::new(Kind::OverlappingBits, output.name.span, message)
                    .help(format!("`{}` is on line {}", name.value, name.span.line)),
            )
        }
    }
}
