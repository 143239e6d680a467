//! Frames as text, and the transports that carry that text.

#![allow(missing_docs, clippy::unwrap_used, clippy::panic)]

#[cfg(feature = "std")]
mod adapters;
mod text;
