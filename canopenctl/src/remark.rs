//! Something said about one entry, as a line of a table or as JSON.

use std::fmt::Display;

use canopen_codegen::model::{Address, Description};
use canopen_commission::entry_name;
use serde::Serialize;

use crate::table::Table;

#[derive(Serialize)]
pub struct Remark {
    index: u16,
    sub: u8,
    name: String,
    reason: String,
}

impl Remark {
    pub fn new(description: &Description, address: Address, reason: impl Display) -> Self {
        let entry = description.entry(address);
        Self {
            index: address.index,
            sub: address.sub,
            name: entry
                .map(|entry| entry_name(description, entry))
                .unwrap_or_default(),
            reason: reason.to_string(),
        }
    }

    pub fn all(description: &Description, reasons: &[(Address, impl Display)]) -> Vec<Self> {
        let remarks = reasons
            .iter()
            .map(|(at, why)| Self::new(description, *at, why));
        remarks.collect()
    }

    /// A table whose last column has this heading.
    pub fn table<'a>(heading: &str, remarks: impl IntoIterator<Item = &'a Self>) -> Table<3> {
        let mut table = Table::new(["ENTRY", "NAME", heading]);
        for remark in remarks {
            let address = Address::new(remark.index, remark.sub);
            table.row([
                address.to_string(),
                remark.name.clone(),
                remark.reason.clone(),
            ]);
        }
        table
    }
}
