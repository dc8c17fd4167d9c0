//! Which survivors to ask, cheapest first.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::layering::Route;
use super::{PlanError, Request};
use crate::field::Matrix;
use crate::plan::{Rack, Stripe};

/// The survivors of a stripe, as one target sees them.
pub struct Helpers<'a> {
    stripe: &'a Stripe<'a>,
    /// Blocks that add nothing across racks: the wanted survivors, then the target's rack.
    pub free: Vec<usize>,
    /// The rest, in sets that can send one sum, fullest first. A set's first block is its relayer.
    pub remote: Vec<Vec<usize>>,
}

impl<'a> Helpers<'a> {
    pub fn new(stripe: &'a Stripe, request: &Request) -> Self {
        let mut turns = Turns::new(request.rotation);
        let mut free = Vec::new();
        let mut racks: BTreeMap<Option<Rack>, Vec<usize>> = BTreeMap::new();
        for block in stripe.survivors() {
            if request.wanted.contains(&block) {
                free.push(block);
            } else {
                racks.entry(stripe.places()[block].rack()).or_default().push(block);
            }
        }
        let mut local = racks.remove(&Some(request.target_rack)).unwrap_or_default();
        turns.rotate(&mut local);
        free.extend(local);

        let mut remote = Vec::new();
        for blocks in racks.into_values() {
            let (mut agents, stock): (Vec<_>, Vec<_>) =
                blocks.into_iter().partition(|&block| stripe.places()[block].has_agent());
            if agents.is_empty() {
                remote.extend(stock.into_iter().map(|block| vec![block]));
            } else {
                turns.rotate(&mut agents);
                remote.push([agents, stock].concat());
            }
        }
        turns.rotate(&mut remote);
        remote.sort_by_key(|blocks| Reverse(blocks.len()));
        Self { stripe, free, remote }
    }

    /// Every survivor, cheapest first.
    pub fn in_order(&self) -> impl Iterator<Item = usize> + '_ {
        self.free.iter().chain(self.remote.iter().flatten()).copied()
    }

    /// Free blocks go straight to the target, and each remote set gathers at its relayer.
    pub fn routes(&self) -> Vec<Route> {
        let gather = |blocks: &Vec<usize>| Route {
            block: blocks[0],
            upstream: blocks[1..].iter().copied().map(Route::alone).collect(),
        };
        self.free.iter().copied().map(Route::alone).chain(self.remote.iter().map(gather)).collect()
    }

    /// The wanted sub-blocks in terms of the stored ones, from the first `k` helpers. For one loss
    /// of a scalar code nothing is cheaper: each rack used sends a block, and these are the fewest.
    pub fn terms_from_fewest(&self, wanted: &[usize]) -> Result<Matrix, PlanError> {
        let needed = self.stripe.survivors_needed();
        let blocks: Vec<usize> = self.in_order().take(needed).collect();
        let solution = self.stripe.contents(&blocks).solve(&self.stripe.contents(wanted));
        let solution =
            solution.ok_or(PlanError::Unrecoverable { survivors: blocks.len(), needed })?;

        let code = self.stripe.code();
        let stored: Vec<usize> = blocks.iter().flat_map(|&block| code.rows_of(block)).collect();
        let rows = solution.rows().iter().map(|row| row.remapped(|column| Some(stored[column])));
        Ok(Matrix::new(code.generator().height(), rows))
    }
}

/// Choices drawn from a rotation. It is scrambled first (SplitMix64), because callers pass block
/// IDs, whose low bits are all alike.
struct Turns(u64);

impl Turns {
    fn new(rotation: u64) -> Self {
        Self(rotation)
    }

    fn rotate<T>(&mut self, choices: &mut [T]) {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        if let Some(turn) = (mixed ^ mixed >> 31).checked_rem(choices.len() as u64) {
            choices.rotate_left(turn as usize);
        }
    }
}
