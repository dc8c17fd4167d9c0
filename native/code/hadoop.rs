//! The parity rows of Hadoop's own `rs` and `xor` codecs.

use crate::field::{Matrix, inv};

/// A Cauchy matrix, so that every square part of it is invertible.
pub fn rs_parity(n: usize, k: usize) -> Matrix {
    Matrix::from_fn(n - k, k, |parity, data| inv(((k + parity) ^ data) as u8))
}

pub fn xor_parity(k: usize) -> Matrix {
    Matrix::from_fn(1, k, |_, _| 1)
}
