//! The safe face of the kernel: it checks the buffers, and runs the passes over them.

use std::ops::Range;
use std::ptr;

use super::Kernel;
use super::crc32c::{LANES, SUM_BYTES, Sums};
use super::schedule::{self, MAX_INPUTS, Pass};
use super::sweep::{CACHE_LINE_BYTES, Sweep};
use super::vector::MAX_OUTPUTS;
use crate::field::Matrix;

/// Passes that share buffers take turns on slices of this size. Dozens fit in a second-level
/// cache, and shorter ones would end before the hardware prefetchers were up to speed.
const SLICE_BYTES: usize = 8 << 10;

/// Shorter buffers do not repay the extra sweep that aligns them.
const MIN_ALIGNED_BYTES: usize = 8 << 10;

/// Checking and multiplying take turns on about this much of each input, which stays in the cache.
const CHECKED_SLICE_BYTES: usize = 4 << 10;

/// A matrix made ready for one kernel.
#[derive(Clone, Debug)]
pub struct Transform {
    kernel: Kernel,
    height: usize,
    width: usize,
    /// Each pass, with its factors as [`Sweep`] wants them.
    passes: Vec<(Pass, Vec<u8>)>,
    /// All passes run over this much of each buffer before any goes further.
    slice_bytes: usize,
}

impl Transform {
    pub(super) fn new(kernel: Kernel, matrix: &Matrix) -> Self {
        let passes = schedule::passes(matrix);
        let slice_bytes = if schedule::shares_buffers(&passes) { SLICE_BYTES } else { usize::MAX };
        let with_factors = |pass: Pass| {
            let factors = factors(kernel, matrix, &pass);
            (pass, factors)
        };
        let passes = passes.into_iter().map(with_factors).collect();
        Self { kernel, height: matrix.height(), width: matrix.width(), passes, slice_bytes }
    }

    /// Overwrites each output with its row's combination of the inputs. Panics unless there is an
    /// input for each column and an output for each row, all of one length. It allocates nothing.
    pub fn apply(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) {
        let length = self.length_of(inputs, outputs);
        let Some(first) = outputs.first() else { return };

        // A vector that straddles two cache lines costs double. Buffers from one allocator tend to
        // be misaligned alike, so aligning one aligns them all.
        let head = first.as_ptr().addr().wrapping_neg() % CACHE_LINE_BYTES;
        let aligns = head > 0 && length >= MIN_ALIGNED_BYTES;
        let mut slice = 0..if aligns { head } else { self.slice_bytes.min(length) };
        while !slice.is_empty() {
            // SAFETY: The slice ends within `length`, which every buffer has.
            unsafe { self.apply_to_slice(inputs, outputs, slice.clone()) };
            slice = slice.end..slice.end + self.slice_bytes.min(length - slice.end);
        }
    }

    /// As [`Self::apply`], and checks each input that has sums, in the same pass over memory. Fails
    /// with the column of one that does not match. The sums must fit, as `checksum` defines it.
    pub(crate) fn apply_checked(
        &self,
        inputs: &[&[u8]],
        sums: &[Option<&[u8]>],
        chunk_bytes: usize,
        outputs: &mut [&mut [u8]],
    ) -> Result<(), usize> {
        assert_eq!(sums.len(), inputs.len(), "expected sums or none for each column");
        let length = self.length_of(inputs, outputs);
        let chunks = (CHECKED_SLICE_BYTES / chunk_bytes).max(1).next_multiple_of(LANES);
        let (mut start, mut first_sum) = (0, 0);
        while start < length {
            let slice = start..start + chunks.saturating_mul(chunk_bytes).min(length - start);
            // This goes first because it reads the inputs side by side and in order, which fetches
            // them from memory faster.
            // SAFETY: The slice ends within `length`, which every buffer has.
            unsafe { self.apply_to_slice(inputs, outputs, slice.clone()) };
            for (column, (input, sums)) in inputs.iter().zip(sums).enumerate() {
                let Some(sums) = sums else { continue };
                let sums = Sums::Compare(&sums[first_sum..]);
                self.kernel.sum(&input[slice.clone()], chunk_bytes, sums).or(Err(column))?;
            }
            (start, first_sum) = (slice.end, first_sum + chunks * SUM_BYTES);
        }
        Ok(())
    }

