//! The one operation behind encoding, `NodeEncode`, `RelayerEncode` and `Decode`.

use crate::field::Matrix;
use crate::kernel::{Kernel, Transform};

/// Buffers or widths that do not fit a matrix.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ShapeError(String);

/// A matrix over buffers that hold strips.
///
/// A buffer of width `w` holds `w` sub-strips of the first strip, then `w` of the second, and so
/// on. A stored block is such a buffer, whose width is the code's number of sub-blocks.
#[derive(Clone, Debug)]
pub struct Operation {
    transform: Transform,
    input_widths: Vec<usize>,
    output_widths: Vec<usize>,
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
        Ok(Self { transform: Kernel::chosen().prepare(matrix), input_widths, output_widths })
    }

    /// The sub-strips in one strip of each input.
    pub fn input_widths(&self) -> &[usize] {
        &self.input_widths
    }

    /// The sub-strips in one strip of each output.
    pub fn output_widths(&self) -> &[usize] {
        &self.output_widths
    }

    /// Overwrites the outputs. Every buffer must hold the same whole number of strips.
    pub fn apply(
        &self,
        inputs: &[&[u8]],
        outputs: &mut [&mut [u8]],
        sub_strip_bytes: usize,
    ) -> Result<(), ShapeError> {
        let strips = self.strips_in(inputs, outputs, sub_strip_bytes)?;
        if strips == 0 {
            return Ok(());
        }
        if self.input_widths.iter().chain(&self.output_widths).all(|&width| width == 1) {
            // Where strips begin makes no difference, so one long pass does them all.
            self.transform.apply(inputs, outputs);
            return Ok(());
        }

        let mut sources: Vec<_> =
            inputs.iter().map(|input| input.chunks(sub_strip_bytes)).collect();
        let mut sinks: Vec<_> = outputs.iter_mut().map(|o| o.chunks_mut(sub_strip_bytes)).collect();
        let (mut columns, mut rows) = (Vec::new(), Vec::new());
        for _ in 0..strips {
            next_strip(&mut sources, &self.input_widths, &mut columns);
            next_strip(&mut sinks, &self.output_widths, &mut rows);
            self.transform.apply(&columns, &mut rows);
        }
        Ok(())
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

/// Replaces `strip` with the next sub-strips of each buffer.
fn next_strip<B: Iterator>(buffers: &mut [B], widths: &[usize], strip: &mut Vec<B::Item>) {
    strip.clear();
    for (buffer, &width) in buffers.iter_mut().zip(widths) {
        strip.extend(buffer.take(width));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::Row;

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
