//! PDOs that differ from the gauge's defaults.

use canopen_runtime::{Rpdo, Tpdo};

use crate::gauge;

#[derive(Clone, Copy, Debug, PartialEq, Rpdo, Tpdo)]
#[pdo(device = gauge::Device)]
pub struct Reading {
    #[pdo(gauge::TRIM)]
    pub trim: i8,
    #[pdo(gauge::OFFSET)]
    pub offset: i32,
    #[pdo(gauge::LEVEL)]
    pub level: u16,
}

pub const READING: Reading = Reading {
    trim: -3,
    offset: -70_000,
    level: 0xBEEF,
};
