//! Cuts a sparse matrix into passes: dense pieces that are small enough for one sweep.

use std::collections::HashSet;

use super::vector::MAX_OUTPUTS;
use crate::field::{Matrix, Row};

/// The most inputs of one pass. Hardware prefetchers and TLBs lose track of many more buffers.
pub const MAX_INPUTS: usize = 16;

/// Some rows of a matrix, in some of its columns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pass {
    /// Distinct, and from 1 to `MAX_OUTPUTS` of them.
    pub rows: Vec<usize>,
    /// At most `MAX_INPUTS`. A zero row has none.
    pub columns: Vec<usize>,
    /// Whether an earlier pass has begun the sums of these rows.
    pub accumulates: bool,
}

impl Pass {
    /// Whether this is one row of ones, which needs no multiplication.
    pub fn only_adds(&self, matrix: &Matrix) -> bool {
        let is_one = |&column: &usize| matrix.rows()[self.rows[0]].get(column) == 1;
        self.rows.len() == 1 && self.columns.iter().all(is_one)
    }

    /// Counts one for each load and one for each multiplication, even by zero.
    fn cost(&self, matrix: &Matrix) -> usize {
        self.columns.len() * (1 + if self.only_adds(matrix) { 0 } else { self.rows.len() })
    }

    fn joined(&self, other: &Self) -> Self {
        let mut columns = [&self.columns[..], &other.columns[..]].concat();
        columns.sort();
        columns.dedup();
        Self { rows: [&self.rows[..], &other.rows[..]].concat(), columns, accumulates: false }
    }
}

/// Passes that together apply `matrix`, in the order to run them.
pub fn passes(matrix: &Matrix) -> Vec<Pass> {
    let mut passes = Vec::new();
    for group in groups(matrix) {
        for rows in even_chunks(&group.rows, MAX_OUTPUTS) {
            for (index, columns) in even_chunks(&group.columns, MAX_INPUTS).enumerate() {
                let accumulates = index > 0;
                passes.push(Pass { rows: rows.to_vec(), columns: columns.to_vec(), accumulates });
            }
        }
    }
    passes
}

/// Groups rows that use about the same columns, and so can share loads. A group may be of any size.
fn groups(matrix: &Matrix) -> Vec<Pass> {
    let alone = |(index, row): (usize, &Row)| Pass {
        rows: vec![index],
        columns: row.entries().iter().map(|entry| entry.0).collect(),
        accumulates: false,
    };
    let mut groups: Vec<Pass> = matrix.rows().iter().enumerate().map(alone).collect();
    groups.sort_by(|a, b| a.columns.cmp(&b.columns));
    groups.dedup_by(|next, group| {
        let joined = group.joined(next);
        let pays = joined.cost(matrix) <= group.cost(matrix) + next.cost(matrix);
        if pays {
            *group = joined;
        }
        pays
    });
    groups
}

/// The fewest chunks of at most `limit` items, as even as can be. No items make one empty chunk.
fn even_chunks(items: &[usize], limit: usize) -> impl Iterator<Item = &[usize]> {
    let count = items.len().div_ceil(limit).max(1);
    (0..count).map(move |i| &items[i * items.len() / count..(i + 1) * items.len() / count])
}

/// Whether some input or output is in more than one pass.
pub fn shares_buffers(passes: &[Pass]) -> bool {
    let mut seen = HashSet::new();
    passes.iter().any(|pass| pass.accumulates || pass.columns.iter().any(|&j| !seen.insert(j)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shapes(matrix: &Matrix) -> Vec<(usize, usize)> {
        passes(matrix).iter().map(|pass| (pass.columns.len(), pass.rows.len())).collect()
    }

    #[test]
    fn interleaved_blocks_take_one_pass_each() {
        let matrix = Matrix::from_fn(4 * 128, 10 * 128, |i, j| u8::from(i % 128 == j % 128) * 7);
        assert_eq!(shapes(&matrix), [(10, 4); 128]);
        assert!(!shares_buffers(&passes(&matrix)));
    }

    #[test]
    fn a_stray_zero_or_a_row_of_ones_does_not_cost_a_pass() {
        let rows = [[1, 1, 1, 1, 1, 1], [2, 3, 0, 5, 6, 7], [8, 9, 10, 11, 12, 13]];
        assert_eq!(shapes(&Matrix::from_fn(3, 6, |i, j| rows[i][j])), [(6, 3)]);
    }

    #[test]
    fn rows_of_ones_are_never_multiplied() {
        let rows = [[1, 1, 1, 0], [1, 1, 1, 1], [0, 0, 1, 0], [0, 0, 0, 0]];
        let matrix = Matrix::from_fn(4, 4, |i, j| rows[i][j]);
        assert!(passes(&matrix).iter().all(|pass| pass.only_adds(&matrix)));
    }

    #[test]
    fn a_large_block_is_cut_evenly() {
        let matrix = Matrix::from_fn(2 * 8, 2 * 18, |i, j| u8::from(i % 2 == j % 2) * 7);
        assert_eq!(shapes(&matrix), [(9, 4); 8]);
        assert!(shares_buffers(&passes(&matrix)));
    }
}
