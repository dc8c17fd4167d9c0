//! The ways that terms may take from the helpers to the target.

use super::helpers::Helpers;
use crate::plan::Stripe;

/// How the helpers of a remote rack reach its relayer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// They don't: the target reads every block itself.
    Direct,
    /// Each sends to the relayer. One node computes, which costs the least processor time.
    Gather,
    /// Each adds its share and passes the sum on, so that none receives more than it sends.
    Chain,
}

/// A way through the holder of `block`.
#[derive(Clone, Debug)]
pub struct Route {
    pub block: usize,
    /// Whether the holder may run a step.
    pub computes: bool,
    pub upstream: Vec<Route>,
}

impl Route {
    /// The same holder, with nothing upstream.
    pub fn alone(&self) -> Self {
        Self { upstream: Vec::new(), ..*self }
    }

    /// Every block on the route.
    pub fn blocks(&self) -> Vec<usize> {
        let mut routes = vec![self];
        let mut blocks = Vec::new();
        while let Some(route) = routes.pop() {
            blocks.push(route.block);
            routes.extend(&route.upstream);
        }
        blocks
    }
}

/// Free blocks go straight to the target, and each remote set goes through its relayer.
pub fn routes(stripe: &Stripe, helpers: &Helpers, shape: Shape) -> Vec<Route> {
    let alone = |&block: &usize| {
        let computes = shape != Shape::Direct && stripe.places()[block].has_agent();
        Route { block, computes, upstream: Vec::new() }
    };
    let mut routes: Vec<Route> = helpers.free.iter().map(alone).collect();
    for blocks in &helpers.remote {
        let relaying = match shape {
            Shape::Direct => 0,
            Shape::Gather => 1,
            Shape::Chain => blocks.iter().take_while(|block| alone(block).computes).count(),
        };
        let (relays, ends) = blocks.split_at(relaying);
        let through = |block, upstream| vec![Route { upstream, ..alone(block) }];
        routes
            .extend(relays.iter().rfold(ends.iter().map(alone).collect(), |up, b| through(b, up)));
    }
    routes
}
