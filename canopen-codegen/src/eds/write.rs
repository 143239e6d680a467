//! Writing a description as an EDS or a DCF.

use std::fmt::{self, Display, Formatter};

use crate::{
    input::literal,
    model::{
        Access, DataType, Description, Entry, Mappable, Object, ObjectKind, PdoDirection,
        Remapping, Role, Value,
    },
    printable,
};

/// The longest value that CiA 306 allows in a line of free text.
const LONGEST_TEXT: usize = 240;

impl Description {
    /// The description as an EDS (CiA 306), with every object spelled out.
    ///
    /// What an EDS cannot hold is left out: configured values, units, enums, faults and the like.
    /// The same description always gives the same text.
    ///
    /// ```
    /// let sloppy = "[2000]\nparametername=Offset\ndatatype=3\naccesstype=RW\ndefaultvalue=0xFFFF";
    /// let loaded = canopen_codegen::Loader::new().load_text("pump.eds", sloppy)?;
    /// assert!(loaded.description.to_eds().contains("DefaultValue=-1\n"));
    /// # Ok::<(), canopen_codegen::Error>(())
    /// ```
    pub fn to_eds(&self) -> String {
        Sheet::new(self, false).to_string()
    }

    /// The description as a DCF: its EDS, with [`commissioning`](Self::commissioning). Each
    /// entry's [`configured`](Entry::configured) value is its `ParameterValue`.
    ///
    /// Text that is not [storable](Value::fits_eds) is left out, and a comment says so.
    pub fn to_dcf(&self) -> String {
        Sheet::new(self, true).to_string()
    }
}

impl Value {
    /// Whether an EDS or DCF can hold this value of `data_type` exactly. It has no way to
    /// write a line break in text, a real that is not finite, or no bytes at all.
    pub fn fits_eds(&self, data_type: DataType) -> bool {
        spell(self, data_type).is_some()
    }
}

struct Sheet {
    description: Description,
    is_dcf: bool,
}

impl Display for Sheet {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.file_info(f)?;
        self.device_info(f)?;
        if self.is_dcf {
            self.commissioning(f)?;
        }
        writeln!(f, "\n[DummyUsage]")?;
        for &data_type in DataType::ALL {
            let used = self.description.dummy_usage.contains(&data_type);
            if used || data_type.code() <= 7 {
                writeln!(f, "Dummy{:04X}={}", data_type.code(), u8::from(used))?;
            }
        }
        writeln!(f, "\n[Comments]\nLines=0")?;
        for list in ["MandatoryObjects", "OptionalObjects", "ManufacturerObjects"] {
            let objects = self.description.objects.values();
            let objects: Vec<_> = objects
                .filter(|object| list_of(object.index) == list)
                .collect();
            writeln!(f, "\n[{list}]\nSupportedObjects={}", objects.len())?;
            for (number, object) in (1..).zip(&objects) {
                writeln!(f, "{number}={:#06X}", object.index)?;
            }
            objects
                .into_iter()
                .try_for_each(|object| write_object(f, object))?;
        }
        Ok(())
    }
}

impl Sheet {
    /// Puts `description` in the terms of CiA 306, which tells a PDO's direction by the access.
    fn new(description: &Description, is_dcf: bool) -> Self {
        let mut mapped = description.mapped(PdoDirection::Rpdo);
        mapped.extend(description.mapped(PdoDirection::Tpdo));
        let mut description = description.clone();
        let objects = description.objects.values_mut();
        for entry in objects.flat_map(|object| &mut object.entries) {
            entry.configured.take_if(|_| !is_dcf);
            entry.access = match (entry.access, entry.mappable) {
                // What is mapped from the start stays marked as process data.
                (Access::Rwr | Access::Rww, Mappable::Both) if !mapped.contains(&entry.address) => {
                    Access::Rw
                }
                (access, mappable) => access.agreeing_with(mappable),
            };
        }
        Self {
            description,
            is_dcf,
        }
    }

