//! Arithmetic on one number for each axis.

use core::array::from_fn;

pub fn difference<const N: usize>(a: &[f64; N], b: &[f64; N]) -> [f64; N] {
    from_fn(|axis| a[axis] - b[axis])
}

/// `a` times `x`, plus `b` times `y`.
pub fn mix<const N: usize>(a: &[f64; N], x: f64, b: &[f64; N], y: f64) -> [f64; N] {
    from_fn(|axis| a[axis] * x + b[axis] * y)
}

pub fn dot<const N: usize>(a: &[f64; N], b: &[f64; N]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn norm<const N: usize>(a: &[f64; N]) -> f64 {
    libm::sqrt(dot(a, a))
}
