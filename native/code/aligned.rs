//! DRC Family 1 with interference alignment: `l = u = n - k` sets, and `l` repair equations.
//!
//! Each equation adds up one parity check from every set. They are chosen so that each remote
//! node, relayers apart, has the same part in all of them up to a factor, and so sends one
//! sub-block.

use super::Name;
use super::sets::{self, vanishing};
use crate::field::{Matrix, Row, div, mul};

/// The sets must be different codes, and points related by `x -> ax + b` would give the same one.
fn point(block: usize, set: usize) -> u8 {
    (block + 10 * set) as u8
}

pub fn parity(name: Name) -> Matrix {
    sets::parity(name, name.rack_size(), point)
}

/// The repair equations for `lost`. Of each remote rack, the first of `helpers` relays, and the
/// first of those racks plays the paper's parity rack. `None` if a remote rack has no helper.
pub fn checks(name: Name, lost: usize, helpers: &[usize]) -> Option<Matrix> {
    let sets = name.rack_size();
    let is_remote = |block: &usize| name.rack_of(*block) != name.rack_of(lost);
    let parity_rack = name.rack_of(helpers.iter().copied().find(is_remote)?);
    let relayer_of = |block| helpers.iter().find(|&&h| name.rack_of(h) == name.rack_of(block));
    let (silenced, aligned): (Vec<usize>, Vec<usize>) = (0..name.n)
        .filter(|block| is_remote(block) && relayer_of(*block) != Some(block))
        .partition(|&block| name.rack_of(block) == parity_rack);
    if silenced.len() + aligned.len() != (name.r - 1) * (sets - 1) {
        return None;
    }

    let zero_on = |blocks: &[usize], block: usize, set: usize| {
        vanishing(blocks.iter().map(|&root| point(root, set)), point(block, set))
    };
    let equation = |coefficient: &dyn Fn(usize, usize) -> u8| -> Row {
        (0..name.n * sets).map(|at| (at, coefficient(at / sets, at % sets))).collect()
    };
    let first = |block, set| zero_on(&silenced, block, set);
    // Each further equation lets one silenced node speak. Its factor is 0 for one aligned node,
    // and 1 for the other if there are two.
    let further = silenced.iter().map(|&speaker| {
        let in_its_place = |&block: &usize| if block == speaker { aligned[0] } else { block };
        let roots: Vec<usize> = silenced.iter().map(in_its_place).collect();
        let scale = |set| match aligned.get(1) {
            Some(&other) => div(first(other, set), zero_on(&roots, other, set)),
            // Leaving a set out makes the two equations independent, whatever the points are.
            None => u8::from(set == 0),
        };
        equation(&|block, set| mul(scale(set), zero_on(&roots, block, set)))
    });
    Some(Matrix::new(name.n * sets, [equation(&first)].into_iter().chain(further)))
}