    fn file_info(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Description { name, device, .. } = &self.description;
        let extension = if self.is_dcf { "dcf" } else { "eds" };
        writeln!(f, "[FileInfo]\nFileName={}.{extension}", one_line(name))?;
        writeln!(f, "FileVersion=1\nFileRevision=0\nEDSVersion=4.0")?;
        writeln!(f, "Description={}", free_text(&device.description))?;
        // The dates are mandatory, but real ones would make every export differ.
        for (noun, verb) in [("Creation", "Created"), ("Modification", "Modified")] {
            writeln!(
                f,
                "{noun}Time=12:00AM\n{noun}Date=01-01-2000\n{verb}By=canopen-codegen"
            )?;
        }
        Ok(())
    }

    fn device_info(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Description {
            device,
            identity,
            communication,
            objects,
            ..
        } = &self.description;
        writeln!(
            f,
            "\n[DeviceInfo]\nVendorName={}",
            free_text(&device.vendor)
        )?;
        writeln!(f, "VendorNumber={:#010X}", identity.vendor_id.unwrap_or(0))?;
        writeln!(f, "ProductName={}", free_text(&device.product))?;
        writeln!(
            f,
            "ProductNumber={:#010X}",
            identity.product_code.unwrap_or(0)
        )?;
        writeln!(f, "RevisionNumber={:#010X}", identity.revision.unwrap_or(0))?;
        writeln!(f, "OrderCode={}", free_text(&device.order_code))?;
        for rate in [10, 20, 50, 125, 250, 500, 800, 1000] {
            writeln!(
                f,
                "BaudRate_{rate}={}",
                u8::from(communication.bit_rates.contains(&rate))
            )?;
        }
        writeln!(f, "SimpleBootUpMaster=0\nSimpleBootUpSlave=1")?;
        writeln!(f, "Granularity={}", self.granularity())?;
        writeln!(f, "DynamicChannelsSupported=0\nGroupMessaging=0")?;
        writeln!(f, "NrOfRXPDO={}", objects.range(0x1400..0x1600).count())?;
        writeln!(f, "NrOfTXPDO={}", objects.range(0x1800..0x1A00).count())?;
        writeln!(f, "LSS_Supported={}", u8::from(communication.lss))
    }

    fn granularity(&self) -> u8 {
        let rules = &self.description.communication.pdo;
        match rules.granularity {
            Some(bits) => bits,
            None if rules.remapping == Remapping::Fixed => 0,
            None => {
                let mut fields = self
                    .description
                    .default_pdos()
                    .into_iter()
                    .flat_map(|p| p.fields);
                if fields.all(|field| field.bits % 8 == 0) {
                    8
                } else {
                    1
                }
            }
        }
    }

    fn commissioning(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let node = &self.description.commissioning;
        // CiA 306 spells it with one m.
        writeln!(f, "\n[DeviceComissioning]")?;
        if let Some(node_id) = node.node_id {
            writeln!(f, "NodeID={node_id}")?;
        }
        writeln!(f, "NodeName={}", free_text(&node.node_name))?;
        writeln!(f, "Baudrate={}", node.bit_rate.unwrap_or(0))?;
        writeln!(f, "NetNumber=1\nNetworkName=\nCANopenManager=0")?;
        if let Some(serial) = node.serial_number {
            writeln!(f, "LSS_SerialNumber={serial}")?;
        }
        Ok(())
    }
}

fn list_of(index: u16) -> &'static str {
    match index {
        0x1000 | 0x1001 | 0x1018 => "MandatoryObjects",
        0x2000..=0x5FFF => "ManufacturerObjects",
        _ => "OptionalObjects",
    }
}

