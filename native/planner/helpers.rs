//! Which survivors to ask, cheapest first.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{PlanError, Request};
use crate::field::Matrix;
use crate::plan::{Place, Rack, Stripe};

/// The survivors of a stripe, as one target sees them.
pub struct Helpers<'a> {
    stripe: &'a Stripe<'a>,
    /// Blocks that add nothing across racks: the wanted survivors, then the target's rack.
    pub free: Vec<usize>,
    /// The rest, in sets that can send one sum, fullest first. A set's first block is its relayer.
    pub remote: Vec<Vec<usize>>,
}

impl<'a> Helpers<'a> {
    pub fn new(stripe: &'a Stripe, request: &Request) -> Result<Self, PlanError> {
        let (survivors, needed) = (stripe.survivors().count(), stripe.survivors_needed());
        if survivors < needed {
            return Err(PlanError::Unrecoverable { survivors, needed });
        }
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
        // Where the rack has more than are needed, the first are read, as Hadoop reads them. So a
        // repair finds every corrupt data block that Hadoop's own would have found.
        let used = local.len().min(needed.saturating_sub(free.len()));
        turns.rotate(&mut local[..used]);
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
        Ok(Self { stripe, free, remote })
    }

    /// Every survivor, cheapest first.
    pub fn in_order(&self) -> impl Iterator<Item = usize> + '_ {
        self.free.iter().chain(self.remote.iter().flatten()).copied()
    }

    /// For each remote set that makes up what the free blocks lack, the helpers with it alone.
    pub fn with_one_remote_set(&self) -> impl Iterator<Item = Self> {
        let lacking = self.stripe.survivors_needed().saturating_sub(self.free.len());
        let enough = self.remote.iter().filter(move |set| (1..=set.len()).contains(&lacking));
        enough.map(|set| Self { free: self.free.clone(), remote: vec![set.clone()], ..*self })
    }

    /// The wanted sub-blocks in terms of the stored ones, from the first `k` helpers. For one loss
    /// of a scalar code nothing is cheaper: each rack used sends a block, and these are the fewest.
    pub fn terms_from_fewest(&self, wanted: &[usize]) -> Matrix {
        let code = self.stripe.code();
        let (data, parity): (Vec<usize>, Vec<usize>) =
            self.in_order().take(self.stripe.survivors_needed()).partition(|&b| b < code.k());
        let is_known = |b: &usize| data.contains(b) || self.stripe.places()[*b] == Place::Zero;
        let unknown = || (0..code.k()).filter(|b| !is_known(b)).flat_map(|b| code.rows_of(b));

        // Only the unknown data takes elimination, which keeps a large code sparse. What the
        // parity blocks then leave over is in known data, whose columns are its stored sub-blocks.
        let (wanted, checks) = (self.stripe.contents(wanted), self.stripe.contents(&parity));
        let from_parity = checks.select_columns(unknown()).solve(&wanted.select_columns(unknown()));
        let from_parity = from_parity.expect("any k blocks of an MDS code hold the data");
        let brought_along = &from_parity * &checks;

        let stored: Vec<usize> = parity.iter().flat_map(|&block| code.rows_of(block)).collect();
        let terms = |i: usize| {
            let mut terms = from_parity.rows()[i].remapped(|column| Some(stored[column]));
            terms.add_scaled(1, &wanted.rows()[i]);
            terms.add_scaled(1, &brought_along.rows()[i]);
            terms
        };
        Matrix::new(code.generator().height(), (0..wanted.height()).map(terms))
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
