//! A whole machine from one file: its boot, its recovery and its cycle.

#![expect(dead_code, reason = "the tasks are not there yet")]

mod shared;
