//! The one CRC32C routine. A step of a CRC must wait for the one before, so it works on several
//! chunks at once.

// As in `sweep`, plain loops keep the instruction set of the caller.
#![allow(clippy::needless_range_loop)]

#[cfg(target_arch = "x86_64")]
pub mod x86;

use super::vector::Vector;

/// The bytes of one checksum, which is big-endian.
pub const SUM_BYTES: usize = 4;

/// HDFS's default, which has code of its own.
pub const USUAL_CHUNK_BYTES: usize = 512;

/// The chunks that are summed together. An instruction takes three cycles, and one starts in each.
pub const LANES: usize = 4;

/// Castagnoli's polynomial without `x^32`. The highest bit stands for `x^0`.
const POLYNOMIAL: u32 = 0x82F6_3B78;

/// `value * x^power`, modulo the polynomial.
pub const fn shifted(mut value: u32, mut power: usize) -> u32 {
    while power > 0 {
        value = (value >> 1) ^ ((value & 1) * POLYNOMIAL);
        power -= 1;
    }
    value
}

/// One checksum for each chunk, and what to do with it.
pub enum Sums<'a> {
    Overwrite(&'a mut [u8]),
    Compare(&'a [u8]),
}

impl Sums<'_> {
    /// Takes the CRCs of the chunks from `first` on. Fails with the first that does not match.
    #[inline(always)]
    fn accept<const N: usize>(&mut self, first: usize, crcs: [u32; N]) -> Result<(), usize> {
        for lane in 0..N {
            let sum = (!crcs[lane]).to_be_bytes();
            match self {
                Self::Overwrite(sums) => sums.as_chunks_mut().0[first + lane] = sum,
                Self::Compare(sums) if sums.as_chunks().0[first + lane] == sum => {}
                Self::Compare(_) => return Err(first + lane),
            }
        }
        Ok(())
    }
}

/// The routine, compiled for one instruction set.
pub struct Summer {
    pub is_supported: fn() -> bool,
    /// [`run`], which needs `is_supported`.
    pub run: unsafe fn(&[u8], usize, Sums) -> Result<(), usize>,
}

/// A way to advance a CRC. The methods are unsafe because the processor must have the instructions.
pub trait Crc: Sized {
    unsafe fn add_byte(crc: u32, byte: u8) -> u32;

    /// Adds eight bytes, the lowest first.
    unsafe fn add_word(crc: u32, word: u64) -> u32;

    /// As [`interleaved`], for the usual size.
    #[inline(always)]
    unsafe fn usual(chunks: &[u8; LANES * USUAL_CHUNK_BYTES]) -> [u32; LANES] {
        // SAFETY: The caller vouches for the instructions.
        unsafe { interleaved::<Self, LANES>(chunks) }
    }
}

/// Sums each chunk of `data`, and fails with the index of the first that does not match. Panics if
/// there are too few sums, or if `chunk_bytes` is zero.
///
/// # Safety
///
/// The processor must have the instructions of `C`.
#[inline(always)]
pub unsafe fn run<C: Crc>(
    mut data: &[u8],
    chunk_bytes: usize,
    mut sums: Sums,
) -> Result<(), usize> {
    let mut done = 0;
    while let Some((chunks, rest)) = data.split_at_checked(chunk_bytes.saturating_mul(LANES)) {
        // SAFETY: The caller vouches for the instructions.
        let crcs = unsafe {
            match chunks.try_into() {
                Ok(usual) => C::usual(usual),
                Err(_) => interleaved::<C, LANES>(chunks),
            }
        };
        sums.accept(done, crcs)?;
        (data, done) = (rest, done + LANES);
    }
    for (index, chunk) in (done..).zip(data.chunks(chunk_bytes)) {
        // SAFETY: The caller vouches for the instructions.
        sums.accept(index, unsafe { interleaved::<C, 1>(chunk) })?;
    }
    Ok(())
}

/// The CRCs of the `N` equal parts of `chunks`, before their final inversion.
#[inline(always)]
unsafe fn interleaved<C: Crc, const N: usize>(chunks: &[u8]) -> [u32; N] {
    let chunk_bytes = chunks.len() / N;
    let mut crcs = [!0; N];
    // SAFETY: Each word lies within its chunk, and the caller vouches for the instructions.
    unsafe {
        for word in 0..chunk_bytes / 8 {
            for lane in 0..N {
                let word = u64::load(chunks.as_ptr().add(lane * chunk_bytes + word * 8));
                crcs[lane] = C::add_word(crcs[lane], u64::from_le(word));
            }
        }
        for at in chunk_bytes / 8 * 8..chunk_bytes {
            for lane in 0..N {
                crcs[lane] = C::add_byte(crcs[lane], chunks[lane * chunk_bytes + at]);
            }
        }
    }
    crcs
}

#[cfg(test)]
mod tests;
