//! The one operation behind encoding, `NodeEncode`, `RelayerEncode` and `Decode`.

use std::convert::Infallible;

use crate::checksum;
use crate::field::Matrix;
use crate::kernel::{Kernel, Transform};

/// Work on fewer bytes than this, over all buffers, is not worth handing to another thread.
const MIN_SHARED_BYTES: usize = 1 << 20;

/// Threads part a sub-strip at a multiple of this, so that they seldom write to one cache line.
const PARTING_BYTES: usize = 4 << 10;

/// A list that allocates nothing for the buffers of a usual call.
pub(crate) type Few<T> = smallvec::SmallVec<[T; 32]>;

/// Buffers or widths that do not fit a matrix.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ShapeError(pub(crate) String);

/// A matrix over buffers that hold strips.
///
/// A buffer of width `w` holds `w` sub-strips of the first strip, then `w` of the second, and so
/// on. A stored block is such a buffer, whose width is the code's number of sub-blocks.
#[derive(Clone, Debug)]
pub struct Operation {
    transform: Transform,
    input_widths: Vec<usize>,
    output_widths: Vec<usize>,
    /// Whether every width is 1. Where strips begin then makes no difference, so one pass does all.
    is_scalar: bool,
    is_copy: bool,
}

impl Operation {
    /// The input widths must add up to the matrix's columns, and the output widths to its rows.
    pub fn new(
        matrix: &Matrix,
        input_widths: Vec<usize>,
        output_widths: Vec<usize>,
    ) -> Result<Self, ShapeError> {
        let fit =
            |widths: &[usize], total| !widths.contains(&0) && widths.iter().sum::<usize>() == total;
        if !fit(&input_widths, matrix.width()) || !fit(&output_widths, matrix.height()) {
            return Err(ShapeError(format!(
                "inputs of widths {input_widths:?} and outputs of {output_widths:?} do not fit a \
                 matrix of {} columns and {} rows",
                matrix.width(),
                matrix.height()
            )));
        }
        let is_scalar = input_widths.iter().chain(&output_widths).all(|&width| width == 1);
        let is_copy = (input_widths.len(), output_widths.len()) == (1, 1)
            && *matrix == Matrix::identity(matrix.width());
        Ok(Self {
            transform: Kernel::chosen().prepare(matrix),
            input_widths,
            output_widths,
            is_scalar,
            is_copy,
        })
    }

    /// Whether the one output is always a plain copy of the one input.
    pub fn is_copy(&self) -> bool {
        self.is_copy
    }

    /// The sub-strips in one strip of each input.
    pub fn input_widths(&self) -> &[usize] {
        &self.input_widths
    }

    /// The sub-strips in one strip of each output.
    pub fn output_widths(&self) -> &[usize] {
        &self.output_widths
    }

    /// Overwrites the outputs, on the calling thread. Every buffer must hold the same whole number
    /// of strips.
    pub fn apply(
        &self,
        inputs: &[&[u8]],
        outputs: &mut [&mut [u8]],
        sub_strip_bytes: usize,
    ) -> Result<(), ShapeError> {
        let strips = self.strips_in(inputs, outputs, sub_strip_bytes)?;
        let Ok(()) =
            self.for_each_strip(inputs, outputs, strips, sub_strip_bytes, |columns, rows| {
                self.transform.apply(columns, rows);
                Ok::<_, Infallible>(())
            });
        Ok(())
    }

