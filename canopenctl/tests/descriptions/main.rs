//! The commands on descriptions, run as a user runs them.

#![cfg(test)]

mod check;
mod dbc;
mod export;
mod folder;
mod generate;
mod import;
mod inspect;
mod streams;
