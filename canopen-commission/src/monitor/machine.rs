//! What a machine file tells of its bus before any frame is seen.

use std::collections::BTreeMap;

use canopen_codegen::machine::Machine;
use canopen_codegen::model::{Address, LayoutField, Value};
use canopen_core::machine::{NodePlan, PdoPlan, Signal};
use canopen_core::sdo_value::little_endian;
use canopen_runtime::{NodeId, PdoId};

use super::mappings::TO_MAPPING;
use super::{Message, Monitor};

/// The bit of a COB-ID that switches its PDO off.
const OFF: u32 = 1 << 31;

impl<'a> Monitor<'a> {
    /// Says that the bus is that of `machine`: its nodes have their descriptions, and until one is
    /// seen to restart, the PDOs that a boot gives it. Messages then have the machine's
    /// [signals](Message::signals). Transfers on the bus still outweigh the file.
    pub fn describe_machine(&mut self, machine: &'a Machine) {
        for (node, plan) in machine.nodes().zip(machine.plan().nodes) {
            if let Ok(id) = NodeId::new(plan.id) {
                self.describe(Some(id), node.description());
                self.mappings.expect(id, after_the_boot(plan));
                self.plans.insert(id, plan);
            }
        }
    }
}

fn id_of(pdo: &PdoPlan) -> PdoId {
    match pdo.transmits {
        true => PdoId::Transmit(pdo.number),
        false => PdoId::Receive(pdo.number),
    }
}

/// What a boot leaves in the communication objects.
fn after_the_boot(plan: &NodePlan) -> BTreeMap<Address, u32> {
    let settings = plan.settings.iter().filter(|it| it.address.index < 0x2000);
    let mut values: BTreeMap<_, _> = settings
        .map(|it| (it.address, little_endian(it.data) as u32))
        .collect();
    for pdo in plan.pdos {
        let Some(index) = id_of(pdo).communication_index() else {
            continue;
        };
        let can_id = pdo.can_id.filter(|_| pdo.enabled);
        values.insert(Address::new(index, 1), can_id.map_or(OFF, u32::from));
        if let Some(mapping) = pdo.mapping {
            let fields = mapping.iter().map(|&it| plan.device.pdo.encode_mapping(it));
            let record = std::iter::once(mapping.len() as u32).chain(fields);
            let addresses = (0..=u8::MAX).map(|sub| Address::new(index + TO_MAPPING, sub));
            values.extend(addresses.zip(record));
        }
    }
    values
}

/// The signals in the decoded `message`, if its PDO has the `layout` that the plan gives it.
pub(super) fn signals(
    plan: &NodePlan,
    pdo: PdoId,
    layout: &[LayoutField],
    message: &Message,
) -> Vec<(String, Value)> {
    let mapping: Vec<_> = layout.iter().map(|field| field.mapping()).collect();
    let is_here = |signal: &&Signal| {
        let planned = plan.pdos.get(signal.pdo);
        planned.is_some_and(|it| id_of(it) == pdo && it.mapping == Some(&mapping))
    };
    let value = |signal: &Signal| {
        if signal.whole {
            let mut fields = message.fields.iter();
            return Some(
                fields
                    .find(|it| it.address == signal.address)?
                    .value
                    .clone(),
            );
        }
        let bits = little_endian(message.frame.data()).unbounded_shr(signal.shift.into());
        let mask = !u64::MAX.unbounded_shl(signal.bits.into());
        Some(Value::Integer((bits & mask).into()))
    };
    let outputs = plan.outputs.iter().map(|output| &output.signal);
    let all = plan.inputs.iter().chain(outputs).filter(is_here);
    all.filter_map(|signal| Some((signal.name.into(), value(signal)?)))
        .collect()
}
