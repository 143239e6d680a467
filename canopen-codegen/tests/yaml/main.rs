//! The YAML reader and the exports to YAML and Markdown.

#![cfg(feature = "yaml")]
#![allow(missing_docs, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod allowed;
mod axes;
mod bounds;
mod bundled;
mod capabilities;
mod corrections;
mod doubts;
mod fixture;
#[cfg(feature = "machine")]
mod machine_file;
mod manual;
mod markdown;
mod meanings;
mod objects;
#[cfg(feature = "machine")]
mod packing;
mod pdos;
mod revisions;
mod round_trip;
mod spelling;
mod standard;
mod standard_names;
mod strictness;
mod vendor_choices;
