//! `canopenctl inspect`.

use std::path::PathBuf;

use canopen_codegen::{
    Description, Diagnostic,
    model::{Address, DataType, DefaultPdo, Entry, Mappable, ObjectKind, Value},
    names::{Names, StandardNames},
    printable,
};
use serde::Serialize;

use crate::{
    arguments, device,
    device::Choice,
    failure::Outcome,
    json::{self, JsonValue},
    output::{self, counted},
    table::Table,
};

/// Lists the entries of a description
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  canopenctl inspect esimot
  canopenctl inspect drive.eds --json --node-id 5")]
pub struct Inspect {
    #[arg(help = device::HELP)]
    device: PathBuf,
    /// Print JSON in place of a table
    #[arg(long)]
    json: bool,
    /// Put this node id in place of $NODEID
    #[arg(long, value_name = "N", value_parser = arguments::node_id)]
    node_id: Option<u8>,
    #[command(flatten)]
    choice: Choice,
}

#[derive(Serialize)]
struct Report<'a> {
    name: &'a str,
    vendor: Option<&'a str>,
    product: Option<&'a str>,
    profile: Option<u16>,
    identity: IdentityReport,
    node_id: Option<u8>,
    bit_rate: Option<u32>,
    entries: Vec<EntryReport<'a>>,
    names: Vec<NameReport>,
    default_pdos: Vec<PdoReport>,
    warnings: Vec<json::Finding>,
}

#[derive(Serialize)]
struct IdentityReport {
    vendor_id: Option<u32>,
    product_code: Option<u32>,
    revision: Option<u32>,
}

#[derive(Serialize)]
struct EntryReport<'a> {
    index: u16,
    sub: u8,
    name: &'a str,
    r#type: &'static str,
    access: &'static str,
    default: Option<JsonValue>,
    low: Option<JsonValue>,
    high: Option<JsonValue>,
    configured: Option<JsonValue>,
    mappable: bool,
}

#[derive(Serialize)]
struct NameReport {
    index: u16,
    sub: u8,
    rust: Option<String>,
    standard: Option<String>,
}

/// The paths of entries within the generated module.
struct Paths(Names, StandardNames);

impl Paths {
    fn new(description: &Description) -> Self {
        Self(Names::new(description), StandardNames::new(description))
    }

    fn own(&self, address: Address) -> Option<String> {
        Some(self.0.entry(address)?.path())
    }

    fn standard(&self, address: Address) -> Option<String> {
        let path = self.1.entry(address)?.path();
        Some(format!("{}::{path}", self.0.standard_module()))
    }
}

#[derive(Serialize)]
struct PdoReport {
    direction: &'static str,
    number: u16,
    fields: Vec<json::Field>,
}

impl Inspect {
    pub fn run(self) -> Outcome {
        let loaded = self.choice.load(&self.device)?;
        if self.json {
            json::print(&self.report(&loaded.description, loaded.warnings.iter()))?;
        } else {
            output::line(heading(&loaded.description))?;
            output::line(self.table(&loaded.description))?;
        }
        output::diagnostics(&loaded.warnings);
        Ok(())
    }

    fn resolve(&self, value: &Option<Value>) -> Option<Value> {
        let value = value.as_ref()?;
        Some(
            self.node_id
                .map_or_else(|| value.clone(), |id| value.resolve(id)),
        )
    }

