//! The back ends for x86-64: three widths of register, multiplied by shuffles or by GFNI.

use std::arch::x86_64::*;
use std::marker::PhantomData;

use super::crc32c::x86::{PCLMUL, SSE42, VPCLMUL};
use super::nibbles::{Nibbles, Shuffle};
use super::vector::{MAX_OUTPUTS, Multiplier, Vector};
use super::{BackEnd, Summer, sweep};
use crate::field::mul;

/// One list gives both the features that are detected and those that are enabled.
macro_rules! back_end {
    ($name:literal, $multiplier:ty, $summers:expr, $($feature:tt),+) => {{
        $(#[target_feature(enable = $feature)])+
        unsafe fn run(sweep: &sweep::Sweep) {
            // SAFETY: The features are enabled, and the caller vouches for the rest.
            unsafe { sweep::run::<$multiplier>(sweep) }
        }
        BackEnd {
            name: $name,
            is_supported: || $(is_x86_feature_detected!($feature))&&+,
            expand: <$multiplier>::expand,
            sweep: run,
            summers: $summers,
        }
    }};
}

const WITH_AVX2: &[&Summer] = &[&VPCLMUL, &PCLMUL, &SSE42];

pub static AVX512_GFNI: BackEnd =
    back_end!("avx512-gfni", Gfni<__m512i>, WITH_AVX2, "avx512bw", "gfni");
pub static AVX2_GFNI: BackEnd = back_end!("avx2-gfni", Gfni<__m256i>, WITH_AVX2, "avx2", "gfni");
pub static AVX512: BackEnd = back_end!("avx512", Nibbles<__m512i>, WITH_AVX2, "avx512bw");
pub static AVX2: BackEnd = back_end!("avx2", Nibbles<__m256i>, WITH_AVX2, "avx2");
pub static SSSE3: BackEnd = back_end!("ssse3", Nibbles<__m128i>, &[&SSE42], "ssse3");

/// Multiplication by a constant is linear over GF(2), so it is an 8 by 8 matrix of bits. GFNI
/// applies one to each byte. Its own multiply instruction is fixed to another polynomial.
struct Gfni<V>(PhantomData<V>);

impl Multiplier for Gfni<__m512i> {
    type Vector = __m512i;
    const FACTOR_BYTES: usize = 8;
    const STEP_VECTORS: [usize; MAX_OUTPUTS] = [4, 4, 2, 2, 2, 2];
    const INPUTS_AT_ONCE: usize = 2;

    fn expand(coefficient: u8, factors: &mut Vec<u8>) {
        factors.extend(bit_matrix(coefficient));
    }

    #[inline(always)]
    unsafe fn multiply(vector: __m512i, factor: *const u8) -> __m512i {
        // SAFETY: The caller vouches for AVX-512 and GFNI, and for the factor.
        unsafe {
            _mm512_gf2p8affine_epi64_epi8::<0>(vector, _mm512_set1_epi64(u64::load(factor) as i64))
        }
    }
}

impl Multiplier for Gfni<__m256i> {
    type Vector = __m256i;
    const FACTOR_BYTES: usize = 8;
    const STEP_VECTORS: [usize; MAX_OUTPUTS] = [8, 4, 2, 2, 2, 2];

    fn expand(coefficient: u8, factors: &mut Vec<u8>) {
        factors.extend(bit_matrix(coefficient));
    }

    #[inline(always)]
    unsafe fn multiply(vector: __m256i, factor: *const u8) -> __m256i {
        // SAFETY: The caller vouches for AVX2 and GFNI, and for the factor.
        unsafe {
            _mm256_gf2p8affine_epi64_epi8::<0>(vector, _mm256_set1_epi64x(u64::load(factor) as i64))
        }
    }
}

/// Byte `7 - i` selects the bits of a byte whose parity is bit `i` of its product.
fn bit_matrix(coefficient: u8) -> [u8; 8] {
    let multiples = [0, 1, 2, 3, 4, 5, 6, 7].map(|bit| mul(coefficient, 1 << bit));
    [7, 6, 5, 4, 3, 2, 1, 0].map(|i| (0..8).map(|bit| (multiples[bit] >> i & 1) << bit).sum())
}

/// The three widths have the same instructions under different names.
macro_rules! register {
    (
        $vector:ty, $registers:literal,
        [$splat:ident, $xor:ident, $and:ident, $shift:ident, $shuffle:ident, $repeat:path],
        $($overrides:item)*
    ) => {
        impl Vector for $vector {
            #[inline(always)]
            unsafe fn zero() -> Self {
                // SAFETY: The caller vouches for the instructions.
                unsafe { $splat(0) }
            }

            #[inline(always)]
            unsafe fn xor(self, other: Self) -> Self {
                // SAFETY: The caller vouches for the instructions.
                unsafe { $xor(self, other) }
            }

            #[inline(always)]
            fn prefetch(address: *const u8) {
                // SAFETY: Every x86-64 processor has the instruction, and it never faults.
                unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
            }

            $($overrides)*
        }

        impl Shuffle for $vector {
            const REGISTERS: usize = $registers;

            #[inline(always)]
            unsafe fn nibbles(self) -> [Self; 2] {
                // SAFETY: The caller vouches for the instructions.
                unsafe { [$and(self, $splat(0x0F)), $and($shift::<4>(self), $splat(0x0F))] }
            }

            #[inline(always)]
            unsafe fn look_up(self, table: *const u8) -> Self {
                // SAFETY: The caller vouches for the instructions, and for the table.
                unsafe { $shuffle($repeat(__m128i::load(table)), self) }
            }
        }
    };
}

register! {
    __m128i, 16,
    [_mm_set1_epi8, _mm_xor_si128, _mm_and_si128, _mm_srli_epi16, _mm_shuffle_epi8,
     std::convert::identity],
}

register! {
    __m256i, 16,
    [_mm256_set1_epi8, _mm256_xor_si256, _mm256_and_si256, _mm256_srli_epi16, _mm256_shuffle_epi8,
     _mm256_broadcastsi128_si256],
}

register! {
    __m512i, 32,
    [_mm512_set1_epi8, _mm512_xor_si512, _mm512_and_si512, _mm512_srli_epi16, _mm512_shuffle_epi8,
     _mm512_broadcast_i32x4],

    #[inline(always)]
    unsafe fn load_part(from: *const u8, length: usize) -> Self {
        // SAFETY: The caller vouches for AVX-512 and `length` bytes, and the mask hides the rest.
        unsafe { _mm512_maskz_loadu_epi8(u64::MAX >> (64 - length), from.cast()) }
    }

    #[inline(always)]
    unsafe fn store_part(self, to: *mut u8, length: usize) {
        // SAFETY: The caller vouches for AVX-512 and `length` bytes, and the mask hides the rest.
        unsafe { _mm512_mask_storeu_epi8(to.cast(), u64::MAX >> (64 - length), self) }
    }
}
