//! The back end for 64-bit Arm.

use std::arch::aarch64::*;
use std::arch::is_aarch64_feature_detected;

use super::crc32c::{self, Crc, Summer, Sums};
use super::nibbles::{Nibbles, Shuffle};
use super::vector::{Multiplier, Vector};
use super::{BackEnd, sweep};

/// NEON is part of the compiler's baseline for this architecture, so nothing has to enable it.
pub static NEON: BackEnd = BackEnd {
    name: "neon",
    is_supported: || is_aarch64_feature_detected!("neon"),
    expand: Nibbles::<uint8x16_t>::expand,
    sweep: sweep::run::<Nibbles<uint8x16_t>>,
    summers: &[&Summer { is_supported: || is_aarch64_feature_detected!("crc"), run: sum }],
};

#[target_feature(enable = "crc")]
unsafe fn sum(data: &[u8], chunk_bytes: usize, sums: Sums) -> Result<(), usize> {
    // SAFETY: The feature is enabled.
    unsafe { crc32c::run::<Instruction>(data, chunk_bytes, sums) }
}

struct Instruction;

// These intrinsics are inlined only into a function that enables their feature itself.
impl Crc for Instruction {
    #[inline]
    #[target_feature(enable = "crc")]
    unsafe fn add_byte(crc: u32, byte: u8) -> u32 {
        __crc32cb(crc, byte)
    }

    #[inline]
    #[target_feature(enable = "crc")]
    unsafe fn add_word(crc: u32, word: u64) -> u32 {
        __crc32cd(crc, word)
    }
}

impl Vector for uint8x16_t {
    #[inline(always)]
    unsafe fn zero() -> Self {
        // SAFETY: The caller vouches for NEON.
        unsafe { vdupq_n_u8(0) }
    }

    #[inline(always)]
    unsafe fn xor(self, other: Self) -> Self {
        // SAFETY: The caller vouches for NEON.
        unsafe { veorq_u8(self, other) }
    }
}

impl Shuffle for uint8x16_t {
    const REGISTERS: usize = 32;

    #[inline(always)]
    unsafe fn nibbles(self) -> [Self; 2] {
        // SAFETY: The caller vouches for NEON.
        unsafe { [vandq_u8(self, vdupq_n_u8(0x0F)), vshrq_n_u8::<4>(self)] }
    }

    #[inline(always)]
    unsafe fn look_up(self, table: *const u8) -> Self {
        // SAFETY: The caller vouches for NEON, and for the table.
        unsafe { vqtbl1q_u8(Self::load(table), self) }
    }
}
