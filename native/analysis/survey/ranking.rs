//! The rule that recommends a code, and the one that keeps the list short.

use std::cmp::Ordering;

use super::candidates::Candidate;

/// How many trades of storage for traffic to list for each layout.
const TRADES_LISTED: usize = 3;

/// The best of Hadoop's policies, and the best RAID code if that is better still.
pub fn recommended(candidates: &[Candidate], max_storage: f64) -> Vec<Candidate> {
    let merit = |c: &Candidate| [c.storage().max(max_storage), c.cross_rack, c.storage()];
    let best = |needs_raid| {
        let of_layout = candidates.iter().filter(|c| c.needs_raid() == needs_raid);
        of_layout.min_by(|a, b| compare(merit(a), merit(b)).then(simpler(a, b))).copied()
    };
    let striped = best(false);
    let raid = best(true).filter(|raid| striped.is_none_or(|other| merit(raid) < merit(&other)));
    striped.into_iter().chain(raid).collect()
}

/// Hadoop's built-in policies, the recommended codes, and in each layout the codes that store least
/// for a budget of traffic, as that rises by half a block at a time.
pub fn shortlist(candidates: &[Candidate], recommended: &[Candidate]) -> Vec<Candidate> {
    let listed =
        [trades(candidates, false), trades(candidates, true), recommended.to_vec()].concat();
    candidates.iter().filter(|c| c.is_built_in() || listed.contains(c)).copied().collect()
}

fn trades(candidates: &[Candidate], needs_raid: bool) -> Vec<Candidate> {
    let key = |c: &Candidate| [(2.0 * c.cross_rack).ceil(), c.storage(), c.cross_rack];
    let mut trades: Vec<_> =
        candidates.iter().filter(|c| c.needs_raid() == needs_raid).copied().collect();
    trades.sort_by(|a, b| compare(key(a), key(b)).then(simpler(a, b)));
    trades.dedup_by(|later, kept| later.storage() >= kept.storage());
    trades.truncate(TRADES_LISTED);
    trades
}

pub fn for_display(a: &Candidate, b: &Candidate) -> Ordering {
    let key = |c: &Candidate| [f64::from(c.needs_raid()), c.cross_rack, c.storage()];
    compare(key(a), key(b)).then(simpler(a, b))
}

/// Among equals: the least to set up, then the narrowest stripe, which reads and moves the least.
fn simpler(a: &Candidate, b: &Candidate) -> Ordering {
    let key = |c: &Candidate| (!c.is_built_in(), c.name.n, c.layout);
    key(a).cmp(&key(b))
}

fn compare(a: [f64; 3], b: [f64; 3]) -> Ordering {
    a.partial_cmp(&b).expect("costs are numbers")
}
