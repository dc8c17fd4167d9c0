//! The uses of Hadoop's Reed-Solomon that are measured.

use std::fmt;

use doubler::field::{Matrix, inv};

#[derive(Clone, Copy)]
pub struct Case {
    pub data: usize,
    pub parity: usize,
    /// Decoding rebuilds block 0 from blocks 1 to `data`.
    pub decodes: bool,
}

pub const CASES: [Case; 4] = [
    Case { data: 6, parity: 3, decodes: false },
    Case { data: 10, parity: 4, decodes: false },
    Case { data: 6, parity: 3, decodes: true },
    Case { data: 3, parity: 2, decodes: true },
];

impl Case {
    pub fn outputs(self) -> usize {
        if self.decodes { 1 } else { self.parity }
    }

    pub fn matrix(self) -> Matrix {
        let encoder =
            Matrix::from_fn(self.parity, self.data, |i, j| inv(((self.data + i) ^ j) as u8));
        if !self.decodes {
            return encoder;
        }
        let mut generator = Matrix::identity(self.data);
        generator.stack(encoder);
        let survivors = generator.select_rows(1..=self.data);
        survivors.solve(&generator.select_rows([0])).expect("the code is MDS")
    }
}

impl fmt::Display for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let verb = if self.decodes { "decode" } else { "encode" };
        formatter.pad(&format!("{verb} {} to {}", self.data, self.outputs()))
    }
}
