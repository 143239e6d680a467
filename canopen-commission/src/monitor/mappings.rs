//! What is known of each node's PDOs and identifiers: from its description, and from the
//! transfers seen since.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use canopen_codegen::model::{Address, LayoutField};
use canopen_runtime::{CanId, CobId, Error, Node, NodeId, PdoId};

use super::MappingSource;
use super::device::{Device, Devices};
use super::identifiers::{self, Moved, Route};

/// From a PDO's communication record to its mapping record.
pub(super) const TO_MAPPING: u16 = 0x200;
const STORE: u16 = 0x1010;

#[derive(Clone, Debug, Default)]
pub(super) struct Mappings {
    nodes: BTreeMap<NodeId, Records>,
    /// The PDO that has each identifier; `None` until it is next needed.
    routes: Option<HashMap<CanId, (NodeId, PdoId)>>,
    /// The same for the other services.
    moved: Option<Moved>,
}

/// The COB-IDs and mapping records of one node.
#[derive(Clone, Debug, Default)]
struct Records {
    /// The values seen since the node started. `None` was written, with an unknown outcome.
    seen: BTreeMap<Address, Option<u32>>,
    /// The values that a machine's boot has set, unless the node was seen to restart since.
    planned: BTreeMap<Address, u32>,
    /// The entry that is being written, and what `seen` had for it before.
    writing: Option<(Address, Option<Option<u32>>)>,
    /// The records that the node has been seen to hold otherwise than its description.
    contradicted: BTreeSet<u16>,
    /// The records that were changed when the node was told to store.
    stored: BTreeSet<u16>,
    /// The identifiers other than those of PDOs that a restart brings back.
    stored_identifiers: BTreeMap<Address, Option<u32>>,
}

fn lays_out_a_pdo(address: Address) -> bool {
    matches!(
        (address.index, address.sub),
        (0x1400..=0x15FF | 0x1800..=0x19FF, 1) | (0x1600..=0x17FF | 0x1A00..=0x1BFF, _)
    )
}

fn is_followed(node: NodeId, address: Address) -> bool {
    lays_out_a_pdo(address) || Route::held_in(node, address).is_some()
}

/// The entries with the identifiers of a device's services, other than its PDOs.
fn identifier_entries(device: Device<'_>) -> impl Iterator<Item = Address> {
    let descriptions = device.description.into_iter();
    let servers = descriptions.flat_map(|description| description.objects.range(0x1201..0x1280));
    let servers = servers.flat_map(|(&index, _)| [1, 2].map(|sub| Address::new(index, sub)));
    identifiers::ENTRIES.into_iter().chain(servers)
}

/// The first four PDOs of each direction, and those that `indices` are records of.
fn pdos(indices: impl Iterator<Item = u16>) -> impl Iterator<Item = PdoId> {
    let records = indices.filter(|index| (0x1400..0x1C00).contains(index));
    let records = records.chain(0x1400..0x1404).chain(0x1800..0x1804);
    let records: BTreeSet<_> = records.map(|index| index & !TO_MAPPING).collect();
    records.into_iter().map(|index| match index {
        ..0x1800 => PdoId::Receive(index - 0x13FF),
        _ => PdoId::Transmit(index - 0x17FF),
    })
}

fn described_indices(device: Device<'_>) -> impl Iterator<Item = u16> {
    let descriptions = device.description.into_iter();
    descriptions.flat_map(|description| {
        description
            .objects
            .range(0x1400..0x1C00)
            .map(|(&index, _)| index)
    })
}

fn described(node: NodeId, device: Device<'_>, address: Address) -> Option<u32> {
    let value = device.description?.entry(address)?.initial()?;
    value.resolve(node.get()).as_integer()?.try_into().ok()
}

impl Records {
    fn value(&self, node: NodeId, device: Device<'_>, address: Address) -> Option<u32> {
        match self.seen.get(&address) {
            Some(&seen) => seen,
            None if self.contradicted.contains(&address.index) => None,
            None => {
                (self.planned.get(&address).copied()).or_else(|| described(node, device, address))
            }
        }
    }

    fn read(&mut self, node: NodeId, device: Device<'_>, address: Address, value: u32) {
        if self
            .value(node, device, address)
            .is_some_and(|expected| expected != value)
        {
            self.contradicted.insert(address.index);
        }
        let is_first = self.seen.insert(address, Some(value)).is_none();
        if is_first && !lays_out_a_pdo(address) {
            self.stored_identifiers.insert(address, Some(value));
        }
    }
}

impl Mappings {
    pub fn reroute(&mut self) {
        (self.routes, self.moved) = (None, None);
    }

