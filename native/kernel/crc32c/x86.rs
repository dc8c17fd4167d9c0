//! CRC32C on x86-64: by the `crc32` instruction, and by carry-less multiplication beside it.

use std::arch::x86_64::*;
use std::marker::PhantomData;

use super::{Crc, LANES, Summer, Sums, USUAL_CHUNK_BYTES, shifted};
use crate::kernel::sweep::CACHE_LINE_BYTES;
use crate::kernel::vector::Vector;

/// One list gives both the features that are detected and those that are enabled.
macro_rules! summer {
    ($crc:ty, $($feature:tt),+) => {{
        $(#[target_feature(enable = $feature)])+
        unsafe fn run(data: &[u8], chunk_bytes: usize, sums: Sums) -> Result<(), usize> {
            // SAFETY: The features are enabled.
            unsafe { super::run::<$crc>(data, chunk_bytes, sums) }
        }
        Summer { is_supported: || $(is_x86_feature_detected!($feature))&&+, run }
    }};
}

pub static VPCLMUL: Summer = summer!(Folding<__m256i>, "sse4.2", "avx2", "pclmulqdq", "vpclmulqdq");
/// Processors older than AVX2 multiply too slowly to gain by it.
pub static PCLMUL: Summer = summer!(Folding<__m128i>, "sse4.2", "avx2", "pclmulqdq");
pub static SSE42: Summer = summer!(Instruction, "sse4.2");

/// How far ahead of its use a cache line is prefetched.
const PREFETCH_DISTANCE_BYTES: usize = 4 << 10;

struct Instruction;

impl Crc for Instruction {
    #[inline(always)]
    unsafe fn add_byte(crc: u32, byte: u8) -> u32 {
        // SAFETY: The caller vouches for SSE4.2.
        unsafe { _mm_crc32_u8(crc, byte) }
    }

    #[inline(always)]
    unsafe fn add_word(crc: u32, word: u64) -> u32 {
        // SAFETY: The caller vouches for SSE4.2.
        unsafe { _mm_crc32_u64(crc.into(), word) as u32 }
    }
}

/// `crc32` and carry-less multiplication run in different units, so each takes half of a chunk.
///
/// A CRC stays the same if some bytes are cleared and their fold is added further on. So the front
/// half is folded onto the chunk's last vector, while `crc32` works through the back half.
struct Folding<V>(PhantomData<V>);

impl<V: Fold> Crc for Folding<V> {
    #[inline(always)]
    unsafe fn add_byte(crc: u32, byte: u8) -> u32 {
        // SAFETY: The caller vouches for SSE4.2.
        unsafe { Instruction::add_byte(crc, byte) }
    }

    #[inline(always)]
    unsafe fn add_word(crc: u32, word: u64) -> u32 {
        // SAFETY: The caller vouches for SSE4.2.
        unsafe { Instruction::add_word(crc, word) }
    }

    #[inline(always)]
    unsafe fn usual(chunks: &[u8; LANES * USUAL_CHUNK_BYTES]) -> [u32; LANES] {
        const HALF: usize = USUAL_CHUNK_BYTES / 2;
        /// A CRC that starts from all ones is that of a chunk with its first four bytes inverted.
        const START: [u32; 8] = [!0, 0, 0, 0, 0, 0, 0, 0];
        let at = |lane, offset| chunks.as_ptr().wrapping_add(lane * USUAL_CHUNK_BYTES + offset);
        // SAFETY: Every load lies within its chunk, or within a value of at least a vector's size.
        // The caller vouches for the instructions.
        unsafe {
            let mut folds = [V::load(START.as_ptr().cast()); LANES];
            let mut crcs = [0; LANES];
            for step in 0..HALF / V::BYTES - 1 {
                let offset = step * V::BYTES;
                prefetch_share::<V>(chunks, step);
                for lane in 0..LANES {
                    let front = folds[lane].xor(V::load(at(lane, offset)));
                    folds[lane] = front.fold(const { multipliers(V::BYTES) });
                }
                for word in 0..V::BYTES / 8 {
                    for lane in 0..LANES {
                        let word = u64::load(at(lane, HALF + offset + word * 8));
                        crcs[lane] = Self::add_word(crcs[lane], word);
                    }
                }
            }
            prefetch_share::<V>(chunks, HALF / V::BYTES - 1);
            for lane in 0..LANES {
                let front = folds[lane].xor(V::load(at(lane, HALF - V::BYTES)));
                let back = V::load(at(lane, 2 * HALF - V::BYTES));
                folds[lane] = front.fold(const { multipliers(HALF) }).xor(back);
            }
            for word in 0..V::BYTES / 8 {
                for lane in 0..LANES {
                    let word = u64::load((&raw const folds[lane]).cast::<u8>().add(word * 8));
                    crcs[lane] = Self::add_word(crcs[lane], word);
                }
            }
            crcs
        }
    }
}

/// A step reads two vectors of each chunk, and asks for as many bytes further on.
#[inline(always)]
fn prefetch_share<V: Vector>(chunks: &[u8], step: usize) {
    let share_bytes = 2 * LANES * V::BYTES;
    let ahead = chunks.as_ptr().wrapping_add(PREFETCH_DISTANCE_BYTES + step * share_bytes);
    for line in 0..share_bytes / CACHE_LINE_BYTES {
        V::prefetch(ahead.wrapping_add(line * CACHE_LINE_BYTES));
    }
}

/// What folds the first and the second word of 16 bytes onto those `distance_bytes` further on.
/// A product of these bit-reversed numbers comes out multiplied by `x^33`, which they allow for.
const fn multipliers(distance_bytes: usize) -> [i64; 2] {
    const ONE: u32 = 1 << 31;
    let power = 8 * distance_bytes - 33;
    [shifted(ONE, power + 64) as i64, shifted(ONE, power) as i64]
}

trait Fold: Vector {
    /// In each 16 bytes, the sum of the carry-less products of the two words and `multipliers`.
    /// The processor must have the instructions.
    unsafe fn fold(self, multipliers: [i64; 2]) -> Self;
}

impl Fold for __m128i {
    #[inline(always)]
    unsafe fn fold(self, [first, second]: [i64; 2]) -> Self {
        // SAFETY: The caller vouches for PCLMULQDQ.
        unsafe {
            let by = _mm_set_epi64x(second, first);
            _mm_clmulepi64_si128::<0x00>(self, by).xor(_mm_clmulepi64_si128::<0x11>(self, by))
        }
    }
}

impl Fold for __m256i {
    #[inline(always)]
    unsafe fn fold(self, [first, second]: [i64; 2]) -> Self {
        // SAFETY: The caller vouches for AVX2 and VPCLMULQDQ.
        unsafe {
            let by = _mm256_set_epi64x(second, first, second, first);
            _mm256_clmulepi64_epi128::<0x00>(self, by)
                .xor(_mm256_clmulepi64_epi128::<0x11>(self, by))
        }
    }
}
