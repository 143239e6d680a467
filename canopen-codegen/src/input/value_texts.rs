//! An entry's default, limits and configured value, from a vendor's text.

use std::{cmp::Ordering, ops::Range};

use canopen_core::parse::Dialect;

use super::{
    Reading, Source,
    literal::{self, Unreadable},
};
use crate::model::{Entry, Value};

/// A text and its place in the file.
pub(crate) type Placed<'a> = Option<(&'a str, Range<usize>)>;

/// The values of one entry as the file spells them.
#[derive(Default)]
pub(crate) struct ValueTexts<'a> {
    pub default: Placed<'a>,
    pub configured: Placed<'a>,
    pub low: Placed<'a>,
    pub high: Placed<'a>,
}

impl ValueTexts<'_> {
    /// Gives `entry` each value that can be read as its type, and warns of the others.
    pub fn apply(
        mut self,
        entry: &mut Entry,
        dialect: Dialect,
        source: &Source,
        reading: &mut Reading,
    ) {
        let (address, data_type) = (entry.address, entry.data_type);
        if data_type.bits().is_none() {
            // Text and bytes have no order to be limited in.
            (self.low, self.high) = (None, None);
        }
        for (what, placed, field) in [
            ("default", &self.default, &mut entry.default),
            ("configured value", &self.configured, &mut entry.configured),
            ("low limit", &self.low, &mut entry.low),
            ("high limit", &self.high, &mut entry.high),
        ] {
            let Some((text, span)) = placed else { continue };
            let (code, fault) = match literal::value(text, data_type, dialect) {
                Ok(literal) => {
                    *field = Some(literal.value);
                    let Some(assumed) = literal.assumed else {
                        continue;
                    };
                    ("odd-number", assumed.to_owned())
                }
                Err(Unreadable::Empty) => continue,
                Err(Unreadable::Junk) => (
                    "bad-value",
                    format!("is no value of type {data_type}; it is left out"),
                ),
                Err(Unreadable::OutOfRange) => (
                    "value-out-of-type",
                    format!("does not fit {data_type}; it is left out"),
                ),
            };
            let message = format_args!("the {what} `{text}` {fault}");
            reading.warn_about(address, code, (source, span), message);
        }
        if let Some((_, span)) = self.configured.as_ref().or(self.default.as_ref()) {
            reading.locate(address, source, span.clone());
        }
        if let (Some((code, message)), Some((_, span))) =
            (doubt_limits(entry), self.low.or(self.high))
        {
            reading.warn_about(address, code, (source, &span), message);
        }
    }
}

fn doubt_limits(entry: &Entry) -> Option<(&'static str, String)> {
    let Entry {
        low, high, default, ..
    } = entry;
    let zero = Some(Value::Integer(0));
    if *low == zero && *high == zero {
        // What editors write for "no limits".
        return None;
    }
    let exceeds = |a: &Option<Value>, b: &Option<Value>| {
        let order = match (a.as_ref()?, b.as_ref()?) {
            (Value::Integer(a), Value::Integer(b)) => a.cmp(b),
            (Value::NodeRelative(a), Value::NodeRelative(b)) => a.cmp(b),
            (Value::Real(a), Value::Real(b)) => a.partial_cmp(b)?,
            _ => return None,
        };
        (order == Ordering::Greater).then_some((a.clone()?, b.clone()?))
    };
    if let Some((low, high)) = exceeds(low, high) {
        let message = format!("the low limit {low} is above the high limit {high}");
        return Some(("inverted-limits", message));
    }
    let message = match (exceeds(low, default), exceeds(default, high)) {
        (Some((low, default)), _) => format!("the default {default} is below the limit {low}"),
        (_, Some((default, high))) => format!("the default {default} is above the limit {high}"),
        _ => return None,
    };
    Some(("default-out-of-limits", message))
}
