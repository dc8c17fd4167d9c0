//! Codes in which each set of sub-blocks is a Reed-Solomon codeword with points of its own.
//!
//! Set `z` is sub-block `z` of every block. If block `i` has the point `x_i` in it, and `p` is any
//! polynomial of degree below `n - k`, the sum of `p(x_i) * c_i` is zero. That is a parity check.

use super::Name;
use crate::field::{Matrix, Row, div, mul};

/// The parity rows, given the point of each `(block, set)`. A set's points must be distinct.
pub fn parity(name: Name, sets: usize, point: impl Fn(usize, usize) -> u8) -> Matrix {
    let Name { n, k, .. } = name;
    let mut rows = vec![Row::default(); (n - k) * sets];
    for set in 0..sets {
        let points: Vec<u8> = (0..n).map(|block| point(block, set)).collect();
        // The check for one parity block is 1 at its point, and 0 at those of the others.
        let product_at = |x: u8| vanishing(points[k..].iter().copied().filter(|&y| y != x), x);
        let products: Vec<u8> = points.iter().copied().map(product_at).collect();
        for parity in k..n {
            let coefficient = |data: usize| {
                div(products[data], mul(points[data] ^ points[parity], products[parity]))
            };
            rows[(parity - k) * sets + set] =
                (0..k).map(|data| (data * sets + set, coefficient(data))).collect();
        }
    }
    Matrix::new(k * sets, rows)
}

/// The value at `x` of the monic polynomial with these roots.
pub fn vanishing(roots: impl IntoIterator<Item = u8>, x: u8) -> u8 {
    roots.into_iter().map(|root| root ^ x).fold(1, mul)
}
