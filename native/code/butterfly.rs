//! The Butterfly MSR code: `n = k + 2`, with `2^(k-1)` sub-blocks and only XOR.
//!
//! The data is an array with a column for each block and a row for each sub-block. Block `k` holds
//! the XOR of each row, `H`, and block `k + 1` holds the butterfly parity, `B`.

use super::Code;
use crate::field::{Matrix, Row};

pub fn parity(k: usize) -> Matrix {
    let height = 1 << (k - 1);
    let array = Array { k, height };
    let rows: Vec<usize> = (0..height).collect();
    let horizontal = rows.iter().map(|&row| array.sum_from(0, row));
    Matrix::new(k * height, horizontal.chain(array.butterfly(0, &rows)))
}

struct Array {
    k: usize,
    height: usize,
}

impl Array {
    fn element(&self, column: usize, row: usize) -> Row {
        Row::unit(column * self.height + row)
    }

    fn sum_from(&self, first_column: usize, row: usize) -> Row {
        (first_column..self.k).map(|column| (column * self.height + row, 1)).collect()
    }

    /// `B` of the given rows, in the columns from `column` on.
    fn butterfly(&self, column: usize, rows: &[usize]) -> Vec<Row> {
        if let [row] = *rows {
            return vec![self.element(column, row)];
        }
        let (top, bottom) = rows.split_at(rows.len() / 2);
        let bottom_reversed: Vec<usize> = bottom.iter().rev().copied().collect();

        let mut upper = self.butterfly(column + 1, top);
        for (sum, &row) in upper.iter_mut().zip(&bottom_reversed) {
            sum.add_scaled(1, &self.element(column, row));
        }
        let mut lower = self.butterfly(column + 1, &bottom_reversed);
        for (sum, &row) in lower.iter_mut().zip(top) {
            sum.add_scaled(1, &self.sum_from(column, row));
        }
        upper.into_iter().chain(lower.into_iter().rev()).collect()
    }
}

/// The half block that each survivor sends, in terms of the stored sub-blocks.
pub fn sent(code: &Code, lost: usize) -> Matrix {
    let (k, height) = (code.k(), code.sub_blocks());
    let (h, b) = (k, k + 1);
    let in_bottom = |row: usize| row >= height / 2;
    let contribution_to_b = |block: usize, row: usize| {
        let own = |column| code.rows_of(block).contains(&column).then_some(column);
        code.generator().rows()[b * height + row].remapped(own)
    };
    let sent_for = |stored: usize| {
        let (block, row) = (stored / height, stored % height);
        let is_sent = match lost {
            _ if block == lost => false,
            _ if lost == b && block == 0 => !in_bottom(row),
            _ if lost == b && block != h => {
                return in_bottom(row).then(|| contribution_to_b(block, row));
            }
            _ if lost >= h => in_bottom(row),
            _ if lost == k - 1 => row % 2 == usize::from(block == b),
            _ => matches!((row >> (k - lost - 2)) % 4, 0 | 3),
        };
        is_sent.then(|| Row::unit(stored))
    };
    Matrix::new(code.n() * height, (0..code.n() * height).filter_map(sent_for))
}
