//! One variable of a device's object dictionary.

use core::fmt;
use core::marker::PhantomData;

use super::{Encoded, NoPdo, Number, Scalar, Unit, Value, ValueError, ValueFor};
use crate::{Address, NodeId};

/// An entry of device `D` that holds a `T`, with access `A` and PDO direction `P`.
///
/// Generated code has one constant of this type for each entry. One can also be declared by hand:
///
/// ```
/// use canopen_runtime::typed::{Entry, ReadWrite};
/// use canopen_runtime::NodeId;
///
/// enum Drive {}
///
/// const CURRENT_LIMIT: Entry<Drive, u16, ReadWrite> = Entry::new(0x2010, 0, "Current limit")
///     .with_default(25)
///     .with_max(80)
///     .enforcing_max()
///     .with_unit("A", 0.1);
///
/// let node = NodeId::new(1)?;
/// assert_eq!(CURRENT_LIMIT.to_raw(2.5)?, 25);
/// assert_eq!(*CURRENT_LIMIT.encode(node, &25)?, [25, 0]);
/// assert!(CURRENT_LIMIT.encode(node, &81).is_err());
/// assert!(CURRENT_LIMIT.ignoring_limits().encode(node, &81).is_ok());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Entry<D, T: Value, A, P = NoPdo> {
    address: Address,
    name: &'static str,
    default: Constant<T::Literal>,
    min: Constant<T::Literal>,
    max: Constant<T::Literal>,
    min_enforced: bool,
    max_enforced: bool,
    allowed: &'static [(i64, i64)],
    unit: Option<Unit>,
    marker: Marker<(D, A, P)>,
}

/// Keeps an entry `Send` and `Sync` whatever its parameters are.
type Marker<T> = PhantomData<fn() -> T>;

/// A default or limit as the description states it.
#[derive(Clone, Copy)]
enum Constant<L> {
    Absent,
    Fixed(L),
    PlusNodeId(L),
}

impl<L: Copy> Constant<L> {
    const fn fixed(self) -> Option<L> {
        match self {
            Self::Fixed(literal) => Some(literal),
            Self::Absent | Self::PlusNodeId(_) => None,
        }
    }

    #[inline]
    fn on<T: Value<Literal = L>>(self, node: NodeId) -> Option<L> {
        match self {
            Self::PlusNodeId(base) => T::plus_node_id(base, node.get()),
            Self::Absent | Self::Fixed(_) => self.fixed(),
        }
    }
}

impl<D, T: Value, A, P> Entry<D, T, A, P> {
    /// The entry's index and sub-index.
    pub const fn address(self) -> Address {
        self.address
    }

    /// The entry's name in the description.
    pub const fn name(self) -> &'static str {
        self.name
    }

    /// The default, unless there is none or it depends on the node id.
    pub const fn default(self) -> Option<T::Literal> {
        self.default.fixed()
    }

    /// The lowest value, unless there is none or it depends on the node id.
    pub const fn min(self) -> Option<T::Literal> {
        self.min.fixed()
    }

    /// The highest value, unless there is none or it depends on the node id.
    pub const fn max(self) -> Option<T::Literal> {
        self.max.fixed()
    }

    /// The default on `node`, with `$NODEID` resolved.
    pub fn default_for(self, node: NodeId) -> Option<T::Literal> {
        self.default.on::<T>(node)
    }

    /// The lowest value on `node`, with `$NODEID` resolved.
    pub fn min_for(self, node: NodeId) -> Option<T::Literal> {
        self.min.on::<T>(node)
    }

    /// The highest value on `node`, with `$NODEID` resolved.
    pub fn max_for(self, node: NodeId) -> Option<T::Literal> {
        self.max.on::<T>(node)
    }

    /// Whether a write below the lowest value is refused. Limits from YAML are enforced; those
    /// from a vendor's file are often wrong, and only advice.
    pub const fn enforces_min(self) -> bool {
        self.min_enforced
    }

    /// Whether a write above the highest value is refused.
    pub const fn enforces_max(self) -> bool {
        self.max_enforced
    }

    /// The runs of values that a write may have, each as its first and last; empty for any.
    pub const fn allowed(self) -> &'static [(i64, i64)] {
        self.allowed
    }

    /// The same entry with its limits as advice and every value allowed, to write a value that
    /// the description forbids on purpose.
    #[must_use]
    pub const fn ignoring_limits(mut self) -> Self {
        self.min_enforced = false;
        self.max_enforced = false;
        self.allowed = &[];
        self
    }

    /// The unit and scale, if the description gives them.
    pub const fn unit(self) -> Option<Unit> {
        self.unit
    }

    /// The bytes that write `value` to this entry on `node`, once it has passed enforced limits.
    pub fn encode<V: ValueFor<T>>(
        self,
        node: NodeId,
        value: &V,
    ) -> Result<Encoded<'_>, ValueError> {
        if let Some(number) = value.as_number() {
            self.check(node, number)?;
        }
        value.encode()
    }

    #[inline]
    pub(crate) fn check(self, node: NodeId, value: Number) -> Result<(), ValueError> {
        let min = self.min_for(node).filter(|_| self.min_enforced);
        let max = self.max_for(node).filter(|_| self.max_enforced);
        let (min, max) = (min.and_then(T::number), max.and_then(T::number));
        // Written so that NaN fails.
        if !(min.is_none_or(|min| value >= min) && max.is_none_or(|max| value <= max)) {
            return Err(ValueError::OutOfRange { value, min, max });
        }
        let allowed = self.allowed;
        let within =
            |&(first, last)| Number::Signed(first) <= value && value <= Number::Signed(last);
        match allowed.is_empty() || allowed.iter().any(within) {
            true => Ok(()),
            false => Err(ValueError::NotAllowed { value, allowed }),
        }
    }
}