    /// Panics unless the buffers fit the matrix and are of one length.
    #[inline]
    fn length_of(&self, inputs: &[&[u8]], outputs: &[&mut [u8]]) -> usize {
        assert_eq!(inputs.len(), self.width, "expected an input for each column");
        assert_eq!(outputs.len(), self.height, "expected an output for each row");
        let mut lengths = inputs.iter().map(|i| i.len()).chain(outputs.iter().map(|o| o.len()));
        let length = lengths.next().unwrap_or(0);
        assert!(lengths.all(|other| other == length), "expected buffers of one length");
        length
    }

    /// `slice` must lie within every buffer.
    unsafe fn apply_to_slice(
        &self,
        inputs: &[&[u8]],
        outputs: &mut [&mut [u8]],
        slice: Range<usize>,
    ) {
        let mut sources = [ptr::null(); MAX_INPUTS];
        let mut sinks = [ptr::null_mut(); MAX_OUTPUTS];
        for (pass, factors) in &self.passes {
            for (source, &column) in sources.iter_mut().zip(&pass.columns) {
                *source = inputs[column].as_ptr().wrapping_add(slice.start);
            }
            for (sink, &row) in sinks.iter_mut().zip(&pass.rows) {
                *sink = outputs[row].as_mut_ptr().wrapping_add(slice.start);
            }
            let sweep = Sweep {
                inputs: &sources[..pass.columns.len()],
                outputs: &sinks[..pass.rows.len()],
                factors,
                accumulates: pass.accumulates,
                length: slice.len(),
            };
            // SAFETY: Holding the kernel proves that it is supported, and it expanded the factors.
            // The caller vouches for the slice, and the outputs come from distinct `&mut`.
            unsafe { (self.kernel.back_end.sweep)(&sweep) };
        }
    }
}

