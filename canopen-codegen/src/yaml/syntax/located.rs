//! Containers that remember where their content stands.
//!
//! The decoder records each fault as it happens, so these go on after one: a single run
//! reports all that is wrong with a file.

use std::{fmt, marker::PhantomData, ops::Deref};

use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use crate::yaml::problem::Span;

/// The name by which a type asks the decoder for a node's position and shape.
pub(super) const PLACED: &str = "$placed";

/// What kind of node comes next.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Shape(pub u32);

impl Shape {
    pub const PLAIN: Self = Self(0);
    pub const QUOTED: Self = Self(1);
    pub const LIST: Self = Self(2);
    pub const MAP: Self = Self(3);
}

/// A type that needs the position or shape of its node in order to read it.
pub(super) trait FromPlaced<'de>: Sized {
    fn read<A: SeqAccess<'de>>(span: Span, shape: Shape, node: A) -> Result<Self, A::Error>;
}

pub(super) fn placed<'de, T: FromPlaced<'de>, D: Deserializer<'de>>(
    from: D,
) -> Result<T, D::Error> {
    struct Facts<T>(PhantomData<T>);
    impl<'de, T: FromPlaced<'de>> Visitor<'de> for Facts<T> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a node with its position")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<T, A::Error> {
            let (file, line) = (next(&mut seq)?, next(&mut seq)?);
            let (start, end) = (next(&mut seq)?, next(&mut seq)?);
            let shape = Shape(next(&mut seq)?);
            T::read(
                Span {
                    file,
                    line,
                    start,
                    end,
                },
                shape,
                seq,
            )
        }
    }
    from.deserialize_tuple_struct(PLACED, 6, Facts(PhantomData))
}

pub(super) fn next<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(
    seq: &mut A,
) -> Result<T, A::Error> {
    seq.next_element()?
        .ok_or_else(|| Error::custom("a value is missing"))
}

/// A value and where it stands.
pub(crate) struct At<T> {
    pub value: T,
    pub span: Span,
}

impl<T> Deref for At<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<'de, T: Deserialize<'de>> FromPlaced<'de> for At<T> {
    fn read<A: SeqAccess<'de>>(span: Span, _: Shape, mut node: A) -> Result<Self, A::Error> {
        next(&mut node).map(|value| Self { value, span })
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for At<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        placed(from)
    }
}

/// The value of a key that may be left out.
pub(crate) struct Key<T>(Option<Box<At<T>>>);

impl<T> Key<T> {
    pub fn get(&self) -> Option<&At<T>> {
        self.0.as_deref()
    }

    pub fn value(&self) -> Option<&T> {
        self.get().map(|at| &at.value)
    }

    pub fn span(&self) -> Option<Span> {
        self.get().map(|at| at.span)
    }

    /// Puts the value, if there is one, into `target`.
    pub fn assign<U>(&self, target: &mut U, convert: impl FnOnce(&T) -> U) {
        if let Some(value) = self.value() {
            *target = convert(value);
        }
    }
}

impl<T> Key<List<T>> {
    pub fn items(&self) -> &[At<T>] {
        self.value().map_or(&[], |list| &list.0)
    }
}

impl<K, V> Key<Map<K, V>> {
    pub fn pairs(&self) -> &[(At<K>, V)] {
        self.value().map_or(&[], |map| &map.0)
    }
}

impl<T> Default for Key<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Key<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Ok(Self(At::deserialize(from).ok().map(Box::new)))
    }
}

/// A list.
pub(crate) struct List<T>(pub Vec<At<T>>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let items = Vec::<Key<T>>::deserialize(from)?;
        Ok(Self(
            items
                .into_iter()
                .filter_map(|item| item.0.map(|at| *at))
                .collect(),
        ))
    }
}

/// A map, in the order of the file.
pub(crate) struct Map<K, V>(pub Vec<(At<K>, V)>);

impl<'de, K: Deserialize<'de>, V: Deserialize<'de>> Deserialize<'de> for Map<K, V> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct InOrder<K, V>(PhantomData<(K, V)>);
        impl<'de, K: Deserialize<'de>, V: Deserialize<'de>> Visitor<'de> for InOrder<K, V> {
            type Value = Map<K, V>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("keys and values")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                let mut pairs = Vec::new();
                while let Some((key, value)) = map.next_entry::<Key<K>, Key<V>>()? {
                    pairs.extend(key.0.zip(value.0).map(|(key, value)| (*key, value.value)));
                }
                Ok(Map(pairs))
            }
        }
        from.deserialize_map(InOrder(PhantomData))
    }
}

/// Something written as a single value, or in full as a list or map.
pub(crate) enum Form<S, L> {
    Short(S),
    Long(L),
}

impl<'de, S: Deserialize<'de>, L: Deserialize<'de>> FromPlaced<'de> for Form<S, L> {
    fn read<A: SeqAccess<'de>>(_: Span, shape: Shape, mut node: A) -> Result<Self, A::Error> {
        match shape {
            Shape::LIST | Shape::MAP => next(&mut node).map(Self::Long),
            _ => next(&mut node).map(Self::Short),
        }
    }
}

impl<'de, S: Deserialize<'de>, L: Deserialize<'de>> Deserialize<'de> for Form<S, L> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        placed(from)
    }
}

impl<S, L> Form<S, L> {
    pub fn short(&self) -> Option<&S> {
        match self {
            Self::Short(short) => Some(short),
            Self::Long(_) => None,
        }
    }
}

/// A list, or its only item without the brackets.
#[cfg(feature = "machine")]
pub(crate) struct OneOrMore<T>(pub Vec<At<T>>);

#[cfg(feature = "machine")]
impl<'de, T: Deserialize<'de>> FromPlaced<'de> for OneOrMore<T> {
    fn read<A: SeqAccess<'de>>(span: Span, shape: Shape, mut node: A) -> Result<Self, A::Error> {
        match shape {
            Shape::LIST => next(&mut node).map(|List(items)| Self(items)),
            _ => next(&mut node).map(|value| Self(vec![At { value, span }])),
        }
    }
}

#[cfg(feature = "machine")]
impl<'de, T: Deserialize<'de>> Deserialize<'de> for OneOrMore<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        placed(from)
    }
}
