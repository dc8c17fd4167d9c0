//! Multiplies a matrix by buffers. It knows nothing of codes.

use crate::field::{Matrix, mul};

/// One instruction set's version of the kernel. Holding it proves that this processor runs it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(());

impl Kernel {
    /// The kernel for this process.
    pub fn chosen() -> Self {
        Self(())
    }

    /// The name that operators see.
    pub fn name(self) -> &'static str {
        "scalar"
    }

    /// Expands `matrix` once, to be applied many times.
    pub fn prepare(self, matrix: &Matrix) -> Transform {
        Transform { matrix: matrix.clone() }
    }
}

/// A matrix made ready for one kernel.
#[derive(Clone, Debug)]
pub struct Transform {
    matrix: Matrix,
}

impl Transform {
    /// Overwrites each output with its row's combination of the inputs. Panics unless there is an
    /// input for each column and an output for each row, all of one length.
    pub fn apply(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]]) {
        assert_eq!((outputs.len(), inputs.len()), (self.matrix.height(), self.matrix.width()));
        for (row, output) in self.matrix.rows().iter().zip(outputs) {
            output.fill(0);
            for &(column, coefficient) in row.entries() {
                assert_eq!(inputs[column].len(), output.len());
                for (sum, &byte) in output.iter_mut().zip(inputs[column]) {
                    *sum ^= mul(coefficient, byte);
                }
            }
        }
    }
}
