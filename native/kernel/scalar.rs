//! The back end for any processor: eight bytes in an ordinary register.

use super::crc32c::{self, Crc, Summer, shifted};
use super::vector::{MAX_OUTPUTS, Multiplier, Vector};
use super::{BackEnd, sweep};
use crate::field::mul;

pub static SCALAR: BackEnd = BackEnd {
    name: "scalar",
    is_supported: || true,
    expand: BitByBit::expand,
    sweep: sweep::run::<BitByBit>,
    summers: &[],
};

pub static TABLES: Summer = Summer { is_supported: || true, run: crc32c::run::<Tables> };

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

/// Looks up each byte of a word in a table of its own.
struct Tables;

/// What a byte adds to the CRC, by the number of bytes that follow it.
static SHARES: [[u32; 256]; 8] = {
    let mut shares = [[0; 256]; 8];
    let mut i = 0;
    while i < 8 * 256 {
        shares[i / 256][i % 256] = shifted(i as u32 % 256, 8 * (i / 256 + 1));
        i += 1;
    }
    shares
};

impl Crc for Tables {
    #[inline(always)]
    unsafe fn add_byte(crc: u32, byte: u8) -> u32 {
        crc >> 8 ^ SHARES[0][usize::from(crc as u8 ^ byte)]
    }

    #[inline(always)]
    unsafe fn add_word(crc: u32, word: u64) -> u32 {
        let bytes = (word ^ u64::from(crc)).to_le_bytes();
        (0..8).fold(0, |crc, i| crc ^ SHARES[7 - i][usize::from(bytes[i])])
    }
}
