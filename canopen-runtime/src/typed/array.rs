//! The elements of an array object, chosen at run time.

use core::iter::Copied;
use core::{fmt, slice};

use super::{Entry, NoPdo, Value};

/// The elements of an array object of device `D`, without the count at sub-index 0.
///
/// ```
/// use canopen_runtime::typed::{Array, Entry, ReadOnly};
///
/// enum Module {}
///
/// const INPUTS: Array<Module, u8, ReadOnly> =
///     Array::new(&[Entry::new(0x6000, 1, "Inputs 1"), Entry::new(0x6000, 2, "Inputs 2")]);
///
/// assert_eq!(INPUTS.get(2).map(|entry| entry.name()), Some("Inputs 2"));
/// assert!(INPUTS.get(3).is_none());
/// ```
pub struct Array<D: 'static, T: Value, A: 'static, P: 'static = NoPdo> {
    elements: &'static [Entry<D, T, A, P>],
}

impl<D, T: Value, A, P> Array<D, T, A, P> {
    /// An array of these elements.
    pub const fn new(elements: &'static [Entry<D, T, A, P>]) -> Self {
        Self { elements }
    }

    /// The element at sub-index `sub`, if there is one. The first element is usually at 1.
    pub const fn get(self, sub: u8) -> Option<Entry<D, T, A, P>> {
        let mut elements = self.elements;
        while let [first, rest @ ..] = elements {
            if first.address().sub == sub {
                return Some(*first);
            }
            elements = rest;
        }
        None
    }

    /// How many elements the description has. A node may use fewer: it says so at sub-index 0.
    pub const fn len(self) -> usize {
        self.elements.len()
    }

    /// Whether there are no elements.
    pub const fn is_empty(self) -> bool {
        self.elements.is_empty()
    }

    /// The elements in the order of their sub-indices.
    pub fn iter(self) -> <Self as IntoIterator>::IntoIter {
        self.into_iter()
    }
}

impl<D, T: Value, A, P> IntoIterator for Array<D, T, A, P> {
    type Item = Entry<D, T, A, P>;
    type IntoIter = Copied<slice::Iter<'static, Self::Item>>;

    fn into_iter(self) -> Self::IntoIter {
        self.elements.iter().copied()
    }
}

impl<D, T: Value, A, P> Clone for Array<D, T, A, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D, T: Value, A, P> Copy for Array<D, T, A, P> {}

impl<D, T: Value, A, P> fmt::Debug for Array<D, T, A, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.elements.fmt(f)
    }
}
