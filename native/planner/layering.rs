//! Turns the terms of a repair into a tree of steps.
//!
//! The terms that come from some nodes span a space, and only a basis of it has to travel. A node
//! runs a step where that basis is smaller than what would otherwise be sent.

use crate::field::{Matrix, Row, Span};
use crate::plan::{Input, Step, Stripe};

/// The way that terms may take to the target: through the holder of `block`.
#[derive(Clone, Debug)]
pub struct Route {
    pub block: usize,
    pub upstream: Vec<Route>,
}

impl Route {
    pub fn alone(block: usize) -> Self {
        Self { block, upstream: Vec::new() }
    }

    fn passes(&self, block: usize) -> bool {
        self.block == block || self.upstream.iter().any(|route| route.passes(block))
    }
}

/// The target's step. `terms` has a row for each wanted sub-block, and a column for each stored one.
pub fn decode_step(stripe: &Stripe, terms: &Matrix, routes: &[Route]) -> Step {
    let parts = routes.iter().map(|route| supply(stripe, terms, route));
    side_by_side(terms.height(), parts)
}

/// Inputs that carry the part of `terms` that lies along `route`, and how to get it from them.
fn supply(stripe: &Stripe, terms: &Matrix, route: &Route) -> Step {
    let code = stripe.code();
    let on_route: Vec<bool> = (0..code.n()).map(|block| route.passes(block)).collect();
    let keep = |column: usize| on_route[column / code.sub_blocks()].then_some(column);
    let part = Matrix::new(terms.width(), terms.rows().iter().map(|row| row.remapped(keep)));

    let mut span = Span::default();
    let basis = Matrix::new(part.width(), part.rows().iter().filter(|r| span.insert(r)).cloned());
    let from_basis = basis.solve(&part).expect("a basis makes the rows that it came from");

    let upstream = route.upstream.iter().map(|route| supply(stripe, &basis, route));
    let own = read(stripe, &basis, route.block);
    let reads_a_part = (1..code.sub_blocks()).contains(&own.matrix.width());
    let step = side_by_side(basis.height(), [own].into_iter().chain(upstream));

    let saves = reads_a_part || step.matrix.height() < step.matrix.width();
    if saves && stripe.places()[route.block].has_agent() {
        Step { inputs: vec![Input::Relay { block: route.block, step }], matrix: from_basis }
    } else {
        Step { matrix: &from_basis * &step.matrix, inputs: step.inputs }
    }
}

/// Reads those sub-blocks of `block` that `terms` uses. Only an agent can leave any out.
fn read(stripe: &Stripe, terms: &Matrix, block: usize) -> Step {
    let own = terms.select_columns(stripe.code().rows_of(block));
    let entries = own.rows().iter().flat_map(Row::entries);
    let mut sub_blocks: Vec<usize> = entries.map(|&(sub_block, _)| sub_block).collect();
    sub_blocks.sort_unstable();
    sub_blocks.dedup();
    if !sub_blocks.is_empty() && !stripe.places()[block].has_agent() {
        sub_blocks = (0..own.width()).collect();
    }
    let matrix = own.select_columns(sub_blocks.iter().copied());
    let input = (!sub_blocks.is_empty()).then_some(Input::Read { block, sub_blocks });
    Step { inputs: input.into_iter().collect(), matrix }
}

/// The step that gives the sum of what `parts` give.
fn side_by_side(height: usize, parts: impl Iterator<Item = Step>) -> Step {
    let mut inputs = Vec::new();
    let mut columns = Matrix::new(height, []);
    for part in parts {
        inputs.extend(part.inputs);
        columns.stack(part.matrix.transposed());
    }
    Step { inputs, matrix: columns.transposed() }
}
