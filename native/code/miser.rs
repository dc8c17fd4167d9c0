//! The MISER MSR code: `n = 2k`, with `k` sub-blocks. It has Suh and Ramchandran's form, in which
//! parity blocks too are repaired at the bound.

use crate::field::{Matrix, Row, inv, mul};

/// Any factor will do but 0 and 1.
const TWIST: u8 = 2;

fn cauchy(k: usize, data: usize, parity: usize) -> u8 {
    inv((data ^ (k + parity)) as u8)
}

/// Sub-block `t` of parity `j` is the sum over `i` of `P[i][j] * (d_i[t] + 2 * d_t[i])`.
pub fn parity(k: usize) -> Matrix {
    let row = |j: usize, t: usize| {
        let terms = |i| [(i * k + t, cauchy(k, i, j)), (t * k + i, mul(TWIST, cauchy(k, i, j)))];
        (0..k).flat_map(terms).collect()
    };
    Matrix::new(k * k, (0..k * k).map(|at| row(at / k, at % k)))
}

/// The one sub-block that each survivor sends, in terms of the stored ones.
pub fn sent(k: usize, lost: usize) -> Matrix {
    let sent_by = |block: usize| match lost.checked_sub(k) {
        None => Row::unit(block * k + lost),
        Some(parity) => (0..k).map(|t| (block * k + t, cauchy(k, t, parity))).collect(),
    };
    Matrix::new(2 * k * k, (0..2 * k).filter(|&block| block != lost).map(sent_by))
}
