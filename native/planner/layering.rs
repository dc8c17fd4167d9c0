//! Turns the terms of a repair into a tree of steps.
//!
//! The terms that come from some nodes span a space, and only a basis of it has to travel. A node
//! runs a step where that basis is smaller than what would otherwise be sent.

use super::routes::Route;
use crate::field::{Matrix, Row};
use crate::plan::{Input, Step};

/// The target's step. `terms` has a row for each wanted sub-block, and a column for each stored one.
pub fn decode_step(terms: &Matrix, sub_blocks: usize, routes: &[Route]) -> Step {
    let stored = (0..terms.width()).collect();
    Terms { sub_blocks, stored, uses: terms.transposed() }.along(routes).into_step()
}

/// What some stored sub-blocks add to some outputs.
struct Terms {
    sub_blocks: usize,
    /// Ascending rows of the generator.
    stored: Vec<usize>,
    /// For each of them, a row with its coefficient in each output.
    uses: Matrix,
}

/// Inputs that carry some terms.
struct Supply {
    inputs: Vec<Input>,
    /// For each sub-block of the inputs, a row with its coefficient in each output.
    uses: Matrix,
}

impl Terms {
    /// The terms of `blocks` that are not zero.
    fn of(&self, blocks: &[usize]) -> Self {
        let start = |block: usize| self.stored.partition_point(|&s| s < block * self.sub_blocks);
        let mut kept: Vec<usize> = blocks.iter().flat_map(|&b| start(b)..start(b + 1)).collect();
        kept.retain(|&at| !self.uses.rows()[at].is_zero());
        kept.sort_unstable();
        let stored = kept.iter().map(|&at| self.stored[at]).collect();
        Self { stored, uses: self.uses.select_rows(kept), ..*self }
    }

    fn along(&self, routes: &[Route]) -> Supply {
        let supplies = routes.iter().map(|route| self.of(&route.blocks()).through(route));
        supplies.fold(self.nothing(), Supply::beside)
    }

    /// Supplies these terms, which all lie on `route` and are not zero.
    fn through(self, route: &Route) -> Supply {
        let block = route.block;
        if self.stored.is_empty() {
            return self.nothing();
        }
        if !route.computes {
            return self.of(&[block]).whole_block(block).beside(self.along(&route.upstream));
        }

        let (to_send, sent_uses) = self.narrowed();
        let own = to_send.of(&[block]);
        let upstream = to_send.along(&route.upstream);
        let sent = sent_uses.height();
        if upstream.inputs.is_empty() {
            if sent == self.sub_blocks {
                return self.whole_block(block);
            }
        } else if sent == own.uses.rank() + upstream.uses.height() {
            let passed_on = Supply { uses: &upstream.uses * &sent_uses, ..upstream };
            return self.of(&[block]).through(&route.alone()).beside(passed_on);
        }
        let step = own.read_from_disk(block).beside(upstream).into_step();
        Supply { inputs: vec![Input::Relay { block, step }], uses: sent_uses }
    }

    /// The same terms for the fewest outputs, and what those add to the present outputs.
    ///
    /// The new outputs are in reduced echelon form. That finds the plain copies and XORs which a
    /// construction means its helpers to send.
    fn narrowed(&self) -> (Self, Matrix) {
        let (mut uses, mut sent_uses) = self.uses.factored();
        if sent_uses.height() == self.uses.width() && sent_uses.height() < self.stored.len() {
            // All outputs travel, and as they are they leave the receiver nothing but to add.
            (uses, sent_uses) = (self.uses.clone(), Matrix::identity(self.uses.width()));
        }
        (Self { stored: self.stored.clone(), uses, ..*self }, sent_uses)
    }

    fn nothing(&self) -> Supply {
        Supply { inputs: Vec::new(), uses: Matrix::new(self.uses.width(), []) }
    }

    /// Reads only the sub-blocks that are used, as the holder of `block` can.
    fn read_from_disk(self, block: usize) -> Supply {
        let sub_blocks: Vec<usize> = self.stored.iter().map(|s| s % self.sub_blocks).collect();
        let input = (!sub_blocks.is_empty()).then_some(Input::Read { block, sub_blocks });
        Supply { inputs: input.into_iter().collect(), uses: self.uses }
    }

    /// Reads all of `block` if any of it is used, as other nodes must.
    fn whole_block(self, block: usize) -> Supply {
        if self.stored.is_empty() {
            return self.nothing();
        }
        let stored: Vec<usize> = (block * self.sub_blocks..).take(self.sub_blocks).collect();
        let row = |stored| match self.stored.binary_search(stored) {
            Ok(at) => self.uses.rows()[at].clone(),
            Err(_) => Row::default(),
        };
        let uses = Matrix::new(self.uses.width(), stored.iter().map(row));
        Self { stored, uses, ..self }.read_from_disk(block)
    }
}

impl Supply {
    fn beside(mut self, other: Self) -> Self {
        self.inputs.extend(other.inputs);
        self.uses.stack(other.uses);
        self
    }

    fn into_step(self) -> Step {
        Step { inputs: self.inputs, matrix: self.uses.transposed() }
    }
}