    fn change(&mut self, node: NodeId) -> &mut Records {
        self.reroute();
        self.nodes.entry(node).or_default()
    }

    /// Takes `values` for what the node holds, in place of its description's.
    pub fn expect(&mut self, node: NodeId, values: BTreeMap<Address, u32>) {
        self.change(node).planned = values;
    }

    /// A node comes up with what it has stored.
    pub fn restart(&mut self, node: Option<NodeId>) {
        self.reroute();
        for (_, records) in self
            .nodes
            .iter_mut()
            .filter(|(id, _)| node.is_none_or(|node| node == **id))
        {
            records.seen.clear();
            records.planned.clear();
            records.writing = None;
            records.contradicted.append(&mut records.stored);
        }
    }

    /// A write has been asked for. Until it is answered, the entry may hold either value.
    pub fn writing(&mut self, node: NodeId, device: Device<'_>, address: Address) {
        let records = self.nodes.entry(node).or_default();
        let is_store = |write: &canopen_runtime::typed::Setting| write.address == address;
        records.writing = None;
        if address.index == STORE || device.info.store.writes.iter().any(is_store) {
            let changed = records
                .seen
                .iter()
                .filter(|&(&at, &value)| value != described(node, device, at));
            records.stored.extend(changed.map(|(at, _)| at.index));
            let identifiers = records.seen.iter().filter(|(at, _)| !lays_out_a_pdo(**at));
            records.stored_identifiers.extend(identifiers);
        } else if lays_out_a_pdo(address) {
            records.writing = Some((address, records.seen.insert(address, None)));
            self.reroute();
        }
    }

    /// The node has refused the write under way.
    pub fn refused(&mut self, node: NodeId) {
        let records = self.change(node);
        match records.writing.take() {
            Some((address, Some(before))) => records.seen.insert(address, before),
            Some((address, None)) => records.seen.remove(&address),
            None => None,
        };
    }

    /// A finished transfer has shown that `address` holds `data`.
    pub fn shown(
        &mut self,
        node: NodeId,
        device: Device<'_>,
        address: Address,
        data: &[u8],
        written: bool,
    ) {
        let value = match *data {
            _ if !is_followed(node, address) => return,
            [count, ..] if address.sub == 0 && lays_out_a_pdo(address) => count.into(),
            [a, b, c, d] => u32::from_le_bytes([a, b, c, d]),
            _ => return,
        };
        let records = self.change(node);
        match written {
            true => drop(records.seen.insert(address, Some(value))),
            false => records.read(node, device, address, value),
        }
    }

    pub fn read(&mut self, node: &Node, device: Device<'_>) -> Result<(), Error> {
        for address in identifier_entries(device) {
            match node.upload(address) {
                Ok(data) => self.shown(node.id(), device, address, &data, false),
                Err(Error::Sdo { .. }) => {}
                Err(error) => return Err(error),
            }
        }
        for pdo in pdos(described_indices(device)) {
            let (config, index) = match (node.pdo_config(pdo), pdo.communication_index()) {
                (Ok(config), Some(index)) => (config, index),
                // The node has no such PDO, or hides how it is set up.
                (Err(Error::PdoSetup { cause: Some(_), .. }), _) | (_, None) => continue,
                (Err(error), _) => return Err(error),
            };
            let records = self.change(node.id());
            let mut read = |index, sub, value| {
                records.read(node.id(), device, Address::new(index, sub), value)
            };
            read(index, 1, config.cob_id.to_raw());
            read(index + TO_MAPPING, 0, config.mapping().len() as u32);
            for (field, sub) in config.mapping().iter().zip(1..) {
                read(
                    index + TO_MAPPING,
                    sub,
                    device.info.pdo.encode_mapping(field.to_raw()),
                );
            }
        }
        Ok(())
    }

    /// The service that has the identifier `id`, if that is not a PDO.
    pub fn service(&mut self, devices: &Devices<'_>, id: CanId) -> Option<Route> {
        let nodes = &self.nodes;
        let moved = self.moved.get_or_insert_with(|| moved(nodes, devices));
        moved.route(id)
    }

    /// The PDO that is switched on with the identifier `id`.
    pub fn route(&mut self, devices: &Devices<'_>, id: CanId) -> Option<(NodeId, PdoId)> {
        let nodes = &self.nodes;
        self.routes
            .get_or_insert_with(|| routes(nodes, devices))
            .get(&id)
            .copied()
    }

