//! Command line for CANopen device descriptions, nodes and drives.

fn main() {}