    /// As [`Self::apply`], and checks every chunk of each input that has `sums`, which are laid out
    /// as in [`checksum`]. If any input has them, a sub-strip must be a whole number of chunks.
    ///
    /// Returns the index of an input that does not match. The outputs then hold garbage.
    pub fn apply_checked(
        &self,
        inputs: &[&[u8]],
        sums: &[Option<&[u8]>],
        chunk_bytes: usize,
        outputs: &mut [&mut [u8]],
        sub_strip_bytes: usize,
    ) -> Result<Option<usize>, ShapeError> {
        if sums.len() != inputs.len() {
            let (found, expected) = (sums.len(), inputs.len());
            return Err(ShapeError(format!("got sums for {found} inputs of {expected}")));
        }
        if sums.iter().all(Option::is_none) {
            return self.apply(inputs, outputs, sub_strip_bytes).map(|()| None);
        }
        let strips = self.strips_in(inputs, outputs, sub_strip_bytes)?;
        require_sums(inputs, sums, chunk_bytes, sub_strip_bytes)?;
        if self.is_scalar {
            return Ok(self.transform.apply_checked(inputs, sums, chunk_bytes, outputs).err());
        }

        let step = checksum::sums_bytes(sub_strip_bytes, chunk_bytes)?;
        let (mut strip, mut column_sums) = (0, Few::new());
        let outcome =
            self.for_each_strip(inputs, outputs, strips, sub_strip_bytes, |columns, rows| {
                column_sums.clear();
                for (sums, &width) in sums.iter().zip(&self.input_widths) {
                    let sub_strips = strip * width..(strip + 1) * width;
                    column_sums
                        .extend(sub_strips.map(|i| sums.map(|sums| &sums[i * step..][..step])));
                }
                strip += 1;
                self.transform.apply_checked(columns, &column_sums, chunk_bytes, rows)
            });
        Ok(outcome.err().map(|column| self.input_of(column)))
    }

    fn input_of(&self, column: usize) -> usize {
        let mut end = 0;
        self.input_widths
            .iter()
            .take_while(|&&width| {
                end += width;
                end <= column
            })
            .count()
    }

    /// As [`Self::apply`], but shares the strips, and the parts of a long one, among the threads
    /// of rayon's pool. Nothing else in this crate starts that pool.
    pub fn apply_in_parallel(
        &self,
        inputs: &[&[u8]],
        outputs: &mut [&mut [u8]],
        sub_strip_bytes: usize,
    ) -> Result<(), ShapeError> {
        let strips = self.strips_in(inputs, outputs, sub_strip_bytes)?;
        self.share_strips(inputs, outputs, strips, sub_strip_bytes);
        Ok(())
    }

    fn share_strips(
        &self,
        inputs: &[&[u8]],
        outputs: &mut [&mut [u8]],
        strips: usize,
        sub_strip_bytes: usize,
    ) {
        if strips < 2 || total_bytes(inputs, outputs) < MIN_SHARED_BYTES {
            let Ok(()) =
                self.for_each_strip(inputs, outputs, strips, sub_strip_bytes, |columns, rows| {
                    self.share_strip(columns, rows);
                    Ok::<_, Infallible>(())
                });
            return;
        }
        let half = strips / 2;
        let (mut front, mut back) = parted(inputs, outputs, |length| length / strips * half);
        rayon::join(
            || self.share_strips(&front.0, &mut front.1, half, sub_strip_bytes),
            || self.share_strips(&back.0, &mut back.1, strips - half, sub_strip_bytes),
        );
    }

    fn share_strip(&self, columns: &[&[u8]], rows: &mut [&mut [u8]]) {
        let half = rows.first().map_or(0, |row| row.len() / 2 / PARTING_BYTES * PARTING_BYTES);
        if half == 0 || total_bytes(columns, rows) < MIN_SHARED_BYTES {
            return self.transform.apply(columns, rows);
        }
        let (mut front, mut back) = parted(columns, rows, |_| half);
        rayon::join(
            || self.share_strip(&front.0, &mut front.1),
            || self.share_strip(&back.0, &mut back.1),
        );
    }

