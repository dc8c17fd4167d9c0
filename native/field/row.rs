use super::mul;

/// A sparse vector. Sub-packetized codes are mostly zeros, so only the other entries are kept.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Row {
    /// Ascending by column, and never zero, so that equal rows compare equal.
    entries: Vec<(usize, u8)>,
}

impl Row {
    /// The row with a 1 in `column` and nothing else.
    pub fn unit(column: usize) -> Self {
        Self { entries: vec![(column, 1)] }
    }

    /// The `(column, coefficient)` pairs that are not zero, ascending by column.
    pub fn entries(&self) -> &[(usize, u8)] {
        &self.entries
    }

    /// Whether every coefficient is zero.
    pub fn is_zero(&self) -> bool {
        self.entries.is_empty()
    }

    /// The coefficient in `column`.
    pub fn get(&self, column: usize) -> u8 {
        let found = self.entries.binary_search_by_key(&column, |entry| entry.0);
        found.map_or(0, |at| self.entries[at].1)
    }

    /// `factor * self`.
    pub fn scaled(&self, factor: u8) -> Self {
        let mut scaled = Self::default();
        scaled.add_scaled(factor, self);
        scaled
    }

    /// `self += factor * other`.
    pub fn add_scaled(&mut self, factor: u8, other: &Self) {
        if factor == 0 {
            return;
        }
        let mut sum = Vec::with_capacity(self.entries.len() + other.entries.len());
        let mut own = self.entries.iter().copied().peekable();
        for &(column, coefficient) in &other.entries {
            while let Some(earlier) = own.next_if(|entry| entry.0 < column) {
                sum.push(earlier);
            }
            let before = own.next_if(|entry| entry.0 == column).map_or(0, |entry| entry.1);
            let after = before ^ mul(factor, coefficient);
            if after != 0 {
                sum.push((column, after));
            }
        }
        sum.extend(own);
        self.entries = sum;
    }

    /// Moves each entry to the column that `destination` gives, or drops it for `None`.
    pub fn remapped(&self, destination: impl Fn(usize) -> Option<usize>) -> Self {
        let entries = self.entries.iter();
        entries.filter_map(|&(column, value)| Some((destination(column)?, value))).collect()
    }
}

/// Sums `(column, coefficient)` terms, which may come in any order and may share a column.
impl FromIterator<(usize, u8)> for Row {
    fn from_iter<Terms: IntoIterator<Item = (usize, u8)>>(terms: Terms) -> Self {
        let mut entries: Vec<_> = terms.into_iter().collect();
        entries.sort_unstable();
        entries.dedup_by(|later, kept| {
            let same_column = later.0 == kept.0;
            if same_column {
                kept.1 ^= later.1;
            }
            same_column
        });
        entries.retain(|entry| entry.1 != 0);
        Self { entries }
    }
}
