//! Derive macros for CANopen PDO layouts that are checked at compile time.
