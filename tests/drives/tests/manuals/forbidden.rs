//! The values that the manuals rule out between an entry's limits.

use canopen_codegen::model::{TypeKind, Value};

use crate::facts::{entry, load, ranges};

#[test]
fn a_forbidden_value_is_refused_and_its_neighbour_is_not() {
    for (drive, address, forbidden, allowed) in [
        ("zimmer-acs40", "605D", 0, 1),
        ("zimmer-acs40", "605A", 3, 2),
        ("zimmer-acs40", "6060", 3, 8),
        ("zimmer-acs40", "3000:02", 1, 2),
        ("tmcm-1240", "2097", 1, 2),
        ("tmcm-1240", "208C", 180, 181),
        ("tmcm-1240", "1029:01", 2, 1),
        ("tmcm-1240", "2700", 0, 0x656B_616D),
        ("tmcm-1240", "6060", 4, 3),
        ("esimot", "2005", 2, 4),
        ("esimot", "2010", 7, 8),
        ("esimot", "6098", 8, 7),
        ("isv2-can", "2001", 2, 8),
        ("isv2-can", "2115", 4, 5),
        ("isv2-can", "2400", 3, 4),
        ("isv2-can", "2410", 9, 8),
    ] {
        let description = load(drive);
        let takes = |number| entry(&description, address).allows(&Value::Integer(number));
        assert!(!takes(forbidden) && takes(allowed), "{drive} {address}");
    }
}

#[test]
fn an_enum_is_open_only_where_its_manual_leaves_it_open() {
    for (drive, open) in [
        ("zimmer-acs40", ""),
        ("tmcm-1240", ""),
        // Plain linear interpolation may be 0 or 1.
        ("esimot", "60C0"),
        // The printed range is wider than the described values, and nothing forbids the rest.
        // 3002h and 4000h have neither a range nor a list.
        ("isv2-can", "2002 2015 2103 2506 3002 4000"),
    ] {
        let description = load(drive);
        let writable = description.entries().filter(|e| e.access.is_writable());
        let found = writable.filter(|entry| {
            let kind = entry
                .meaning
                .as_ref()
                .map(|name| &description.types[name].kind);
            let Some(TypeKind::Enum(values)) = kind else {
                return false;
            };
            let limit = |limit: &Option<Value>| limit.as_ref()?.as_integer();
            let span = limit(&entry.high)
                .zip(limit(&entry.low))
                .map(|(high, low)| high - low + 1);
            entry.allowed.is_empty() && span != Some(values.len() as i128)
        });
        let found: Vec<_> = found.map(|entry| entry.address).collect();
        let listed: Vec<_> = ranges(open).map(|range| *range.start()).collect();
        assert_eq!(found, listed, "{drive}");
    }
}
