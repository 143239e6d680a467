//! Simulated CANopen nodes and CiA 402 drives, built from their descriptions.
