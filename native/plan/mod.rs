//! Repair plans as plain data, with their proof and their cost.

mod cost;
mod proof;
mod stripe;

pub use cost::Cost;
pub use proof::ProofError;
pub use stripe::{Place, Rack, Stripe};

use crate::field::Matrix;

/// How to rebuild some blocks of a stripe. Only [`Plan::prove`] makes one, so each is proved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    wanted: Vec<usize>,
    runs: Vec<Step>,
    cost: Cost,
}

impl Plan {
    /// The blocks that the plan gives, in the order of its outputs.
    pub fn wanted(&self) -> &[usize] {
        &self.wanted
    }

    /// The target's `Decode` steps. A byte range is cut, between strips, into one run of about
    /// equal length for each. Any of them alone rebuilds any range: several only spread the load.
    pub fn runs(&self) -> &[Step] {
        &self.runs
    }

    /// What the plan moves and reads.
    pub fn cost(&self) -> Cost {
        self.cost
    }
}

/// What one node does: `NodeEncode` at a helper, `RelayerEncode` at a relayer, `Decode` at the
/// target. They differ only in where the inputs come from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// What the node takes in.
    pub inputs: Vec<Input>,
    /// A column for each sub-block of the inputs, in order, and a row for each that it gives.
    pub matrix: Matrix,
}

/// Sub-blocks that a step gets from the node that holds `block`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// Stored sub-blocks, unchanged. A step on the block's holder may take some of them from disk.
    /// Any other takes them all, since it reads the replica as any HDFS client would.
    Read {
        /// The block's index in the stripe.
        block: usize,
        /// Which of its sub-blocks, ascending.
        sub_blocks: Vec<usize>,
    },
    /// The result of a step that the block's holder runs.
    Relay {
        /// The block's index in the stripe.
        block: usize,
        /// What its holder does.
        step: Step,
    },
}

impl Input {
    /// The block whose holder supplies this input.
    pub fn block(&self) -> usize {
        match *self {
            Self::Read { block, .. } | Self::Relay { block, .. } => block,
        }
    }

    /// The number of sub-blocks supplied.
    pub fn width(&self) -> usize {
        match self {
            Self::Read { sub_blocks, .. } => sub_blocks.len(),
            Self::Relay { step, .. } => step.matrix.height(),
        }
    }
}
