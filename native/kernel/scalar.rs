//! The back end for any processor: eight bytes in an ordinary register.

use super::vector::{MAX_OUTPUTS, Multiplier, Vector};
use super::{BackEnd, sweep};
use crate::field::mul;

pub static SCALAR: BackEnd = BackEnd {
    name: "scalar",
    is_supported: || true,
    expand: BitByBit::expand,
    sweep: sweep::run::<BitByBit>,
};

impl Vector for u64 {
    #[inline(always)]
    unsafe fn zero() -> Self {
        0
    }

    #[inline(always)]
    unsafe fn xor(self, other: Self) -> Self {
        self ^ other
    }
}

/// Adds `c * 2^bit` to each byte that has that bit set.
struct BitByBit;

impl Multiplier for BitByBit {
    type Vector = u64;
    const FACTOR_BYTES: usize = 8;
    const STEP_VECTORS: [usize; MAX_OUTPUTS] = [1; MAX_OUTPUTS];

    fn expand(coefficient: u8, factors: &mut Vec<u8>) {
        factors.extend((0..8).map(|bit| mul(coefficient, 1 << bit)));
    }

    #[inline(always)]
    unsafe fn multiply(vector: u64, factor: *const u8) -> u64 {
        const LOWEST_BITS: u64 = u64::from_ne_bytes([1; 8]);
        // SAFETY: The caller vouches for `FACTOR_BYTES` bytes.
        let multiples = unsafe { &*factor.cast::<[u8; 8]>() };
        // Each byte is multiplied as 0 or 1, so nothing carries into the next.
        let term = |bit: usize| (vector >> bit & LOWEST_BITS) * u64::from(multiples[bit]);
        (0..8).fold(0, |product, bit| product ^ term(bit))
    }
}
