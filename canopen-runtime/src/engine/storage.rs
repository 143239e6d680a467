//! Where the engine keeps its tables and queues: on the heap, or in arrays of a fixed size.

use core::ops::DerefMut;

use super::pacer::Pace;

/// The collections of one kind of host.
pub trait Storage: 'static {
    /// Whether there is room to follow every node that is heard, not only those in use.
    const ROOM_FOR_ALL_NODES: bool;
    /// Whether there is room for any inbox. Without, the code that fills them is not linked.
    const HAS_INBOXES: bool;

    type Nodes<T>: Table<T>;
    type Inboxes<T>: Table<T>;
    type Waiters<T>: Table<T>;
    type Incoming<T>: Queue<T>;
    type Outgoing<T>: Queue<T>;
    type Pacer: Pace;
}

pub trait Table<T>: Default + DerefMut<Target = [T]> {
    fn add(&mut self, item: T) -> Result<(), T>;
    fn take_last(&mut self) -> Option<T>;
}

pub trait Queue<T> {
    /// A queue for at most `limit` items, or fewer if its size is fixed.
    fn bounded(limit: usize) -> Self;
    fn limit(&self) -> usize;
    fn len(&self) -> usize;
    fn at(&self, index: usize) -> Option<&T>;
    fn push(&mut self, item: T) -> Result<(), T>;
    fn pop(&mut self) -> Option<T>;

    /// Takes the memory for all the items that it may hold.
    fn reserve(&mut self) {}

    /// Adds `item`, if need be in place of the oldest. Returns whether one was dropped.
    fn push_over(&mut self, item: T) -> bool {
        let dropped = self.len() >= self.limit() && self.pop().is_some();
        self.push(item).is_err() || dropped
    }

    fn retain(&mut self, keep: &mut dyn FnMut(&T) -> bool) {
        for _ in 0..self.len() {
            if let Some(item) = self.pop().filter(&mut *keep) {
                self.push_over(item);
            }
        }
    }

    fn remove(&mut self, index: usize) {
        let mut places = 0..;
        match index {
            0 => drop(self.pop()),
            _ => self.retain(&mut |_| places.next() != Some(index)),
        }
    }

    fn clear(&mut self) {
        while self.pop().is_some() {}
    }
}

#[cfg(any(feature = "embedded-can", not(feature = "std")))]
pub use fixed::Fixed;
#[cfg(feature = "std")]
pub use heap::Heap;

#[cfg(any(feature = "embedded-can", not(feature = "std")))]
mod fixed {
    use heapless::{Deque, Vec};

    use super::{Queue, Storage, Table};

    pub struct Fixed<const NODES: usize, const PDOS: usize>;

    impl<const NODES: usize, const PDOS: usize> Storage for Fixed<NODES, PDOS> {
        const ROOM_FOR_ALL_NODES: bool = false;
        const HAS_INBOXES: bool = PDOS > 0;

        type Nodes<T> = Vec<T, NODES>;
        type Inboxes<T> = Vec<T, PDOS>;
        type Waiters<T> = Vec<T, 16>;
        type Incoming<T> = Deque<T, 8>;
        type Outgoing<T> = Deque<T, 32>;
        type Pacer = ();
    }

    impl<T, const N: usize> Table<T> for Vec<T, N> {
        fn add(&mut self, item: T) -> Result<(), T> {
            self.push(item)
        }

        fn take_last(&mut self) -> Option<T> {
            self.pop()
        }
    }

    impl<T, const N: usize> Queue<T> for Deque<T, N> {
        fn bounded(_: usize) -> Self {
            Self::new()
        }

        fn limit(&self) -> usize {
            N
        }

        fn len(&self) -> usize {
            Self::len(self)
        }

        fn at(&self, index: usize) -> Option<&T> {
            self.get(index)
        }

        fn push(&mut self, item: T) -> Result<(), T> {
            self.push_back(item)
        }

        fn pop(&mut self) -> Option<T> {
            self.pop_front()
        }
    }
}

#[cfg(feature = "std")]
mod heap {
    use std::collections::VecDeque;
    use std::vec::Vec;

    use super::{Queue, Storage, Table};

    pub struct Heap;

    impl Storage for Heap {
        const ROOM_FOR_ALL_NODES: bool = true;
        const HAS_INBOXES: bool = true;

        type Nodes<T> = Vec<T>;
        type Inboxes<T> = Vec<T>;
        type Waiters<T> = Vec<T>;
        type Incoming<T> = Bounded<T>;
        type Outgoing<T> = Bounded<T>;
        type Pacer = crate::engine::pacer::Pacer;
    }

    impl<T> Table<T> for Vec<T> {
        fn add(&mut self, item: T) -> Result<(), T> {
            self.push(item);
            Ok(())
        }

        fn take_last(&mut self) -> Option<T> {
            self.pop()
        }
    }

    pub struct Bounded<T> {
        items: VecDeque<T>,
        limit: usize,
    }

    impl<T> Queue<T> for Bounded<T> {
        fn bounded(limit: usize) -> Self {
            Self {
                items: VecDeque::new(),
                limit,
            }
        }

        fn limit(&self) -> usize {
            self.limit
        }

        fn reserve(&mut self) {
            self.items.reserve_exact(self.limit);
        }

        fn len(&self) -> usize {
            self.items.len()
        }

        fn at(&self, index: usize) -> Option<&T> {
            self.items.get(index)
        }

        fn push(&mut self, item: T) -> Result<(), T> {
            if self.items.len() >= self.limit {
                return Err(item);
            }
            self.items.push_back(item);
            Ok(())
        }

        fn pop(&mut self) -> Option<T> {
            self.items.pop_front()
        }
    }
}
