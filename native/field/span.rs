use std::collections::BTreeMap;

use super::{Row, inv};

/// The linear combinations of the rows inserted so far: Gaussian elimination, a row at a time.
#[derive(Clone, Debug, Default)]
pub struct Span {
    /// An echelon basis, by leading column.
    pivots: BTreeMap<usize, Combination>,
    inserted: usize,
}

/// A row, with the coefficients that make it from the inserted rows.
#[derive(Clone, Debug)]
struct Combination {
    value: Row,
    recipe: Row,
}

impl Span {
    /// The number of independent rows inserted.
    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// Adds `row`, and tells whether that raised the rank.
    pub fn insert(&mut self, row: &Row) -> bool {
        self.insert_or_relate(row).is_none()
    }

    /// Adds `row`. If the earlier rows already make it, returns coefficients over all the
    /// inserted rows, this one included, that sum to zero.
    pub(super) fn insert_or_relate(&mut self, row: &Row) -> Option<Row> {
        let Combination { value, recipe } = self.reduce(row, Row::unit(self.inserted));
        self.inserted += 1;
        let Some(&(column, leading)) = value.entries().first() else {
            return Some(recipe);
        };
        let factor = inv(leading);
        let pivot = Combination { value: value.scaled(factor), recipe: recipe.scaled(factor) };
        self.pivots.insert(column, pivot);
        None
    }

    /// Coefficients over the inserted rows that make `row`. They use only rows that raised the
    /// rank, so what is inserted first is preferred.
    pub fn express(&self, row: &Row) -> Option<Row> {
        let rest = self.reduce(row, Row::default());
        rest.value.is_zero().then_some(rest.recipe)
    }

    /// Cancels leading entries of `row` for as long as a pivot has their column.
    fn reduce(&self, row: &Row, mut recipe: Row) -> Combination {
        let mut value = row.clone();
        while let Some(&(column, leading)) = value.entries().first()
            && let Some(pivot) = self.pivots.get(&column)
        {
            value.add_scaled(leading, &pivot.value);
            recipe.add_scaled(leading, &pivot.recipe);
        }
        Combination { value, recipe }
    }
}
