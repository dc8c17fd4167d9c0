//! Codes as generator matrices over sub-blocks. What a code stores is a permanent format.

mod hadoop;
mod name;

use std::ops::Range;
use std::str::FromStr;

pub use name::{Family, Name};

use crate::field::Matrix;

/// The most blocks in a stripe: Hadoop's limit for its `rs` coder.
pub const MAX_BLOCKS: usize = 255;

/// Why there is no such code.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum CodeError {
    /// The text is not a code's name.
    #[error("{0:?} is not a code: write a family and (n,k,r), such as RS(9,6,3)")]
    Syntax(String),
    /// No construction covers the parameters.
    #[error("{name} is not possible: {reason}")]
    Parameters {
        /// What was asked for.
        name: Name,
        /// The rule that it breaks.
        reason: String,
    },
}

/// A systematic MDS code: any `k` of its `n` blocks give back the first `k`, which are the data.
#[derive(Clone, Debug)]
pub struct Code {
    name: Name,
    sub_blocks: usize,
    generator: Matrix,
}

impl Code {
    /// Builds the code called `name`.
    pub fn new(name: Name) -> Result<Self, CodeError> {
        let Name { family, n, k, .. } = name;
        let refuse = |reason: String| Err(CodeError::Parameters { name, reason });
        if k == 0 || k >= n || n > MAX_BLOCKS {
            return refuse(format!("it needs 0 < k < n <= {MAX_BLOCKS}"));
        }
        let parity = match family {
            Family::Rs => hadoop::rs_parity(n, k),
            Family::Xor if n == k + 1 => hadoop::xor_parity(k),
            Family::Xor => return refuse("XOR has one parity block".into()),
        };
        let mut generator = Matrix::identity(parity.width());
        generator.stack(parity);
        Ok(Self { name, sub_blocks: generator.height() / n, generator })
    }

    /// The code's family and parameters.
    pub fn name(&self) -> Name {
        self.name
    }

    /// The number of blocks in a stripe.
    pub fn n(&self) -> usize {
        self.name.n
    }

    /// The number of data blocks in a stripe.
    pub fn k(&self) -> usize {
        self.name.k
    }

    /// The number of sub-blocks in a block: the paper's `l`.
    pub fn sub_blocks(&self) -> usize {
        self.sub_blocks
    }

    /// Each stored sub-block in terms of the data's, block after block.
    pub fn generator(&self) -> &Matrix {
        &self.generator
    }

    /// The generator's rows that belong to `block`.
    pub fn rows_of(&self, block: usize) -> Range<usize> {
        block * self.sub_blocks..(block + 1) * self.sub_blocks
    }

    /// The matrix from the data blocks to the parity blocks.
    pub fn parity(&self) -> Matrix {
        self.generator.select_rows(self.generator.width()..self.generator.height())
    }
}

impl FromStr for Code {
    type Err = CodeError;

    fn from_str(text: &str) -> Result<Self, CodeError> {
        Self::new(text.parse()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_k_blocks_of_hadoops_policies_hold_the_data() {
        for name in ["RS(5,3,5)", "RS(9,6,9)", "RS(14,10,14)", "XOR(3,2,3)"] {
            let code: Code = name.parse().unwrap();
            for kept in (0u32..1 << code.n()).filter(|set| set.count_ones() as usize == code.k()) {
                let rows = (0..code.n()).filter(|block| kept >> block & 1 == 1);
                assert_eq!(code.generator().select_rows(rows).rank(), code.k(), "{name} {kept:b}");
            }
        }
    }

    #[test]
    fn impossible_parameters_are_refused() {
        for name in ["RS(6,6,6)", "RS(6,0,6)", "RS(256,6,256)", "XOR(4,2,4)"] {
            let message = name.parse::<Code>().unwrap_err().to_string();
            assert!(message.starts_with(&format!("{name} is not possible: ")), "{message}");
        }
    }
}
