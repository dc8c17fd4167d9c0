//! The repairs that are worth proving and comparing.

use super::helpers::Helpers;
use super::routes::{Shape, routes};
use super::{Method, PlanError, Request, aligned_checks, layering};
use crate::code::{Construction, Family};
use crate::field::{Matrix, Row};
use crate::plan::{Place, Step, Stripe};

/// Past this, more runs only add connections. The rotation still gives every rack its turn.
const MAX_RUNS: usize = 8;

/// The runs of each candidate. There is at least one, and an earlier one wins a tie.
pub fn candidates(stripe: &Stripe, request: &Request) -> Result<Vec<Vec<Step>>, PlanError> {
    let search = Search { stripe, request, helpers: Helpers::new(stripe, request)? };
    Ok(match request.method {
        Method::Direct => vec![vec![search.direct_run()]],
        Method::Sums => vec![vec![search.sums_run(&search.helpers)]],
        Method::Auto => match search.own_run() {
            Some(own) if search.is_as_designed() => vec![vec![own]],
            Some(own) => vec![vec![own], search.balanced_sums()],
            None => vec![search.balanced_sums()],
        },
    })
}

struct Search<'a> {
    stripe: &'a Stripe<'a>,
    request: &'a Request,
    helpers: Helpers<'a>,
}

impl Search<'_> {
    fn direct_run(&self) -> Step {
        let terms = self.helpers.terms_from_fewest(&self.request.wanted);
        self.layered(&terms, &self.helpers, Shape::Direct)
    }

    fn sums_run(&self, helpers: &Helpers) -> Step {
        let fewest = helpers.terms_from_fewest(&self.request.wanted);
        let aligned = aligned_checks::terms(self.stripe, helpers, &self.request.wanted, &fewest);
        self.layered(&aligned.unwrap_or(fewest), helpers, self.shape_for_sums())
    }

    /// Where one remote rack is enough and the code means to share the load, a run for each.
    fn balanced_sums(&self) -> Vec<Step> {
        let construction = self.stripe.code().construction();
        let shares = matches!(construction, Construction::Family2 | Construction::OneRemoteRack);
        let mut runs = Vec::new();
        if shares && self.wants_one_lost_block() {
            let choices = self.helpers.with_one_remote_set().take(MAX_RUNS);
            runs.extend(choices.map(|helpers| self.sums_run(&helpers)));
        }
        if runs.is_empty() {
            runs.push(self.sums_run(&self.helpers));
        }
        runs
    }

    /// The construction's own repair, over the racks as they really are.
    fn own_run(&self) -> Option<Step> {
        let (code, places) = (self.stripe.code(), self.stripe.places());
        let lost: Vec<usize> = self.stripe.lost().collect();
        let own = code.repair_terms(&lost, &self.helpers.in_order().collect::<Vec<_>>())?;

        let l = code.sub_blocks();
        let if_held = |stored: usize| places[stored / l].rack().map(|_| stored);
        let terms_of = |stored: usize| match lost.binary_search(&(stored / l)) {
            Ok(at) => own.rows()[at * l + stored % l].remapped(if_held),
            Err(_) => Row::unit(stored).remapped(if_held),
        };
        let wanted = self.request.wanted.iter().flat_map(|&block| code.rows_of(block));
        let shape = match code.construction() {
            // Alignment has made what the relayer receives small, and a chain would only add to it.
            Construction::Family1Aligned => Shape::Gather,
            _ => self.shape_for_sums(),
        };
        Some(self.layered(&Matrix::new(own.width(), wanted.map(terms_of)), &self.helpers, shape))
    }

    /// A DRC promises that a relayer receives no more than it sends. With several losses a chain
    /// would carry several sums over each hop, which is more than the blocks themselves.
    fn shape_for_sums(&self) -> Shape {
        let is_drc = self.stripe.code().name().family == Family::Drc;
        if is_drc && self.wants_one_lost_block() { Shape::Chain } else { Shape::Gather }
    }

    fn wants_one_lost_block(&self) -> bool {
        self.stripe.lost().filter(|block| self.request.wanted.contains(block)).count() == 1
    }

    /// Whether this is the paper's case: one loss, rebuilt in its rack, with every other block
    /// where the name puts it. The code's own plan is then what the name asks for, even where
    /// partial sums would read less, or beat an MSR code across racks.
    fn is_as_designed(&self) -> bool {
        let name = self.stripe.code().name();
        let [wanted] = self.request.wanted[..] else { return false };
        let rack = |(block, place): (usize, &Place)| match *place {
            Place::Lost if block == wanted => Some(self.request.target_rack),
            Place::Held { rack, has_agent: true } if block != wanted => Some(rack),
            _ => None,
        };
        let racks: Option<Vec<_>> = self.stripe.places().iter().enumerate().map(rack).collect();
        racks.is_some_and(|racks| {
            let agree = |a, b| (racks[a] == racks[b]) == (name.rack_of(a) == name.rack_of(b));
            (0..name.n).all(|a| (0..a).all(|b| agree(a, b)))
        })
    }

    fn layered(&self, terms: &Matrix, helpers: &Helpers, shape: Shape) -> Step {
        let routes = routes(self.stripe, helpers, shape);
        layering::decode_step(terms, self.stripe.code().sub_blocks(), &routes)
    }
}
