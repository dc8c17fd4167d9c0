//! Short random fingerprints that are linear over GF(2^8).
//!
//! A code combines the bytes at one position of several sub-blocks, and a fingerprint combines the
//! positions of one sub-block. So the two commute: the fingerprints of a stripe are a stripe of the
//! same code, and can be [`judge`]d in its place. A CRC is linear over GF(2) only, and will not do.
//!
//! A segment is folded by random matrices, each to an eighth, and a sub-block's fingerprint is the
//! XOR of its segments'. Each matrix turns bytes that are not all zero into zeros with a chance of
//! at most 2^-64, and a segment meets at most five. So a difference is missed with a chance under
//! 2^-61, taking the seed's expansion as random. It is no defence against one who knows the seed.

mod judgement;

pub use judgement::{Evidence, Judgement, judge};

use crate::field::{Matrix, mul};
use crate::kernel::{Kernel, Transform};
use crate::operation::ShapeError;

/// The length of a sub-block's fingerprint.
pub const BYTES: usize = 8;

/// The longest segment.
pub const MAX_SEGMENT_BYTES: usize = 256 << 10;

/// A fold cuts its input into this many rows, and gives [`BYTES`] rows.
const ROWS: usize = 64;

/// Enough to bring the longest segment down to [`ROWS`] bytes.
const FOLDS: u64 = 4;

/// One random choice among the fingerprints. Only those of the same seed can be compared.
#[derive(Clone, Debug)]
pub struct Fingerprinter {
    seed: u64,
    folds: Vec<Transform>,
}

impl Fingerprinter {
    /// The same seed gives the same fingerprints on every processor and in every release.
    pub fn new(seed: u64) -> Self {
        let fold = |number| {
            let coefficients = coefficients(seed, number);
            let matrix = Matrix::from_fn(BYTES, ROWS, |i, j| coefficients[i * ROWS + j]);
            Kernel::chosen().prepare(&matrix)
        };
        Self { seed, folds: (0..FOLDS).map(fold).collect() }
    }

    /// The share of the segment at `index` of its sub-block. All segments of a stripe must be of
    /// one length, so pad the last with zeros. Those that are all zeros may be left out.
    pub fn of_segment(&self, index: u64, segment: &[u8]) -> Result<[u8; BYTES], ShapeError> {
        if segment.len() > MAX_SEGMENT_BYTES || !segment.len().is_multiple_of(ROWS) {
            return Err(ShapeError(format!(
                "a segment has {} bytes, but must have a multiple of {ROWS} up to \
                 {MAX_SEGMENT_BYTES}",
                segment.len()
            )));
        }
        let mut folded: Option<Vec<u8>> = None;
        for fold in &self.folds {
            let bytes = folded.as_deref().unwrap_or(segment);
            if bytes.len() > ROWS {
                folded = Some(apply(fold, bytes));
            }
        }
        // Each segment has a last matrix of its own, or equal damage in two would cancel.
        let last = coefficients(self.seed, FOLDS.wrapping_add(index));
        let bytes = folded.as_deref().unwrap_or(segment);
        Ok(std::array::from_fn(|i| {
            bytes.iter().zip(&last[i * ROWS..]).fold(0, |sum, (&byte, &by)| sum ^ mul(by, byte))
        }))
    }
}

/// Takes a multiple of [`ROWS`] bytes, and pads what it gives to one.
fn apply(fold: &Transform, bytes: &[u8]) -> Vec<u8> {
    let row_bytes = bytes.len() / ROWS;
    let mut folded = vec![0; (BYTES * row_bytes).next_multiple_of(ROWS)];
    let inputs = Vec::from_iter(bytes.chunks(row_bytes));
    fold.apply(&inputs, &mut Vec::from_iter(folded.chunks_mut(row_bytes).take(BYTES)));
    folded
}

/// The matrix at `number` in the seed's SplitMix64 stream. It is spelled out since agents of
/// different releases must agree, which no library's generator promises.
fn coefficients(seed: u64, number: u64) -> [u8; BYTES * ROWS] {
    const GAMMA: u64 = 0x9E37_79B9_7F4A_7C15;
    let mut matrix = [0; BYTES * ROWS];
    let words = (matrix.len() / size_of::<u64>()) as u64;
    let mut state = seed.wrapping_add(number.wrapping_mul(words).wrapping_mul(GAMMA));
    for word in matrix.chunks_mut(size_of::<u64>()) {
        state = state.wrapping_add(GAMMA);
        let mixed = (state ^ state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        word.copy_from_slice(&(mixed ^ mixed >> 31).to_le_bytes());
    }
    matrix
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::testing::{bytes, rng};

    const LENGTHS: [usize; 6] = [64, 128, 1024, 4160, 87_360, MAX_SEGMENT_BYTES];

    #[test]
    fn it_is_linear_over_the_field() {
        let (mut rng, fingerprinter) = (rng(), Fingerprinter::new(7));
        let combined = |a: &[u8], b: &[u8]| {
            Vec::from_iter(a.iter().zip(b).map(|(&a, &b)| mul(0x53, a) ^ mul(0xCA, b)))
        };
        for length in LENGTHS {
            let (a, b) = (bytes(&mut rng, length), bytes(&mut rng, length));
            let of = |segment: &[u8]| fingerprinter.of_segment(3, segment).unwrap();
            assert_eq!(of(&combined(&a, &b)).to_vec(), combined(&of(&a), &of(&b)));
        }
    }

    /// By linearity, this is what any change of one byte adds to a fingerprint.
    #[test]
    fn each_position_segment_and_seed_counts_differently() {
        let mut seen = HashSet::from([[0; BYTES]]);
        for (seed, length) in (0..).zip(LENGTHS) {
            let fingerprinter = Fingerprinter::new(seed);
            for position in (0..length - 1).step_by(length / 64 + 1).chain([length - 1]) {
                let mut segment = vec![0; length];
                segment[position] = 1;
                for index in [0, 1, 1 << 40] {
                    let fingerprint = fingerprinter.of_segment(index, &segment).unwrap();
                    assert!(seen.insert(fingerprint), "{length} {position} {index}");
                }
            }
        }
    }

    /// A miss is all eight bytes being zero, so each must be so once in 256 times.
    #[test]
    fn a_fixed_difference_gives_uniform_bytes() {
        let mut difference = vec![0; 1024];
        (difference[5], difference[21]) = (1, 1);
        let fingerprints =
            (0..1024).flat_map(|seed| Fingerprinter::new(seed).of_segment(0, &difference).unwrap());
        let zeros = fingerprints.filter(|&byte| byte == 0).count();
        assert!((15..50).contains(&zeros), "{zeros} zeros, where 32 are expected");
    }

    #[test]
    fn it_never_changes() {
        // The first word of SplitMix64 from a seed of 0.
        assert_eq!(coefficients(0, 0)[..8], 0xE220_A839_7B1D_CDAF_u64.to_le_bytes());
        let segment = Vec::from_iter((0..4160).map(|i| (i % 251) as u8));
        let fingerprint = Fingerprinter::new(1).of_segment(2, &segment).unwrap();
        assert_eq!(u64::from_be_bytes(fingerprint), 0x23F3_C2DF_C8C8_985B);
    }

    #[test]
    fn a_segment_of_another_length_is_refused() {
        for length in [1, 100, MAX_SEGMENT_BYTES + ROWS] {
            assert!(Fingerprinter::new(0).of_segment(0, &vec![0; length]).is_err());
        }
    }
}
