//! What the repair of one block costs: by the plans, and by the paper's formulas.

use super::Spread;
use crate::code::{Code, Family, Name};
use crate::plan::{Place, Stripe};
use crate::planner::{self, Method, PlanError, Request};

/// The cost of one repair in blocks, as a mean over the block that is lost.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MeanCost {
    /// Sent between racks.
    pub cross_rack: f64,
    /// Sent between nodes of one rack.
    pub in_rack: f64,
    /// Read from disk.
    pub disk: f64,
}

impl MeanCost {
    /// From proved plans, each with its target in the lost block's rack.
    pub fn of(code: &Code, spread: Spread, method: Method) -> Result<Self, PlanError> {
        if code.sub_blocks() > 1 {
            return Self::weighted(code, spread, method, (0..code.n()).map(|block| (block, 1)));
        }
        // In a scalar MDS code, the blocks of equally full racks all cost the same.
        let shares = Vec::from_iter(spread.shares());
        let mut next = 0;
        let kinds = shares.chunk_by(usize::eq).map(|racks| {
            let (first, blocks) = (next, racks.iter().sum());
            next += blocks;
            (first, blocks)
        });
        Self::weighted(code, spread, method, kinds)
    }

    /// Each of `losses` is a block, and the number of blocks that it stands for.
    fn weighted(
        code: &Code,
        spread: Spread,
        method: Method,
        losses: impl Iterator<Item = (usize, usize)>,
    ) -> Result<Self, PlanError> {
        let mut total = Self::default();
        for (block, weight) in losses {
            let mut places = spread.places();
            let home = std::mem::replace(&mut places[block], Place::Lost);
            let target_rack = home.rack().expect("a spread holds every block");
            let request = Request { wanted: vec![block], target_rack, rotation: 0, method };
            let cost = planner::plan(&Stripe::new(code, places), &request)?.cost();
            total.cross_rack += weight as f64 * cost.cross_rack();
            total.in_rack += weight as f64 * cost.in_rack();
            total.disk += weight as f64 * cost.disk();
        }
        let n = code.n() as f64;
        Ok(Self {
            cross_rack: total.cross_rack / n,
            in_rack: total.in_rack / n,
            disk: total.disk / n,
        })
    }
}

/// The cross-rack blocks that the paper gives for the family, whether or not a construction exists.
/// The racks must hold equal shares, and the stripe must survive the loss of one.
pub fn by_formula(name: Name, method: Method) -> f64 {
    let Name { family, n, k, r } = name;
    let (rack_size, data_racks) = (name.rack_size(), name.data_racks());
    match (method, family) {
        (Method::Direct, _) => k.saturating_sub(rack_size - 1) as f64,
        (Method::Auto, Family::Msr) => (n - rack_size) as f64 / (n - k) as f64,
        (Method::Auto, Family::Drc) if data_racks > 0 => (r - 1) as f64 / (r - data_racks) as f64,
        _ => data_racks as f64,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plans_cost_what_the_formulas_say() {
        for name in ["RS(9,6,3)", "RS(9,5,9)", "DRC(9,5,3)", "DRC(12,8,4)", "MSR(6,3,3)"] {
            let code: Code = name.parse().unwrap();
            for method in Method::ALL {
                let cost = MeanCost::of(&code, Spread::new(code.n(), code.name().r), method);
                let error = cost.unwrap().cross_rack - by_formula(code.name(), method);
                assert!(error.abs() < 1e-12, "{name} by {method} is off by {error}");
            }
        }
    }

    #[test]
    fn one_block_can_stand_for_those_of_equal_racks() {
        for name in ["RS(5,3,5)", "RS(9,6,9)", "RS(14,10,14)"] {
            let code: Code = name.parse().unwrap();
            for spread in (3..=code.n()).map(|racks| Spread::new(code.n(), racks)) {
                let each = (0..code.n()).map(|block| (block, 1));
                let expected = MeanCost::weighted(&code, spread, Method::Auto, each);
                assert_eq!(MeanCost::of(&code, spread, Method::Auto), expected, "{spread:?}");
            }
        }
    }
}