    /// The fields of a PDO, if every one of them is known.
    pub fn layout(
        &self,
        node: NodeId,
        device: Device<'_>,
        pdo: PdoId,
    ) -> Option<(Vec<LayoutField>, MappingSource)> {
        let untouched = Records::default();
        let records = self.nodes.get(&node).unwrap_or(&untouched);
        let index = pdo.communication_index()? + TO_MAPPING;
        let value = |sub| records.value(node, device, Address::new(index, sub));
        // A higher count marks a multiplexed PDO.
        let count = value(0).filter(|count| (1..=64).contains(count))? as u8;
        let field = |raw| LayoutField::from_mapping(device.info.pdo.decode_mapping(raw));
        let fields = (1..=count).map(|sub| value(sub).map(field));
        let is_seen = |sub| records.seen.contains_key(&Address::new(index, sub));
        let source = match (0..=count).all(is_seen) {
            true => MappingSource::Node,
            false if records.planned.contains_key(&Address::new(index, 0)) => {
                MappingSource::Machine
            }
            false => MappingSource::Description,
        };
        Some((fields.collect::<Option<_>>()?, source))
    }

    /// A frame has shown that the description's mapping of `pdo` is not the node's.
    pub fn contradict(&mut self, node: NodeId, pdo: PdoId) {
        let index = pdo.communication_index().map(|index| index + TO_MAPPING);
        self.nodes
            .entry(node)
            .or_default()
            .contradicted
            .extend(index);
    }
}

fn moved(nodes: &BTreeMap<NodeId, Records>, devices: &Devices<'_>) -> Moved {
    let mut moved = Moved::default();
    // A description that stands for many nodes cannot give them all one identifier.
    for (node, device) in devices.described_alone() {
        let is_doubted = |address: &Address| {
            let records = nodes.get(&node);
            records.is_some_and(|records| {
                records.seen.contains_key(address) || records.contradicted.contains(&address.index)
            })
        };
        for address in identifier_entries(device).filter(|address| !is_doubted(address)) {
            let entry = device
                .description
                .and_then(|description| description.entry(address));
            let is_configured = entry.is_some_and(|entry| entry.configured.is_some());
            let planned = nodes.get(&node).and_then(|it| it.planned.get(&address));
            if let Some(raw) = planned.copied().or(described(node, device, address)) {
                moved.add(node, address, raw, is_configured || planned.is_some());
            }
        }
    }
    for (&node, records) in nodes {
        let stored = records.stored_identifiers.iter();
        let stored = stored.filter(|(address, _)| !records.seen.contains_key(address));
        for (&address, raw) in stored.chain(&records.seen) {
            raw.inspect(|&raw| moved.add(node, address, raw, true));
        }
    }
    moved
}

fn routes(
    nodes: &BTreeMap<NodeId, Records>,
    devices: &Devices<'_>,
) -> HashMap<CanId, (NodeId, PdoId)> {
    let untouched = Records::default();
    let mut claims = Vec::new();
    for node in NodeId::all() {
        let (records, device) = (nodes.get(&node).unwrap_or(&untouched), devices.of(node));
        for pdo in pdos(described_indices(device).chain(records.seen.keys().map(|at| at.index))) {
            let Some(address) = pdo
                .communication_index()
                .map(|index| Address::new(index, 1))
            else {
                continue;
            };
            let (is_seen, predefined) =
                (records.seen.contains_key(&address), pdo.predefined_id(node));
            let id = match records.value(node, device, address).map(CobId::from_raw) {
                Some(cob_id) => cob_id.is_enabled().then(|| cob_id.can_id()),
                None if is_seen || records.contradicted.contains(&address.index) => None,
                None => predefined,
            };
            // Of linked PDOs, the sender tells best what the data is, if anything is known of it.
            let is_sender =
                matches!(pdo, PdoId::Transmit(_)) && (is_seen || device.description.is_some());
            let is_set = is_seen || records.planned.contains_key(&address);
            let rank = (
                is_set && is_sender,
                is_set,
                device.description.is_some(),
                id == predefined,
                is_sender,
            );
            claims.extend(id.map(|id| (rank, id, (node, pdo))));
            // Files often give 0 or the base, and mean the predefined identifier.
            let meant = predefined.filter(|own| {
                let base = own.raw() - u32::from(node.get());
                !is_set && id.is_some_and(|id| id.raw() == 0 || id.raw() == base)
            });
            claims.extend(meant.map(|id| (rank, id, (node, pdo))));
        }
    }
    claims.sort_by_key(|&(rank, ..)| rank);
    let mut best = HashMap::new();
    for (rank, id, owner) in claims {
        // A description with fixed COB-IDs that stands for many nodes does not tell which sends.
        let is_tie = best.get(&id).is_some_and(|&(other, _)| other == rank) && !rank.1;
        best.insert(id, (rank, (!is_tie).then_some(owner)));
    }
    best.into_iter()
        .filter_map(|(id, (_, owner))| Some((id, owner?)))
        .collect()
}