impl<D, T: Scalar, A, P> Entry<D, T, A, P> {
    /// What `raw` is in the entry's [unit](Self::unit).
    pub fn to_physical(self, raw: T) -> Result<f64, ValueError> {
        Ok(self.unit.ok_or(ValueError::NoUnit)?.to_physical(raw))
    }

    /// The raw value nearest to `physical`, which is in the entry's [unit](Self::unit). A value
    /// that is not finite or does not fit is an error; limits are checked when it is written.
    pub fn to_raw(self, physical: f64) -> Result<T, ValueError> {
        self.unit.ok_or(ValueError::NoUnit)?.to_raw(physical)
    }
}

/// Declaring an entry.
impl<D, T: Value, A, P> Entry<D, T, A, P> {
    /// The entry at `index:sub`, with no default, limits or unit.
    pub const fn new(index: u16, sub: u8, name: &'static str) -> Self {
        Self {
            address: Address::new(index, sub),
            name,
            default: Constant::Absent,
            min: Constant::Absent,
            max: Constant::Absent,
            min_enforced: false,
            max_enforced: false,
            allowed: &[],
            unit: None,
            marker: PhantomData,
        }
    }

    /// Sets the default.
    #[must_use]
    pub const fn with_default(mut self, default: T::Literal) -> Self {
        self.default = Constant::Fixed(default);
        self
    }

    /// Sets the default to `$NODEID + base`.
    #[must_use]
    pub const fn with_default_plus_node_id(mut self, base: T::Literal) -> Self {
        self.default = Constant::PlusNodeId(base);
        self
    }

    /// Sets the lowest value.
    #[must_use]
    pub const fn with_min(mut self, min: T::Literal) -> Self {
        self.min = Constant::Fixed(min);
        self
    }

    /// Sets the lowest value to `$NODEID + base`.
    #[must_use]
    pub const fn with_min_plus_node_id(mut self, base: T::Literal) -> Self {
        self.min = Constant::PlusNodeId(base);
        self
    }

    /// Sets the highest value.
    #[must_use]
    pub const fn with_max(mut self, max: T::Literal) -> Self {
        self.max = Constant::Fixed(max);
        self
    }

    /// Sets the highest value to `$NODEID + base`.
    #[must_use]
    pub const fn with_max_plus_node_id(mut self, base: T::Literal) -> Self {
        self.max = Constant::PlusNodeId(base);
        self
    }

    /// Makes a write below the lowest value an error.
    #[must_use]
    pub const fn enforcing_min(mut self) -> Self {
        self.min_enforced = true;
        self
    }

    /// Makes a write above the highest value an error.
    #[must_use]
    pub const fn enforcing_max(mut self) -> Self {
        self.max_enforced = true;
        self
    }

    /// Makes a write an error unless its value is in one of these runs, each its first and last.
    #[must_use]
    pub const fn with_allowed(mut self, allowed: &'static [(i64, i64)]) -> Self {
        self.allowed = allowed;
        self
    }

    /// Sets the unit: a raw 1 is `scale` of `symbol`.
    #[must_use]
    pub const fn with_unit(mut self, symbol: &'static str, scale: f64) -> Self {
        self.unit = Some(Unit::new(symbol, scale));
        self
    }

    /// The same entry with another access and direction, for an array whose elements differ in them.
    #[doc(hidden)]
    pub const fn as_element<B, Q>(self) -> Entry<D, T, B, Q> {
        Entry {
            address: self.address,
            name: self.name,
            default: self.default,
            min: self.min,
            max: self.max,
            min_enforced: self.min_enforced,
            max_enforced: self.max_enforced,
            allowed: self.allowed,
            unit: self.unit,
            marker: PhantomData,
        }
    }
}

impl<D, T: Value, A, P> Clone for Entry<D, T, A, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D, T: Value, A, P> Copy for Entry<D, T, A, P> {}

impl<D, T: Value, A, P> From<Entry<D, T, A, P>> for Address {
    fn from(entry: Entry<D, T, A, P>) -> Self {
        entry.address
    }
}

impl<D, T: Value, A, P> fmt::Display for Entry<D, T, A, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.name, self.address)
    }
}

impl<D, T: Value, A, P> fmt::Debug for Entry<D, T, A, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
