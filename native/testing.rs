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

/// The checksums that HDFS stores for `data`, computed a bit at a time from the definition.
pub fn checksums(data: &[u8], chunk_bytes: usize) -> Vec<u8> {
    let bits = |&byte: &u8| (0..8).map(move |bit| u32::from(byte >> bit & 1));
    let divide = |crc: u32, bit| (crc << 1) ^ (((crc >> 31) ^ bit) * 0x1EDC_6F41);
    let sum = |chunk: &[u8]| !chunk.iter().flat_map(bits).fold(!0, divide).reverse_bits();
    data.chunks(chunk_bytes).flat_map(|chunk| sum(chunk).to_be_bytes()).collect()
}

/// Guard bytes show stray writes, but only a page that faults shows a stray read.
#[allow(unsafe_code)]
pub fn zeros_before_a_fault() -> &'static [u8] {
    use libc::{MAP_ANONYMOUS, MAP_FAILED, MAP_PRIVATE, PROT_NONE, PROT_READ};
    const BYTES: usize = 64 << 10;
    // SAFETY: The mapping is new and is never unmapped, and its first half is made readable.
    unsafe {
        let flags = MAP_PRIVATE | MAP_ANONYMOUS;
        let start = libc::mmap(std::ptr::null_mut(), 2 * BYTES, PROT_NONE, flags, -1, 0);
        assert!(start != MAP_FAILED && libc::mprotect(start, BYTES, PROT_READ) == 0);
        std::slice::from_raw_parts(start.cast::<u8>(), BYTES)
    }
}
