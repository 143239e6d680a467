//! PEAK and Kvaser CAN adapters, through the vendors' libraries.
//!
//! A library is loaded when it is first needed, and stays loaded. [`pcan`] and [`kvaser`] each list
//! and open their channels. Programs usually reach them through `canopen-runtime`, as the buses
//! `pcan:usb1@500k` and `kvaser:0@500k`.

mod channel;
mod driver;
pub mod kvaser;
#[allow(unsafe_code)]
mod library;
pub mod pcan;

pub use channel::Channel;
pub use driver::{ChannelInfo, Fault, Message};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
