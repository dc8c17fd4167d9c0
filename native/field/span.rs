use super::Row;

/// The linear combinations of the rows inserted so far: Gaussian elimination, a row at a time.
#[derive(Clone, Debug, Default)]
pub struct Span {
    /// An echelon basis.
    pivots: Vec<Combination>,
    /// For each column up to the last that leads one, the pivot that it leads.
    led_by: Vec<Option<u32>>,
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
        let Combination { mut value, mut recipe } = self.reduce(row, Row::unit(self.inserted));
        self.inserted += 1;
        let Some(&(column, leading)) = value.entries().first() else {
            return Some(recipe);
        };
        value.divide(leading);
        recipe.divide(leading);
        self.led_by.resize(self.led_by.len().max(column + 1), None);
        self.led_by[column] = Some(self.pivots.len() as u32);
        self.pivots.push(Combination { value, recipe });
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
            && let Some(&Some(pivot)) = self.led_by.get(column)
        {
            let pivot = &self.pivots[pivot as usize];
            value.add_scaled(leading, &pivot.value);
            recipe.add_scaled(leading, &pivot.recipe);
        }
        Combination { value, recipe }
    }
}
