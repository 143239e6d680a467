//! Non-volatile memory: storing parameters and restoring defaults, in the device's own way.

use std::ops::RangeInclusive;
use std::time::Duration;

use canopen_codegen::model::{Address, Communication, EntryFunction, EntryValue, Procedure, Role};
use canopen_runtime::{AbortCode, Instant};

use super::{Node, due, expired};
use crate::dictionary::{Values, decode};

/// How long a procedure takes to confirm itself, unless its timeout is shorter.
const FLASH_TIME: Duration = Duration::from_millis(20);

const EVERYTHING: RangeInclusive<u16> = 0..=0xFFFF;

#[derive(Default)]
pub(super) struct Storage {
    pub stored: Values,
    /// The latest writes to entries that procedures use, oldest first.
    steps: Vec<(Address, Vec<u8>)>,
    confirmation: Option<EntryValue>,
    done: Option<Instant>,
}

impl Storage {
    pub fn interrupt(&mut self) {
        self.steps.clear();
        self.done = None;
    }
}

#[derive(Clone, Copy)]
enum Job {
    Store,
    Restore,
    StoreOne(Address),
}

/// The entries for node id and bit rate, each with its own way of being stored.
fn addressing(
    communication: &Communication,
) -> impl Iterator<Item = (Address, Option<&Procedure>)> {
    let node_id = communication.node_id.iter();
    let bit_rate = communication.bit_rate.iter();
    let node_id = node_id.map(|change| (change.entry, change.store.as_ref()));
    node_id.chain(bit_rate.map(|change| (change.entry, change.store.as_ref())))
}

fn procedures(communication: &Communication) -> impl Iterator<Item = (Job, &Procedure)> {
    let store = communication.store.iter().map(|way| (Job::Store, way));
    let restore = communication.restore.iter().map(|way| (Job::Restore, way));
    let own = addressing(communication).filter_map(|(at, way)| Some((Job::StoreOne(at), way?)));
    store.chain(restore).chain(own)
}

impl Node {
    /// Does what this write completes. Tells whether it was a signature, which no entry keeps.
    pub(super) fn run_procedures(
        &mut self,
        address: Address,
        bytes: &[u8],
    ) -> Result<bool, AbortCode> {
        let description = self.dictionary.description.clone();
        let communication = &description.communication;
        let signature = matches!(address.index, 0x1010 | 0x1011);
        let mut ways = procedures(communication).flat_map(|(_, way)| &way.writes);
        let longest = procedures(communication).map(|(_, way)| way.writes.len());
        let step = ways.any(|write| write.address == address);
        let mut finished = false;
        if step {
            let steps = &mut self.storage.steps;
            steps.push((address, bytes.to_vec()));
            steps.drain(..steps.len().saturating_sub(longest.max().unwrap_or(0)));
            for (job, way) in procedures(communication) {
                if self.has_seen(way) {
                    self.perform(job, EVERYTHING);
                    self.await_confirmation(way, address);
                    finished = true;
                }
            }
        }
        if signature && !finished {
            let indices = match address.sub {
                0 | 1 => EVERYTHING,
                2 => 0x1000..=0x1FFF,
                3 => 0x6000..=0x9FFF,
                _ => 0x2000..=0x5FFF,
            };
            // Where the description states another way, the standard one does not work.
            let (job, expected, own) = match address.index {
                0x1010 => (Job::Store, b"save", &communication.store),
                _ => (Job::Restore, b"load", &communication.restore),
            };
            let shared =
                |way: &Procedure| way.writes.iter().any(|w| w.address.index == address.index);
            if bytes != expected || !own.as_ref().is_none_or(shared) {
                return Err(AbortCode::NOT_STORED);
            }
            if !step {
                self.perform(job, indices);
            }
        }
        Ok(signature)
    }

    fn encoded(&self, value: &EntryValue) -> Option<Vec<u8>> {
        let data_type = self.dictionary.entry(value.address)?.data_type;
        value.value.resolve(self.id()).encode(data_type)
    }

