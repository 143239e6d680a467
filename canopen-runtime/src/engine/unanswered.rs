//! The SDO requests whose replies may still come.
//!
//! A reply says nothing but its entry, so a late one would pass for the answer to the next request
//! for the same entry. A server answers in order, though: once it has answered some later request,
//! no older reply is left.

use crate::Address;

/// Every node has it and it never changes, so no reply about it is ever stale.
const DEVICE_TYPE: Address = Address::new(0x1000, 0);
/// Entries that are harmless to read. A refusal is as good an answer as a value.
const PROBES: [Address; 7] = [
    DEVICE_TYPE,
    Address::new(0x1001, 0),
    Address::new(0x1018, 0),
    Address::new(0x1018, 1),
    Address::new(0x1018, 2),
    Address::new(0x1018, 3),
    Address::new(0x1018, 4),
];
/// With this many entries open, a node must answer a probe before it is asked for another.
const MOST_OPEN: usize = 8;

#[derive(Default)]
pub(crate) struct Unanswered {
    entries: heapless::Vec<Open, { MOST_OPEN + PROBES.len() }>,
    requests: u64,
}

/// The open requests for one entry, and the numbers that none of them is below or above.
#[derive(Clone, Copy)]
struct Open {
    address: Address,
    count: u32,
    first: u64,
    last: u64,
}

impl Unanswered {
    fn find(&self, address: Address) -> Option<&Open> {
        self.entries.iter().find(|open| open.address == address)
    }

    pub(super) fn contains(&self, address: Address) -> bool {
        self.find(address).is_some()
    }

    pub(super) fn ask(&mut self, address: Address) {
        self.requests += 1;
        let number = self.requests;
        if let Some(open) = self.entries.iter_mut().find(|open| open.address == address) {
            (open.count, open.last) = (open.count.saturating_add(1), number);
            return;
        }
        // Only urgent writes, which cannot wait for a probe, can fill it.
        if self.entries.is_full() {
            self.entries.remove(0);
        }
        self.entries.extend([Open {
            address,
            count: 1,
            first: number,
            last: number,
        }]);
    }

    /// Notes a transfer that broke off under way. The server may abort each frame that it has yet
    /// to see, so there is no telling how many replies will come.
    pub(crate) fn break_off(&mut self, address: Address) {
        self.ask(address);
        for open in self
            .entries
            .iter_mut()
            .filter(|open| open.address == address)
        {
            open.count = u32::MAX;
        }
    }

    pub(super) fn answer(&mut self, address: Address) {
        let Some(&Open { first, .. }) = self.find(address) else {
            return;
        };
        self.entries.retain_mut(|open| {
            open.count -= u32::from(open.address == address);
            open.count > 0 && open.last >= first
        });
    }

    /// The entry to read first, if a late reply could be taken for the answer about `address`.
    pub(crate) fn probe_for(&self, address: Address) -> Option<Address> {
        let last = match self.find(address) {
            _ if address == DEVICE_TYPE => return None,
            Some(open) => open.last,
            None if self.entries.len() >= MOST_OPEN => 0,
            None => return None,
        };
        // An answer proves nothing if it may be to a request from before the last for `address`.
        let proves = |&probe: &Address| self.find(probe).is_none_or(|open| open.first > last);
        Some(PROBES.into_iter().find(proves).unwrap_or(DEVICE_TYPE))
    }
}
