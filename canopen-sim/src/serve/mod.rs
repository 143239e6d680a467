//! Serving the simulated nodes to other programs, in real time.

mod bridge;
mod client;
mod server;

pub use bridge::Bridge;
pub use server::Server;