    fn has_seen(&self, procedure: &Procedure) -> bool {
        let writes = procedure.writes.iter();
        let writes = writes.map(|write| Some((write.address, self.encoded(write)?)));
        let writes: Option<Vec<_>> = writes.collect();
        writes.is_some_and(|writes| !writes.is_empty() && self.storage.steps.ends_with(&writes))
    }

    fn await_confirmation(&mut self, procedure: &Procedure, trigger: Address) {
        let Some(confirmation) = &procedure.confirm else {
            return;
        };
        if confirmation.address != trigger {
            let busy = confirmation.value.as_integer() == Some(0);
            self.dictionary
                .put_integer(confirmation.address, busy.into());
        }
        let timeout = procedure.timeout_ms.map(u64::from);
        let time = timeout.map_or(FLASH_TIME, |ms| {
            FLASH_TIME.min(Duration::from_millis(ms / 2))
        });
        self.storage.confirmation = Some(confirmation.clone());
        self.storage.done = Some(self.now + time);
    }

    pub(super) fn run_storage(&mut self) -> Instant {
        if expired(&mut self.storage.done, self.now)
            && let Some(confirmation) = self.storage.confirmation.take()
            && let Some(bytes) = self.encoded(&confirmation)
        {
            self.dictionary.put(confirmation.address, bytes);
        }
        due(self.storage.done)
    }

    pub(super) fn store_one(&mut self, address: Address) {
        self.perform(Job::StoreOne(address), EVERYTHING);
    }

    fn perform(&mut self, job: Job, indices: RangeInclusive<u16>) {
        let description = self.dictionary.description.clone();
        let communication = &description.communication;
        // Restoring leaves node id and bit rate alone, so the node stays within reach.
        let concerns = |address: &Address| {
            let mut special = addressing(communication).filter(|(entry, _)| entry == address);
            match job {
                Job::StoreOne(entry) => entry == *address,
                _ if !indices.contains(&address.index) => false,
                Job::Store => special.all(|(_, own_way)| own_way.is_none()),
                Job::Restore => special.next().is_none(),
            }
        };
        self.storage.stored.retain(|address, _| !concerns(address));
        if !matches!(job, Job::Restore) {
            let written = self.dictionary.written().iter();
            let kept = written.filter(|(at, bytes)| concerns(at) && self.is_kept(**at, bytes));
            let kept: Values = kept.map(|(at, bytes)| (*at, bytes.clone())).collect();
            self.storage.stored.extend(kept);
        }
    }

    fn is_kept(&self, address: Address, bytes: &[u8]) -> bool {
        let communication = &self.dictionary.description.communication;
        let Some(entry) = self.dictionary.entry(address) else {
            return false;
        };
        let mut steps =
            procedures(communication).flat_map(|(_, w)| w.writes.iter().chain(&w.confirm));
        // A COB-ID at its factory value is not kept, so that it follows a new node id.
        addressing(communication).any(|(special, _)| special == address)
            || !(matches!(entry.role, Some(Role::Command | Role::SetPoint))
                || self.dictionary.function_of(address) == Some(EntryFunction::Volatile)
                || steps.any(|step| step.address == address)
                || self.drives.iter().any(|drive| drive.is_set_point(address))
                || *self.dictionary.factory_bytes(entry) == *bytes)
    }

    pub(super) fn stored_integer(&self, address: Address) -> Option<i128> {
        let data_type = self.dictionary.entry(address)?.data_type;
        decode(self.storage.stored.get(&address)?, data_type)
    }

    /// Lets what LSS stores win over what was stored by SDO before.
    pub(super) fn forget_stored_addressing(&mut self, bit_rate_too: bool) {
        let communication = &self.dictionary.description.communication;
        if let Some(change) = &communication.node_id {
            self.storage.stored.remove(&change.entry);
        }
        if let Some(change) = communication.bit_rate.as_ref().filter(|_| bit_rate_too) {
            self.storage.stored.remove(&change.entry);
        }
    }
}