fn write_object(f: &mut Formatter<'_>, object: &Object) -> fmt::Result {
    writeln!(f, "\n[{:04X}]", object.index)?;
    let object_type = match (object.kind, object.entries.as_slice()) {
        (ObjectKind::Variable, [entry]) => return write_entry(f, entry),
        (ObjectKind::Array, _) => 8,
        _ => 9,
    };
    writeln!(f, "ParameterName={}", one_line(&object.name))?;
    writeln!(
        f,
        "ObjectType={object_type:#X}\nSubNumber={}",
        object.entries.len()
    )?;
    object.entries.iter().try_for_each(|entry| {
        writeln!(f, "\n[{:04X}sub{:X}]", object.index, entry.address.sub)?;
        write_entry(f, entry)
    })
}

fn write_entry(f: &mut Formatter<'_>, entry: &Entry) -> fmt::Result {
    writeln!(f, "ParameterName={}\nObjectType=0x7", one_line(&entry.name))?;
    writeln!(
        f,
        "DataType={:#06X}\nAccessType={}",
        entry.data_type.code(),
        entry.access
    )?;
    for (key, value) in [
        ("DefaultValue", &entry.default),
        ("LowLimit", &entry.low),
        ("HighLimit", &entry.high),
        ("ParameterValue", &entry.configured),
    ] {
        match value.as_ref().map(|value| spell(value, entry.data_type)) {
            Some(Some(text)) => writeln!(f, "{key}={text}")?,
            // Tools take `ParameterValue=` for no value, and `""` for two quotes.
            Some(None) if key == "ParameterValue" && is_empty(entry) => {
                writeln!(f, "ParameterValueIsEmpty=1")?;
            }
            Some(None) => writeln!(f, "; {key} is left out: this format cannot hold it")?,
            None => {}
        }
    }
    writeln!(f, "PDOMapping={}", u8::from(entry.mappable != Mappable::No))?;
    // A configuration tool that wrote these at start-up would set off an action or a move.
    let acts = matches!(entry.role, Some(Role::Command | Role::SetPoint));
    match u8::from(entry.refuse_download || acts) | u8::from(entry.refuse_scan) << 1 {
        0 => Ok(()),
        flags => writeln!(f, "ObjFlags={flags:#X}"),
    }
}

fn is_empty(entry: &Entry) -> bool {
    let value = entry.configured.as_ref();
    let bytes = value.and_then(|value| value.encode(entry.data_type));
    bytes.is_some_and(|bytes| bytes.is_empty())
}

/// The value in the spelling that most readers get right, or `None` if it has none.
fn spell(value: &Value, data_type: DataType) -> Option<String> {
    let is_text = matches!(data_type, DataType::String | DataType::Unicode);
    match value {
        Value::Integer(number) if data_type.is_signed() || data_type.is_real() => {
            Some(number.to_string())
        }
        Value::Integer(number @ ..=9) => Some(number.to_string()),
        Value::Integer(number) => Some(format!("{number:#X}")),
        Value::NodeRelative(0) => Some("$NODEID+0x0".into()),
        Value::NodeRelative(_) => Some(value.to_string()),
        Value::Real(real) if !real.is_finite() => None,
        Value::Real(real) if data_type == DataType::F32 => Some(format!("{:?}", *real as f32)),
        Value::Real(real) => Some(format!("{real:?}")),
        Value::Text(text) => [text.clone(), format!("\"{text}\"")]
            .into_iter()
            .find(|spelled| !spelled.is_empty() && literal::unquoted(&one_line(spelled)) == text),
        Value::Bytes(bytes) => (!bytes.is_empty() && !is_text).then(|| value.to_string()),
    }
}

/// Text that cannot start another key or section.
fn one_line(text: &str) -> String {
    let cells: Vec<_> = text.split('\t').map(printable).collect();
    cells.join("\t").trim().to_owned()
}

fn free_text(text: &Option<String>) -> String {
    let text = one_line(text.as_deref().unwrap_or_default());
    let text: String = text.chars().take(LONGEST_TEXT).collect();
    match literal::unquoted(&text) == text {
        true => text,
        false => format!("\"{text}\""),
    }
}
