//! `canopenctl read`.

use std::time::Duration;

use canopen_codegen::model::{DataType, Value};
use canopen_codegen::printable;
use canopen_commission::{Error, entry_name};
use canopen_runtime::{AbortCode, Error as NodeError, Network};
use serde::Serialize;

use crate::{
    arguments,
    drive_status::still_answers,
    failure::{Failure, Outcome},
    interrupt,
    json::{self, JsonValue},
    object::{self, Object, ObjectArgs, title},
    output,
};

/// How soon Ctrl-C is noticed between two rounds.
const GLANCE: Duration = Duration::from_millis(50);

/// Reads entries of a node, once or whenever they change
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl read --bus can0 --node 1 statusword
  canopenctl read --bus can0 --node 16 --device isv2-can \"inertia ratio\"
  canopenctl read --bus can0 --node 2 --device epos4.eds homing_switch_speed
  canopenctl read --machine cell.yaml --node x --watch statusword position_actual_value
  canopenctl read --bus sim:tmcm-1240@1 --node 1 0x1018:all
  canopenctl read --bus sim:tmcm-1240@1 --node 1 --type u32 0x1018:2

With --type and one entry, only the bare value is printed.")]
pub struct Read {
    #[command(flatten)]
    args: ObjectArgs,
    #[arg(required = true, value_name = "OBJECT", help = format!(
        "{}; a record's name or 0x1018:all is all of it", object::HELP
    ))]
    objects: Vec<String>,
    /// Read again and again, and print each change, until Ctrl-C
    #[arg(long)]
    watch: bool,
    /// The time from one round of --watch to the next [default: 0.2]
    #[arg(long, value_name = "SECONDS", value_parser = arguments::seconds, requires = "watch")]
    interval: Option<Duration>,
    /// End --watch after this long
    #[arg(long, value_name = "SECONDS", value_parser = arguments::seconds, requires = "watch")]
    duration: Option<Duration>,
    /// Print JSON; with --watch, one object to a line
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report {
    #[serde(skip_serializing_if = "Option::is_none")]
    seconds: Option<f64>,
    node: u8,
    index: u16,
    sub: u8,
    name: Option<String>,
    r#type: &'static str,
    value: Option<JsonValue>,
    meaning: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

#[derive(Serialize)]
struct Several {
    node: u8,
    entries: Vec<Report>,
}

/// An entry to read.
struct Wanted {
    object: Object,
    /// It came with its record, and so the node need not have it.
    is_member: bool,
}

/// A value, or why there is none.
type Reading = Result<Value, String>;

impl Read {
    pub fn run(self) -> Outcome {
        let bus = match self.watch {
            true => (self.args.node.bus).open_with(|sim| Ok(sim.real_time_network()?))?,
            false => self.args.node.bus.open()?,
        };
        let mut finder = self.args.finder(&bus, true);
        let mut wanted = Vec::new();
        for name in &self.objects {
            let (objects, is_member) = match finder.record(name)? {
                Some(members) => (members, true),
                None => (vec![finder.entry(name)?], false),
            };
            wanted.extend(
                objects
                    .into_iter()
                    .map(|object| Wanted { object, is_member }),
            );
        }
        if let Some(Wanted { object, .. }) = wanted.first() {
            self.args.node.warn(&object.node, &object.description)?;
        }
        match wanted.as_slice() {
            _ if self.watch => self.watch(&bus.network, &wanted),
            [only] if !only.is_member => self.read_one(only),
            _ => self.read_several(&wanted),
        }
    }

    fn read_one(&self, only: &Wanted) -> Outcome {
        let value = only.read()?;
        match (self.json, self.args.data_type) {
            (true, _) => json::print(&only.report(Ok(value))),
            (false, Some(_)) => output::line(value),
            (false, None) => output::line(only.line(&Ok(value))),
        }
    }

    /// An entry that the node refuses does not keep the others from being read.
    fn read_several(&self, wanted: &[Wanted]) -> Outcome {
        let (mut entries, mut outcome) = (Vec::new(), Ok(()));
        for one in wanted {
            let reading = match one.read() {
                Err(error) if one.may_lack(&error) => continue,
                Err(error) if !one.is_cause_of(&error) => return Err(error.into()),
                read => read.map_err(|error| error.to_string()),
            };
            match (&reading, self.json) {
                (Err(_), false) => output::message(format!("error: {}", one.line(&reading))),
                (Ok(_), false) => output::line(one.line(&reading))?,
                _ => {}
            }
            if reading.is_err() {
                outcome = Err(Failure::Finding);
            }
            entries.push(one.report(reading));
        }
        if self.json {
            let node = self.args.node.id()?.get();
            json::print(&Several { node, entries })?;
        }
        outcome
    }

    /// A failure is a change too, so that the last line of an entry is never a stale value.
    fn watch(&self, network: &Network, wanted: &[Wanted]) -> Outcome {
        let interrupt = interrupt::catch()?;
        let start = network.now();
        let elapsed = || network.now() - start;
        let is_over = || interrupt.happened() || self.duration.is_some_and(|end| elapsed() >= end);
        let mut shown: Vec<Option<String>> = vec![None; wanted.len()];
        let mut outcome = Ok(());
        loop {
            let next =
                elapsed().saturating_add(self.interval.unwrap_or(Duration::from_millis(200)));
            // A silent node costs two timeouts in a round, and not one for each entry.
            let mut is_silent = false;
            for (one, shown) in wanted.iter().zip(&mut shown) {
                let reading = match (!is_silent).then(|| one.read()) {
                    Some(Ok(value)) => Ok(value),
                    Some(Err(error)) if one.may_lack(&error) => match shown {
                        None => continue,
                        Some(_) => Err(error.to_string()),
                    },
                    Some(Err(error @ Error::Runtime(NodeError::Bus(_)))) => {
                        return Err(error.into());
                    }
                    Some(Err(error)) if one.is_cause_of(&error) => {
                        outcome = Err(Failure::Finding);
                        Err(error.to_string())
                    }
                    None | Some(Err(Error::Runtime(NodeError::NoReply { .. }))) => {
                        (is_silent, outcome) = (true, Err(Failure::Finding));
                        Err(format!("node {} does not answer", one.object.node.id()))
                    }
                    Some(Err(error)) => {
                        outcome = Err(Failure::Finding);
                        Err(error.to_string())
                    }
                };
                let line = one.line(&reading);
                if shown.as_ref() != Some(&line) && !self.print_change(one, reading, elapsed())? {
                    return outcome;
                }
                *shown = Some(line);
            }
            while !is_over() && elapsed() < next {
                network.sleep(GLANCE.min(next.saturating_sub(elapsed())));
            }
            if is_over() {
                return outcome;
            }
        }
    }

    /// Tells whether anyone still reads.
    fn print_change(&self, one: &Wanted, reading: Reading, time: Duration) -> Outcome<bool> {
        let seconds = time.as_millis() as f64 / 1000.0;
        let line = if self.json {
            let mut report = one.report(reading);
            report.seconds = Some(seconds);
            json::escape_controls(&serde_json::to_string(&report).map_err(Failure::error)?)
        } else {
            printable(&format!("{seconds:9.3}  {}", one.line(&reading))).into_owned()
        };
        output::stream(&(line + "\n"))
    }
}

impl Wanted {
    fn read(&self) -> Result<Value, Error> {
        Ok(as_typed(self.object.read()?, self.object.entry.data_type))
    }

    /// Whether `error` concerns only this entry, and the node goes on answering.
    fn is_cause_of(&self, error: &Error) -> bool {
        let node = &self.object.node;
        match error {
            Error::Size { .. } | Error::Runtime(NodeError::Sdo { .. }) => true,
            Error::Runtime(NodeError::NoReply { .. }) => {
                node.network().block_on(still_answers(node.as_async()))
            }
            _ => false,
        }
    }

    fn may_lack(&self, error: &Error) -> bool {
        let lacks = matches!(
            error.abort_code(),
            Some(AbortCode::NO_SUB_INDEX | AbortCode::NO_DATA)
        );
        lacks && self.is_member && self.object.entry.address.sub > 0
    }

    fn line(&self, reading: &Reading) -> String {
        let title = title(&self.object.description, &self.object.entry);
        match reading {
            Ok(value) => format!("{title} = {}", self.object.words().show(value)),
            Err(why) => format!("{title}: {why}"),
        }
    }

    fn report(&self, reading: Reading) -> Report {
        let Object {
            node,
            description,
            entry,
            ..
        } = &self.object;
        Report {
            seconds: None,
            node: node.id().get(),
            index: entry.address.index,
            sub: entry.address.sub,
            name: Some(entry_name(description, entry)).filter(|name| !name.is_empty()),
            r#type: entry.data_type.name(),
            meaning: reading
                .as_ref()
                .ok()
                .and_then(|value| self.object.words().meaning(value)),
            error: reading.as_ref().err().cloned(),
            value: reading.ok().map(JsonValue),
        }
    }
}

/// An f32 with only the digits that it has, and a string as text even if it is not UTF-8.
pub fn as_typed(value: Value, data_type: DataType) -> Value {
    match (value, data_type) {
        (Value::Real(real), DataType::F32) => {
            Value::Real((real as f32).to_string().parse().unwrap_or(real))
        }
        (Value::Bytes(bytes), DataType::String) => {
            let latin_1 = bytes
                .into_iter()
                .take_while(|&byte| byte != 0)
                .map(char::from);
            Value::Text(latin_1.collect())
        }
        (value, _) => value,
    }
}