    fn report<'a>(
        &self,
        description: &'a Description,
        warnings: impl Iterator<Item = &'a Diagnostic>,
    ) -> Report<'a> {
        let value = |value| self.resolve(value).map(JsonValue);
        let paths = Paths::new(description);
        let entry = |entry: &'a Entry| EntryReport {
            index: entry.address.index,
            sub: entry.address.sub,
            name: &entry.name,
            r#type: entry.data_type.name(),
            access: entry.access.name(),
            default: value(&entry.default),
            low: value(&entry.low),
            high: value(&entry.high),
            configured: value(&entry.configured),
            mappable: entry.mappable != Mappable::No,
        };
        let name = |&Entry { address, .. }: &Entry| NameReport {
            index: address.index,
            sub: address.sub,
            rust: paths.own(address),
            standard: paths.standard(address),
        };
        Report {
            name: &description.name,
            vendor: description.device.vendor.as_deref(),
            product: description.device.product.as_deref(),
            profile: description.profile,
            identity: IdentityReport {
                vendor_id: description.identity.vendor_id,
                product_code: description.identity.product_code,
                revision: description.identity.revision,
            },
            node_id: description.commissioning.node_id,
            bit_rate: description.commissioning.bit_rate,
            entries: description.entries().map(entry).collect(),
            names: description.entries().map(name).collect(),
            default_pdos: description.default_pdos().iter().map(pdo_report).collect(),
            warnings: warnings.map(json::Finding::from).collect(),
        }
    }

    fn table(&self, description: &Description) -> Table<8> {
        let mut table = Table::new([
            "ENTRY", "NAME", "TYPE", "ACCESS", "PDO", "LIMITS", "DEFAULT", "RUST",
        ]);
        let paths = Paths::new(description);
        for object in description.objects.values() {
            let is_group = object.kind != ObjectKind::Variable;
            if is_group {
                let mut row: [String; 8] = Default::default();
                let kind = if object.kind == ObjectKind::Array {
                    "array"
                } else {
                    "record"
                };
                [row[0], row[1], row[2]] = [
                    format!("{:04X}h", object.index),
                    object.name.clone(),
                    kind.into(),
                ];
                table.row(row);
            }
            for entry in &object.entries {
                table.row(self.row(entry, if is_group { "  " } else { "" }, &paths));
            }
        }
        table
    }

    fn row(&self, entry: &Entry, indent: &str, paths: &Paths) -> [String; 8] {
        let show = |value| {
            self.resolve(value)
                .map(|value| shown(entry, &value))
                .unwrap_or_default()
        };
        let pdo = match entry.mappable {
            Mappable::No => "",
            Mappable::Rpdo => "rpdo",
            Mappable::Tpdo => "tpdo",
            Mappable::Both => "both",
        };
        let limits = match (&entry.low, &entry.high) {
            (None, None) => String::new(),
            (low, high) => format!("{}..{}", show(low), show(high)),
        };
        let mut notes = vec![show(&entry.default)];
        if entry.configured.is_some() && entry.configured != entry.default {
            notes.push(format!("(set to {})", show(&entry.configured)));
        }
        notes.extend(entry.unit.as_ref().map(|unit| match unit.scale {
            1.0 => format!("[{}]", unit.symbol),
            // Seven digits are enough for a table.
            scale => format!(
                "[{}]",
                format!("{} {}", scale as f32, unit.symbol).trim_end()
            ),
        }));
        let names = [paths.own(entry.address), paths.standard(entry.address)];
        [
            entry.address.to_string(),
            format!("{indent}{}", entry.name),
            entry.data_type.to_string(),
            entry.access.to_string(),
            pdo.into(),
            limits,
            notes.join(" ").trim_start().into(),
            names.into_iter().flatten().collect::<Vec<_>>().join(", "),
        ]
    }
}

/// The 32-bit words of the communication area are identifiers and mappings, which read best in
/// hex; 1006h and 1007h are times.
fn shown(entry: &Entry, value: &Value) -> String {
    let is_word = entry.data_type == DataType::U32
        && matches!(entry.address.index, ..0x1006 | 0x1008..0x2000);
    match value {
        Value::Integer(number @ 10..) if is_word => format!("{number:#X}"),
        Value::Real(real) => format!("{real:?}"),
        other => other.to_string(),
    }
}

fn pdo_report(pdo: &DefaultPdo) -> PdoReport {
    let fields = pdo.fields.iter().map(|&field| field.into());
    PdoReport {
        direction: json::direction(pdo.direction),
        number: pdo.number,
        fields: fields.collect(),
    }
}

fn heading(description: &Description) -> String {
    let Description {
        device, identity, ..
    } = description;
    let part = |part: Option<u32>| part.map_or("unknown".into(), |part| format!("{part:#X}"));
    let mut text = printable(device.product.as_ref().unwrap_or(&description.name)).into_owned();
    if let Some(vendor) = &device.vendor {
        text += &format!(" ({})", printable(vendor));
    }
    text += &format!(
        ": {}",
        counted(description.entries().count(), "entry", "entries")
    );
    if let Some(profile) = description.profile {
        text += &format!(", CiA {profile}");
    }
    text += &format!(
        "\nVendor id {}, product code {}, revision {}\n",
        part(identity.vendor_id),
        part(identity.product_code),
        part(identity.revision),
    );
    for pdo in description.default_pdos() {
        let fields = pdo.fields.iter().map(|field| match field.is_padding() {
            true => format!("padding/{}", field.bits),
            false => format!("{}/{}", field.address, field.bits),
        });
        let fields = fields.collect::<Vec<_>>().join(" ");
        text += &format!(
            "{} {}: {fields}\n",
            json::direction(pdo.direction).to_uppercase(),
            pdo.number
        );
    }
    text + "\n"
}