    /// Gives `visit` a buffer for each column and for each row of the matrix, until it fails.
    fn for_each_strip<Error>(
        &self,
        inputs: &[&[u8]],
        outputs: &mut [&mut [u8]],
        strips: usize,
        sub_strip_bytes: usize,
        mut visit: impl FnMut(&[&[u8]], &mut [&mut [u8]]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if strips == 0 {
            return Ok(());
        }
        if self.is_scalar {
            return visit(inputs, outputs);
        }

        let mut sources: Few<_> =
            inputs.iter().map(|input| input.chunks(sub_strip_bytes)).collect();
        let mut sinks: Few<_> = outputs.iter_mut().map(|o| o.chunks_mut(sub_strip_bytes)).collect();
        let (mut columns, mut rows) = (Few::new(), Few::new());
        (0..strips).try_for_each(|_| {
            next_strip(&mut sources, &self.input_widths, &mut columns);
            next_strip(&mut sinks, &self.output_widths, &mut rows);
            visit(&columns, &mut rows)
        })
    }

    fn strips_in(
        &self,
        inputs: &[&[u8]],
        outputs: &[&mut [u8]],
        sub_strip_bytes: usize,
    ) -> Result<usize, ShapeError> {
        let lengths = || inputs.iter().map(|i| i.len()).chain(outputs.iter().map(|o| o.len()));
        let widths = || self.input_widths.iter().chain(&self.output_widths);
        let per_width = lengths().zip(widths()).next().map_or(0, |(length, width)| length / width);
        let strips = per_width.checked_div(sub_strip_bytes).unwrap_or(0);

        let expected = widths().map(|width| width.saturating_mul(strips * sub_strip_bytes));
        if inputs.len() == self.input_widths.len() && lengths().eq(expected) {
            return Ok(strips);
        }
        Err(ShapeError(format!(
            "buffers of {:?} bytes are not whole strips of {:?} sub-strips of {sub_strip_bytes} bytes",
            lengths().collect::<Vec<_>>(),
            widths().collect::<Vec<_>>()
        )))
    }
}

fn require_sums(
    inputs: &[&[u8]],
    sums: &[Option<&[u8]>],
    chunk_bytes: usize,
    sub_strip_bytes: usize,
) -> Result<(), ShapeError> {
    for (input, sums) in inputs.iter().zip(sums) {
        sums.map_or(Ok(()), |sums| checksum::require_fit(input.len(), chunk_bytes, sums.len()))?;
    }
    if sub_strip_bytes.is_multiple_of(chunk_bytes) {
        return Ok(());
    }
    Err(ShapeError(format!(
        "a sub-strip of {sub_strip_bytes} bytes is not whole chunks of {chunk_bytes}"
    )))
}

/// Replaces `strip` with the next sub-strips of each buffer.
fn next_strip<B: Iterator>(buffers: &mut [B], widths: &[usize], strip: &mut Few<B::Item>) {
    strip.clear();
    for (buffer, &width) in buffers.iter_mut().zip(widths) {
        strip.extend(buffer.take(width));
    }
}

fn total_bytes(inputs: &[&[u8]], outputs: &[&mut [u8]]) -> usize {
    inputs.iter().map(|input| input.len()).chain(outputs.iter().map(|output| output.len())).sum()
}

type Buffers<'a> = (Vec<&'a [u8]>, Vec<&'a mut [u8]>);

/// The fronts and the backs of the buffers, each cut where `at` says for its length.
fn parted<'a>(
    inputs: &[&'a [u8]],
    outputs: &'a mut [&mut [u8]],
    at: impl Fn(usize) -> usize,
) -> (Buffers<'a>, Buffers<'a>) {
    let inputs = inputs.iter().map(|input| input.split_at(at(input.len()))).unzip();
    let outputs = outputs.iter_mut().map(|output| output.split_at_mut(at(output.len()))).unzip();
    ((inputs.0, outputs.0), (inputs.1, outputs.1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::Row;
    use crate::testing::{bytes, checksums, rng};

    /// From a buffer (a, b) and a buffer (c), gives one buffer (b + c, a).
    fn operation() -> Operation {
        let matrix = Matrix::new(3, [Row::from_iter([(1, 1), (2, 1)]), Row::unit(0)]);
        Operation::new(&matrix, vec![2, 1], vec![2]).unwrap()
    }

    #[test]
    fn sub_strips_interleave_by_strip() {
        let mut output = [0; 8];
        let inputs: [&[u8]; 2] = [&[1, 2, 3, 4, 5, 6, 7, 8], &[16, 32, 48, 64]];
        operation().apply(&inputs, &mut [&mut output], 2).unwrap();
        assert_eq!(output, [19, 36, 1, 2, 55, 72, 5, 6]);
    }

    #[test]
    fn threads_give_the_same_bytes() {
        let scalar = Matrix::from_fn(1, 2, |_, j| 7 + j as u8);
        for operation in [operation(), Operation::new(&scalar, vec![1, 1], vec![1]).unwrap()] {
            for (strips, sub_strip_bytes) in
                [(0, 9), (1, 1), (1, 1_000_003), (3, 400_001), (70_001, 13)]
            {
                let buffer = |width: &usize| bytes(&mut rng(), width * strips * sub_strip_bytes);
                let inputs: Vec<_> = operation.input_widths().iter().map(buffer).collect();
                let inputs: Vec<_> = inputs.iter().map(Vec::as_slice).collect();
                let mut alone = buffer(&operation.output_widths()[0]);
                let mut shared = alone.clone();
                operation.apply(&inputs, &mut [&mut alone], sub_strip_bytes).unwrap();
                operation.apply_in_parallel(&inputs, &mut [&mut shared], sub_strip_bytes).unwrap();
                assert!(alone == shared, "{strips} strips of {sub_strip_bytes} bytes");
            }
        }
    }

    #[test]
    fn a_mismatch_in_any_sub_strip_names_its_input() {
        let scalar = Matrix::from_fn(1, 2, |_, j| 7 + j as u8);
        for operation in [operation(), Operation::new(&scalar, vec![1, 1], vec![1]).unwrap()] {
            let mut rng = rng();
            let mut buffer = |width: &usize| bytes(&mut rng, width * 3 * 10);
            let mut inputs: Vec<_> = operation.input_widths().iter().map(&mut buffer).collect();
            let mut expected = buffer(&operation.output_widths()[0]);
            let mut output = expected.clone();
            operation.apply(&[&inputs[0], &inputs[1]], &mut [&mut expected], 10).unwrap();
            let sums = [0, 1].map(|input| checksums(&inputs[input], 5));
            let mut apply = |inputs: &[Vec<u8>], has_sums: [bool; 2]| {
                let sums = [0, 1].map(|input| has_sums[input].then_some(&sums[input][..]));
                let inputs = [&inputs[0][..], &inputs[1]];
                let found = operation.apply_checked(&inputs, &sums, 5, &mut [&mut output], 10);
                (found.unwrap(), output == expected)
            };
            assert_eq!(apply(&inputs, [true, true]), (None, true));
            for input in 0..2 {
                for at in 0..inputs[input].len() {
                    inputs[input][at] ^= 1;
                    assert_eq!(apply(&inputs, [input == 0, input == 1]).0, Some(input));
                    assert_eq!(apply(&inputs, [input != 0, input != 1]).0, None);
                    inputs[input][at] ^= 1;
                }
            }
        }
    }

    #[test]
    fn sums_that_do_not_fit_are_refused() {
        let refusal = |sums: &[Option<&[u8]>], chunk_bytes| {
            let inputs: [&[u8]; 2] = [&[0; 8], &[0; 4]];
            let outcome =
                operation().apply_checked(&inputs, sums, chunk_bytes, &mut [&mut [0; 8]], 2);
            outcome.unwrap_err().0
        };
        assert!(refusal(&[None], 2).contains("sums for 1 inputs of 2"));
        assert!(refusal(&[None, Some(&[0; 4])], 2).ends_with("need 8"));
        assert!(refusal(&[None, Some(&[0; 4])], 4).contains("not whole chunks"));
        assert!(refusal(&[None, Some(&[])], 0).contains("at least 1 byte"));
    }

    #[test]
    fn buffers_that_do_not_fit_are_refused() {
        let zeros = [0; 8];
        for (lengths, sub_strip_bytes) in [(&[8, 3][..], 2), (&[8, 4], 3), (&[8], 2), (&[8, 4], 0)]
        {
            let inputs: Vec<&[u8]> = lengths.iter().map(|&length| &zeros[..length]).collect();
            assert!(operation().apply(&inputs, &mut [&mut [0; 8]], sub_strip_bytes).is_err());
        }
        assert!(Operation::new(&Matrix::identity(2), vec![1], vec![2]).is_err());
    }
}
