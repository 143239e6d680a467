//! The signals of a machine file, as entries to read and write.

use std::ops::Range;

use canopen_codegen::machine::Machine;
use canopen_codegen::model::{Address, DataType, Entry, Value};
use canopen_commission::{Error, read_value, write_value};
use canopen_runtime::{Node, NodeId};

/// The entry behind the node's signal `name`, and its bits if it is only a part.
pub fn find(machine: &Machine, id: NodeId, name: &str) -> Option<(Address, Option<Range<u32>>)> {
    let plan = machine
        .plan()
        .nodes
        .iter()
        .find(|plan| plan.id == id.get())?;
    let outputs = plan.outputs.iter().map(|output| &output.signal);
    let signal = (plan.inputs.iter().chain(outputs)).find(|signal| signal.name == name)?;
    Some((signal.address, plan.bits_in_entry(signal)))
}

/// Some bits of an entry.
pub struct Part {
    pub whole: Entry,
    pub bits: Range<u32>,
}

impl Part {
    fn highest(&self) -> i128 {
        (1 << self.bits.len()) - 1
    }

    /// An entry that has the part's values.
    pub fn as_entry(&self, name: &str) -> Entry {
        let data_type = match self.bits.len() {
            1 => DataType::Bool,
            ..=8 => DataType::U8,
            9..=16 => DataType::U16,
            17..=32 => DataType::U32,
            _ => DataType::U64,
        };
        let mut entry = Entry::new(self.whole.address, name, data_type, self.whole.access);
        entry.high = Some(Value::Integer(self.highest()));
        entry
    }

    pub fn read(&self, node: &Node) -> Result<Value, Error> {
        let whole = self.read_whole(node)?;
        Ok(Value::Integer(whole >> self.bits.start & self.highest()))
    }

    /// Writes the entry back with its other bits as they are.
    pub fn write(&self, node: &Node, value: &Value) -> Result<(), Error> {
        let part = match *value {
            Value::Integer(part) if (0..=self.highest()).contains(&part) => part,
            _ => return Err(invalid("the value does not fit the signal's bits")),
        };
        let others = self.read_whole(node)? & !(self.highest() << self.bits.start);
        // By its bytes, so that the top bit of a signed entry becomes its sign.
        let bytes = (others | part << self.bits.start).to_le_bytes();
        let size = self.whole.data_type.size().unwrap_or_default();
        let whole = bytes
            .get(..size)
            .and_then(|bytes| Value::decode(bytes, self.whole.data_type));
        write_value(node, &self.whole, &whole.ok_or(invalid(NO_INTEGER))?)
    }

    fn read_whole(&self, node: &Node) -> Result<i128, Error> {
        match read_value(node, &self.whole)? {
            Value::Integer(whole) => Ok(whole),
            _ => Err(invalid(NO_INTEGER)),
        }
    }
}

const NO_INTEGER: &str = "only an integer has bits";

fn invalid(why: &'static str) -> Error {
    canopen_runtime::Error::InvalidArgument(why).into()
}
