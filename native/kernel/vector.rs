//! What the generic routine needs from an instruction set.
//!
//! Every implementation is `#[inline(always)]`, because an intrinsic becomes an instruction only
//! inside a function that enables its instruction set.

use std::ptr;

/// The most outputs whose sums are kept in registers together.
pub const MAX_OUTPUTS: usize = 6;

/// A register of bytes. Its methods are unsafe because the processor must have the instructions,
/// and because a pointer must be valid for the bytes accessed. None needs alignment.
pub trait Vector: Copy {
    /// The bytes in one register.
    const BYTES: usize = size_of::<Self>();

    unsafe fn zero() -> Self;

    unsafe fn xor(self, other: Self) -> Self;

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        // SAFETY: The caller vouches for `BYTES` bytes, and any bytes make a vector.
        unsafe { from.cast::<Self>().read_unaligned() }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        // SAFETY: The caller vouches for `BYTES` bytes.
        unsafe { to.cast::<Self>().write_unaligned(self) }
    }

    /// Reads only `length` bytes, from 1 to `BYTES`.
    #[inline(always)]
    unsafe fn load_part(from: *const u8, length: usize) -> Self {
        // SAFETY: The caller vouches for `length` bytes, and they fit in a vector.
        unsafe {
            let mut vector = Self::zero();
            ptr::copy_nonoverlapping(from, (&raw mut vector).cast(), length);
            vector
        }
    }

    /// Writes only `length` bytes, from 1 to `BYTES`.
    #[inline(always)]
    unsafe fn store_part(self, to: *mut u8, length: usize) {
        // SAFETY: The caller vouches for `length` bytes, and a vector has that many.
        unsafe { ptr::copy_nonoverlapping((&raw const self).cast(), to, length) }
    }

    /// Hints that `address` is about to be read. It need not be valid.
    #[inline(always)]
    fn prefetch(_address: *const u8) {}
}

/// A way to multiply each byte of a vector by one element of the field.
pub trait Multiplier {
    type Vector: Vector;

    /// The bytes that `expand` appends.
    const FACTOR_BYTES: usize;

    /// The vectors of each output in one step, with 1, 2, ... outputs: 1, 2, 4 or 8. More share
    /// each factor's load, until the registers run out. The values come from `make bench`.
    const STEP_VECTORS: [usize; MAX_OUTPUTS];

    /// How many products one instruction can add to a sum.
    const INPUTS_AT_ONCE: usize = 1;

    /// Appends the factor that stands for `coefficient`.
    fn expand(coefficient: u8, factors: &mut Vec<u8>);

    /// The product of `vector` and a factor. Work that depends on only one of the two is shared
    /// between calls by the compiler.
    ///
    /// # Safety
    ///
    /// The processor must have the instructions, and `factor` must point to `FACTOR_BYTES` bytes.
    unsafe fn multiply(vector: Self::Vector, factor: *const u8) -> Self::Vector;
}
