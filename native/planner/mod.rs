//! From a stripe and its losses to the proved plan that sends the least across racks.
//!
//! Planning has two parts. A construction says how the wanted sub-blocks are made from the stored
//! ones. Then `layering` decides which nodes add up which terms on the way to the target.
//! `candidates` pairs the two, and the cheapest that is proved wins.

mod aligned_checks;
mod candidates;
mod decoders;
mod helpers;
mod layering;
mod method;
mod routes;
#[cfg(test)]
mod tests;

pub use decoders::{Target, share_among};
pub use method::{Method, UnknownMethod};

use crate::plan::{Plan, ProofError, Rack, Stripe};

/// What to rebuild, and where.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Request {
    /// The blocks to give. A reader may list survivors too: they travel anyway, so they help free.
    pub wanted: Vec<usize>,
    /// The target's rack. For a target in no rack, use a number that no holder has.
    pub target_rack: Rack,
    /// Chooses among equally good racks and relayers. Vary it by stripe to spread the load.
    pub rotation: u64,
    /// The kind of repair.
    pub method: Method,
}

/// Why there is no plan.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum PlanError {
    /// Too many blocks are lost.
    #[error("only {survivors} blocks can be read, and {needed} are needed")]
    Unrecoverable {
        /// The blocks that can be read.
        survivors: usize,
        /// The fewest that would do.
        needed: usize,
    },
    /// The request makes no sense for this stripe.
    #[error("cannot rebuild blocks {wanted:?}: name each once, from 0 to {last}")]
    Wanted {
        /// What was asked for.
        wanted: Vec<usize>,
        /// The stripe's last block.
        last: usize,
    },
    /// None of the targets can decode.
    #[error("none of the targets has an agent")]
    NoDecoder,
    /// The planner made a mistake, and the proof caught it.
    #[error(transparent)]
    Proof(#[from] ProofError),
}

/// Of the plans that the request's [`Method`] allows, the one that crosses racks least, and among
/// those reads least. It finds one whenever `k` blocks remain.
pub fn plan(stripe: &Stripe, request: &Request) -> Result<Plan, PlanError> {
    check_wanted(stripe, &request.wanted)?;
    let prove = |runs| Plan::prove(stripe, request.wanted.clone(), request.target_rack, runs);
    let plans: Result<Vec<Plan>, _> =
        candidates::candidates(stripe, request)?.into_iter().map(prove).collect();
    let best = plans?.into_iter().min_by(|a, b| a.cost().compare(b.cost()));
    let best = best.expect("there is always a candidate");
    log::debug!(
        "{} blocks {:?}: {} across racks, {} within, {} from disk",
        stripe.code().name(),
        request.wanted,
        best.cost().cross_rack(),
        best.cost().in_rack(),
        best.cost().disk()
    );
    Ok(best)
}

fn check_wanted(stripe: &Stripe, wanted: &[usize]) -> Result<(), PlanError> {
    let last = stripe.code().n() - 1;
    let is_new = |(at, block): (usize, &usize)| *block <= last && !wanted[..at].contains(block);
    if wanted.is_empty() || !wanted.iter().enumerate().all(is_new) {
        return Err(PlanError::Wanted { wanted: wanted.to_vec(), last });
    }
    Ok(())
}
