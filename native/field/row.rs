use smallvec::{SmallVec, smallvec};

use super::{inv, mul};

/// Most rows of a repair are this short, and allocating each would be most of a plan's time.
type Entries = SmallVec<[(usize, u8); 4]>;

/// A sparse vector. Sub-packetized codes are mostly zeros, so only the other entries are kept.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Row {
    /// Ascending by column, and never zero, so that equal rows compare equal.
    entries: Entries,
}

impl Row {
    /// The row with a 1 in `column` and nothing else.
    pub fn unit(column: usize) -> Self {
        Self { entries: smallvec![(column, 1)] }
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

    /// `self /= divisor`. Panics if `divisor` is zero.
    pub fn divide(&mut self, divisor: u8) {
        let factor = inv(divisor);
        self.entries.iter_mut().for_each(|entry| entry.1 = mul(factor, entry.1));
    }

    /// `self += factor * other`.
    pub fn add_scaled(&mut self, factor: u8, other: &Self) {
        if factor == 0 {
            return;
        }
        let (mut own, mut others) = (&self.entries[..], &other.entries[..]);
        let mut sum: Entries = smallvec![(0, 0); own.len() + others.len()];
        let (slots, mut filled) = (&mut sum[..], 0);
        // Which row comes next is as good as random, so the merge has no branch on it.
        while let (Some(a), Some(b)) = (own.first(), others.first()) {
            let (takes_a, takes_b) = (a.0 <= b.0, b.0 <= a.0);
            let value = (a.1 * u8::from(takes_a)) ^ (mul(factor, b.1) * u8::from(takes_b));
            slots[filled] = (a.0.min(b.0), value);
            filled += usize::from(value != 0);
            (own, others) = (&own[usize::from(takes_a)..], &others[usize::from(takes_b)..]);
        }
        let scaled = others.iter().map(|&(column, value)| (column, mul(factor, value)));
        for entry in own.iter().copied().chain(scaled) {
            slots[filled] = entry;
            filled += 1;
        }
        sum.truncate(filled);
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
        let mut entries: Entries = terms.into_iter().collect();
        entries.sort_unstable_by_key(|entry| entry.0);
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
