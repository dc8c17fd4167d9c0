//! Several losses of a scalar code, from more than `k` helpers.
//!
//! With just `k` helpers, each rack sends a sum for every loss. Spare helpers allow less. The
//! target needs one parity check for each loss, and a rack sends only as many blocks as the checks'
//! parts in it have rank. So each check is chosen to add nothing new in as many racks as it can.
//! RS-10-4 on racks of 4+4+3+3 then mends two blocks of one rack with 4 blocks in place of 5.

use super::helpers::Helpers;
use crate::field::{Matrix, Row};
use crate::plan::{Place, Stripe};

/// Bounds the search to some milliseconds. Hadoop's policies on their fewest racks need far less.
const MAX_TRIALS: usize = 5000;

/// The same for wide codes, where one trial takes about `n * (n - k)^2` multiplications.
const MAX_MULTIPLICATIONS: usize = 4_000_000;

/// The wanted blocks in terms of the stored ones, if the search finds a way in which the remote
/// racks send less than they do for `rival`.
pub fn terms(
    stripe: &Stripe,
    helpers: &Helpers,
    wanted: &[usize],
    rival: &Matrix,
) -> Option<Matrix> {
    let is_lost = |block: &usize| stripe.places()[*block] == Place::Lost;
    let lost: Vec<usize> = wanted.iter().copied().filter(is_lost).collect();
    let can_sum = helpers.remote.iter().any(|rack| rack.len() > 1);
    if lost.len() < 2 || !can_sum || stripe.code().sub_blocks() > 1 {
        return None;
    }

    let (n, k) = (stripe.code().n(), stripe.code().k());
    let blocks: Vec<usize> = lost.iter().copied().chain(helpers.in_order()).collect();
    let relations = stripe.contents(&blocks).relations();
    let by_block = |row: &Row| row.remapped(|column| Some(blocks[column]));
    let all_checks = Matrix::new(n, relations.rows().iter().map(by_block));

    let sent = |rack: &Vec<usize>| rival.select_columns(rack.iter().copied()).rank();
    let mut search = Search {
        all_checks: &all_checks,
        lost: &lost,
        racks: &helpers.remote,
        trials_left: MAX_TRIALS.min(MAX_MULTIPLICATIONS / (n * (n - k).pow(2))),
        to_beat: helpers.remote.iter().map(sent).sum(),
        best: None,
    };
    search.add_check(&Matrix::new(n, []), 0);
    let checks = search.best?;

    // Combine the checks so that each has one lost block, which is then the sum of its other terms.
    let isolate =
        checks.select_columns(lost.iter().copied()).solve(&Matrix::identity(lost.len()))?;
    let isolated = &isolate * &checks;
    let terms_of = |block: &usize| match lost.iter().position(|other| other == block) {
        Some(at) => isolated.rows()[at].remapped(|column| (column != *block).then_some(column)),
        None if stripe.places()[*block] == Place::Zero => Row::default(),
        None => Row::unit(*block),
    };
    Some(Matrix::new(n, wanted.iter().map(terms_of)))
}

/// Branch and bound: each check, in turn, either spares each rack or makes it send one more block.
struct Search<'a> {
    all_checks: &'a Matrix,
    lost: &'a [usize],
    racks: &'a [Vec<usize>],
    trials_left: usize,
    to_beat: usize,
    best: Option<Matrix>,
}

impl Search<'_> {
    fn add_check(&mut self, chosen: &Matrix, sent: usize) {
        if chosen.height() == self.lost.len() {
            (self.to_beat, self.best) = (sent, Some(chosen.clone()));
        } else {
            self.narrow(chosen, self.all_checks, self.racks.len(), sent);
        }
    }

    /// Decides for each of the first `open` racks, smallest first, whether `candidates` spare it.
    fn narrow(&mut self, chosen: &Matrix, candidates: &Matrix, open: usize, sent: usize) {
        if sent >= self.to_beat || self.trials_left == 0 {
            return;
        }
        self.trials_left -= 1;
        let Some(check) = self.informative(chosen, candidates) else { return };
        if open == 0 {
            let mut chosen = chosen.clone();
            chosen.stack(candidates.select_rows([check]));
            return self.add_check(&chosen, sent);
        }

        let rack = &self.racks[open - 1];
        let part_of = |checks: &Matrix| checks.select_columns(rack.iter().copied());
        let not_sent_yet = part_of(chosen).transposed().relations().transposed();
        let sparing = &(&part_of(candidates) * &not_sent_yet).relations() * candidates;
        self.narrow(chosen, &sparing, open - 1, sent);
        if sparing.height() < candidates.height() {
            self.narrow(chosen, candidates, open - 1, sent + 1);
        }
    }

    /// A candidate that tells something about the lost blocks which the chosen checks do not.
    fn informative(&self, chosen: &Matrix, candidates: &Matrix) -> Option<usize> {
        let on_lost = |checks: &Matrix| checks.select_columns(self.lost.iter().copied());
        let known = on_lost(chosen).span();
        on_lost(candidates).rows().iter().position(|row| known.express(row).is_none())
    }
}
