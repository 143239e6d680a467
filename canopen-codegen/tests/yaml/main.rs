//! The YAML reader and the exports to YAML and Markdown.

#![cfg(feature = "yaml")]
#![allow(missing_docs, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod bundled;
