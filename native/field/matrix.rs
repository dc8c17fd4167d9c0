use std::mem;
use std::ops::Mul;

use super::{Row, Span, mul};

/// A sparse matrix. Applied to buffers, each row gives one output and each column takes one input.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    width: usize,
    rows: Vec<Row>,
}

impl Matrix {
    /// A matrix of `width` columns. Panics if a row reaches past them.
    pub fn new(width: usize, rows: impl IntoIterator<Item = Row>) -> Self {
        let rows: Vec<Row> = rows.into_iter().collect();
        let fits = |row: &Row| row.entries().last().is_none_or(|last| last.0 < width);
        assert!(rows.iter().all(fits), "a row reaches past column {width}");
        Self { width, rows }
    }

    /// The matrix whose entry in row `i` and column `j` is `entry(i, j)`.
    pub fn from_fn(height: usize, width: usize, mut entry: impl FnMut(usize, usize) -> u8) -> Self {
        Self::new(width, (0..height).map(|i| (0..width).map(|j| (j, entry(i, j))).collect()))
    }

    /// The identity matrix.
    pub fn identity(size: usize) -> Self {
        Self::new(size, (0..size).map(Row::unit))
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The rows, from the top.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// Appends the rows of `other`. Panics if the widths differ.
    pub fn stack(&mut self, other: Self) {
        assert_eq!(self.width, other.width, "stacked matrices differ in width");
        self.rows.extend(other.rows);
    }

    /// The given rows, in the given order.
    pub fn select_rows(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        Self::new(self.width, rows.into_iter().map(|row| self.rows[row].clone()))
    }

    /// The given columns, which must be distinct, in the given order.
    pub fn select_columns(&self, columns: impl IntoIterator<Item = usize>) -> Self {
        let mut destination = vec![None; self.width];
        let mut width = 0;
        for column in columns {
            destination[column] = Some(width);
            width += 1;
        }
        Self::new(width, self.rows.iter().map(|row| row.remapped(|column| destination[column])))
    }

    /// The transpose.
    pub fn transposed(&self) -> Self {
        let mut columns = vec![Vec::new(); self.width];
        for (i, row) in self.rows.iter().enumerate() {
            for &(j, coefficient) in row.entries() {
                columns[j].push((i, coefficient));
            }
        }
        Self::new(self.height(), columns.into_iter().map(Row::from_iter))
    }

    /// The span of the rows.
    pub fn span(&self) -> Span {
        let mut span = Span::default();
        for row in &self.rows {
            span.insert(row);
        }
        span
    }

    /// The number of independent rows.
    pub fn rank(&self) -> usize {
        self.span().rank()
    }

    /// An `x` with `x * self == wanted`, if there is one. It prefers the upper rows of `self`.
    pub fn solve(&self, wanted: &Self) -> Option<Self> {
        assert_eq!(self.width, wanted.width, "the wanted rows differ in width");
        let span = self.span();
        let rows: Option<Vec<Row>> = wanted.rows.iter().map(|row| span.express(row)).collect();
        Some(Self::new(self.height(), rows?))
    }

    /// `(x, basis)` with `x * basis == self`. The basis is each row that the rows above it do not
    /// make, so the columns of `x` are in reduced echelon form.
    pub fn factored(&self) -> (Self, Self) {
        let mut span = Span::default();
        let mut independent = Vec::new();
        let mut recipes = Vec::with_capacity(self.height());
        for (i, row) in self.rows.iter().enumerate() {
            recipes.push(match span.insert_or_relate(row) {
                Some(relation) => relation.remapped(|j| independent.binary_search(&j).ok()),
                None => {
                    independent.push(i);
                    Row::unit(independent.len() - 1)
                }
            });
        }
        (Self::new(independent.len(), recipes), self.select_rows(independent))
    }

    /// A basis of the rows `x` with `x * self == 0`. For a generator, these are the parity checks.
    pub fn relations(&self) -> Self {
        let mut span = Span::default();
        Self::new(self.height(), self.rows.iter().filter_map(|row| span.insert_or_relate(row)))
    }
}

impl Mul for &Matrix {
    type Output = Matrix;

    /// Panics unless `self` is as wide as `other` is high.
    fn mul(self, other: Self) -> Matrix {
        assert_eq!(self.width, other.height(), "the matrices' shapes do not multiply");
        // Summing in place spares sorting the products, which far outnumber their sums.
        let mut sums = vec![0; other.width];
        let mut touched = Vec::new();
        let combine = |row: &Row| {
            for &(i, factor) in row.entries() {
                for &(j, value) in other.rows[i].entries() {
                    if sums[j] == 0 {
                        touched.push(j);
                    }
                    sums[j] ^= mul(factor, value);
                }
            }
            touched.drain(..).map(|j| (j, mem::take(&mut sums[j]))).collect()
        };
        Matrix::new(other.width, self.rows.iter().map(combine))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{matrices, seeded};

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn products_follow_the_definition(a in matrices(4, 7), b in matrices(7, 5)) {
            let term = |i: usize, j, t| mul(a.rows[i].get(t), b.rows[t].get(j));
            let expected = Matrix::from_fn(4, 5, |i, j| (0..7).fold(0, |s, t| s ^ term(i, j, t)));
            prop_assert_eq!(&a * &b, expected);
        }

        #[test]
        fn solves_whatever_has_a_solution(x in matrices(3, 6), a in matrices(6, 8)) {
            let wanted = &x * &a;
            prop_assert_eq!(&a.solve(&wanted).unwrap() * &a, wanted);
        }

        #[test]
        fn refuses_what_has_none(a in matrices(4, 6), wanted in matrices(1, 6)) {
            let mut both = a.clone();
            both.stack(wanted.clone());
            prop_assert_eq!(a.solve(&wanted).is_none(), both.rank() > a.rank());
        }

        #[test]
        fn factors_meet_in_the_rank(x in matrices(7, 4), y in matrices(4, 6)) {
            let product = &x * &y;
            let (recipes, basis) = product.factored();
            prop_assert_eq!(basis.height(), product.rank());
            prop_assert_eq!(&recipes * &basis, product);
        }

        #[test]
        fn relations_complete_the_rank(a in matrices(7, 4)) {
            let relations = a.relations();
            prop_assert!((&relations * &a).rows().iter().all(Row::is_zero));
            prop_assert_eq!(relations.rank() + a.transposed().rank(), 7);
        }
    }
}
