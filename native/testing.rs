//! What the unit tests share. Every random choice is seeded, so a failure repeats.

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRng, TestRunner};

use crate::field::Matrix;

/// Property-test settings with a fixed seed.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(0x11D),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A generator of random numbers with a fixed seed.
pub fn rng() -> TestRng {
    TestRunner::deterministic().new_rng()
}

/// `length` random bytes.
pub fn bytes(rng: &mut TestRng, length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    rng.fill_bytes(&mut bytes);
    bytes
}

/// Matrices in which zeros and ones are common, since they take paths of their own.
pub fn matrices(height: usize, width: usize) -> impl Strategy<Value = Matrix> {
    let entry = prop_oneof![2 => Just(0), 1 => Just(1), 2 => any::<u8>()];
    prop::collection::vec(entry, height * width)
        .prop_map(move |entries| Matrix::from_fn(height, width, |i, j| entries[i * width + j]))
}
