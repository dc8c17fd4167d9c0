//! Multiplication by two lookups in 16-byte tables: `c * x = c * (x & 0x0F) + c * (x & 0xF0)`.

use std::marker::PhantomData;

use super::vector::{MAX_OUTPUTS, Multiplier, Vector};
use crate::field::mul;

/// A vector with a byte shuffle. The methods are unsafe for the same reasons as [`Vector`]'s.
pub trait Shuffle: Vector {
    /// How many registers of this type there are.
    const REGISTERS: usize;

    /// The low and the high four bits of each byte.
    unsafe fn nibbles(self) -> [Self; 2];

    /// Replaces each byte, which is under 16, by that entry of the 16 at `table`.
    unsafe fn look_up(self, table: *const u8) -> Self;
}

/// Multiplies with the shuffle of `V`.
pub struct Nibbles<V>(PhantomData<V>);

impl<V: Shuffle> Multiplier for Nibbles<V> {
    type Vector = V;
    const FACTOR_BYTES: usize = 32;
    const STEP_VECTORS: [usize; MAX_OUTPUTS] =
        if V::REGISTERS == 32 { [4, 4, 4, 2, 2, 2] } else { [4, 2, 2, 2, 2, 2] };

    fn expand(coefficient: u8, factors: &mut Vec<u8>) {
        factors.extend((0..16).map(|low| mul(coefficient, low)));
        factors.extend((0..16).map(|high| mul(coefficient, high << 4)));
    }

    #[inline(always)]
    unsafe fn multiply(vector: V, factor: *const u8) -> V {
        // SAFETY: The caller vouches for the instructions, and for both tables.
        unsafe {
            let [low, high] = vector.nibbles();
            low.look_up(factor).xor(high.look_up(factor.add(16)))
        }
    }
}
