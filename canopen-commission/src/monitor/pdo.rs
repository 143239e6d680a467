//! PDOs in words.

use canopen_codegen::model::LayoutField;
use canopen_core::sdo_value::little_endian;
use canopen_runtime::{CanId, NodeId, PdoId};

use super::Monitor;
use super::device::Device;
use super::machine;
use super::message::{Field, MappingSource, Message, Service, hex};

impl Monitor<'_> {
    pub(super) fn pdo(&mut self, message: Message) -> Message {
        let frame = message.frame;
        let (id, data) = (frame.id(), frame.data());
        let route = self.mappings.route(&self.devices, id);
        let Some((node, pdo)) = route.or_else(|| predefined(id)) else {
            return message.says(frame);
        };
        let mut message = message.of(Service::Pdo(pdo), Some(node));
        if frame.is_remote() {
            return message.says("requested");
        }
        let device = self.devices.of(node);
        let Some((layout, source)) = route.and_then(|_| self.mappings.layout(node, device, pdo))
        else {
            return message.says(format_args!("{} (mapping unknown)", hex(data)));
        };
        let size = layout
            .iter()
            .map(|field| usize::from(field.bits))
            .sum::<usize>()
            .div_ceil(8);
        // Nodes may pad their frames, but only a mapping that was seen is trusted that far.
        if data.len() < size || data.len() > size && source != MappingSource::Node {
            if matches!(pdo, PdoId::Transmit(_)) {
                self.mappings.contradict(node, pdo);
            }
            return message.warns(format_args!(
                "{} does not fit the mapping of {size} bytes",
                hex(data)
            ));
        }
        let mut bits = little_endian(data);
        for &field in &layout {
            if field.bits > 0 && !field.is_padding() {
                message.fields.push(unpack(device, field, bits));
            }
            bits = bits.unbounded_shr(field.bits.into());
        }
        let shown = message.fields.iter().map(|field| match &field.name {
            Some(name) => format!("{name} = {}", field.text),
            None => format!("{} = {}", field.address, field.text),
        });
        let mut text = shown.collect::<Vec<_>>().join(", ");
        if let Some(plan) = self.plans.get(&node) {
            message.signals = machine::signals(plan, pdo, &layout, &message);
        }
        for (place, (name, value)) in message.signals.iter().enumerate() {
            text += &format!("{} {name} = {value}", if place == 0 { ";" } else { "," });
        }
        message.mapping = Some(source);
        message.says(text)
    }
}

/// The PDO that has `id` in the predefined connection set.
fn predefined(id: CanId) -> Option<(NodeId, PdoId)> {
    let node = NodeId::new((id.as_standard()? & 0x7F) as u8).ok()?;
    let mut pdos = (1..=4).flat_map(|number| [PdoId::Transmit(number), PdoId::Receive(number)]);
    Some((node, pdos.find(|pdo| pdo.predefined_id(node) == Some(id))?))
}

/// The field in the lowest of `bits`.
fn unpack(device: Device<'_>, field: LayoutField, bits: u64) -> Field {
    let unused = 64_u32.saturating_sub(field.bits.into());
    let carried = usize::from(field.bits).div_ceil(8);
    let data_type = device.entry(field.address).map(|entry| entry.data_type);
    // An integer may be mapped with fewer bits than it has.
    let widened =
        data_type.filter(|data_type| data_type.is_integer() && data_type.size() >= Some(carried));
    let value = match widened.is_some_and(|data_type| data_type.is_signed()) {
        true => ((bits << unused).cast_signed() >> unused).cast_unsigned(),
        false => bits << unused >> unused,
    };
    let size = widened
        .and_then(|data_type| data_type.size())
        .unwrap_or(carried);
    device.field(
        field.address,
        value.to_le_bytes().get(..size).unwrap_or_default(),
    )
}
