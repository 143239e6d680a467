//! Small files, and what loading them gives.

use canopen_codegen::{
    Error, Loaded, Loader,
    model::{Address, DataType, Entry, Value},
};

/// A file with no fault.
pub const PUMP: &str = include_str!("pump.eds");
/// The same device as an XDD.
#[cfg(feature = "xml")]
pub const PUMP_XDD: &str = include_str!("pump.xdd");

pub fn load(text: impl AsRef<[u8]>) -> Loaded {
    Loader::new().load_text("pump.eds", text).unwrap()
}

pub fn refusal(file_name: &str, text: impl AsRef<[u8]>) -> Error {
    Loader::new().load_text(file_name, text).unwrap_err()
}

/// The section of a writable entry, with further `keys`.
pub fn section(name: &str, data_type: DataType, keys: &str) -> String {
    let code = data_type.code();
    format!("[{name}]\nParameterName=Entry {name}\nDataType={code:#06X}\nAccessType=rw\n{keys}\n")
}

/// The sections of a record whose sub-entries, from 0 on, have these types and defaults.
pub fn record(index: u16, subs: &[(DataType, &str)]) -> String {
    let mut text = format!("[{index:04X}]\nParameterName=Record\nObjectType=9\n");
    for (sub, (data_type, default)) in subs.iter().enumerate() {
        let name = format!("{index:04X}sub{sub:X}");
        text += &section(&name, *data_type, &format!("DefaultValue={default}"));
    }
    text
}

pub fn integer(number: i128) -> Option<Value> {
    Some(Value::Integer(number))
}

pub trait Findings {
    fn at(&self, index: u16, sub: u8) -> &Entry;
    fn codes(&self) -> Vec<&'static str>;
    fn subs(&self, index: u16) -> Vec<u8>;
}

impl Findings for Loaded {
    fn at(&self, index: u16, sub: u8) -> &Entry {
        self.description.entry(Address::new(index, sub)).unwrap()
    }

    fn codes(&self) -> Vec<&'static str> {
        self.warnings.iter().map(|found| found.code()).collect()
    }

    fn subs(&self, index: u16) -> Vec<u8> {
        let entries = &self.description.objects[&index].entries;
        entries.iter().map(|entry| entry.address.sub).collect()
    }
}
