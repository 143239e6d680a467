//! Entries, value codecs, fault lookup and PDO packing.

#![allow(missing_docs, clippy::unwrap_used)]

mod codecs;
mod entries;
mod faults;
mod packing;
