//! Bin packing: puts items into as few frames as a bounded search finds.

use super::pdo::bits;
use crate::model::LayoutField;

/// More items than a search takes on, which bounds its depth.
const MOST_ITEMS: usize = 1024;
/// After this many steps the best packing so far stands. The first is first-fit decreasing.
const STEPS: usize = 5000;

/// A PDO that is free.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Bin {
    /// The most entries; 0 if its mapping is fixed, so that what it has takes no room.
    pub capacity: usize,
    /// Whether it is not tied to each SYNC.
    pub is_loose: bool,
    /// Bins that agree in this and all the above serve the same items.
    pub class: u16,
}

/// Entries that go into one frame.
#[derive(Clone)]
pub struct Item {
    pub fields: Vec<LayoutField>,
    /// Only items of one group share a new mapping.
    pub group: usize,
    /// The bins that may take it, the best first.
    pub bins: Vec<usize>,
}

#[derive(Clone, Copy, Default)]
struct Filling {
    items: usize,
    entries: usize,
    bits: u32,
    group: usize,
}

/// The loose frames, and all the frames.
type Cost = (usize, usize);

/// The bin of each item, and the number of frames.
pub fn pack(bins: &[Bin], items: &[Item]) -> Option<(Vec<usize>, usize)> {
    if items.len() > MOST_ITEMS {
        return None;
    }
    let mut order: Vec<_> = (0..items.len()).collect();
    // Whatever has the fewest places to go chooses first.
    order.sort_by_key(|&at| {
        let Item {
            fields,
            group,
            bins,
        } = &items[at];
        (bins.len(), *group, std::cmp::Reverse(bits(fields)))
    });
    let all_bits: u32 = items.iter().map(|item| bits(&item.fields)).sum();
    let mut search = Search {
        bins,
        items,
        fillings: vec![Filling::default(); bins.len()],
        places: vec![0; items.len()],
        best: None,
        least: (0, all_bits.div_ceil(64) as usize),
        steps: STEPS,
    };
    search.place(&order, (0, 0));
    search.best.map(|((_, frames), places)| (places, frames))
}

struct Search<'a> {
    bins: &'a [Bin],
    items: &'a [Item],
    fillings: Vec<Filling>,
    places: Vec<usize>,
    best: Option<(Cost, Vec<usize>)>,
    /// No packing costs less.
    least: Cost,
    steps: usize,
}

impl Search<'_> {
    fn place(&mut self, left: &[usize], cost: Cost) {
        let is_beaten = |(best, _): &(Cost, _)| *best <= cost.max(self.least);
        if self.steps == 0 || self.best.as_ref().is_some_and(is_beaten) {
            return;
        }
        self.steps -= 1;
        let Some((&next, left)) = left.split_first() else {
            self.best = Some((cost, self.places.clone()));
            return;
        };
        let item = &self.items[next];
        for at in self.choices(item) {
            let before = self.fillings[at];
            let opens = usize::from(before.items == 0);
            self.fillings[at] = Filling {
                items: before.items + 1,
                entries: before.entries + item.fields.len(),
                bits: before.bits + bits(&item.fields),
                group: item.group,
            };
            self.places[next] = at;
            let loose = opens * usize::from(self.bins[at].is_loose);
            self.place(left, (cost.0 + loose, cost.1 + opens));
            self.fillings[at] = before;
        }
    }

    /// The bins with room for `item`, those in use first, and one of any that are alike.
    fn choices(&self, item: &Item) -> Vec<usize> {
        let mut seen = Vec::new();
        let mut choices = item.bins.clone();
        choices.retain(|&at| {
            let (bin, filling) = (self.bins[at], self.fillings[at]);
            let state = (bin, filling.entries, filling.bits);
            let is_new_choice = (filling.items == 0 || filling.group == item.group)
                && filling.entries + item.fields.len() <= bin.capacity
                && filling.bits + bits(&item.fields) <= 64
                && !seen.contains(&state);
            seen.extend(is_new_choice.then_some(state));
            bin.capacity == 0 || is_new_choice
        });
        choices.sort_by_key(|&at| (self.bins[at].is_loose, self.fillings[at].items == 0));
        choices
    }
}