fn factors(kernel: Kernel, matrix: &Matrix, pass: &Pass) -> Vec<u8> {
    let mut factors = Vec::new();
    if pass.only_adds(matrix) {
        return factors;
    }
    for &column in &pass.columns {
        for &row in &pass.rows {
            (kernel.back_end.expand)(matrix.rows()[row].get(column), &mut factors);
        }
    }
    factors
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::field::mul;
    use crate::testing::{bytes, matrices, rng, seeded, zeros_before_a_fault};

    const GUARD_BYTES: usize = 2 * CACHE_LINE_BYTES;

    /// Checks every kernel against the definition. Buffer `i` starts `offset(i)` bytes into a cache
    /// line, and lies between random guard bytes. Outputs start out random too.
    fn check(matrix: &Matrix, length: usize, offset: impl Fn(usize) -> usize) {
        let stride = (length + 2 * GUARD_BYTES).next_multiple_of(CACHE_LINE_BYTES);
        let mut memory = bytes(&mut rng(), (matrix.width() + matrix.height()) * stride);
        let base = memory.as_ptr().addr();
        let range = |i: usize| {
            let start = GUARD_BYTES + offset(i).wrapping_sub(base) % CACHE_LINE_BYTES;
            start..start + length
        };
        let before = memory.clone();
        let mut expected = memory.clone();
        for (i, row) in (matrix.width()..).zip(matrix.rows()) {
            let output = &mut expected[i * stride..][range(i)];
            output.fill(0);
            for &(j, coefficient) in row.entries() {
                for (sum, &byte) in output.iter_mut().zip(&before[j * stride..][range(j)]) {
                    *sum ^= mul(coefficient, byte);
                }
            }
        }

        for kernel in Kernel::supported() {
            memory.copy_from_slice(&before);
            let mut buffers =
                memory.chunks_mut(stride).enumerate().map(|(i, chunk)| &mut chunk[range(i)]);
            let inputs: Vec<_> = buffers.by_ref().take(matrix.width()).map(|b| &*b).collect();
            kernel.prepare(matrix).apply(&inputs, &mut buffers.collect::<Vec<_>>());
            let wrong = memory.iter().zip(&expected).position(|(found, wanted)| found != wanted);
            let wrong = wrong.map(|at| (at / stride, at % stride));
            assert_eq!(wrong, None, "(buffer, byte) with {kernel:?} on {length} bytes");
        }
    }

    fn dense(height: usize, width: usize) -> Matrix {
        Matrix::from_fn(height, width, |i, j| (1 + (i * 37 + j * 11 + 1) % 255) as u8)
    }

    #[test]
    fn every_coefficient_multiplies_every_byte() {
        let every_byte: Vec<u8> = (0..=255).collect();
        for kernel in Kernel::supported() {
            for coefficient in 0..=255 {
                let mut products = [0xA5; 256];
                let transform = kernel.prepare(&Matrix::from_fn(1, 1, |_, _| coefficient));
                transform.apply(&[&every_byte], &mut [&mut products]);
                let expected = std::array::from_fn(|byte| mul(coefficient, byte as u8));
                assert_eq!(products, expected, "{kernel:?} times {coefficient}");
            }
        }
    }

    #[test]
    fn every_sweep_ends_exactly_at_every_length() {
        for width in [3, MAX_INPUTS + 1] {
            let ones = Matrix::from_fn(1, width, |_, _| 1);
            for matrix in (1..=MAX_OUTPUTS).map(|height| dense(height, width)).chain([ones]) {
                for length in (0..=130).chain([255, 256, 257, 511, 705]) {
                    check(&matrix, length, |i| i * 7 + length);
                }
            }
        }
    }

    #[test]
    fn long_buffers_may_start_anywhere_in_a_cache_line() {
        for offset in 0..CACHE_LINE_BYTES {
            check(&dense(2, 3), MIN_ALIGNED_BYTES + 1, |_| offset);
        }
    }

    #[test]
    fn an_input_may_end_where_memory_does() {
        let zeros = zeros_before_a_fault();
        for kernel in Kernel::supported() {
            let transform = kernel.prepare(&dense(1, 1));
            for length in 0..600 {
                let mut output = vec![1; length];
                transform.apply(&[&zeros[zeros.len() - length..]], &mut [&mut output]);
                assert_eq!(output, zeros[..length], "{kernel:?}");
            }
        }
    }

    #[test]
    fn prefetching_changes_nothing() {
        check(&dense(3, 6), 200_001, |i| i);
    }

    #[test]
    fn slices_join_up() {
        let matrix = dense(MAX_OUTPUTS + 1, MAX_INPUTS + 1);
        for length in [SLICE_BYTES - 1, SLICE_BYTES, SLICE_BYTES + 1, 3 * SLICE_BYTES + 77] {
            check(&matrix, length, |_| 16);
        }
    }

    #[test]
    fn the_largest_and_the_empty_shapes_work() {
        for (height, width) in [(1, 255), (255, 1), (255, 255), (0, 3), (3, 0), (0, 0)] {
            check(&dense(height, width), 131, |i| i);
        }
    }

    #[test]
    fn interleaved_blocks_work() {
        let entry = |i, j| if i % 128 == j % 128 { (i * 3 + j) as u8 } else { 0 };
        check(&Matrix::from_fn(4 * 128, 10 * 128, entry), 300, |_| 0);
    }

    #[test]
    fn sums_copies_and_zero_rows_work() {
        let matrix = Matrix::from_fn(16, 4, |i, j| (i >> j & 1) as u8);
        check(&matrix, 2 * MIN_ALIGNED_BYTES + 3, |i| i);
    }

    #[test]
    #[should_panic(expected = "expected buffers of one length")]
    fn a_short_input_is_refused() {
        Kernel::chosen().prepare(&dense(1, 2)).apply(&[&[0; 64], &[0; 63]], &mut [&mut [0; 64]]);
    }

    #[test]
    #[should_panic(expected = "expected an output for each row")]
    fn a_missing_output_is_refused() {
        Kernel::chosen().prepare(&dense(2, 1)).apply(&[&[0; 64]], &mut [&mut [0; 64]]);
    }

    proptest! {
        #![proptest_config(seeded(128))]

        #[test]
        fn any_matrix_follows_the_definition(
            matrix in (1..15usize, 1..40usize).prop_flat_map(|(rows, width)| matrices(rows, width)),
            length in prop_oneof![7 => 0..700usize, 1 => 0..20_000usize],
            offsets in any::<[u8; 5]>(),
        ) {
            check(&matrix, length, |i| offsets[i % 5].into());
        }
    }
}
