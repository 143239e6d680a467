//! PEAK and Kvaser CAN adapters, through the vendors' libraries.
//!
//! A library is loaded when it is first needed, and stays loaded. [`pcan`] and [`kvaser`] each list
//! their channels. A program opens one through `canopen-runtime`, as the buses
//! `pcan:usb1@500k` and `kvaser:0@500k`.

mod channel;
mod driver;
pub mod kvaser;
#[allow(unsafe_code)]
mod library;
pub mod pcan;

pub use driver::ChannelInfo;
// For `canopen-runtime`.
#[doc(hidden)]
pub use {
    channel::Channel,
    driver::{Fault, Message},
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
