//! Why a name is refused, and what to use in its place.

use super::{Family, MAX_BLOCKS, MAX_MISER_DATA_BLOCKS, MAX_SUB_BLOCKS, Name};

const SUGGESTIONS: usize = 3;

/// The rule that a name breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "each variant's message is its description")]
pub enum Refusal {
    #[error("k must be at least 1 and less than n")]
    DataBlocks,
    #[error("a stripe can have at most {MAX_BLOCKS} blocks")]
    TooManyBlocks,
    #[error("r must divide n, so that the racks hold equal shares")]
    UnevenRacks,
    #[error(
        "it would not survive the loss of a rack, which holds {rack_size} blocks when only \
         {parity_blocks} may be lost"
    )]
    RackLoss { rack_size: usize, parity_blocks: usize },
    #[error("XOR has one parity block, so n must be k + 1")]
    XorParity,
    #[error("a rack holds more than k blocks, so RS already repairs without crossing racks")]
    NothingCrossesRacks,
    #[error(
        "no construction has racks of {rack_size} blocks at this ratio of k to n; n/r must be 6, \
         a power of 2 or a divisor of 255"
    )]
    RackSize { rack_size: usize },
    #[error("it needs {needed} groups of {rack_size} field elements, and GF(2^8) has {found}")]
    FieldTooSmall { rack_size: usize, needed: usize, found: usize },
    #[error("it needs {base}^{exponent} sub-blocks in a block, and the limit is {MAX_SUB_BLOCKS}")]
    TooManySubBlocks { base: usize, exponent: usize },
    #[error("no construction covers it; MSR needs k >= 2, and n = k + 2 or n = 2k")]
    NoMsr,
    #[error("the limit for n = 2k is k = {MAX_MISER_DATA_BLOCKS}")]
    MiserTooWide,
}

impl Name {
    /// A few valid names of the family, by least change to the numbers. `RS` with the very same
    /// numbers follows, if that is valid.
    pub fn nearest(self) -> Vec<Self> {
        let [n, k, r] = [self.n, self.k, self.r].map(|number| number.min(MAX_BLOCKS));
        // Racks are the hardest to come by, and parity blocks are what keeps the data safe.
        let distance = |other: &Self| {
            let change = other.n.abs_diff(n) + other.k.abs_diff(k) + other.r.abs_diff(r);
            (change, other.r.abs_diff(r), (other.n + k).abs_diff(other.k + n), other.n, other.k)
        };
        let mut nearest = Vec::new();
        for name in Self::all(self.family) {
            let at = nearest.partition_point(|nearer| distance(nearer) <= distance(&name));
            nearest.insert(at, name);
            nearest.truncate(SUGGESTIONS);
        }
        let rs = Self { family: Family::Rs, ..self };
        nearest.extend((rs != self && rs.design().is_ok()).then_some(rs));
        nearest
    }

    /// Every valid name of `family`, ascending by `n`.
    pub fn all(family: Family) -> impl Iterator<Item = Self> {
        let shapes = (2..=MAX_BLOCKS)
            .flat_map(|n| (2..=n).filter(move |&r| n.is_multiple_of(r)).map(move |r| (n, r)));
        let names = shapes.flat_map(move |(n, r)| (1..n).map(move |k| Self { family, n, k, r }));
        names.filter(|name| name.design().is_ok())
    }
}

#[cfg(test)]
mod tests {
    use crate::code::{Code, CodeError};

    #[test]
    fn a_refusal_gives_the_reason_and_codes_that_work() {
        let huge = format!("DRC({0},{1},{0})", usize::MAX, usize::MAX / 2);
        for (name, reason, first_suggestion) in [
            ("RS(6,6,6)", "less than n", "RS(6,5,6)"),
            ("RS(6,0,6)", "at least 1", "RS(6,1,6)"),
            ("RS(256,6,256)", "at most 255 blocks", "RS(255,6,255)"),
            (&huge, "at most 255 blocks", "DRC(255,254,255)"),
            ("DRC(10,6,3)", "r must divide n", "DRC(9,6,3)"),
            ("RS(9,6,0)", "r must divide n", "RS(9,6,3)"),
            ("DRC(9,7,3)", "holds 3 blocks when only 2 may be lost", "DRC(9,6,3)"),
            ("XOR(4,2,4)", "one parity block", "XOR(4,3,4)"),
            ("DRC(9,2,3)", "RS already repairs", "DRC(9,3,3)"),
            ("DRC(28,14,4)", "racks of 7 blocks", "DRC(28,13,4)"),
            ("DRC(160,100,5)", "needs 10 groups of 32", "DRC(159,100,3)"),
            ("DRC(9,6,9)", "3^9 sub-blocks", "DRC(9,8,9)"),
            ("MSR(255,253,255)", "2^252 sub-blocks", "MSR(32,16,32)"),
            ("MSR(9,6,3)", "n = k + 2 or n = 2k", "MSR(8,6,4)"),
            ("MSR(34,17,34)", "k = 16", "MSR(32,16,32)"),
        ] {
            let error = name.parse::<Code>().unwrap_err();
            let message = error.to_string();
            assert!(message.starts_with(&format!("{name} is not possible: ")), "{message}");
            assert!(message.contains(reason), "{message}");
            assert!(message.contains(&format!("that work: {first_suggestion}, ")), "{message}");
            let CodeError::Parameters { nearest, .. } = error else { panic!("{message}") };
            assert!(nearest.iter().all(|name| name.design().is_ok()), "{message}");
        }
    }

    #[test]
    fn rs_is_offered_where_only_the_construction_is_missing() {
        let message = "MSR(9,6,3)".parse::<Code>().unwrap_err().to_string();
        assert!(message.ends_with(", RS(9,6,3)"), "{message}");
    }
}
