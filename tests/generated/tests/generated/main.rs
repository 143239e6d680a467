//! What generated and derived code does, against bytes worked out from CiA 301.

#![cfg(test)]

mod data_types;
mod default_pdos;
mod derived_pdos;
mod device_info;
mod drive_keys;
mod entries;
mod hostile_text;
mod machine;
mod meanings;
mod on_a_node;
mod revisions;
mod shared_pdos;
mod standard_names;

use canopen_runtime::NodeId;

fn node() -> NodeId {
    NodeId::new(5).unwrap()
}
