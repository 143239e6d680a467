//! Reading and writing vendors' files, each quirk in a few lines written for its test.

#![cfg(test)]

mod annotations;
mod bad_input;
mod code_pages;
mod compact;
mod device;
mod diagnostics;
mod export;
mod manual;
mod modules;
mod numbers;
mod pdos;
mod sample;
mod saved;
mod structure;
mod syntax;
#[cfg(feature = "xml")]
mod xdd;
#[cfg(feature = "xml")]
mod xml;
