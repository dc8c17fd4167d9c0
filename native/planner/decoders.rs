//! Which targets decode, when several blocks go to different nodes.
//!
//! One target can decode them all and pass the others on, or each rack can decode its own. The
//! first is cheaper for a flat stripe, the second for a grouped one, and a mixture can beat both.

use super::{Method, PlanError, Request, plan};
use crate::plan::{Rack, Stripe};

/// Up to here every way of sharing is tried. Past it, one target decodes everything.
const MAX_RACKS_SEARCHED: usize = 8;

/// The node that is to store a rebuilt block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    /// The lost block.
    pub block: usize,
    /// The node's rack.
    pub rack: Rack,
    /// Whether the node can decode.
    pub has_agent: bool,
}

/// Lists of blocks with the blocks that they send across racks in all.
#[derive(Clone, Default)]
struct Sharing {
    lists: Vec<Vec<usize>>,
    cross_rack: f64,
}

/// Splits the targets' blocks into lists, so that the least crosses racks. The target of a list's
/// first block decodes the whole list, and sends the other blocks on. Ties go to fewer decoders,
/// which read less, and then to earlier targets.
pub fn share_among(stripe: &Stripe, targets: &[Target]) -> Result<Vec<Vec<usize>>, PlanError> {
    let mut racks: Vec<Rack> = targets.iter().map(|target| target.rack).collect();
    racks.sort_unstable();
    racks.dedup();
    if racks.len() > MAX_RACKS_SEARCHED {
        return Ok(one_decoder(stripe, targets)?.ok_or(PlanError::NoDecoder)?.lists);
    }

    // Indexed by a set of racks, as bits. Smaller sets come first, so both halves of a split are known.
    let mut best = vec![Some(Sharing::default())];
    for set in 1..1usize << racks.len() {
        let in_set = |target: &&Target| set >> racks.partition_point(|&r| r < target.rack) & 1 == 1;
        let members: Vec<Target> = targets.iter().filter(in_set).copied().collect();
        let splits = (1..set).filter(|part| part & set == *part).filter_map(|part| {
            let (a, b): (&Sharing, &Sharing) = (best[part].as_ref()?, best[set ^ part].as_ref()?);
            let lists = [a.lists.clone(), b.lists.clone()].concat();
            Some(Sharing { lists, cross_rack: a.cross_rack + b.cross_rack })
        });
        let cheapest = cheapest(one_decoder(stripe, &members)?.into_iter().chain(splits));
        best.push(cheapest);
    }
    Ok(best.pop().flatten().ok_or(PlanError::NoDecoder)?.lists)
}

fn one_decoder(stripe: &Stripe, targets: &[Target]) -> Result<Option<Sharing>, PlanError> {
    let mut options = Vec::new();
    for decoder in targets.iter().filter(|target| target.has_agent) {
        let others = targets.iter().filter(|&target| target != decoder);
        let wanted = [decoder].into_iter().chain(others).map(|target| target.block).collect();
        let request =
            Request { wanted, target_rack: decoder.rack, rotation: 0, method: Method::Auto };
        let sent_on = targets.iter().filter(|target| target.rack != decoder.rack).count();
        let cross_rack = plan(stripe, &request)?.cost().cross_rack() + sent_on as f64;
        options.push(Sharing { lists: vec![request.wanted], cross_rack });
    }
    Ok(cheapest(options.into_iter()))
}

fn cheapest(options: impl Iterator<Item = Sharing>) -> Option<Sharing> {
    options.min_by(|a, b| {
        a.cross_rack.total_cmp(&b.cross_rack).then(a.lists.len().cmp(&b.lists.len()))
    })
}
