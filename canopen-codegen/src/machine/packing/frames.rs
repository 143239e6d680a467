//! The free PDOs of one node in one direction, and what has been put into them so far.

use std::cmp::Reverse;
use std::time::Duration;

use super::axis::{self, Axis};
use super::held::description;
use super::pdo::{Origin, Pdo, Timing, covers};
use super::search::{self, Bin, Item};
use crate::model::{LayoutField, PdoDirection};

/// The group of all that may share a frame with a signal.
pub const SHARED: usize = usize::MAX;

pub struct Frames {
    direction: PdoDirection,
    cycle: Duration,
    /// For each bin, its place among the node's PDOs and its best timing.
    free: Vec<(usize, Timing)>,
    bins: Vec<Bin>,
    items: Vec<Item>,
    /// The bin of each item.
    places: Vec<usize>,
    count: usize,
}

impl Frames {
    pub fn new(pdos: &[Pdo], direction: PdoDirection, cycle: Duration) -> Self {
        let mut frames = Self {
            direction,
            cycle,
            free: Vec::new(),
            bins: Vec::new(),
            items: Vec::new(),
            places: Vec::new(),
            count: 0,
        };
        for (at, pdo) in pdos.iter().enumerate() {
            if pdo.direction == direction
                && pdo.origin == Origin::Unused
                && pdo.can_be_enabled()
                && let Some(timing) = pdo.timing(cycle, false)
            {
                frames.free.push((at, timing));
                frames.bins.push(Bin {
                    capacity: pdo.capacity,
                    is_loose: timing.transmission > 1,
                    class: axis::class(pdo.number),
                });
            }
        }
        frames
    }

    /// How many PDOs there are to fill.
    pub fn free(&self) -> usize {
        self.bins.len()
    }

    /// `fields` as an item for those PDOs that `is_fit` accepts, which is also given the mapping
    /// of one that is fixed.
    pub fn item(
        &self,
        pdos: &[Pdo],
        fields: Vec<LayoutField>,
        group: usize,
        is_fit: impl Fn(&Pdo, Option<&[LayoutField]>) -> bool,
    ) -> Item {
        let takes = |&bin: &usize| {
            let pdo = &pdos[self.free[bin].0];
            if self.bins[bin].capacity > 0 {
                let is_mappable = |&it| {
                    description(pdo.node)
                        .check_field(it, self.direction)
                        .is_ok()
                };
                return fields.iter().all(is_mappable) && is_fit(pdo, None);
            }
            let fixed = pdo.default_fields.as_deref().unwrap_or_default();
            let has = |&wanted| fixed.iter().any(|&field| covers(field, wanted));
            fields.iter().all(has) && is_fit(pdo, Some(fixed))
        };
        let bins = (0..self.bins.len()).filter(takes).collect();
        Item {
            fields,
            group,
            bins,
        }
    }

    /// An axis leaves the first PDOs, which have identifiers, to the others if it has its own.
    pub fn prefer_own(&self, item: &mut Item, axis: &Axis) {
        item.bins
            .sort_by_key(|&bin| self.bins[bin].class != axis.own_class());
    }

    /// Adds all of `new` or nothing, and tells which.
    pub fn add(&mut self, new: &[Item]) -> bool {
        self.add_within(new, usize::MAX)
    }

    /// As [`add`](Self::add), but only where that takes no further frame.
    pub fn add_to_spare_room(&mut self, new: &[Item]) -> bool {
        self.add_within(new, self.count)
    }

    fn add_within(&mut self, new: &[Item], most: usize) -> bool {
        let items = self.with(new);
        match search::pack(&self.bins, &items) {
            Some((places, count)) if count <= most => {
                (self.items, self.places, self.count) = (items, places, count);
                true
            }
            _ => false,
        }
    }

    /// Adds as many of `new` as fit, from the first, and gives their number.
    pub fn add_first(&mut self, new: &[Item]) -> usize {
        if self.add(new) {
            return new.len();
        }
        let counts: Vec<_> = (1..new.len()).collect();
        let fits = |&count: &usize| search::pack(&self.bins, &self.with(&new[..count])).is_some();
        let count = counts.partition_point(fits);
        self.add(&new[..count]);
        count
    }

    /// An entry is mapped once, in the item that asked for it last.
    fn with(&self, new: &[Item]) -> Vec<Item> {
        let mut items = self.items.clone();
        let is_asked = |old: &LayoutField| {
            (new.iter().flat_map(|item| &item.fields)).any(|it| it.address == old.address)
        };
        items.retain_mut(|item| {
            item.fields.retain(|field| !is_asked(field));
            !item.fields.is_empty()
        });
        items.extend_from_slice(new);
        items
    }

    /// Sets up the PDOs that have something in them. `on_event` tells the groups whose RPDOs
    /// must act at once.
    pub fn install(self, pdos: &mut [Pdo], on_event: impl Fn(usize) -> bool) {
        for (item, &bin) in self.items.iter().zip(&self.places) {
            let (at, best) = self.free[bin];
            let pdo = &mut pdos[at];
            let at_once = on_event(item.group).then(|| pdo.timing(self.cycle, true));
            let timing = at_once.flatten().unwrap_or(best);
            pdo.origin = Origin::Packed;
            pdo.enabled = true;
            pdo.transmission = Some(timing.transmission);
            (pdo.inhibit_time, pdo.event_timer) = (timing.inhibit_time, timing.event_timer);
            if self.bins[bin].capacity == 0 {
                pdo.fields = pdo.default_fields.clone();
                continue;
            }
            let fields = pdo.fields.get_or_insert_default();
            fields.extend(&item.fields);
            // Single bits go last, so that all else starts at a byte.
            fields.sort_by_key(|field| (Reverse(field.bits >= 8), field.address));
        }
    }
}
