//! State that a machine's tasks and the program's handles share.

use crate::Instant;
use crate::engine::Topic;
use crate::host::{Host, wait};

/// One value of a shared slice, whose changes can be waited for.
///
/// The closures run under a lock. They must not use the network or another `Shared`.
pub(crate) struct Shared<T: 'static, H: Host> {
    host: H,
    cells: H::Cells<T>,
    place: usize,
    topic: Topic,
}

impl<T, H: Host> Shared<T, H> {
    /// The value at `place`, which `cells` has. `key` tells its waiters from those of others.
    pub(crate) fn new(host: H, cells: H::Cells<T>, place: usize, key: usize) -> Self {
        Self {
            host,
            cells,
            place,
            topic: Topic::Shared(key),
        }
    }

    pub(crate) fn host(&self) -> &H {
        &self.host
    }

    /// Looks at the value, or changes it without waking anyone.
    pub(crate) fn with<R>(&self, f: impl FnOnce(&mut T) -> R) -> R {
        H::visit(&self.cells, |cells| f(&mut cells[self.place]))
    }

    /// Changes the value, and wakes those who wait on it.
    pub(crate) fn change<R>(&self, f: impl FnOnce(&mut T) -> R) -> R {
        let result = self.with(f);
        self.host.with(|engine| engine.wake(self.topic));
        result
    }

    /// Tries `ready` now and after each change, until it gives a value or `deadline` has come.
    pub(crate) async fn until<R>(
        &self,
        deadline: Instant,
        mut ready: impl FnMut(&mut T) -> Option<R>,
    ) -> Option<R> {
        wait(&self.host, self.topic, deadline, |_| self.with(&mut ready)).await
    }
}

impl<T, H: Host> Clone for Shared<T, H> {
    fn clone(&self) -> Self {
        Self {
            host: self.host.clone(),
            cells: self.cells.clone(),
            place: self.place,
            topic: self.topic,
        }
    }
}
