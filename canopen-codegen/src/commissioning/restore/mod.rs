//! What a file of settings means for a node.

pub mod cob_id;
mod damage;
pub mod order;

pub use damage::damage;
