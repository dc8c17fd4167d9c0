use std::cmp::Ordering;

use super::{Input, Rack, Step, Stripe};

/// What a plan moves and reads, for whole blocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cost {
    cross_rack: usize,
    in_rack: usize,
    disk: usize,
    /// The counts are of sub-blocks over all runs; this many make a block.
    per_block: usize,
}

impl Cost {
    pub(super) fn of(runs: &[Step], stripe: &Stripe, target_rack: Rack) -> Self {
        let per_block = runs.len() * stripe.code().sub_blocks();
        let mut cost = Self { per_block, ..Self::default() };
        for run in runs {
            cost.add(run, None, Some(target_rack), stripe);
        }
        cost
    }

    fn add(&mut self, step: &Step, host: Option<usize>, rack: Option<Rack>, stripe: &Stripe) {
        for input in &step.inputs {
            let source_rack = stripe.places()[input.block()].rack();
            if source_rack != rack {
                self.cross_rack += input.width();
            } else if Some(input.block()) != host {
                self.in_rack += input.width();
            }
            match input {
                Input::Read { sub_blocks, .. } => self.disk += sub_blocks.len(),
                Input::Relay { block, step } => self.add(step, Some(*block), source_rack, stripe),
            }
        }
    }

    /// Orders by what crosses racks, then by what is read, then by what moves inside racks.
    pub fn compare(self, other: Self) -> Ordering {
        let counts =
            |cost: Self, scale| [cost.cross_rack, cost.disk, cost.in_rack].map(|c| c * scale);
        counts(self, other.per_block).cmp(&counts(other, self.per_block))
    }

    /// Blocks sent between racks.
    pub fn cross_rack(self) -> f64 {
        self.cross_rack as f64 / self.per_block as f64
    }

    /// Blocks sent between nodes of one rack.
    pub fn in_rack(self) -> f64 {
        self.in_rack as f64 / self.per_block as f64
    }

    /// Blocks read from disk.
    pub fn disk(self) -> f64 {
        self.disk as f64 / self.per_block as f64
    }
}
