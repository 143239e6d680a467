//! A typed CANopen master: CiA 301 services and CiA 402 motion, blocking, async or no_std.
