//! Codes as generator matrices over sub-blocks. What a code stores is a permanent format.

mod aligned;
mod butterfly;
mod design;
mod fibres;
mod general;
mod hadoop;
mod miser;
mod name;
mod refusal;
mod repair;
mod sets;

use std::ops::Range;
use std::str::FromStr;
use std::sync::OnceLock;

pub use design::{Construction, Design, MAX_BLOCKS, MAX_MISER_DATA_BLOCKS, MAX_SUB_BLOCKS};
pub use name::{Family, Name};
pub use refusal::Refusal;

use crate::field::Matrix;

/// Why there is no such code.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum CodeError {
    /// The text is not a code's name.
    #[error(
        "{0:?} is not a code: write RS, XOR, DRC or MSR, then (n,k,r) with n up to {MAX_BLOCKS}, \
         such as RS(9,6,3)"
    )]
    Syntax(String),
    /// No construction covers the parameters.
    #[error("{name} is not possible: {reason}. The nearest that work: {}", listed(nearest))]
    Parameters {
        /// What was asked for.
        name: Name,
        /// The rule that it breaks.
        reason: Refusal,
        /// Codes with about the same parameters, nearest first.
        nearest: Vec<Name>,
    },
}

fn listed(names: &[Name]) -> String {
    names.iter().map(Name::to_string).collect::<Vec<_>>().join(", ")
}

/// A systematic MDS code: any `k` of its `n` blocks give back the first `k`, which are the data.
#[derive(Clone, Debug)]
pub struct Code {
    name: Name,
    design: Design,
    generator: Matrix,
    /// For each block, its MSR repair. That takes elimination, and is the same for every stripe.
    msr_repairs: Vec<OnceLock<Option<Matrix>>>,
}

impl Code {
    /// Builds the code called `name`.
    pub fn new(name: Name) -> Result<Self, CodeError> {
        let refused = |reason| CodeError::Parameters { name, reason, nearest: name.nearest() };
        let design = name.design().map_err(refused)?;
        let parity = match design.construction {
            Construction::ReedSolomon
            | Construction::Family1Chained
            | Construction::Family2
            | Construction::OneRemoteRack => hadoop::rs_parity(name.n, name.k),
            Construction::Xor => hadoop::xor_parity(name.k),
            Construction::Family1Aligned => aligned::parity(name),
            Construction::FourRacks => general::FourRacks::new(name).parity(),
            Construction::AnyRacks => general::AnyRacks::new(name).parity(),
            Construction::Butterfly => butterfly::parity(name.k),
            Construction::Miser => miser::parity(name.k),
        };
        let mut generator = Matrix::identity(parity.width());
        generator.stack(parity);
        Ok(Self { name, design, generator, msr_repairs: vec![OnceLock::new(); name.n] })
    }

    /// The code's family and parameters.
    pub fn name(&self) -> Name {
        self.name
    }

    /// How the code is built and repaired.
    pub fn construction(&self) -> Construction {
        self.design.construction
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
        self.design.sub_blocks
    }

    /// Each stored sub-block in terms of the data's, block after block.
    pub fn generator(&self) -> &Matrix {
        &self.generator
    }

    /// The generator's rows that belong to `block`.
    pub fn rows_of(&self, block: usize) -> Range<usize> {
        block * self.sub_blocks()..(block + 1) * self.sub_blocks()
    }

    /// The matrix from the data blocks to the parity blocks.
    pub fn parity(&self) -> Matrix {
        self.generator.select_rows(self.generator.width()..self.generator.height())
    }

    /// The construction's own repair: the sub-blocks of `lost` in terms of the stored ones of all
    /// other blocks. Of each rack, the block that comes first in `helpers` is taken to relay.
    /// `None` if the construction has nothing better for these losses than any `k` blocks.
    pub(crate) fn repair_terms(&self, lost: &[usize], helpers: &[usize]) -> Option<Matrix> {
        let name = self.name;
        match (self.construction(), lost) {
            (Construction::Family1Aligned, &[block]) => {
                repair::from_checks(self, lost, &aligned::checks(name, block, helpers)?)
            }
            (Construction::FourRacks, &[block]) => {
                repair::from_checks(self, lost, &general::FourRacks::new(name).checks(block))
            }
            (Construction::AnyRacks, _) => {
                repair::from_checks(self, lost, &general::AnyRacks::new(name).checks(lost)?)
            }
            (Construction::Butterfly, &[block]) => {
                self.msr_repair(block, || butterfly::sent(self, block))
            }
            (Construction::Miser, &[block]) => {
                self.msr_repair(block, || miser::sent(name.k, block))
            }
            _ => None,
        }
    }

    fn msr_repair(&self, lost: usize, sent: impl FnOnce() -> Matrix) -> Option<Matrix> {
        self.msr_repairs[lost].get_or_init(|| repair::from_sent(self, lost, &sent())).clone()
    }
}

impl FromStr for Code {
    type Err = CodeError;

    fn from_str(text: &str) -> Result<Self, CodeError> {
        Self::new(text.parse()?)
    }
}
